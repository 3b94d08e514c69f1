import { indicesOf, mark, sharedCopy, sharedFloat32, sharedUint8, takeRows } from "../base/arrays.ts";
import type { Context } from "../base/context.ts";
import { allocate, bringTo, type Heap } from "../base/heap.ts";
import { blockOf, blockStarts, cellCount, dimensionOf } from "../model/mesh.ts";
import type { Geometry } from "../model/types.ts";
import type { Kernel } from "../parallel/kernel.ts";
import { runKernel } from "../parallel/pool.ts";
import { type Boxes, type BoxTree, buildTree, storeBox } from "./box-tree.ts";
import { cellBoxer, roundingAt } from "./cell-boxes.ts";
import { type CellSet, cellSetOf, GROUP_BITS, smallSize, usualSize } from "./cell-set.ts";
import { claimKernel } from "./claims.ts";
import { copyHit, type Hits, newHits } from "./hits.ts";
import { Locator } from "./locator.ts";
import { spatialOrder } from "./morton.ts";
import { nearKernel } from "./near-cells.ts";
import { indexPoints, regionOf } from "./point-index.ts";
import { heapForClaims, isServed } from "./wasm-claims.ts";

interface LocateInput {
  geometry: Geometry;
  tree: BoxTree;
  maxDistance: number;
  points: Float64Array;
  nudged?: Float64Array;
  order: Int32Array;
  hits: Hits;
}

export const locateKernel: Kernel<LocateInput> = {
  name: "locate",
  task: "Locating points",
  rangeSize: 2048,
  prepare({ geometry, tree, maxDistance, points, nudged, order, hits }) {
    const locator = new Locator(geometry, tree, maxDistance);
    const point = new Float64Array(3);
    const aside = new Float64Array(3);
    const { cells, references, pieces, distances, ambiguities } = hits;
    return (start, end) => {
      for (let place = start; place < end; place++) {
        const index = order[place];
        for (let axis = 0; axis < 3; axis++) point[axis] = points[3 * index + axis];
        for (let axis = 0; nudged && axis < 3; axis++) aside[axis] = nudged[3 * index + axis];
        locator.locate(point, nudged && aside);
        cells[index] = locator.cell;
        if (locator.ambiguity !== ambiguities[index]) ambiguities[index] = locator.ambiguity;
        if (locator.cell < 0) continue;
        for (let axis = 0; axis < 3; axis++) references[3 * index + axis] = locator.at[axis];
        if (pieces) pieces[index] = locator.piece;
        // Pages of memory that stay zero cost nothing.
        if (locator.distance !== distances[index]) distances[index] = locator.distance;
      }
    };
  },
};

/** Cells are first looked for this near the points, as a fraction of their usual size. */
const FIRST_MARGIN = 0.25;
/** With more points than this per cell, it does not pay to find out which cells are near none of them. */
const MANY_POINTS = 0.25;
/** Nor does it with a margin of more than this many cells. */
const WIDE_MARGIN = 4;
/** A margin exceeds the distances that it must cover by this factor, which is far above their rounding. */
const SAFETY = 1.01;
/** Cells have no extent along an axis if their boxes are thinner than this fraction of their length. */
const FLAT = 1e-6;

/** A shell or a beam bids for the points this near, as a fraction of the size of its small cells… */
const BIDDING_MARGIN = 0.06;
/** …and bids are tied within this fraction of that size, which is well above the `Locator`'s own doubt. */
const TIE = 1e-7;
/** With more points outside than this for each cell, solids bid again, for those near them. */
const MANY_OUTSIDE = 0.005;
/** WebAssembly serves from so many cells and points on. */
const WORTH_A_HEAP = 2 ** 12;

/**
 * Locates points among some cells of a mesh. Each cell first bids for the points that it holds or nearly touches.
 * Points without a clear winner then go down a tree of just the cells that they turn out to need.
 */
export class CellIndex {
  /** How many cells were in the last tree. */
  size = 0;
  private readonly set: CellSet;
  private readonly context: Context;
  /** Only those of the cells in some tree are ever written, and the others take no memory. */
  private readonly boxes: Boxes;
  private groups?: Float64Array;

  /** Of all the cells by default. */
  constructor(geometry: Geometry, cells: Int32Array | undefined, context: Context) {
    this.set = cellSetOf(geometry, cells);
    this.boxes = { origin: this.set.origin, bounds: sharedFloat32(6 * cellCount(geometry)) };
    this.context = context;
  }

  /** `nudged` has a point a little aside from each, which chooses among cells that serve equally well. */
  async locate(points: Float64Array, maxDistance = Infinity, nudged?: Float64Array): Promise<Hits> {
    const { set, boxes, context } = this;
    const { geometry } = set;
    if (set.count === 0 || points.length === 0) return newHits(points.length / 3, geometry);
    const { hits, near } = nudged
      ? { hits: newHits(points.length / 3, geometry), near: sharedUint8(cellCount(geometry)) }
      : await this.claim(points, maxDistance);
    let left = nudged ? undefined : unsettled(hits);
    // The cells of a tie are marked already.
    let unbid = left?.filter((index) => hits.cells[index] < 0);
    let margin = Math.min(maxDistance, FIRST_MARGIN * this.cellSize());
    for (let round = 0; (left ?? points).length > 0; round++) {
      const places = left ? takeRows(points, 3, left) : points;
      const cells = await this.markNear(unbid ? takeRows(points, 3, unbid) : places, margin, near);
      const tree = buildTree(boxes, sharedCopy(cells));
      const order = spatialOrder(places);
      for (let place = 0; left && place < order.length; place++) order[place] = left[order[place]];
      this.size = tree.items.length;
      await runKernel(
        locateKernel,
        { geometry, tree, maxDistance, points, nudged, order, hits },
        order.length,
        context,
      );
      if (round > 0 || margin >= maxDistance || this.size === set.count) break;
      // A point that was found farther off than the margin may be nearer to a cell that was not in the tree.
      const distanceOf = (index: number): number => (hits.cells[index] < 0 ? maxDistance : hits.distances[index]);
      left = order.filter((index) => distanceOf(index) > margin / SAFETY);
      unbid = undefined;
      margin = left.reduce((most, index) => Math.max(most, SAFETY * distanceOf(index)), 0);
    }
    return hits;
  }

  /** The usual length of a cell. */
  cellSize(): number {
    return Math.max(...usualSize(this.set));
  }

  private dimension(): number {
    const { geometry, cells } = this.set;
    return dimensionOf(geometry.blocks[blockOf(blockStarts(geometry), cells?.[0] ?? 0)]);
  }

  /** Whether the cells have as many dimensions as their box: solids, or a mesh in a plane of the axes. */
  private fillsSpace(): boolean {
    const sizes = usualSize(this.set);
    return this.dimension() >= sizes.filter((size) => size > FLAT * Math.max(...sizes)).length;
  }

  /** `near` marks the cells of the ties. */
  private async claim(points: Float64Array, maxDistance: number): Promise<{ hits: Hits; near: Uint8Array }> {
    const { set } = this;
    const marginOf = (share: number): number => Math.min(maxDistance / SAFETY, share * smallSize(set) || 0);
    const fillsSpace = this.fillsSpace();
    const { hits, rivals, heap } = await this.bid(points, fillsSpace ? 0 : marginOf(BIDDING_MARGIN));
    const outside = heap && fillsSpace && this.isServed() ? unclaimed(hits) : undefined;
    if (outside && outside.length > MANY_OUTSIDE * set.count && marginOf(FIRST_MARGIN) > 0) {
      const nearest = await this.bid(takeRows(points, 3, outside), marginOf(FIRST_MARGIN));
      for (let place = 0; place < outside.length; place++) copyHit(nearest.hits, place, hits, outside[place]);
      mark(rivals, indicesOf(nearest.rivals));
    }
    return { hits, near: rivals };
  }

  /** Whether WebAssembly serves all the cells. JavaScript finds closest points faster by the tree. */
  private isServed(): boolean {
    return this.set.geometry.blocks.every((block) => isServed(block) || dimensionOf(block) !== this.dimension());
  }

  /** One pass over the cells. */
  private async bid(given: Float64Array, margin: number): Promise<{ hits: Hits; rivals: Uint8Array; heap?: Heap }> {
    const { set, context } = this;
    const count = given.length / 3;
    const tie = TIE * (smallSize(set) || 0) + roundingAt(Float64Array.from(set.origin));
    const heap = set.count + count < WORTH_A_HEAP ? undefined : heapForClaims(set, count);
    const [points, hits] = [heap ? bringTo(heap, given) : given, newHits(count, set.geometry, heap)];
    const region = regionOf(given, set.origin);
    const index = await indexPoints(given, set, margin, context, heap && { heap, points });
    const rivals = allocate(heap, Uint8Array, cellCount(set.geometry));
    const groups = allocate(heap, Float64Array, 6 * (1 + (set.count >> GROUP_BITS)));
    await runKernel(
      claimKernel,
      { set, points, index, region, margin, tie, hits, rivals, groups, heap },
      set.count,
      context,
    );
    this.groups ??= groups;
    return { hits, rivals, heap };
  }

  /** Returns all the cells that are then marked, whose boxes it has stored. */
  private async markNear(points: Float64Array, margin: number, near: Uint8Array): Promise<Int32Array> {
    const { set, groups } = this;
    if (points.length === 0) return this.boxMarked(near);
    const few = points.length / 3 < MANY_POINTS * set.count && margin < WIDE_MARGIN * this.cellSize();
    const index = few ? await indexPoints(points, set, margin, this.context) : undefined;
    const input = { set, groups, region: regionOf(points, set.origin), index, margin, near, bounds: this.boxes.bounds };
    await runKernel(nearKernel, input, set.count, this.context);
    return indicesOf(near);
  }

  private boxMarked(near: Uint8Array): Int32Array {
    const { geometry, origin } = this.set;
    const [cells, boxer, box] = [indicesOf(near), cellBoxer(geometry, origin), new Float64Array(6)];
    for (let at = 0; at < cells.length; at++) {
      boxer(cells[at], box);
      storeBox(this.boxes.bounds, cells[at], box);
    }
    return cells;
  }
}

/** The points for which no cell has bid. */
function unclaimed({ cells }: Hits): Int32Array {
  const points: number[] = [];
  for (let point = cells.indexOf(-1); point >= 0; point = cells.indexOf(-1, point + 1)) points.push(point);
  return Int32Array.from(points);
}

/** The points for which no cell has bid, or several alike. */
function unsettled({ cells, ambiguities }: Hits): Int32Array {
  for (let point = cells.indexOf(-1); point >= 0; point = cells.indexOf(-1, point + 1)) ambiguities[point] = 1;
  return indicesOf(ambiguities);
}
