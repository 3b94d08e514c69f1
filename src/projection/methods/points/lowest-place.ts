import { MAX_DEPTH } from "../../../search/box-tree.ts";
import { comparePoints, type PointTree } from "../../../search/nearest-points.ts";

/**
 * Finds the place where |q|² + lift − slope · q is least, which is the deepest inside a sphere; or without a lift,
 * where −slope · q is, which is the farthest in a direction. q is the way from `centre` + `shift` to the place.
 */
export class LowestPlace {
  readonly slope = new Float64Array(3);
  readonly shift = new Float64Array(3);
  /** q of the place that was last found or measured. */
  readonly offset = new Float64Array(3);
  private readonly source: PointTree;
  private readonly centre: Float64Array;
  /** `centre` + `shift`, from the origin of the tree's boxes. */
  private readonly inTree = new Float64Array(3);
  private readonly stack = new Int32Array(MAX_DEPTH);
  private readonly floors = new Float64Array(MAX_DEPTH);

  constructor(source: PointTree, centre: Float64Array) {
    this.source = source;
    this.centre = centre;
  }

  /** The lowest place below a ceiling, or −1. After `patience` nodes of the tree, the lowest so far. */
  find(ceiling: number, patience: number, lift?: (place: number) => number): number {
    const { stack, floors, inTree } = this;
    const { links, items, boxes } = this.source.tree;
    const curved = lift !== undefined;
    for (let axis = 0; axis < 3; axis++) inTree[axis] = this.centre[axis] - boxes.origin[axis] + this.shift[axis];
    let best = -1;
    let least = ceiling;
    stack[0] = 0;
    floors[0] = -Infinity;
    for (let waiting = 1, visits = 0; waiting > 0 && visits < patience; visits++) {
      const node = stack[--waiting];
      if (floors[waiting] > least) continue;
      const end = links[2 * node + 1];
      if (end < 0) {
        const second = links[2 * node];
        const firstFloor = this.floorOf(node + 1, curved);
        const secondFloor = this.floorOf(second, curved);
        stack[waiting] = firstFloor <= secondFloor ? second : node + 1;
        floors[waiting++] = Math.max(firstFloor, secondFloor);
        stack[waiting] = firstFloor <= secondFloor ? node + 1 : second;
        floors[waiting++] = Math.min(firstFloor, secondFloor);
      }
      for (let at = links[2 * node]; at < end; at++) {
        let level = this.levelOf(items[at], curved);
        if (lift && level <= least) level += lift(items[at]);
        if (!this.isLower(items[at], level, best, least)) continue;
        best = items[at];
        least = level;
      }
    }
    if (best >= 0) this.levelOf(best, curved);
    return best;
  }

  /** As `find` without a lift, among the first `count` of some places. */
  findAmong(ceiling: number, places: Int32Array, count: number): number {
    let best = -1;
    let least = ceiling;
    for (let at = 0; at < count; at++) {
      const level = this.levelOf(places[at], false);
      if (!this.isLower(places[at], level, best, least)) continue;
      best = places[at];
      least = level;
    }
    if (best >= 0) this.levelOf(best, false);
    return best;
  }

  /** The function at a place, before its lift. */
  levelOf(place: number, curved: boolean): number {
    let level = 0;
    for (let axis = 0; axis < 3; axis++) {
      const q = this.source.points[3 * place + axis] - this.centre[axis] - this.shift[axis];
      this.offset[axis] = q;
      level += q * ((curved ? q : 0) - this.slope[axis]);
    }
    return level;
  }

  private isLower(place: number, level: number, best: number, least: number): boolean {
    return level < least || (level === least && best >= 0 && comparePoints(this.source.points, place, best) < 0);
  }

  /** The least of the function in a node's box. */
  private floorOf(node: number, curved: boolean): number {
    const { nodeBounds } = this.source.tree;
    let floor = 0;
    for (let axis = 0; axis < 3; axis++) {
      const low = nodeBounds[6 * node + axis] - this.inTree[axis];
      const high = nodeBounds[6 * node + 3 + axis] - this.inTree[axis];
      const slope = this.slope[axis];
      const q = curved ? Math.min(high, Math.max(low, slope / 2)) : slope > 0 ? high : low;
      floor += q * ((curved ? q : 0) - slope);
    }
    return floor;
  }
}
