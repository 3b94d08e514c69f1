import { boundsOf } from "../model/mesh.ts";
import { BoxSearch } from "./box-search.ts";
import type { Boxes, BoxTree } from "./box-tree.ts";
import { pointTree } from "./nearest-points.ts";
import { GridSearch, type PointGrid, pointGrid } from "./point-grid.ts";

/** Points, arranged to tell which lie in the box of each of many cells: in a grid, or a tree where cells are uneven. */
export type PointIndex = { grid: PointGrid } | { tree: BoxTree };

/** Some boxes, or all of them. */
export interface ChosenBoxes {
  boxes: Boxes;
  cells?: Int32Array;
}

export interface PointFinder {
  found: Int32Array;
  /** See `GridSearch.within`. */
  within(box: Float64Array): number;
}

const SAMPLE = 200;
/** A search of the tree costs about as much as looking at so many points of a grid. */
const TREE_EFFORT = 60;

export function chosenCount({ boxes, cells }: ChosenBoxes): number {
  return cells?.length ?? boxes.bounds.length / 6;
}

/** A few of the boxes, from all over their list. */
function sampleOf(chosen: ChosenBoxes): Float64Array[] {
  const count = chosenCount(chosen);
  return Array.from({ length: Math.min(count, SAMPLE) }, (_, draw) => {
    const index = Math.floor(count * ((draw * 0.6180339887) % 1));
    const cell = chosen.cells?.[index] ?? index;
    return Float64Array.from(chosen.boxes.bounds.subarray(6 * cell, 6 * cell + 6));
  });
}

/** The median size of the boxes along each axis. */
export function usualSize(chosen: ChosenBoxes): number[] {
  const sample = sampleOf(chosen);
  return [0, 1, 2].map(
    (axis) => Float64Array.from(sample, (box) => box[3 + axis] - box[axis]).sort()[sample.length >> 1] ?? 0,
  );
}

/** Indexes points for boxes like the chosen ones, each grown by `margin`. */
export function indexPoints(points: Float64Array, chosen: ChosenBoxes, margin: number): PointIndex {
  const [width, depth, height] = usualSize(chosen).map((size) => size + 2 * margin);
  const most = Math.min(2 ** 28, 8 * (points.length / 3) + chosenCount(chosen) / 4);
  // Buckets that follow each other in x are searched in one go, so they can be short.
  const grid = pointGrid(points, boundsOf(points), chosen.boxes.origin, [width / 2, depth, height], most);
  const search = new GridSearch(grid);
  const sample = sampleOf(chosen);
  const found = sample.reduce(
    (sum, box) => sum + search.within(box.map((x, at) => (at < 3 ? x - margin : x + margin))),
    0,
  );
  return search.effort <= TREE_EFFORT * sample.length + 10 * found ? { grid } : { tree: pointTree(points).tree };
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
