// Keeps the means of the conservative methods within the range of the values that they come from, and their integral.
import { mark } from "../../base/arrays.ts";
import { rowSums } from "../algebra/assembly.ts";
import { dotProduct } from "../algebra/conjugate-gradients.ts";
import type { Sparse } from "../algebra/sparse.ts";
import type { Transfer } from "../method.ts";
import { SAME_MEASURE } from "../overlap/index.ts";
import { integralWeights } from "../sites/measures.ts";

/** A defect below this fraction of the integral of the values' sizes is rounding. */
const NO_DEFECT = 1e-13;

/** The least and the greatest value that each site may have. */
export interface Range {
  lows: Float64Array;
  highs: Float64Array;
}

/** What the sites weigh in the integral. */
export interface Balance {
  target: Float64Array;
  /** Only where both sides fill one region, so that their integrals must agree. */
  source?: Float64Array;
}

export function balanceOf({ source, target, correspondence: { matrix, totals } }: Transfer): Balance {
  const to = integralWeights(target);
  if (totals?.untakenMeasure !== 0) return { target: to };
  const used = mark(new Uint8Array(source.count), matrix.columns);
  const from = integralWeights(source).map((weight, site) => weight * used[site]);
  const served = dotProduct(to, rowSums(matrix));
  const agree = Math.abs(served / from.reduce((sum, weight) => sum + weight, 0) - 1) < SAME_MEASURE;
  return { target: to, source: agree ? from : undefined };
}

/**
 * For each row, the range of those of its columns; `scaled`, times the sum of its weights. With `means`, it may stop
 * short at a range that holds the row's, which is then as good for clipping.
 */
export function rangeOfTerms(
  { starts, columns, weights }: Sparse,
  given: Range,
  scaled: boolean,
  means?: Float64Array,
): Range {
  const [lows, highs] = [0, 1].map(() => new Float64Array(starts.length - 1));
  for (let row = 0; row < lows.length; row++) {
    const mean = means && !scaled ? means[row] : Number.NaN;
    let low = Infinity;
    let high = -Infinity;
    let sum = 0;
    for (let at = starts[row], end = starts[row + 1]; at < end && !(low <= mean && mean <= high); at++) {
      if (given.lows[columns[at]] < low) low = given.lows[columns[at]];
      if (given.highs[columns[at]] > high) high = given.highs[columns[at]];
      sum += weights[at];
    }
    const scale = scaled && Math.abs(sum - 1) > NO_DEFECT ? sum : 1;
    lows[row] = Math.min(scale * low, scale * high);
    highs[row] = Math.max(scale * low, scale * high);
  }
  return { lows, highs };
}

/** The integral of the values that are known, and that of their sizes. */
function integralsOf(values: Float64Array, weights: Float64Array): [net: number, gross: number] {
  let net = 0;
  let gross = 0;
  for (let site = 0; site < values.length; site++) {
    const term = weights[site] * values[site];
    if (!Number.isFinite(term)) continue;
    net += term;
    gross += Math.abs(term);
  }
  return [net, gross];
}

/** Moves each mean towards its bound, all by one fraction of the way, to make up a defect. False if that is not enough. */
function spread(
  means: Float64Array,
  weights: Float64Array,
  defect: number,
  boundOf: (site: number) => number,
): boolean {
  const ways = means.map((mean, site) => (weights[site] > 0 && boundOf(site) - mean) || 0);
  const room = dotProduct(weights, ways);
  const enough = Math.abs(room) >= Math.abs(defect);
  for (let site = 0; site < means.length; site++) means[site] += enough ? (defect / room) * ways[site] : ways[site];
  return enough;
}

/**
 * Clips the means of one component to their range, and gives them back the integral that this, or the chords of curved
 * cells, took. Uniform regions have no room, and stay as they are. False if no field in the range has that integral.
 */
export function limit(
  means: Float64Array,
  values: Float64Array,
  balance: Balance,
  rangeOf?: (means?: Float64Array) => Range,
): boolean {
  const { source, target } = balance;
  const whole = source && values.every(Number.isFinite);
  const [wanted, gross] = whole ? integralsOf(values, source) : integralsOf(means, target);
  const clip = ({ lows, highs }: Range): void => {
    for (let site = 0; site < means.length; site++)
      means[site] = Math.min(highs[site], Math.max(lows[site], means[site]));
  };
  const defect = (): number => wanted - integralsOf(means, target)[0];
  const kept = (): boolean => Math.abs(defect()) <= NO_DEFECT * gross;
  if (rangeOf) clip(rangeOf(means));
  if (kept()) return true;
  const range = rangeOf?.();
  if (range) {
    const [bounds, outermost] = defect() > 0 ? [range.highs, Math.max] : [range.lows, Math.min];
    const enough = spread(means, target, defect(), (site) => bounds[site]);
    clip(range);
    if (enough) return true;
    const extreme = bounds.filter((_, site) => Number.isFinite(means[site])).reduce((a, b) => outermost(a, b));
    if (spread(means, target, defect(), () => extreme) || kept()) return true;
  }
  const known = means.map((mean) => mean * 0 + 1);
  const shift = defect() / integralsOf(known, target)[0];
  for (let site = 0; site < means.length; site++) means[site] += shift;
  return !range;
}
