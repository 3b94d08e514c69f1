// The weighted neighbours of a point, as far as an `AffineFit` needs them: in JavaScript, or in WebAssembly.
import code from "built:cloud.wasm";
import { allocate, copyTo, type Heap, newHeap, recordOf } from "../../../base/heap.ts";
import { MAX_DEPTH, usedNodes } from "../../../search/box-tree.ts";
import { wasmModule } from "../../../wasm/module.ts";
import type { RowBuilder } from "../../algebra/sparse.ts";
import { MOST_NEIGHBOURS, type Neighbourhood } from "./neighbourhood.ts";
import type { OrthogonalFit } from "./orthogonal-fit.ts";
import { type Places, pointsAt } from "./places.ts";

export interface Samples {
  /** A sample's entry is its weight times an affine function of its offset: the slopes, then the constant. */
  readonly plane: Float64Array;
  /** The sum of the weights, then their moments in x, y, z, xx, yx, zx, yy, zy and zz. */
  moments(): Float64Array;
  /** Drops the samples whose entries are below a size. Gives the sum of the others, and their moments in x, y and z. */
  prune(least: number): Float64Array;
  addRow(rows: RowBuilder): void;
}

/** Those of a neighbourhood, with the weights of a fit. */
export class NearSamples implements Samples {
  readonly plane = new Float64Array(4);
  private readonly sums = new Float64Array(10);
  private readonly near: Neighbourhood;
  private readonly fit: OrthogonalFit;

  constructor(near: Neighbourhood, fit: OrthogonalFit) {
    this.near = near;
    this.fit = fit;
  }

  moments(): Float64Array {
    const { offsets, count } = this.near;
    const { weights } = this.fit;
    const sums = this.sums.fill(0);
    for (let at = 0; at < count; at++) {
      // biome-ignore format: a sample
      const w = weights[at], x = offsets[3 * at], y = offsets[3 * at + 1], z = offsets[3 * at + 2];
      sums[0] += w;
      sums[1] += w * x;
      sums[2] += w * y;
      sums[3] += w * z;
      sums[4] += w * x * x;
      sums[5] += w * y * x;
      sums[6] += w * z * x;
      sums[7] += w * y * y;
      sums[8] += w * z * y;
      sums[9] += w * z * z;
    }
    return sums;
  }

  prune(least: number): Float64Array {
    const { offsets, count } = this.near;
    const sums = this.sums.fill(0);
    for (let at = 0; at < count; at++) {
      this.fit.weights[at] *= +(Math.abs(this.entryAt(at)) >= least);
      const entry = this.entryAt(at);
      sums[0] += entry;
      for (let axis = 0; axis < 3; axis++) sums[1 + axis] += entry * offsets[3 * at + axis];
    }
    return sums;
  }

  addRow(rows: RowBuilder): void {
    const { places, count } = this.near;
    for (let at = 0; at < count; at++) if (this.fit.weights[at] !== 0) rows.add(places[at], this.entryAt(at));
  }

  private entryAt(at: number): number {
    const { plane } = this;
    const { offsets } = this.near;
    const slopes = plane[0] * offsets[3 * at] + plane[1] * offsets[3 * at + 1] + plane[2] * offsets[3 * at + 2];
    return this.fit.weights[at] * (plane[3] + slopes);
  }
}

interface Exports {
  start(task: number, workspace: number): number;
  gather(x: number, y: number, z: number, reach: number): boolean;
  weigh(scale: number, first: number): void;
  prune(least: number): void;
  writeRow(): number;
}

const kernels = wasmModule<Exports>(code);

/** More than the heap needs. */
const BYTES_PER_PLACE = 128;

/** The places and their tree, in a heap that threads share: the first fields of the kernel's `Task`. */
export interface PlacesInHeap {
  heap: Heap;
  addresses: number[];
}

/** Undefined where WebAssembly cannot run. */
export function placesInHeap(places: Places): PlacesInHeap | undefined {
  const { points, tree } = places;
  const { items } = tree;
  const heap = kernels.runs() ? newHeap(BYTES_PER_PLACE * items.length) : undefined;
  if (!heap) return undefined;
  const sorted = allocate(heap, Float64Array, 4 * items.length);
  for (let item = 0; item < items.length; item++) {
    for (let axis = 0; axis < 3; axis++) sorted[4 * item + axis] = points[3 * items[item] + axis];
    sorted[4 * item + 3] = pointsAt(places, items[item]);
  }
  const arrays = [Float64Array.from(tree.boxes.origin), ...usedNodes(tree), items].map((array) => copyTo(heap, array));
  return { heap, addresses: [...arrays, sorted].map(({ byteOffset }) => byteOffset) };
}

/** It gathers and weighs the neighbours itself. See assembly/cloud. */
export class WasmSamples implements Samples {
  readonly plane: Float64Array;
  private readonly sums: Float64Array;
  private readonly columns: Int32Array;
  private readonly entries: Float64Array;
  private readonly kernel: Exports;

  constructor({ heap, addresses }: PlacesInHeap) {
    this.plane = allocate(heap, Float64Array, 4);
    this.sums = allocate(heap, Float64Array, 10);
    this.columns = allocate(heap, Int32Array, MOST_NEIGHBOURS + 1);
    this.entries = allocate(heap, Float64Array, MOST_NEIGHBOURS + 1);
    const own = [this.sums, this.plane, this.columns, this.entries];
    const task = recordOf(heap, [...addresses, MAX_DEPTH, MOST_NEIGHBOURS, ...own]);
    this.kernel = kernels.instantiate(heap);
    this.kernel.start(task, allocate(heap, Uint8Array, this.kernel.start(task, 0)).byteOffset);
  }

  /** Gives the places within a reach the weights exp(first − (scale · d²)^¾). False if they are too many. */
  gather(centre: Float64Array, reach: number, scale: number, first: number): boolean {
    if (!this.kernel.gather(centre[0], centre[1], centre[2], reach)) return false;
    this.kernel.weigh(scale, first);
    return true;
  }

  moments(): Float64Array {
    return this.sums;
  }

  prune(least: number): Float64Array {
    this.kernel.prune(least);
    return this.sums;
  }

  addRow(rows: RowBuilder): void {
    const size = this.kernel.writeRow();
    rows.addAll(this.columns.subarray(0, size), this.entries.subarray(0, size));
  }
}
