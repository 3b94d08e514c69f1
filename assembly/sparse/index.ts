// What `multiply` of src/projection/algebra/sparse.ts gives, bit for bit.
import { Doubles, Integers } from "../arrays";
import { weighRows } from "../weighing";

/** JavaScript writes the fields, in this order. */
@unmanaged
class Task {
  starts: Integers;
  columns: Integers;
  weights: Doubles;
  values: Doubles;
  result: Doubles;
  width: i32;
}

/** Some rows of the product. */
export function multiply(task: Task, from: i32, to: i32): void {
  // biome-ignore format: kept in registers
  const starts = task.starts, columns = task.columns, weights = task.weights, values = task.values, width = task.width;
  for (let row = from; row < to; row++) {
    const start = starts[row];
    const sum = task.result.from(row * width);
    weighRows(columns.from(start), weights.from(start), starts[row + 1] - start, values, width, sum);
  }
}
