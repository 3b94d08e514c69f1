import { withRoom } from "../../../model/arrays.ts";

/** A polynomial of degree 2 in space has ten terms, and one more is needed to try a term in. */
const MOST_TERMS = 11;
/** A term that loses more than this share of its square is made orthogonal a second time. */
const CANCELLED = 1e-4;

/**
 * Weighted least squares by terms that are made orthonormal one by one (Gram and Schmidt), which tells of each whether
 * the samples determine it. The point where the fit is read is one more sample, the last, and has no weight.
 */
export class OrthogonalFit {
  count = 0;
  /** The weight of each sample. They sum to one. */
  weights: Float64Array = new Float64Array(0);
  /** The values of each term at the samples. The first `size` are orthonormal, and the next one is on trial. */
  readonly terms: Float64Array[] = Array.from({ length: MOST_TERMS }, () => new Float64Array(0));
  size = 0;
  /** What each sample's value counts for in the fit's value at the point. */
  row: Float64Array = new Float64Array(0);
  private readonly defects = new Float64Array(MOST_TERMS);

  /** Makes room for so many samples. Their weights are then to be written. */
  resize(count: number): void {
    this.count = count;
    if (count < this.row.length) return;
    this.weights = withRoom(this.weights, count + 1);
    this.row = withRoom(this.row, count + 1);
    for (let term = 0; term < MOST_TERMS; term++) this.terms[term] = withRoom(this.terms[term], count + 1);
  }

  /** Starts again from the constant term. */
  restart(): void {
    const { weights, row, count } = this;
    this.terms[0].fill(1, 0, count + 1);
    for (let at = 0; at < count; at++) row[at] = weights[at];
    this.size = 1;
  }

  /** Takes from the term on trial what the others explain, and returns the root mean square of what is left. */
  reduce(): number {
    const { terms, count, size } = this;
    const trial = terms[size];
    for (let pass = 0; ; pass++) {
      let removed = 0;
      for (let term = 0; term < size; term++) {
        const known = terms[term];
        const share = this.product(trial, known);
        for (let at = 0; at <= count; at++) trial[at] -= share * known[at];
        removed += share * share;
      }
      const left = this.product(trial, trial);
      if (pass > 0 || left > CANCELLED * removed) return Math.sqrt(left);
    }
  }

  /** By how much the reduced term on trial would magnify noise in the samples, at most. */
  gain(spread: number): number {
    const { weights, count } = this;
    const trial = this.terms[this.size];
    let sum = 0;
    for (let at = 0; at < count; at++) sum += weights[at] * Math.abs(trial[at]);
    return (sum * Math.abs(trial[count])) / (spread * spread);
  }

  /** Adds the reduced term on trial to the fit. */
  accept(spread: number): void {
    const { weights, row, count } = this;
    const trial = this.terms[this.size++];
    const scale = 1 / spread;
    trial[count] *= scale;
    const atPoint = trial[count];
    for (let at = 0; at < count; at++) {
      trial[at] *= scale;
      row[at] += atPoint * weights[at] * trial[at];
    }
  }

  /** Zeroes the row's entries below a size, and has the others make up for them, so that each term stays exact. */
  prune(least: number): void {
    const { terms, weights, row, defects, count, size } = this;
    defects.fill(0);
    for (let at = 0; at < count; at++) {
      if (Math.abs(row[at]) >= least) continue;
      for (let term = 0; term < size; term++) defects[term] += row[at] * terms[term][at];
      row[at] = 0;
    }
    for (let term = 0; term < size; term++) {
      const values = terms[term];
      for (let at = 0; at < count; at++) if (row[at] !== 0) row[at] += defects[term] * weights[at] * values[at];
    }
  }

  private product(a: Float64Array, b: Float64Array): number {
    const { weights, count } = this;
    let sum = 0;
    for (let at = 0; at < count; at++) sum += weights[at] * a[at] * b[at];
    return sum;
  }
}
