// Bids that came about as near to a point as the best one.
import { withRoom } from "../base/arrays.ts";
import { nodeSharing } from "../model/mesh.ts";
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

/**
 * Marks the ambiguities of the hits, once all cells have bid. Between neighbours, the nearest keeps the point, or else
 * the first in the mesh. Where a cell shares no node with that one, the `Locator` must choose: all the cells that
 * drew for such a point get a mark in `rivals`.
 */
export function settleDraws(
  geometry: Geometry,
  hits: Hits,
  lists: Int32Array[],
  tie: number,
  rivals: Uint8Array,
): void {
  const { cells, distances, ambiguities } = hits;
  const shareNode = nodeSharing(geometry);
  for (const words of lists) {
    for (let at = 0; at < words.length; at += 3) {
      const point = words[at];
      // Which of the farther bids drew depends on their order. Those within a tie of the best always do.
      if (words[at + 2] > inHalfTies(distances[point], tie) + 1 || ambiguities[point] === AMBIGUITY.disconnected)
        continue;
      const isApart = !shareNode(cells[point], words[at + 1]);
      ambiguities[point] = isApart ? AMBIGUITY.disconnected : AMBIGUITY.neighbours;
    }
  }
  if (!ambiguities.includes(AMBIGUITY.disconnected)) return;
  for (const words of lists) {
    for (let at = 0; at < words.length; at += 3)
      if (ambiguities[words[at]] === AMBIGUITY.disconnected) rivals[cells[words[at]]] = rivals[words[at + 1]] = 1;
  }
}
