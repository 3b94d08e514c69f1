import {
  concatenated,
  indicesOf,
  positionsOf,
  sharedCopy,
  sharedFloat32,
  sharedUint8,
  takeRows,
} from "../base/arrays.ts";
import type { Context } from "../base/context.ts";
import { cellCount } from "../model/mesh.ts";
import type { Geometry } from "../model/types.ts";
import type { Kernel } from "../parallel/kernel.ts";
import { runKernel } from "../parallel/pool.ts";
import { bidForPoints } from "./bidding.ts";
import { type Boxes, type BoxTree, buildTree, storeBox } from "./box-tree.ts";
import { cellBoxer } from "./cell-boxes.ts";
import { type CellSet, cellSetOf, usualSize } from "./cell-set.ts";
import { AMBIGUITY, type Hits, newHits, pointsWithoutCell } from "./hits.ts";
import { Locator } from "./locator.ts";
import { spatialOrder } from "./morton.ts";
import { nearKernel } from "./near-cells.ts";
import { indexPoints, regionOf } from "./point-index.ts";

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

/**
 * Locates points among some cells of a mesh. Each cell first bids for the points that it holds or nearly touches.
 * The points that this does not settle then go down a tree of just the cells that they turn out to need.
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
    const near = sharedUint8(cellCount(geometry));
    const bids = nudged ? undefined : await bidForPoints(set, points, maxDistance / SAFETY, near, context);
    const hits = bids?.hits ?? newHits(points.length / 3, geometry);
    this.groups = bids?.groups ?? this.groups;
    // The cells that drew for the others are marked already.
    let unbid = bids && pointsWithoutCell(hits);
    let left = unbid && concatenated([unbid, positionsOf(hits.ambiguities, AMBIGUITY.disconnected)]);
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
