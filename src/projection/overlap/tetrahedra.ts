// The usual case of `Products` in WebAssembly: a tetrahedron of four nodes that meets only such. See assembly/overlaps.
import code from "built:overlaps.wasm";
import { allocate, copyTo, type Heap, newHeap, recordOf } from "../../base/heap.ts";
import { blockStarts, cellCount, isFixed } from "../../model/mesh.ts";
import type { Block, Location } from "../../model/types.ts";
import { type BoxTree, MAX_DEPTH, usedNodes } from "../../search/box-tree.ts";
import { wasmModule } from "../../wasm/module.ts";
import type { Candidates } from "./candidates.ts";
import type { CellProducts, Sides } from "./products.ts";
import { isStepwise, type Side } from "./side.ts";

interface Exports {
  workspaceBytes(task: number): number;
  start(task: number, results: number, workspace: number): void;
  integrate(cell: number): number;
}

const kernels = wasmModule<Exports>(code);

const LOCATIONS: Location[] = ["cells", "nodes", "cell-nodes"];
/** A cell whose box meets more than this is left to JavaScript, whose arrays grow. */
const MOST_CANDIDATES = 2 ** 15;
/** More than the heap needs for each cell and node of the two meshes, and for the workspaces of all threads. */
const BYTES = { perCell: 128, perNode: 32, workspaces: 2 ** 30 };

/** Both meshes and the source's tree, in a heap that threads share. */
export interface Tetrahedra {
  heap: Heap;
  /** The address of the kernel's `Task`. */
  task: number;
}

function isTetrahedral(block: Block): boolean {
  return isFixed(block) && block.shape === "tetrahedron" && block.nodesPerCell === 4;
}

function sideIn(heap: Heap, { geometry, location, rows }: Side): number {
  const starts = blockStarts(geometry);
  const corners = allocate(heap, Int32Array, 4 * cellCount(geometry));
  for (const [index, block] of geometry.blocks.entries()) {
    if (isTetrahedral(block)) corners.set(block.nodes, 4 * starts[index]);
    else corners.fill(-1, 4 * starts[index], 4 * starts[index + 1]);
  }
  return recordOf(heap, [LOCATIONS.indexOf(location), copyTo(heap, geometry.coordinates), corners, copyTo(heap, rows)]);
}

function treeIn(heap: Heap, tree: BoxTree): number {
  const arrays = [Float64Array.from(tree.boxes.origin), tree.boxes.bounds, tree.items, ...usedNodes(tree)];
  return recordOf(
    heap,
    arrays.map((array) => copyTo(heap, array)),
  );
}

/** Undefined where the kernel has nothing to do, or cannot run. */
export function tetrahedraOf({ source, target, dimension }: Sides, candidates: Candidates): Tetrahedra | undefined {
  const sides = [source, target];
  const suits = ({ geometry, location }: Side): boolean =>
    LOCATIONS.includes(location) && geometry.blocks.some(isTetrahedral);
  if (dimension < 3 || !("targetBoxes" in candidates) || !sides.every(suits) || !kernels.runs()) return undefined;
  const bytesOf = ({ geometry }: Side): number =>
    BYTES.perCell * cellCount(geometry) + (BYTES.perNode * geometry.coordinates.length) / 3;
  const heap = newHeap(bytesOf(source) + bytesOf(target) + BYTES.workspaces);
  if (!heap) return undefined;
  const task = recordOf(heap, [
    sideIn(heap, source),
    sideIn(heap, target),
    treeIn(heap, candidates.tree),
    copyTo(heap, source.measures),
    source.centroids ? copyTo(heap, source.centroids) : 0,
    MOST_CANDIDATES,
    MAX_DEPTH,
  ]);
  return { heap, task };
}

export class TetrahedronProducts implements CellProducts {
  readonly terms: number;
  readonly basis: { size: number; sites: Int32Array };
  readonly fractions = { fractions: Float64Array.of(1) };
  count = 0;
  readonly columns: Int32Array;
  readonly scales: Float64Array;
  readonly mixed: Float64Array;
  readonly own: Float64Array;
  readonly gap = 0;
  private readonly volumes: Float64Array;
  private readonly kernel: Exports;

  constructor({ source, target }: Sides, { heap, task }: Tetrahedra) {
    const sourceSites = source.starts[source.starts.length - 1];
    const mostColumns = Math.min(sourceSites, MOST_CANDIDATES * (isStepwise(source) ? 1 : 4));
    this.terms = source.centroids ? 4 : 1;
    this.basis = { size: isStepwise(target) ? 1 : 4, sites: allocate(heap, Int32Array, 4) };
    this.columns = allocate(heap, Int32Array, mostColumns);
    this.scales = allocate(heap, Float64Array, mostColumns);
    this.mixed = allocate(heap, Float64Array, 4 * mostColumns);
    this.own = allocate(heap, Float64Array, 16);
    this.volumes = allocate(heap, Float64Array, 2);
    this.kernel = kernels.instantiate(heap);
    const places = allocate(heap, Int32Array, sourceSites);
    const results = [this.volumes, this.basis.sites, this.columns, this.scales, this.mixed, this.own, places];
    const workspace = allocate(heap, Uint8Array, this.kernel.workspaceBytes(task));
    this.kernel.start(task, recordOf(heap, results), workspace.byteOffset);
  }

  get measure(): number {
    return this.volumes[0];
  }

  get covered(): number {
    return this.volumes[1];
  }

  get taken(): number {
    return this.covered;
  }

  /** False for a cell that is left to `Products`. */
  integrate(cell: number): boolean {
    this.count = this.kernel.integrate(cell);
    return this.count >= 0;
  }
}
