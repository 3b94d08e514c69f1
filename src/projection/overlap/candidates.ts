// The source cells whose boxes meet that of a target cell.
import { sharedCopy, sharedInt32, sortedSet, withRoom } from "../../base/arrays.ts";
import type { Context } from "../../base/context.ts";
import { scatteredIndices } from "../../model/geometry/outliers.ts";
import type { Geometry } from "../../model/types.ts";
import { BoxSearch } from "../../search/box-search.ts";
import { type Boxes, type BoxTree, buildTree, storeBox } from "../../search/box-tree.ts";
import { cellBoxes } from "../../search/cell-boxes.ts";
import { MortonSorter } from "../../search/morton.ts";
import { meetsRegion } from "../../search/point-index.ts";
import { EndSearch, endBoxes } from "./slender.ts";
import type { Tiler } from "./tiler.ts";

/** Unless a largest distance is given, surfaces or curves meet across this fraction of the larger cell's size. */
export const REACH = 0.5;

/** Cells are slender if their boxes fill the box of them all so many times over. */
const SLENDER = 50;
const SAMPLE = 200;

/** Plain data: a tree that each thread searches, by boxes or by `endBoxes`, or for planar meshes the lists that rbush gave. */
export type Candidates = {
  /** The target's cells, each near the last. */
  order: Int32Array;
  sourceBoxes: Boxes;
} & (
  | { tree: BoxTree; targetBoxes: Boxes }
  | { tree: BoxTree; ends: Float64Array }
  | { starts: Int32Array; cells: Int32Array }
);

/** Some cells of a mesh. */
export interface Region {
  geometry: Geometry;
  cells: Int32Array;
}

/** How the two meshes lie: on one plane across an axis, or perhaps with a gap between them. */
export interface Arrangement {
  flatAxis?: number;
  apart: boolean;
  maxDistance?: number;
}

/** Grows each box by a distance, or else by its own reach. */
function grow({ bounds }: Boxes, distance?: number): void {
  const box = new Float64Array(6);
  for (let at = 0; at < bounds.length; at += 6) {
    const size = Math.hypot(
      bounds[at + 3] - bounds[at],
      bounds[at + 4] - bounds[at + 1],
      bounds[at + 5] - bounds[at + 2],
    );
    for (let k = 0; k < 6; k++) box[k] = bounds[at + k] + (k < 3 ? -1 : 1) * (distance ?? REACH * size);
    storeBox(bounds, at / 6, box);
  }
}

async function planarLists(source: Boxes, cells: Int32Array, target: Boxes, order: Int32Array, flatAxis: number) {
  const { default: RBush } = await import("rbush");
  const [x, y] = [0, 1, 2].filter((axis) => axis !== flatAxis);
  const rectangle = ({ bounds, origin }: Boxes, cell: number) => ({
    minX: bounds[6 * cell + x] + origin[x],
    minY: bounds[6 * cell + y] + origin[y],
    maxX: bounds[6 * cell + 3 + x] + origin[x],
    maxY: bounds[6 * cell + 3 + y] + origin[y],
    cell,
  });
  const bush = new RBush<ReturnType<typeof rectangle>>().load(Array.from(cells, (cell) => rectangle(source, cell)));
  const starts = sharedInt32(order.length + 1);
  let found: Int32Array = new Int32Array(8 * order.length);
  order.forEach((cell, place) => {
    const met = bush.search(rectangle(target, cell));
    starts[place + 1] = starts[place] + met.length;
    found = withRoom(found, starts[place + 1]);
    for (let at = 0; at < met.length; at++) found[starts[place] + at] = met[at].cell;
  });
  return { starts, cells: sharedCopy(found.subarray(0, starts[order.length])) };
}

/** The source cells that meet the box of all the target cells: a task of a cluster run indexes no others. */
function cellsNear(source: Boxes, cells: Int32Array, target: Boxes, targetCells: Int32Array): Int32Array {
  const region = new Float64Array(6);
  for (let axis = 0; axis < 3; axis++) {
    const { bounds } = target;
    let low = Infinity;
    let high = -Infinity;
    for (let at = 0; at < targetCells.length; at++) {
      const box = 6 * targetCells[at] + axis;
      if (bounds[box] < low) low = bounds[box];
      if (bounds[box + 3] > high) high = bounds[box + 3];
    }
    region[axis] = low + target.origin[axis] - source.origin[axis];
    region[3 + axis] = high + target.origin[axis] - source.origin[axis];
  }
  const near = new Int32Array(cells.length);
  let count = 0;
  for (let at = 0; at < cells.length; at++)
    if (meetsRegion(source.bounds, region, 6 * cells[at])) near[count++] = cells[at];
  return near.subarray(0, count);
}

/** How many times the boxes of some cells fill the box of them all. */
function overlapDepth({ bounds }: Boxes, cells: Int32Array, flatAxis?: number): number {
  const sample = scatteredIndices(cells.length, SAMPLE).map((index) => 6 * cells[index]);
  const axes = [0, 1, 2].filter((axis) => axis !== flatAxis);
  const lengths = axes.map(
    (axis) =>
      Math.max(...sample.map((at) => bounds[at + 3 + axis])) - Math.min(...sample.map((at) => bounds[at + axis])),
  );
  const fractionOf = (at: number): number =>
    axes.reduce((fraction, axis, k) => (fraction * (bounds[at + 3 + axis] - bounds[at + axis])) / lengths[k], 1);
  return (cells.length * sample.reduce((sum, at) => sum + fractionOf(at), 0)) / sample.length;
}

export async function findCandidates(
  source: Region,
  target: Region,
  arrangement: Arrangement,
  context: Context,
): Promise<Candidates> {
  const sourceBoxes = await cellBoxes(source.geometry, context);
  const targetBoxes = await cellBoxes(target.geometry, context);
  const order = sharedCopy(target.cells);
  new MortonSorter(targetBoxes.bounds, 6, order).sort(0, order.length);
  const linear = source.geometry.blocks.every((block) => block.shape === "polyhedron" || block.order === 1);
  const slender = linear && overlapDepth(sourceBoxes, source.cells, arrangement.flatAxis) > SLENDER;
  if (arrangement.apart) {
    grow(targetBoxes, arrangement.maxDistance);
    if (arrangement.maxDistance === undefined) grow(sourceBoxes);
  }
  const near = cellsNear(sourceBoxes, source.cells, targetBoxes, order);
  if (slender && near.length > 0) {
    const tree = buildTree(sourceBoxes, sharedCopy(near));
    return { order, sourceBoxes, tree, ends: endBoxes(tree, source.geometry) };
  }
  if (arrangement.flatAxis !== undefined)
    return { order, sourceBoxes, ...(await planarLists(sourceBoxes, near, targetBoxes, order, arrangement.flatAxis)) };
  return { order, sourceBoxes, targetBoxes, tree: buildTree(sourceBoxes, sharedCopy(near)) };
}

/**
 * Gives the candidates of the target cell at a place of the order, in an array that the next call may reuse.
 */
export function candidateLister(candidates: Candidates, targets: Tiler): (place: number) => Int32Array {
  if ("ends" in candidates) {
    const search = new EndSearch(candidates.tree, candidates.ends);
    return (place) => sortedSet(search.meeting(targets.tilingOf(candidates.order[place])));
  }
  if ("starts" in candidates) {
    const { starts, cells } = candidates;
    return (place) => cells.subarray(starts[place], starts[place + 1]);
  }
  const search = new BoxSearch(candidates.tree);
  const { bounds, origin } = candidates.targetBoxes;
  const [low, high] = [new Float64Array(3), new Float64Array(3)];
  return (place) => {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = bounds[6 * candidates.order[place] + axis] + origin[axis];
      high[axis] = bounds[6 * candidates.order[place] + 3 + axis] + origin[axis];
    }
    const count = search.overlapping(low, high);
    return search.found.subarray(0, count);
  };
}
