// A command that projects has its readers put both meshes, and then the first values, in one heap. Kernels then work
// on them where they lie. The library never does: its callers expect an array to have its `buffer` to itself.
import {
  type ArrayKind,
  allocate,
  allocateWithin,
  bytesInUse,
  type Heap,
  type HeapArray,
  liesIn,
  MOST_HEAP_BYTES,
} from "./heap.ts";

/** Nothing in a heap is ever freed. So after the meshes it takes only about what the first projection needs. */
const GROWTH = { factor: 2.5, bytes: 2 ** 27 };
/** Of the steps that are read, so many go in it. */
const STEPS = 2;

let common: Heap | undefined;
let limit = 0;
let steps = 0;

export function commonHeap(): Heap | undefined {
  return common;
}

/** Runs `readMeshes` with this heap as the thread's common one, which it stays. */
export async function inCommonHeap<Result>(heap: Heap | undefined, readMeshes: () => Promise<Result>): Promise<Result> {
  [common, limit, steps] = [heap, MOST_HEAP_BYTES, 0];
  try {
    return await readMeshes();
  } finally {
    if (heap) limit = Math.min(MOST_HEAP_BYTES, GROWTH.factor * bytesInUse(heap) + GROWTH.bytes);
  }
}

/** An array of zeros that threads share: in the common heap, while there is one with room. */
export function allocateShared<Array extends HeapArray>(Kind: ArrayKind<Array>, length: number): Array {
  return (common && allocateWithin(common, limit, Kind, length)) ?? allocate(undefined, Kind, length);
}

/** Zeros for the values of a step, if that is among the first and there is a common heap with room. */
export function allocateStep(length: number): Float64Array | undefined {
  return common && steps++ < STEPS ? allocateWithin(common, limit, Float64Array, length) : undefined;
}

/** The common heap, if all these arrays lie in it and it has room for so many bytes more. */
export function heapHolding(arrays: ArrayBufferView[], bytes = 0): Heap | undefined {
  const heap = common;
  return heap && bytesInUse(heap) + bytes <= limit && arrays.every((array) => liesIn(heap, array)) ? heap : undefined;
}
