import type { Context } from "../../base/context.ts";
import { forEachPausing } from "../../parallel/pause.ts";
import { allocateSparse, rowCount, type Sparse } from "./sparse.ts";

/** Rows, each with the row of a larger matrix that it adds to. */
export interface Terms {
  rows: Int32Array;
  matrix: Sparse;
}

/** The terms of each row of the sum, as linked lists in the order given. */
function linkTerms(pieces: Terms[], count: number) {
  let term = pieces.reduce((sum, { rows }) => sum + rows.length, 0);
  const firsts = new Int32Array(count).fill(-1);
  const [nexts, pieceOf, rowOf] = [0, 1, 2].map(() => new Int32Array(term));
  for (let piece = pieces.length - 1; piece >= 0; piece--) {
    const { rows } = pieces[piece];
    for (let own = rows.length - 1; own >= 0; own--) {
      nexts[--term] = firsts[rows[own]];
      firsts[rows[own]] = term;
      pieceOf[term] = piece;
      rowOf[term] = own;
    }
  }
  return { firsts, nexts, pieceOf, rowOf };
}

/** `sumRows` where no row has two terms, which then only move; undefined otherwise. */
function placeRows(pieces: Terms[], count: number): Sparse | undefined {
  const lengths = new Int32Array(count).fill(-1);
  for (const { rows, matrix } of pieces) {
    for (let own = 0; own < rows.length; own++) {
      if (lengths[rows[own]] >= 0) return undefined;
      lengths[rows[own]] = matrix.starts[own + 1] - matrix.starts[own];
    }
  }
  const sum = allocateSparse(count, (row) => Math.max(0, lengths[row]));
  for (const piece of pieces) copyRows(piece, sum);
  return sum;
}

function copyRows({ rows, matrix: { starts, columns, weights } }: Terms, sum: Sparse): void {
  const { columns: toColumns, weights: toWeights } = sum;
  for (let own = 0; own < rows.length; own++) {
    for (let at = starts[own], end = starts[own + 1], to = sum.starts[rows[own]]; at < end; at++, to++) {
      toColumns[to] = columns[at];
      toWeights[to] = weights[at];
    }
  }
}

/** Adds up rows, as finite elements are assembled. A row of several terms has each column once. */
export async function sumRows(pieces: Terms[], count: number, columnCount: number, context: Context): Promise<Sparse> {
  const placed = placeRows(pieces, count);
  if (placed) return placed;
  const { firsts, nexts, pieceOf, rowOf } = linkTerms(pieces, count);
  /** Where each column last went. */
  const places = new Int32Array(columnCount);
  /** Lays a row from `start` on, and returns its end. Without a matrix it only counts. */
  const lay = (row: number, start: number, sum?: Sparse): number => {
    const alone = nexts[firsts[row]] < 0;
    let end = start;
    for (let term = firsts[row]; term >= 0; term = nexts[term]) {
      const { starts, columns, weights } = pieces[pieceOf[term]].matrix;
      const last = starts[rowOf[term] + 1];
      if (alone && !sum) return end + last - starts[rowOf[term]];
      for (let at = starts[rowOf[term]]; at < last; at++) {
        if (!alone && places[columns[at]] < start) places[columns[at]] = end++;
        if (!sum) continue;
        const place = alone ? end++ : places[columns[at]];
        sum.columns[place] = columns[at];
        sum.weights[place] += weights[at];
      }
    }
    return end;
  };
  const starts = new Float64Array(count + 1);
  places.fill(-1);
  await forEachPausing(count, context, (row) => {
    starts[row + 1] = lay(row, starts[row]);
  });
  const sum = allocateSparse(count, (row) => starts[row + 1] - starts[row]);
  places.fill(-1);
  await forEachPausing(count, context, (row) => lay(row, sum.starts[row], sum));
  return sum;
}

export function diagonalMatrix(diagonal: Float64Array): Sparse {
  const matrix = allocateSparse(diagonal.length, () => 1);
  matrix.columns.set(matrix.starts.subarray(0, diagonal.length));
  matrix.weights.set(diagonal);
  return matrix;
}

export function rowSums({ starts, weights }: Sparse): Float64Array {
  const sums = new Float64Array(starts.length - 1);
  for (let row = 0; row < sums.length; row++) {
    let sum = 0;
    for (let at = starts[row], end = starts[row + 1]; at < end; at++) sum += weights[at];
    sums[row] = sum;
  }
  return sums;
}

/** For each row, the sum of a function of its weights. */
export function sumsByRow(matrix: Sparse, term: (weight: number, column: number, row: number) => number): Float64Array {
  const { starts, columns, weights } = matrix;
  const sums = new Float64Array(rowCount(matrix));
  for (let row = 0; row < sums.length; row++)
    for (let at = starts[row]; at < starts[row + 1]; at++) sums[row] += term(weights[at], columns[at], row);
  return sums;
}

export function diagonalEntries(matrix: Sparse): Float64Array {
  return sumsByRow(matrix, (weight, column, row) => (column === row ? weight : 0));
}
