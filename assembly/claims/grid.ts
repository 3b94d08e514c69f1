// Sorts points into a grid, as src/search/point-grid.ts does.
import { Doubles, Integers } from "../arrays";
import { both, greatest, least } from "./pairs";
import { Grid } from "./task";

export const BUCKET_BITS = 5;
export const TICK_MASK = 511;
export const TICKS = TICK_MASK | (TICK_MASK << 10) | (TICK_MASK << 20);
export const SPARES = 512 | (512 << 10) | (512 << 20);

// @inline
export function packed(x: i32, y: i32, z: i32): i32 {
  return (x & TICK_MASK) | ((y & TICK_MASK) << 10) | ((z & TICK_MASK) << 20);
}

/** The ticks of two coordinates along one axis, in the first two lanes. */
// @inline
export function ticksOf(grid: Grid, axis: i32, coordinates: v128): v128 {
  const scaled = (coordinates - f64x2.splat(grid.axes[3 * axis])) * f64x2.splat(grid.axes[3 * axis + 1]);
  const place = least(f64x2.splat(grid.intervals), greatest(f64x2.splat(0), scaled));
  const whole = f64x2.floor(place);
  const intervals = i32x4.trunc_sat_f64x2_s_zero(whole);
  const knots = grid.knots.from(axis * (grid.intervals + 2));
  const low = f64x2.promote_low_f32x4(v128.load_zero<u64>(knots.address(i32x4.extract_lane(intervals, 0))));
  const high = f64x2.promote_low_f32x4(v128.load_zero<u64>(knots.address(i32x4.extract_lane(intervals, 1))));
  const before = v128.shuffle<f64>(low, high, 0, 2);
  const after = v128.shuffle<f64>(low, high, 1, 3);
  return i32x4.trunc_sat_f64x2_s_zero(before + (place - whole) * (after - before));
}

// @inline
function ticksOfTwo(grid: Grid, axis: i32, points: Doubles, origin: Doubles): v128 {
  return ticksOf(grid, axis, both(points, points.from(3), axis) - f64x2.splat(origin[axis]));
}

/** One point of a counting sort by bucket. */
// @inline
function sortPoint(grid: Grid, ranks: Integers, places: bool, index: i32, bucket: i32, ticks: i32): void {
  if (places) {
    const place = grid.starts[bucket] + ranks[index];
    grid.ticks[place] = ticks;
    grid.indices[place] = index;
  } else ranks[index] = atomic.add<i32>(grid.starts.address(bucket + 1), 1);
}

/** Ranks each point within its bucket; or, once the buckets have their starts, `places` it. `start` is even. */
export function survey(
  grid: Grid,
  points: Doubles,
  origin: Doubles,
  ranks: Integers,
  places: bool,
  start: i32,
  end: i32,
): void {
  const mask = i32x4.splat(TICK_MASK);
  for (let index = start; index < end; index += 2) {
    const x = ticksOfTwo(grid, grid.order[0], points.from(3 * index), origin);
    const y = ticksOfTwo(grid, grid.order[1], points.from(3 * index), origin);
    const z = ticksOfTwo(grid, grid.order[2], points.from(3 * index), origin);
    const row = i32x4.add(i32x4.mul(i32x4.shr_s(z, BUCKET_BITS), i32x4.splat(grid.rows)), i32x4.shr_s(y, BUCKET_BITS));
    const buckets = i32x4.add(i32x4.mul(row, i32x4.splat(grid.perRow)), i32x4.shr_s(x, BUCKET_BITS));
    const higher = v128.or(i32x4.shl(v128.and(y, mask), 10), i32x4.shl(v128.and(z, mask), 20));
    const ticks = v128.or(v128.or(v128.and(x, mask), higher), i32x4.splat(SPARES));
    sortPoint(grid, ranks, places, index, i32x4.extract_lane(buckets, 0), i32x4.extract_lane(ticks, 0));
    if (index + 1 < end)
      sortPoint(grid, ranks, places, index + 1, i32x4.extract_lane(buckets, 1), i32x4.extract_lane(ticks, 1));
  }
}

/** Turns the counts of the buckets into their starts. */
export function accumulate(starts: Integers, buckets: i32): void {
  for (let bucket = 1, sum = 0; bucket <= buckets; bucket++) starts[bucket] = sum += starts[bucket];
}
