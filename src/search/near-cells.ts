import { sharedInt32 } from "../base/arrays.ts";
import type { Kernel } from "../parallel/kernel.ts";
import { storeBox } from "./box-tree.ts";
import { cellBoxer } from "./cell-boxes.ts";
import { type CellSet, GROUP_BITS } from "./cell-set.ts";
import { finderOf, meetsRegion, type PointIndex } from "./point-index.ts";

/** What lies within a margin of some points. */
interface Surroundings {
  /** The box of the points; without an index, it alone decides. */
  region: Float64Array;
  index?: PointIndex;
  margin: number;
}

interface NearInput extends Surroundings {
  set: CellSet;
  /** The box of each group of cells, if a pass has found them. */
  groups?: Float64Array;
  /** Over all the cells of the mesh: a mark, and the box of those that are marked. */
  near: Uint8Array;
  bounds: Float32Array;
}

/** Returns a function that tells whether the box that starts at `at` comes within the margin of a point. */
function nearnessTest(origin: number[], { region, index, margin }: Surroundings) {
  const finder = index && finderOf(index, origin);
  const grown = new Float64Array(6);
  return (boxes: Float64Array, at: number): boolean => {
    for (let axis = 0; axis < 3; axis++) {
      grown[axis] = boxes[at + axis] - margin;
      grown[3 + axis] = boxes[at + 3 + axis] + margin;
    }
    return meetsRegion(grown, region) && (!finder || finder.within(grown, 1) > 0);
  };
}

/** The set without its groups of cells that are near no point. `groups` has their boxes. */
export function withoutFarGroups(set: CellSet, groups: Float64Array, surroundings: Surroundings): CellSet {
  const isNear = nearnessTest(set.origin, surroundings);
  const cells = sharedInt32(set.count);
  let count = 0;
  for (let first = 0; first < set.count; first += 1 << GROUP_BITS) {
    if (!isNear(groups, 6 * (first >> GROUP_BITS))) continue;
    for (let place = first, last = Math.min(set.count, first + (1 << GROUP_BITS)); place < last; place++)
      cells[count++] = set.cells ? set.cells[place] : place;
  }
  return { ...set, cells: cells.subarray(0, count), count };
}

/** Marks the cells whose boxes come within a margin of a point, and stores the boxes of all that are marked. */
export const nearKernel: Kernel<NearInput> = {
  name: "near",
  task: "Indexing cells",
  rangeSize: 32768,
  prepare({ set: { geometry, cells, origin }, groups, near, bounds, ...surroundings }) {
    const boxer = cellBoxer(geometry, origin);
    const box = new Float64Array(6);
    const isNear = nearnessTest(origin, surroundings);
    return (start, end) => {
      for (let first = start; first < end; first += 1 << GROUP_BITS) {
        const mayBeNear = !groups || isNear(groups, 6 * (first >> GROUP_BITS));
        for (let place = first, last = Math.min(end, first + (1 << GROUP_BITS)); place < last; place++) {
          const cell = cells ? cells[place] : place;
          if (!mayBeNear && !near[cell]) continue;
          boxer(cell, box);
          if (!near[cell] && !isNear(box, 0)) continue;
          near[cell] = 1;
          storeBox(bounds, cell, box);
        }
      }
    };
  },
};
