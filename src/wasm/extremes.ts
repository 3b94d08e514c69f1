import { liesIn } from "../base/heap.ts";
import { LEAST_SCANNED, scans, TRAY_BYTES } from "./scans.ts";

const PAGE_LENGTH = TRAY_BYTES / 8;

/** The least and the greatest of no value, for each of so many columns. */
export function emptyRanges(width: number): Float64Array {
  return new Float64Array(2 * width).map((_, at) => (at % 2 ? -Infinity : Infinity));
}

function widenByPage(extremes: Float64Array, values: Float64Array): boolean {
  const width = extremes.length >> 1;
  let holed = false;
  for (let column = 0; column < width; column++) {
    let min = extremes[2 * column];
    let max = extremes[2 * column + 1];
    for (let at = column; at < values.length; at += width) {
      if (values[at] < min) min = values[at];
      if (values[at] > max) max = values[at];
      if (Number.isNaN(values[at])) holed = true;
    }
    extremes[2 * column] = min;
    extremes[2 * column + 1] = max;
  }
  return holed;
}

/** `extremes` has the least and the greatest value so far of each column. Tells whether it passed over a NaN. */
export function widen(extremes: Float64Array, values: Float64Array): boolean {
  // A pair of rows has as many values as there are extremes.
  const pair = extremes.length;
  const fast = values.length >= LEAST_SCANNED && pair <= PAGE_LENGTH ? scans() : undefined;
  const length = pair * Math.max(1, Math.floor(PAGE_LENGTH / pair));
  const inPlace = fast && liesIn(fast.heap, values);
  let holed = false;
  for (let start = 0; start < values.length; start += length) {
    let page = values.subarray(start, start + length);
    if (fast) {
      const { kernel, input, output } = fast;
      const pairs = Math.floor(page.length / pair);
      if (!inPlace) input.doubles.set(page);
      output.doubles.set(extremes);
      if (kernel.widenByPairs(inPlace ? page.byteOffset : input.address, pairs, pair / 2, output.address)) holed = true;
      extremes.set(output.doubles.subarray(0, pair));
      page = page.subarray(pairs * pair);
    }
    if (widenByPage(extremes, page)) holed = true;
  }
  return holed;
}

export function hasNaN(values: Float64Array): boolean {
  return widen(emptyRanges(1), values);
}

export function allFinite(values: Float64Array): boolean {
  const range = emptyRanges(1);
  return !widen(range, values) && range[0] > -Infinity && range[1] < Infinity;
}
