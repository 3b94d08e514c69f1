import { Doubles, Integers } from "./arrays";

/**
 * The sum of some rows of values, each times its weight, four columns at a time. A weight of zero hides even NaN, and
 * no weight at all gives NaN. It may read past a row, but writes only `width` values.
 */
// @inline
export function weighRows(
  rows: Integers,
  weights: Doubles,
  count: i32,
  values: Doubles,
  width: i32,
  sum: Doubles,
): void {
  const zero = f64x2.splat(0);
  for (let first = 0; first < width; first += 4) {
    let low = count > 0 ? zero : f64x2.splat(NaN);
    let high = low;
    for (let at = 0; at < count; at++) {
      const weight = v128.load_splat<f64>(weights.address(at));
      const counts = f64x2.ne(weight, zero);
      const address = values.address(rows[at] * width + first);
      low = low + v128.and(weight * v128.load(address), counts);
      high = high + v128.and(weight * v128.load(address, 16), counts);
    }
    const left = width - first;
    sum[first] = f64x2.extract_lane(low, 0);
    if (left > 1) sum[first + 1] = f64x2.extract_lane(low, 1);
    if (left > 2) sum[first + 2] = f64x2.extract_lane(high, 0);
    if (left > 3) sum[first + 3] = f64x2.extract_lane(high, 1);
  }
}
