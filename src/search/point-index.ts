import type { Context } from "../base/context.ts";
import { bulkBounds } from "../model/geometry/outliers.ts";
import { boundsOf } from "../model/mesh.ts";
import { BoxSearch } from "./box-search.ts";
import type { BoxTree } from "./box-tree.ts";
import type { CellSet } from "./cell-set.ts";
import { pointTree } from "./nearest-points.ts";
import { GridSearch, type PointGrid, type PointsInHeap, pointGrid } from "./point-grid.ts";

/** Points, arranged to tell which lie in the box of each of many cells: in a grid, or a tree where cells are uneven. */
export type PointIndex = { grid: PointGrid } | { tree: BoxTree };

export interface PointFinder {
  found: Int32Array;
  /** See `GridSearch.within`. */
  within(box: Float64Array, enough?: number): number;
}

/** A search of the tree costs about as much as looking at so many points of a grid. */
const TREE_EFFORT = 150;

/** The box of some points, from an origin. */
export function regionOf(points: Float64Array, origin: number[]): Float64Array {
  return Float64Array.from(boundsOf(points).flat(), (x, at) => x - origin[at % 3]);
}

/** For the box that starts at `at`. */
export function meetsRegion(box: Float64Array | Float32Array, region: Float64Array, at = 0): boolean {
  const notAbove = box[at] <= region[3] && box[at + 1] <= region[4] && box[at + 2] <= region[5];
  return notAbove && box[at + 3] >= region[0] && box[at + 4] >= region[1] && box[at + 5] >= region[2];
}

/** Indexes points for the boxes of some cells, each grown by `margin`. A grid goes in their heap, if they have one. */
export async function indexPoints(
  points: Float64Array,
  set: CellSet,
  margin: number,
  context: Context,
  inHeap?: PointsInHeap,
): Promise<PointIndex> {
  const { origin, count, sample } = set;
  const region = regionOf(points, origin);
  const boxes = sample.map((box) => box.map((x, at) => (at < 3 ? x - margin : x + margin)));
  const mostBuckets = Math.min(2 ** 28, 1 + Math.min(8 * (points.length / 3), points.length / 3 + count / 4));
  const plan = { extent: bulkBounds(points), origin, boxes, order: set.axes, mostBuckets, inHeap };
  const grid = await pointGrid(points, plan, context);
  const search = new GridSearch(grid);
  let effort = 0;
  for (const box of boxes) {
    if (!meetsRegion(box, region)) continue;
    search.within(box);
    effort += search.effort / sample.length;
  }
  return effort <= TREE_EFFORT * (1 + points.length / 3 / count) ? { grid } : { tree: pointTree(points).tree };
}

export function finderOf(index: PointIndex, origin: number[]): PointFinder {
  if ("grid" in index) return new GridSearch(index.grid);
  const search = new BoxSearch(index.tree);
  const [from, low, high] = [Float64Array.from(origin), new Float64Array(3), new Float64Array(3)];
  return {
    get found() {
      return search.found;
    },
    within(box) {
      for (let axis = 0; axis < 3; axis++) {
        low[axis] = from[axis] + box[axis];
        high[axis] = from[axis] + box[3 + axis];
      }
      return search.overlapping(low, high);
    },
  };
}
