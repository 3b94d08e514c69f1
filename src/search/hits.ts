import { positionsOf } from "../base/arrays.ts";
import { allocate, type Heap } from "../base/heap.ts";
import { isFixed } from "../model/mesh.ts";
import type { Geometry } from "../model/types.ts";

/** What else is true of a point that several cells serve equally well. */
export const AMBIGUITY = { none: 0, neighbours: 1, disconnected: 2 };

/** Where each of some points is in a mesh. */
export interface Hits {
  /** −1 for a point that is too far from every cell. */
  cells: Int32Array;
  /** r, s and t in that cell; in a polygon or polyhedron, in the simplex of its `Fan` that `pieces` names. */
  references: Float64Array;
  pieces?: Int32Array;
  /** To the closest point of the cell; 0 inside it. */
  distances: Float64Array;
  /** See `AMBIGUITY`. */
  ambiguities: Uint8Array;
}

export function newHits(count: number, { blocks }: Geometry, heap?: Heap): Hits {
  return {
    cells: allocate(heap, Int32Array, count).fill(-1),
    references: allocate(heap, Float64Array, 3 * count),
    pieces: blocks.every(isFixed) ? undefined : allocate(heap, Int32Array, count),
    distances: allocate(heap, Float64Array, count),
    ambiguities: allocate(heap, Uint8Array, count),
  };
}

export function copyHit(from: Hits, index: number, to: Hits, place: number): void {
  to.cells[place] = from.cells[index];
  for (let axis = 0; axis < 3; axis++) to.references[3 * place + axis] = from.references[3 * index + axis];
  if (to.pieces && from.pieces) to.pieces[place] = from.pieces[index];
  to.distances[place] = from.distances[index];
  to.ambiguities[place] = from.ambiguities[index];
}

export function pointsWithoutCell({ cells }: Hits): Int32Array {
  return positionsOf(cells, -1);
}
