import { memoryLimit } from "#platform";
import { withRoom } from "../../base/arrays.ts";
import { allocateShared } from "../../base/common-heap.ts";
import type { Context } from "../../base/context.ts";
import { MeshferryError } from "../../base/errors.ts";
import { type ArrayKind, allocate, type Heap, type HeapArray } from "../../base/heap.ts";
import { forEachPausing } from "../../parallel/pause.ts";

/** A matrix in compressed rows. A row may hold zeros, and a column more than once. */
export interface Sparse {
  /** Where each row starts in `columns` and `weights`, then where the last one ends. */
  starts: Int32Array;
  columns: Int32Array;
  weights: Float64Array;
}

export function rowCount({ starts }: Sparse): number {
  return starts.length - 1;
}

export function isEmptyRow({ starts }: Sparse, row: number): boolean {
  return starts[row] === starts[row + 1];
}

/** A matrix of zeros in shared memory or in a heap, with rows of the given lengths. */
export function allocateSparse(rows: number, lengthOf: (row: number) => number, heap?: Heap): Sparse {
  const zeros = <Array extends HeapArray>(Kind: ArrayKind<Array>, length: number): Array =>
    heap ? allocate(heap, Kind, length) : allocateShared(Kind, length);
  const starts = zeros(Int32Array, rows + 1);
  let size = 0;
  for (let row = 0; row < rows; row++) {
    size += lengthOf(row);
    starts[row + 1] = size;
  }
  if (size >= 2 ** 31) {
    const remedy = "Project onto a part of the target at a time, or use a method with fewer weights.";
    throw new MeshferryError("too-large", `the correspondence would have ${size} weights, over 2³¹`, { remedy });
  }
  return { starts, columns: zeros(Int32Array, size), weights: zeros(Float64Array, size) };
}

/** Gathers rows whose lengths are not known beforehand. */
export class RowBuilder {
  private starts: Int32Array = new Int32Array(256);
  private columns: Int32Array = new Int32Array(1024);
  private weights: Float64Array = new Float64Array(1024);
  private rows = 0;
  private size = 0;

  add(column: number, weight: number): void {
    if (this.size === this.columns.length) {
      this.columns = withRoom(this.columns, this.size + 1);
      this.weights = withRoom(this.weights, this.size + 1);
    }
    this.columns[this.size] = column;
    this.weights[this.size++] = weight;
  }

  addAll(columns: Int32Array, weights: Float64Array): void {
    this.columns = withRoom(this.columns, this.size + columns.length);
    this.weights = withRoom(this.weights, this.size + columns.length);
    this.columns.set(columns, this.size);
    this.weights.set(weights, this.size);
    this.size += columns.length;
  }

  endRow(): void {
    this.starts = withRoom(this.starts, this.rows + 2);
    this.starts[++this.rows] = this.size;
  }

  /** Hands over the rows so far, and starts again. */
  take(): Sparse {
    const { rows, size } = this;
    this.rows = 0;
    this.size = 0;
    return {
      starts: this.starts.slice(0, rows + 1),
      columns: this.columns.slice(0, size),
      weights: this.weights.slice(0, size),
    };
  }
}

/** The rows of several matrices, one below the other. */
export function stackRows(pieces: Sparse[]): Sparse {
  const lengths = new Int32Array(pieces.reduce((sum, piece) => sum + rowCount(piece), 0));
  let next = 0;
  for (const { starts } of pieces)
    for (let row = 1; row < starts.length; row++) lengths[next++] = starts[row] - starts[row - 1];
  const matrix = allocateSparse(lengths.length, (row) => lengths[row]);
  let size = 0;
  for (const { columns, weights } of pieces) {
    matrix.columns.set(columns, size);
    matrix.weights.set(weights, size);
    size += columns.length;
  }
  return matrix;
}

/** So few that their weights and values stay in cache from one column to the next. */
const ROWS_AT_ONCE = 1024;

/** Three columns of some rows of the product at once, which reads the matrix a third as often. They may be the same one. */
function multiplyColumns(
  matrix: Sparse,
  values: Float64Array,
  width: number,
  first: number,
  from: number,
  result: Float64Array,
): void {
  const { starts, columns, weights } = matrix;
  const second = Math.min(first + 1, width - 1);
  const third = Math.min(first + 2, width - 1);
  for (let row = from, last = Math.min(from + ROWS_AT_ONCE, starts.length - 1); row < last; row++) {
    const end = starts[row + 1];
    let a = starts[row] < end ? 0 : Number.NaN;
    let b = a;
    let c = a;
    for (let at = starts[row]; at < end; at++) {
      const weight = weights[at];
      if (weight === 0) continue;
      const column = columns[at] * width;
      a += weight * values[column + first];
      b += weight * values[column + second];
      c += weight * values[column + third];
    }
    result[row * width + first] = a;
    result[row * width + second] = b;
    result[row * width + third] = c;
  }
}

/** The matrix times rows of `width` values. An empty row gives NaN, and a weight of zero takes nothing, even of NaN. */
export function multiply(
  matrix: Sparse,
  values: Float64Array,
  width: number,
  result: Float64Array = new Float64Array(rowCount(matrix) * width),
): Float64Array {
  for (let row = 0; row < rowCount(matrix); row += ROWS_AT_ONCE) {
    for (let first = 0; first < width; first += 3) multiplyColumns(matrix, values, width, first, row, result);
  }
  return result;
}

export function transpose(matrix: Sparse, columnCount: number): Sparse {
  const { starts, columns, weights } = matrix;
  const counts = new Int32Array(columnCount);
  for (let at = 0; at < columns.length; at++) counts[columns[at]]++;
  const result = allocateSparse(columnCount, (column) => counts[column]);
  const next = result.starts.slice();
  for (let row = 0; row < rowCount(matrix); row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const to = next[columns[at]]++;
      result.columns[to] = row;
      result.weights[to] = weights[at];
    }
  }
  return result;
}

/** The column of each row's largest weight; −1 for an empty row. */
export function dominantColumns(matrix: Sparse): Int32Array {
  const { starts, columns, weights } = matrix;
  return new Int32Array(rowCount(matrix)).map((_, row) => {
    let best = starts[row];
    for (let at = best + 1; at < starts[row + 1]; at++) if (weights[at] > weights[best]) best = at;
    return isEmptyRow(matrix, row) ? -1 : columns[best];
  });
}

const BYTES_PER_WEIGHT = 12;

/** The product of two matrices, with each column once in a row. `columnCount` is that of the second. */
export async function product(left: Sparse, right: Sparse, columnCount: number, context: Context): Promise<Sparse> {
  /** Where each column last went in the result. Before the start of a row, it is not yet in that row. */
  const slots = new Float64Array(columnCount).fill(-1);
  let size = 0;
  const addRow = (row: number, into?: Sparse): number => {
    const start = size;
    for (let outer = left.starts[row]; outer < left.starts[row + 1]; outer++) {
      const middle = left.columns[outer];
      const factor = left.weights[outer];
      for (let inner = right.starts[middle]; factor !== 0 && inner < right.starts[middle + 1]; inner++) {
        const column = right.columns[inner];
        if (slots[column] < start) slots[column] = size++;
        if (!into) continue;
        into.columns[slots[column]] = column;
        into.weights[slots[column]] += factor * right.weights[inner];
      }
    }
    return size - start;
  };
  const most = memoryLimit() / BYTES_PER_WEIGHT / 2;
  const lengths = new Int32Array(rowCount(left));
  await forEachPausing(lengths.length, context, (row) => {
    lengths[row] = addRow(row);
    if (size <= most) return;
    const remedy = "Project onto a part of the target at a time, or use a method with fewer weights, such as linear.";
    throw new MeshferryError("too-large", "the correspondence would fill over half of the memory", { remedy });
  });
  const result = allocateSparse(lengths.length, (row) => lengths[row]);
  slots.fill(-1);
  size = 0;
  await forEachPausing(lengths.length, context, (row) => addRow(row, result));
  return result;
}
