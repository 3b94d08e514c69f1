import { withRoom } from "../base/arrays.ts";
import { blockOf, blockStarts, nodeSharing, nodesStart } from "../model/mesh.ts";
import type { Geometry } from "../model/types.ts";
import { BoxSearch, type Visitor } from "./box-search.ts";
import type { Boxes, BoxTree } from "./box-tree.ts";
import { roundingAt, sizeOf, toleranceOf } from "./cell-boxes.ts";
import { AMBIGUITY } from "./hits.ts";
import { type Probe, probeFor } from "./probes.ts";

/** What is known of each candidate cell, as offsets into a row of numbers. */
const CELL = 0;
const PIECE = 1;
const DISTANCE = 2;
const GAP = 3;
const DEPTH = 4;
const LEAN = 5;
const TOLERANCE = 6;
const AT = 7;
const ROW = 10;

/** After a point outside, the next search starts this much wider than its distance, and this fraction of a cell. */
const SLACK = { ofDistance: 1.25, ofCell: 0.02 };
/** Two distances are equal within these fractions of themselves and of the cell's tolerance. */
const SAME_DISTANCE = { ofItself: 1e-12, ofTolerance: 1e-3 };
/** At a nudged point, gaps are equal within this fraction of the tolerance, and depths within `SAME_DEPTH`. */
const SAME_GAP = 1e-4;
const SAME_DEPTH = 1e-12;

/** A direction that no mesh follows, which settles by geometry what nothing else does. */
export const LEANING = Float64Array.of(0.83, 0.47, 0.29);

/**
 * Finds the cell that holds a point, or else the closest point of the closest cell. It weighs every cell that could
 * be the one, so the answer depends neither on the tree nor on the points that came before.
 */
export class Locator implements Visitor {
  /** The answer: a cell, or −1 where none is within `maxDistance`. */
  cell = -1;
  piece = 0;
  distance = Number.NaN;
  ambiguity = AMBIGUITY.none;
  readonly at = new Float64Array(3);
  reach = Number.NaN;

  private readonly geometry: Geometry;
  private readonly starts: number[];
  private readonly probes: Probe[];
  private readonly shareNode: (cell: number, other: number) => boolean;
  private readonly search: BoxSearch;
  private readonly boxes: Boxes;
  private readonly maxDistance: number;
  private point: Float64Array = new Float64Array(3);
  private rows: Float64Array = new Float64Array(64 * ROW);
  private end = 0;
  /** The least distance among the rows. */
  private nearest = Number.NaN;
  private slack = 0;
  private readonly low = new Float64Array(3);
  private readonly high = new Float64Array(3);

  constructor(geometry: Geometry, tree: BoxTree, maxDistance = Infinity) {
    this.geometry = geometry;
    this.starts = blockStarts(geometry);
    this.probes = geometry.blocks.map((block) => probeFor(geometry.coordinates, block));
    this.shareNode = nodeSharing(geometry);
    this.search = new BoxSearch(tree);
    this.boxes = tree.boxes;
    this.maxDistance = maxDistance;
  }

  /** Among cells that serve equally well, takes the one that best serves `nudged`, or else the one that holds the point deepest. */
  locate(point: Float64Array, nudged?: Float64Array): void {
    const { search, low, high, slack } = this;
    const rounding = roundingAt(point);
    const radius = Math.min(this.maxDistance, slack + rounding);
    this.point = point;
    this.end = 0;
    this.reach = radius;
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = point[axis] - slack;
      high[axis] = point[axis] + slack;
    }
    const count = search.overlapping(low, high);
    let others = 0;
    for (let index = 0; index < count; index++) {
      const cell = search.found[index];
      const probe = this.enter(cell);
      if (probe.holds(point)) this.consider(cell, probe);
      else search.found[others++] = cell;
    }
    // An ambiguity is settled among all its cells, even one so distorted that `holds` misses the point.
    if (this.end === 0 || this.reach > rounding || nudged) {
      for (let index = 0; index < others; index++) this.approach(search.found[index], this.enter(search.found[index]));
      if (this.end === 0 || (this.reach >= radius && this.reach > 0)) {
        this.reach = this.maxDistance;
        this.end = 0;
        search.around(point, this);
      }
    }
    this.choose(nudged);
    // The next point is near, so it is likely about as far off: within a slack that finds its cell in one descent.
    const size = this.cell >= 0 && this.reach > rounding ? sizeOf(this.boxes, this.cell) : 0;
    this.slack = this.reach < size / 2 ? Math.max(SLACK.ofCell * size, SLACK.ofDistance * this.reach) : 0;
  }

  visit(cell: number): void {
    const probe = this.enter(cell);
    if (probe.holds(this.point)) this.consider(cell, probe);
    else this.approach(cell, probe);
  }

  private approach(cell: number, probe: Probe): void {
    probe.closest(this.point, this.reach + toleranceOf(this.boxes, cell, this.point));
    this.consider(cell, probe);
  }

  private enter(cell: number): Probe {
    const block = blockOf(this.starts, cell);
    this.probes[block].enter(cell - this.starts[block]);
    return this.probes[block];
  }

  private consider(cell: number, { map, piece }: Probe): void {
    const tolerance = toleranceOf(this.boxes, cell, this.point);
    if (!(map.distance <= Math.max(this.reach, tolerance) + SAME_DISTANCE.ofTolerance * tolerance)) return;
    if (map.distance === Infinity) return;
    this.nearest = this.end === 0 ? map.distance : Math.min(this.nearest, map.distance);
    this.reach = Math.min(this.reach, map.distance * (1 + SAME_DISTANCE.ofItself));
    if (this.end === this.rows.length) this.rows = withRoom(this.rows, this.end + ROW);
    const { rows, end } = this;
    rows[end + CELL] = cell;
    rows[end + PIECE] = piece;
    rows[end + DISTANCE] = map.distance;
    rows[end + GAP] = map.distance;
    rows[end + DEPTH] = map.depth;
    rows[end + TOLERANCE] = tolerance;
    for (let axis = 0; axis < 3; axis++) rows[end + AT + axis] = map.at[axis];
    this.end += ROW;
  }

  private choose(nudged: Float64Array | undefined): void {
    const { rows } = this;
    let best = -1;
    let equals = 0;
    for (let row = 0; row < this.end; row += ROW) {
      if (!this.isNearest(row)) continue;
      equals++;
      if (nudged) this.score(row, nudged);
      if (best < 0 || this.isBetter(row, best, nudged !== undefined)) best = row;
    }
    this.cell = best < 0 ? -1 : rows[best + CELL] | 0;
    this.ambiguity = equals > 1 ? this.kindOfAmbiguity(best) : AMBIGUITY.none;
    if (best < 0) return;
    this.piece = rows[best + PIECE] | 0;
    this.distance = rows[best + DISTANCE] <= rows[best + TOLERANCE] ? 0 : rows[best + DISTANCE];
    for (let axis = 0; axis < 3; axis++) this.at[axis] = rows[best + AT + axis];
  }

  private isNearest(row: number): boolean {
    const { rows } = this;
    const { ofItself, ofTolerance } = SAME_DISTANCE;
    return rows[row + DISTANCE] <= this.nearest * (1 + ofItself) + ofTolerance * rows[row + TOLERANCE];
  }

  /** Takes a candidate's gap and depth at the nudged point, and how far its centre leans along `LEANING`. */
  private score(row: number, nudged: Float64Array): void {
    const { rows, starts } = this;
    const { coordinates, blocks } = this.geometry;
    const index = blockOf(starts, rows[row + CELL]);
    const cell = rows[row + CELL] - starts[index];
    const probe = this.enter(rows[row + CELL] | 0);
    if (!probe.holds(nudged)) probe.closest(nudged);
    rows[row + GAP] = probe.map.distance;
    rows[row + DEPTH] = probe.map.depth;
    const first = nodesStart(blocks[index], cell);
    const size = nodesStart(blocks[index], cell + 1) - first;
    rows[row + LEAN] = 0;
    for (let at = 0; at < 3 * size; at++) {
      const axis = at % 3;
      rows[row + LEAN] +=
        (LEANING[axis] * (coordinates[3 * blocks[index].nodes[first + (at - axis) / 3] + axis] - nudged[axis])) / size;
    }
  }

  private isBetter(row: number, other: number, scored: boolean): boolean {
    const { rows } = this;
    const gap = rows[other + GAP] - rows[row + GAP];
    const depth = rows[row + DEPTH] - rows[other + DEPTH];
    if (Math.abs(gap) > (scored ? SAME_GAP * Math.min(rows[row + TOLERANCE], rows[other + TOLERANCE]) : 0))
      return gap > 0;
    if (Math.abs(depth) > (scored ? SAME_DEPTH : 0)) return depth > 0;
    return ((scored && rows[row + LEAN] - rows[other + LEAN]) || rows[other + CELL] - rows[row + CELL]) > 0;
  }

  /** Cells that hold one point and share no node are the lips of a crack, or parts that touch or overlap. */
  private kindOfAmbiguity(best: number): number {
    const { rows } = this;
    for (let row = 0; row < this.end && this.nearest <= rows[best + TOLERANCE]; row += ROW) {
      if (this.isNearest(row) && !this.shareNode(this.cell, rows[row + CELL] | 0)) return AMBIGUITY.disconnected;
    }
    return AMBIGUITY.neighbours;
  }
}
