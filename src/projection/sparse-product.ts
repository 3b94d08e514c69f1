import { totalmem } from "node:os";
import { MeshferryError } from "../model/errors.ts";
import { allocateSparse, rowCount, type Sparse } from "./sparse.ts";

const BYTES_PER_WEIGHT = 12;

/** The product of two matrices, with each column once in a row. `columnCount` is that of the second. */
export function product(left: Sparse, right: Sparse, columnCount: number): Sparse {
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
  const most = totalmem() / BYTES_PER_WEIGHT / 2;
  const result = allocateSparse(rowCount(left), (row) => {
    if (size <= most) return addRow(row);
    const remedy = "Project onto a part of the target at a time, or use a method with fewer weights, such as linear.";
    throw new MeshferryError("too-large", "the correspondence would fill over half of the memory", { remedy });
  });
  slots.fill(-1);
  size = 0;
  for (let row = 0; row < rowCount(left); row++) addRow(row, result);
  return result;
}
