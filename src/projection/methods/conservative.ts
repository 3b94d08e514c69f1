// Means of the source's values, weighted by the exact intersections of cells.

import type { Context } from "../../base/context.ts";
import { rowSums } from "../algebra/assembly.ts";
import { multiply } from "../algebra/sparse.ts";
import type { Correspondence } from "../correspondence.ts";
import { derivedFrom, type Method, type Transfer } from "../method.ts";
import { overlapsOf } from "../overlap/index.ts";
import type { ConservativeSettings } from "../overlap/settings.ts";
import { columnOf, putColumns } from "../sites/rows.ts";
import type { Sites } from "../sites/sites.ts";
import { balanceOf, limit, type Range, rangeOfTerms } from "./limiter.ts";

/** A site whose overlaps add up to its own measure within this fraction is full, and its weights sum to one. */
const FULL = 1e-13;

/** The weights of the means; with the source's centroids, those of its gradients too. */
export async function meanWeights(
  source: Sites,
  target: Sites,
  settings: ConservativeSettings,
  context: Context,
  centroids?: Float64Array,
): Promise<Correspondence> {
  const amounts = settings.keep === "amount";
  const { sizes, ...correspondence } = await overlapsOf(source, target, settings, context, { centroids, amounts });
  const { matrix, moments = [] } = correspondence;
  const wholes = rowSums(matrix);
  for (let row = 0; amounts && row < wholes.length; row++)
    if (Math.abs(wholes[row] / sizes[row] - 1) > FULL) wholes[row] = sizes[row];
  for (const { starts, weights } of [matrix, ...moments]) {
    for (let row = 0; row < wholes.length; row++)
      for (let at = starts[row], end = starts[row + 1], whole = wholes[row]; at < end; at++) weights[at] /= whole;
  }
  return correspondence;
}

/** The means of one component on the target, and the range that it may take in each site of the source, if any. */
type Averaging = (values: Float64Array, column: number) => { means: Float64Array; range?: Range };

/** Carries each component on its own, within its range and with its integral. */
export function* carryMeans(
  values: Float64Array,
  width: number,
  transfer: Transfer,
  average: Averaging,
  { keep }: ConservativeSettings,
  context: Context,
): Generator<void, { values: Float64Array }> {
  const result = new Float64Array(transfer.target.count * width);
  for (let column = 0; column < width; column++) {
    const given = columnOf(values, width, column);
    const { means, range } = average(given, column);
    yield;
    const allowed =
      range && ((held?: Float64Array) => rangeOfTerms(transfer.correspondence.matrix, range, keep === "amount", held));
    if (!limit(means, given, derivedFrom(transfer, balanceOf), allowed)) {
      const message = `The source's Gauss rule has a negative weight, and gives a mean outside the range of its values. ${transfer.method} keeps that integral, so the result leaves the range. --bounds with --bounds-by clip keeps the range instead.`;
      context.warn({ code: "range-left", message });
    }
    putColumns(result, width, means, { columns: [column] });
    yield;
  }
  return { values: result };
}

export const conservative: Method<ConservativeSettings> = {
  correspond: meanWeights,

  carry(values, width, transfer, settings, context) {
    const all = multiply(transfer.correspondence.matrix, values, width);
    const average: Averaging = (given, column) => ({
      means: columnOf(all, width, column),
      range: { lows: given, highs: given },
    });
    return carryMeans(values, width, transfer, average, settings, context);
  },
};
