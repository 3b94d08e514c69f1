import { withRoom } from "../base/arrays.ts";
import type { Context } from "../base/context.ts";
import { allocate, copyTo, type Heap, recordOf } from "../base/heap.ts";
import { scatteredIndices } from "../model/geometry/outliers.ts";
import type { Kernel } from "../parallel/kernel.ts";
import { contextFor, runKernel } from "../parallel/pool.ts";
import { claimsIn } from "./claims-module.ts";

/**
 * Points sorted into the buckets of a grid. Along each axis its ticks crowd where the points do,
 * so that it suits graded meshes. Lengths are from the origin of a `CellSet`.
 */
export interface PointGrid {
  /** For each axis: where the grid starts, how many intervals it has per unit of length, and its count of buckets. */
  axes: Float64Array;
  /** Each axis has so many intervals of equal length. */
  intervals: number;
  /** For each axis, the tick at the start of each interval, then the last tick twice. */
  knots: Float32Array;
  /** The axes, from the one along which the buckets follow each other. The code below calls them x, y and z. */
  order: Int32Array;
  /** Where each bucket starts among the sorted points, then where the last one ends. */
  starts: Int32Array;
  /** For each point in that order: its ticks, packed, and its index. */
  ticks: Int32Array;
  indices: Int32Array;
}

/** A bucket is 2⁵ ticks long. */
const BUCKET_BITS = 5;

// Three ticks, each modulo 512, share one integer, with a spare bit above each that takes a borrow. One subtraction
// then compares all three, which makes a point's test five operations in place of twenty.
const TICK_MASK = 511;
const TICKS = TICK_MASK | (TICK_MASK << 10) | (TICK_MASK << 20);
const SPARES = 512 | (512 << 10) | (512 << 20);

function packed(x: number, y: number, z: number): number {
  return (x & TICK_MASK) | ((y & TICK_MASK) << 10) | ((z & TICK_MASK) << 20);
}

/** So many points tell where the others crowd, over at most so many intervals. */
const SAMPLE = 2 ** 12;
const MOST_INTERVALS = 2 ** 13;
/** This share of the ticks is spread evenly, for the places that the sample misses. */
const EVEN_SHARE = 0.15;
/** Single precision tells so many buckets' ticks apart. */
const MOST_PER_AXIS = 2 ** 18;

type Ruler = Pick<PointGrid, "axes" | "intervals" | "knots">;

function placeOf({ axes, intervals, knots }: Ruler, axis: number, x: number): number {
  const scaled = (x - axes[3 * axis]) * axes[3 * axis + 1];
  const first = axis * (intervals + 2);
  if (!(scaled > 0)) return 0;
  if (scaled > intervals) return knots[first + intervals];
  const at = first + (scaled | 0);
  return knots[at] + (scaled - (scaled | 0)) * (knots[at + 1] - knots[at]);
}

function tickOf(ruler: Ruler, axis: number, x: number): number {
  return placeOf(ruler, axis, x) | 0;
}

/** Its knots run from 0 to 1, as the share of the points that lie before them. */
function rulerOf(points: Float64Array, [low, high]: number[][], origin: number[], heap?: Heap): Ruler {
  const sample = scatteredIndices(points.length / 3, SAMPLE);
  const intervals = Math.min(MOST_INTERVALS, 16 + 2 * sample.length);
  const [axes, knots] = [allocate(heap, Float64Array, 9), allocate(heap, Float32Array, 3 * (intervals + 2))];
  for (let axis = 0; axis < 3; axis++) {
    const scale = intervals / (high[axis] - low[axis]);
    if (!(scale > 0 && scale < Infinity)) continue;
    axes.set([low[axis] - origin[axis], scale], 3 * axis);
    const counts = new Int32Array(intervals);
    for (const point of sample)
      counts[Math.max(0, Math.min(intervals - 1, (points[3 * point + axis] - low[axis]) * scale)) | 0]++;
    for (let knot = 1, before = 0, at = axis * (intervals + 2) + 1; knot <= intervals; knot++, at++) {
      before += counts[knot - 1];
      knots[at] = knots[at + 1] = ((1 - EVEN_SHARE) * before) / sample.length + (EVEN_SHARE * knot) / intervals;
    }
  }
  return { axes, intervals, knots };
}

/** Gives a ruler buckets of about the size of some boxes, or as much larger as it takes to keep within the plan. */
function divide(ruler: Ruler, { boxes, order, mostBuckets }: GridPlan): void {
  const { axes, intervals, knots } = ruler;
  const wanted = [0, 1, 2].map((axis) => {
    const shares = boxes.map((box) => placeOf(ruler, axis, box[3 + axis]) - placeOf(ruler, axis, box[axis]));
    // Buckets that follow each other are searched in one go, so they can be short.
    return (
      ((axis === order[0] ? 2 : 1) * shares.filter(Boolean).length) / shares.reduce((sum, share) => sum + share, 0)
    );
  });
  const countsAt = (scale: number): number[] =>
    wanted.map((count) => Math.min(MOST_PER_AXIS, Math.ceil(count / scale) || 1));
  let scale = 1;
  while (countsAt(scale).reduce((a, b) => a * b) > mostBuckets) scale *= 1.1;
  for (const [axis, count] of countsAt(scale).entries()) {
    axes[3 * axis + 2] = count;
    for (let at = axis * (intervals + 2); at < (axis + 1) * (intervals + 2); at++)
      knots[at] *= (count << BUCKET_BITS) - 1;
  }
}

function bucketCount({ axes }: Ruler, axis: number): number {
  return axes[3 * axis + 2] | 0;
}

/** Lays a grid that is in a heap as a `Grid` of assembly/claims, and gives its address. */
export function gridRecord(grid: PointGrid, heap: Heap): number {
  const { axes, knots, order, starts, ticks, indices, intervals } = grid;
  const [perRow, rows] = order.map((axis) => bucketCount(grid, axis));
  return recordOf(heap, [axes, knots, copyTo(heap, order), starts, ticks, indices, intervals, perRow, rows]);
}

interface SurveyInput {
  points: Float64Array;
  origin: Float64Array;
  grid: PointGrid;
  /** The place of each point within its bucket. */
  ranks: Int32Array;
  /** Whether that is known, and the buckets have their starts. */
  places: boolean;
  /** Holds the points, the grid and the ranks, if WebAssembly is to serve. */
  heap?: Heap;
}

/** Either pass of a counting sort by bucket. Threads may rank a bucket's points in any order, on which no search depends. */
export const surveyKernel: Kernel<SurveyInput> = {
  name: "survey",
  task: "Indexing points",
  rangeSize: 16384,
  prepare(input) {
    const { points, origin, grid, ranks, places, heap } = input;
    if (!heap) return (start, end) => survey(input, start, end);
    const [kernel, record, from] = [claimsIn(heap), gridRecord(grid, heap), copyTo(heap, origin)];
    return (start, end) =>
      kernel.survey(record, points.byteOffset, from.byteOffset, ranks.byteOffset, places, start, end);
  },
};

function survey({ points, origin, grid, ranks, places }: SurveyInput, start: number, end: number): void {
  const { starts, ticks, indices } = grid;
  // biome-ignore format: the axes
  const X = grid.order[0], Y = grid.order[1], Z = grid.order[2];
  const perRow = bucketCount(grid, X);
  const rows = bucketCount(grid, Y);
  for (let index = start; index < end; index++) {
    const x = tickOf(grid, X, points[3 * index + X] - origin[X]);
    const y = tickOf(grid, Y, points[3 * index + Y] - origin[Y]);
    const z = tickOf(grid, Z, points[3 * index + Z] - origin[Z]);
    const bucket = ((z >> BUCKET_BITS) * rows + (y >> BUCKET_BITS)) * perRow + (x >> BUCKET_BITS);
    if (places) {
      ticks[starts[bucket] + ranks[index]] = packed(x, y, z) | SPARES;
      indices[starts[bucket] + ranks[index]] = index;
    } else ranks[index] = Atomics.add(starts, bucket + 1, 1);
  }
}

/** A copy of the points in a heap. */
export interface PointsInHeap {
  heap: Heap;
  points: Float64Array;
}

interface GridPlan {
  /** The box of the grid. Points beyond it go in the outer buckets. */
  extent: number[][];
  origin: number[];
  /** Like those that will be searched. */
  boxes: Float64Array[];
  order: number[];
  mostBuckets: number;
  inHeap?: PointsInHeap;
}

export async function pointGrid(points: Float64Array, plan: GridPlan, context: Context): Promise<PointGrid> {
  const { extent, origin, order, inHeap } = plan;
  const heap = inHeap?.heap;
  const ruler = rulerOf(points, extent, origin, heap);
  divide(ruler, plan);
  const buckets = bucketCount(ruler, 0) * bucketCount(ruler, 1) * bucketCount(ruler, 2);
  const [starts, ticks, indices] = [buckets + 1, points.length / 3, points.length / 3].map((length) =>
    allocate(heap, Int32Array, length),
  );
  const grid = { ...ruler, order: Int32Array.from(order), starts, ticks, indices };
  const ranks = allocate(heap, Int32Array, ticks.length);
  const input = { points, origin: Float64Array.from(origin), grid, ranks, ...inHeap };
  await runKernel(surveyKernel, { ...input, places: false }, ticks.length, contextFor(input.points, context));
  if (heap) claimsIn(heap).accumulate(starts.byteOffset, buckets);
  else for (let bucket = 1; bucket <= buckets; bucket++) starts[bucket] += starts[bucket - 1];
  await runKernel(surveyKernel, { ...input, places: true }, ticks.length, contextFor(input.points, context));
  return grid;
}

/** Finds the points in boxes, without allocation. Each thread needs its own. */
export class GridSearch {
  /** The indices of the points that the last search found. */
  found: Int32Array = new Int32Array(256);
  /** How many points and rows of buckets the last search looked at. */
  effort = 0;
  private readonly grid: PointGrid;

  constructor(grid: PointGrid) {
    this.grid = grid;
  }

  /** Finds the points in a box (its lowest x, y, z, then its highest) and some just beside it, and counts them. It may stop at `enough`. */
  within(box: Float64Array, enough = 2 ** 31 - 1): number {
    const { grid } = this;
    const { order, starts, ticks, indices } = grid;
    // biome-ignore format: a box
    const X = order[0], Y = order[1], Z = order[2], perRow = bucketCount(grid, X), rows = bucketCount(grid, Y),
      x0 = tickOf(grid, X, box[X]), y0 = tickOf(grid, Y, box[Y]), z0 = tickOf(grid, Z, box[Z]),
      x1 = tickOf(grid, X, box[3 + X]), y1 = tickOf(grid, Y, box[3 + Y]), z1 = tickOf(grid, Z, box[3 + Z]);
    const low = packed(x0, y0, z0);
    const span =
      packed(Math.min(TICK_MASK, x1 - x0), Math.min(TICK_MASK, y1 - y0), Math.min(TICK_MASK, z1 - z0)) | SPARES;
    let { found } = this;
    let count = 0;
    let effort = 0;
    for (let z = z0 >> BUCKET_BITS; z <= z1 >> BUCKET_BITS && count < enough; z++) {
      for (let y = y0 >> BUCKET_BITS; y <= y1 >> BUCKET_BITS && count < enough; y++) {
        const row = Math.imul(Math.imul(z, rows) + y, perRow);
        const start = starts[row + (x0 >> BUCKET_BITS)];
        const end = starts[row + (x1 >> BUCKET_BITS) + 1];
        effort += 1 + end - start;
        if (count + end - start > found.length) found = this.found = withRoom(found, count + end - start);
        for (let at = start; at < end; at++) {
          const borrows = ~(span - ((ticks[at] - low) & TICKS)) & SPARES;
          // Kept or not without a branch, which would be mispredicted.
          found[count] = indices[at];
          count += (borrows - 1) >>> 31;
        }
      }
    }
    this.effort = effort;
    return count;
  }
}
