// Passes over a page of numbers or of text: see src/wasm/scans.ts.
import { Doubles, Integers } from "../arrays";

export { parseIntegers, parseReals, stoppedAt } from "./text";

/**
 * Widens `extremes`, the least and the greatest of each of `width` columns, by pairs of rows.
 * Tells whether any value is NaN.
 */
export function widenByPairs(values: Doubles, pairs: i32, width: i32, extremes: Doubles): bool {
  let holes = f64x2.splat(0);
  for (let first = 0; first < 2 * width; first += 2) {
    let low = f64x2.splat(Infinity);
    let high = f64x2.splat(-Infinity);
    for (let at = first, end = 2 * width * pairs; at < end; at += 2 * width) {
      const both = v128.load(values.address(at));
      // In this order, NaN is passed over.
      low = f64x2.pmin(low, both);
      high = f64x2.pmax(high, both);
      holes = v128.or(holes, f64x2.ne(both, both));
    }
    widen(extremes.from(2 * (first % width)), f64x2.extract_lane(low, 0), f64x2.extract_lane(high, 0));
    widen(extremes.from(2 * ((first + 1) % width)), f64x2.extract_lane(low, 1), f64x2.extract_lane(high, 1));
  }
  return v128.any_true(holes);
}

function widen(range: Doubles, low: f64, high: f64): void {
  if (low < range[0]) range[0] = low;
  if (high > range[1]) range[1] = high;
}

/** As `narrowWide` in src/io/bulk-read.ts, for so many times four integers. `to` may be `halves`. */
export function narrowByFours(halves: Integers, to: Integers, fours: i32, last: i32, base: i32): bool {
  let high = i32x4.splat(0);
  let signs = high;
  for (let at = 0; at < 4 * fours; at += 4) {
    const first = v128.load(halves.address(2 * at));
    const second = v128.load(halves.address(2 * at + 4));
    const low = i32x4.sub(v128.shuffle<i32>(first, second, 0, 2, 4, 6), i32x4.splat(base));
    high = v128.or(high, v128.shuffle<i32>(first, second, 1, 3, 5, 7));
    signs = v128.or(signs, v128.or(low, i32x4.sub(i32x4.splat(last), low)));
    v128.store(to.address(at), low);
  }
  return !v128.any_true(high) && i32x4.bitmask(signs) === 0;
}
