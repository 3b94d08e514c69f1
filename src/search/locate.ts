import { sharedFloat64, sharedInt32, sharedUint8 } from "../model/arrays.ts";
import type { Context } from "../model/context.ts";
import { boundsOf, diagonalOf, isFixed } from "../model/mesh.ts";
import type { Geometry } from "../model/types.ts";
import type { Kernel } from "../parallel/kernel.ts";
import { runKernel } from "../parallel/pool.ts";
import { type BoxTree, buildTree } from "./box-tree.ts";
import { type CellBoxes, cellBoxes } from "./cell-boxes.ts";
import { Locator } from "./locator.ts";
import { spatialOrder } from "./morton.ts";

/** Where each of some points is in a mesh. */
export interface Hits {
  /** −1 for a point that is too far from every cell. */
  cells: Int32Array;
  /** r, s and t in that cell; in a polygon or polyhedron, in the simplex of its `Fan` that `pieces` names. */
  references: Float64Array;
  pieces?: Int32Array;
  /** To the closest point of the cell; 0 inside it. */
  distances: Float64Array;
  /** See `TIE`. */
  ties: Uint8Array;
}

export function newHits(count: number, { blocks }: Geometry): Hits {
  return {
    cells: sharedInt32(count),
    references: sharedFloat64(3 * count),
    pieces: blocks.every(isFixed) ? undefined : sharedInt32(count),
    distances: sharedFloat64(count),
    ties: sharedUint8(count),
  };
}

export function copyHit(from: Hits, index: number, to: Hits, place: number): void {
  to.cells[place] = from.cells[index];
  for (let axis = 0; axis < 3; axis++) to.references[3 * place + axis] = from.references[3 * index + axis];
  if (to.pieces && from.pieces) to.pieces[place] = from.pieces[index];
  to.distances[place] = from.distances[index];
  to.ties[place] = from.ties[index];
}

interface LocateInput {
  geometry: Geometry;
  tree: BoxTree;
  tolerance: number;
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
  prepare({ geometry, tree, tolerance, maxDistance, points, nudged, order, hits }) {
    const locator = new Locator(geometry, tree, tolerance, maxDistance);
    const point = new Float64Array(3);
    const aside = new Float64Array(3);
    const { cells, references, pieces, distances, ties } = hits;
    return (start, end) => {
      for (let place = start; place < end; place++) {
        const index = order[place];
        for (let axis = 0; axis < 3; axis++) point[axis] = points[3 * index + axis];
        for (let axis = 0; nudged && axis < 3; axis++) aside[axis] = nudged[3 * index + axis];
        locator.locate(point, nudged && aside);
        cells[index] = locator.cell;
        if (locator.cell < 0) continue;
        for (let axis = 0; axis < 3; axis++) references[3 * index + axis] = locator.at[axis];
        if (pieces) pieces[index] = locator.piece;
        // Pages of memory that stay zero cost nothing.
        if (locator.distance !== distances[index]) distances[index] = locator.distance;
        if (locator.tie !== ties[index]) ties[index] = locator.tie;
      }
    };
  },
};

/** Cells are first looked for this near the points' box, as a share of its diagonal. */
const FIRST_MARGIN = 0.02;

/** Locates points among some cells of a mesh. It indexes only the cells that the points turn out to need. */
export class CellIndex {
  private readonly geometry: Geometry;
  private readonly cells: Int32Array | undefined;
  private readonly boxes: CellBoxes;
  private readonly context: Context;
  /** The last tree, which has every cell that meets `region`. */
  private indexed?: { tree: BoxTree; region: number[] };

  private constructor(geometry: Geometry, cells: Int32Array | undefined, boxes: CellBoxes, context: Context) {
    this.geometry = geometry;
    this.cells = cells;
    this.boxes = boxes;
    this.context = context;
  }

  /** Of all the cells by default. */
  static async of(
    { coordinates, blocks }: Geometry,
    cells: Int32Array | undefined,
    context: Context,
  ): Promise<CellIndex> {
    const geometry = { coordinates, blocks };
    return new CellIndex(geometry, cells, await cellBoxes(geometry, context), context);
  }

  /** How many cells the last search indexed. */
  get size(): number {
    return this.indexed?.tree.items.length ?? 0;
  }

  /** `nudged` has a point a little aside from each, which settles ties between cells. */
  async locate(points: Float64Array, maxDistance = Infinity, nudged?: Float64Array): Promise<Hits> {
    const { geometry, context } = this;
    const hits = newHits(points.length / 3, geometry);
    const extent = boundsOf(points);
    let order = spatialOrder(points);
    let margin = Math.min(maxDistance, FIRST_MARGIN * diagonalOf(extent));
    for (let round = 0; order.length; round++) {
      const tree = this.treeNear(extent, margin);
      const input = { geometry, tree, tolerance: this.boxes.tolerance, maxDistance, points, nudged, order, hits };
      await runKernel(locateKernel, input, order.length, context);
      if (round > 0 || margin >= maxDistance || tree.items.length === this.candidateCount) break;
      // A point that was found farther off than the margin may be nearer to a cell that was not indexed.
      const distanceOf = (index: number): number => (hits.cells[index] < 0 ? maxDistance : hits.distances[index]);
      order = order.filter((index) => distanceOf(index) > margin / 1.01);
      margin = order.reduce((most, index) => Math.max(most, 1.01 * distanceOf(index)), 0);
    }
    return hits;
  }

  private get candidateCount(): number {
    return this.cells?.length ?? this.boxes.bounds.length / 6;
  }

  private treeNear([low, high]: number[][], margin: number): BoxTree {
    const { origin, tolerance } = this.boxes;
    const region = [
      ...low.map((x, axis) => x - origin[axis] - margin - tolerance),
      ...high.map((x, axis) => x - origin[axis] + margin + tolerance),
    ];
    const covers = (outer: number[]): boolean => outer.every((x, at) => (at < 3 ? x <= region[at] : x >= region[at]));
    if (!this.indexed || (this.size < this.candidateCount && !covers(this.indexed.region))) {
      this.indexed = { tree: buildTree(this.boxes, this.cellsMeeting(region)), region };
    }
    return this.indexed.tree;
  }

  private cellsMeeting([x0, y0, z0, x1, y1, z1]: number[]): Int32Array {
    const { cells, candidateCount } = this;
    const { bounds } = this.boxes;
    const found = sharedInt32(candidateCount);
    let count = 0;
    for (let index = 0; index < candidateCount; index++) {
      const cell = cells ? cells[index] : index;
      const at = 6 * cell;
      const before = bounds[at + 3] < x0 || bounds[at + 4] < y0 || bounds[at + 5] < z0;
      if (!before && bounds[at] <= x1 && bounds[at + 1] <= y1 && bounds[at + 2] <= z1) found[count++] = cell;
    }
    return found.subarray(0, count);
  }
}
