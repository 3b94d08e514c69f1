// Bérard §2, continuous minimisation: the target's field that is closest to the source's in the L2 norm.

import { diagonalMatrix, rowSums } from "../algebra/assembly.ts";
import { dotProduct } from "../algebra/conjugate-gradients.ts";
import { type Minimising, minimise } from "../algebra/minimise.ts";
import { transpose } from "../algebra/sparse.ts";
import { STATUS } from "../correspondence.ts";
import { derivedFrom, type Method, type Transfer } from "../method.ts";
import { overlapsOf, SAME_MEASURE } from "../overlap/index.ts";
import { isStepwise } from "../overlap/side.ts";
import { integralWeights, lumpedMeasures } from "../sites/measures.ts";

/** Where the source covers a sliver of a cell, modes weaker than this fraction of a site's measure are not extrapolated. */
const DAMPING = 1e-5;

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** What the sites of both sides weigh in the integral that is kept: the true one, if both fill one region. */
function keptWeights({ source, target, correspondence }: Transfer): Float64Array[] {
  const { matrix, status, totals } = correspondence;
  if (totals?.untakenMeasure === 0 && status.every((site) => site === STATUS.inside)) {
    const [from, to] = [integralWeights(source), integralWeights(target)];
    if (Math.abs(sumOf(from) / sumOf(to) - 1) < SAME_MEASURE) return [from, to];
  }
  return [rowSums(transpose(matrix, source.count)), rowSums(matrix)];
}

function minimisingOf(transfer: Transfer): Minimising {
  const { target, correspondence } = transfer;
  const { status } = correspondence;
  const damping =
    status.includes(STATUS.outside) && !isStepwise(target)
      ? lumpedMeasures(target).map((measure, site) => (status[site] === STATUS.outside ? DAMPING * measure : 0))
      : new Float64Array(target.count);
  const [from, to] = keptWeights(transfer);
  const [fromMeasure, toMeasure] = [sumOf(from), sumOf(to)];
  return {
    damping,
    // Damping, and tiles that only approach a cell, leave a small drift. A constant is the least change that undoes it.
    finish(result, source) {
      let integral = 0;
      for (let site = 0; site < from.length; site++) if (from[site] !== 0) integral += from[site] * source[site];
      const drift = dotProduct(to, result) / toMeasure - integral / fromMeasure;
      for (let site = 0; site < result.length; site++) result[site] -= drift;
    },
  };
}

export const l2: Method = {
  async correspond(source, target, settings, context) {
    const { sizes: _, ...correspondence } = await overlapsOf(source, target, settings, context);
    return { ...correspondence, system: correspondence.system ?? diagonalMatrix(rowSums(correspondence.matrix)) };
  },

  *carry(values, width, transfer) {
    return { values: yield* minimise(values, width, transfer, derivedFrom(transfer, minimisingOf)) };
  },
};
