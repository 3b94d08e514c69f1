// Bids that came about as near to a point as the best one.
import { withRoom } from "../base/arrays.ts";
import { boundAt, REFERENCE_CELLS } from "../cells/shapes.ts";
import { blockOf, blockStarts, isFixed, nodeSharing } from "../model/mesh.ts";
import type { Geometry } from "../model/types.ts";
import { AMBIGUITY, type Hits } from "./hits.ts";

/** A margin is a few million ties at most. */
function inHalfTies(distance: number, tie: number): number {
  return Math.floor((2 * distance) / tie) | 0;
}

/** One thread's list: for each draw the point, the cell that lost, and its distance in halves of a tie. */
export class Draws {
  private words = new Int32Array(768);
  private length = 0;
  private readonly tie: number;

  /** Bids draw if they differ by no more than `tie`. */
  constructor(tie: number) {
    this.tie = tie;
  }

  readonly add = (point: number, loser: number, distance: number): void => {
    this.words = withRoom(this.words, this.length + 3);
    this.words[this.length++] = point;
    this.words[this.length++] = loser;
    this.words[this.length++] = inHalfTies(distance, this.tie);
  };

  /** Those since the last call. */
  take(): Int32Array {
    const taken = this.words.slice(0, this.length);
    this.length = 0;
    return taken;
  }
}

/** A point that several cells hold, and one by more than this in its reference coordinates, is where they overlap. */
const DEEP = 1e-6;

/** Returns a function that tells whether a point is well inside its cell. */
function depthTest(geometry: Geometry, { cells, references, distances }: Hits): (point: number) => boolean {
  const starts = blockStarts(geometry);
  const bounds = geometry.blocks.map(
    (block) =>
      REFERENCE_CELLS[isFixed(block) ? block.shape : block.shape === "polygon" ? "triangle" : "tetrahedron"].bounds,
  );
  return (point) =>
    distances[point] === 0 &&
    bounds[blockOf(starts, cells[point])].every((bound) => boundAt(bound, references, 3 * point) > DEEP);
}

/**
 * Marks the ambiguities of the hits, once all cells have bid. On the border of neighbours, the nearest keeps the point,
 * or else the first in the mesh. Among cells that overlap or share no node, the `Locator` must choose: such a point is
 * `disconnected` until then, and the cells that drew for it get a mark in `rivals`.
 */
export function settleDraws(
  geometry: Geometry,
  hits: Hits,
  lists: Int32Array[],
  tie: number,
  rivals: Uint8Array,
): void {
  const { cells, distances, ambiguities } = hits;
  const [shareNode, isDeep] = [nodeSharing(geometry), depthTest(geometry, hits)];
  for (const words of lists) {
    for (let at = 0; at < words.length; at += 3) {
      const point = words[at];
      // Which of the farther bids drew depends on their order. Those within a tie of the best always do.
      if (words[at + 2] > inHalfTies(distances[point], tie) + 1 || ambiguities[point] === AMBIGUITY.disconnected)
        continue;
      const isPlain =
        shareNode(cells[point], words[at + 1]) && (ambiguities[point] !== AMBIGUITY.none || !isDeep(point));
      ambiguities[point] = isPlain ? AMBIGUITY.neighbours : AMBIGUITY.disconnected;
    }
  }
  if (!ambiguities.includes(AMBIGUITY.disconnected)) return;
  for (const words of lists) {
    for (let at = 0; at < words.length; at += 3)
      if (ambiguities[words[at]] === AMBIGUITY.disconnected) rivals[cells[words[at]]] = rivals[words[at + 1]] = 1;
  }
}
