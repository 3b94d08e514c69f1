// A matrix that is applied to step after step, by all threads, in WebAssembly: see assembly/sparse.
import code from "built:sparse.wasm";
import { heapHolding } from "../../base/common-heap.ts";
import type { Context } from "../../base/context.ts";
import { allocate, type Heap, newHeap, recordOf } from "../../base/heap.ts";
import type { Kernel } from "../../parallel/kernel.ts";
import { runKernel } from "../../parallel/pool.ts";
import { wasmModule } from "../../wasm/module.ts";
import { multiply, rowCount, type Sparse } from "./sparse.ts";

const kernels = wasmModule<{ multiply(task: number, from: number, to: number): void }>(code);

/** Fewer weights are applied as fast in JavaScript. */
const LEAST_WEIGHTS = 2 ** 15;
/** Wider rows of values are left to JavaScript, so that the room for them can be set aside once. */
const WIDEST = 9;
const BYTES = { perWeight: 12, perRow: 4 + 8 * WIDEST };

/** For a matrix of at most so many weights, and its values. Undefined where WebAssembly would not serve it. */
export function heapForProducts(weights: number, rows: number, columns: number): Heap | undefined {
  if (weights < LEAST_WEIGHTS || !kernels.runs()) return undefined;
  return newHeap(2 * BYTES.perWeight * weights + BYTES.perRow * (rows + columns));
}

export const productKernel: Kernel<{ heap: Heap; task: number }> = {
  name: "product",
  task: "Interpolating",
  rangeSize: 4096,
  prepare({ heap, task }) {
    const kernel = kernels.instantiate(heap);
    return (start, end) => kernel.multiply(task, start, end);
  },
};

/** `multiply`, by all threads if the matrix and the values lie in the common heap. */
export async function multiplyShared(
  matrix: Sparse,
  values: Float64Array,
  width: number,
  context: Context,
): Promise<Float64Array> {
  const { starts, columns, weights } = matrix;
  const rows = rowCount(matrix);
  const heap = heapHolding([starts, columns, weights, values], 8 * rows * width);
  if (!heap || weights.length < LEAST_WEIGHTS || !kernels.runs()) return multiply(matrix, values, width);
  const result = allocate(heap, Float64Array, rows * width);
  const task = recordOf(heap, [starts, columns, weights, values, result, width]);
  await runKernel(productKernel, { heap, task }, rows, { ...context, progress: undefined });
  return result;
}

export type Multiplier = (values: Float64Array, width: number) => Promise<Float64Array>;

/** `multiply`, for a matrix that lies in the heap, if there is one. */
export function multiplierOf(matrix: Sparse, columns: number, heap: Heap | undefined, context: Context): Multiplier {
  if (!heap) return async (values, width) => multiply(matrix, values, width);
  const rows = rowCount(matrix);
  const [given, result] = [columns, rows].map((count) => allocate(heap, Float64Array, WIDEST * count));
  const tasks = Array.from({ length: 1 + WIDEST }, (_, width) =>
    recordOf(heap, [matrix.starts, matrix.columns, matrix.weights, given, result, width]),
  );
  let busy = false;
  return async (values, width) => {
    if (busy || width > WIDEST) return multiply(matrix, values, width);
    busy = true;
    given.set(values);
    await runKernel(productKernel, { heap, task: tasks[width] }, rows, { ...context, progress: undefined });
    busy = false;
    return result.slice(0, rows * width);
  };
}
