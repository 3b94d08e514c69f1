// WebAssembly sees only its own memory. A heap is one such memory, which threads share, and in which arrays are laid
// end to end. It grows without moving them, and is freed whole, once nothing refers to it or to any of them.
import { sharedMemory } from "#platform";
import { affordable } from "./memory.ts";

export type Heap = WebAssembly.Memory;

export type HeapArray = Float64Array | Float32Array | Int32Array | Uint8Array;

export interface ArrayKind<Array extends HeapArray> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Array;
  BYTES_PER_ELEMENT: number;
}

const PAGE = 2 ** 16;
const MOST_PAGES = 2 ** 16;
/** Arrays start on lines of the processor's cache. A spare line follows each, so that a wide load may pass its end. */
const LINE = 64;

/** The most that the arrays of one heap may take: WebAssembly's 4 GB, less room for the workspaces of all threads. */
export const MOST_HEAP_BYTES = MOST_PAGES * PAGE - 2 ** 28;

/**
 * The first page is for the static data of modules. It starts with the count of the lines in use beyond it, and two
 * random words. These tell a heap's arrays, since each thread and each growth has its own `buffer` for the same memory.
 */
function headerIn(buffer: ArrayBufferLike): Int32Array {
  return new Int32Array(buffer, 0, 3);
}

/**
 * A heap that can take so many bytes. Undefined if they are too many, or where WebAssembly cannot start, as under
 * `node --jitless` or `ulimit -v`: the caller then works in JavaScript.
 */
export function newHeap(bytes = 0): Heap | undefined {
  if (bytes > MOST_HEAP_BYTES) return undefined;
  try {
    const heap = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
    headerIn(heap.buffer).set([0, Math.random() * 2 ** 32, Math.random() * 2 ** 32]);
    return heap;
  } catch {
    return undefined;
  }
}

export function bytesInUse(heap: Heap): number {
  return LINE * Atomics.load(headerIn(heap.buffer), 0);
}

/** Whether a kernel that works in a heap can reach an array. */
export function liesIn(heap: Heap, { buffer, byteOffset }: ArrayBufferView): boolean {
  if (byteOffset < PAGE) return false;
  const [own, other] = [headerIn(heap.buffer), headerIn(buffer)];
  return own[1] === other[1] && own[2] === other[2];
}

/** As `allocate`, but undefined if the heap would then hold more than `limit` bytes. */
export function allocateWithin<Array extends HeapArray>(
  heap: Heap,
  limit: number,
  Kind: ArrayKind<Array>,
  length: number,
): Array | undefined {
  const lines = Math.ceil(affordable(Kind.BYTES_PER_ELEMENT * length) / LINE) + 1;
  const header = headerIn(heap.buffer);
  let used: number;
  do {
    used = Atomics.load(header, 0);
    if (LINE * (used + lines) > limit) return undefined;
  } while (Atomics.compareExchange(header, 0, used, used + lines) !== used);
  const end = PAGE + LINE * (used + lines);
  // Growing by nothing tells the size that other threads have given it.
  if (end > heap.buffer.byteLength) heap.grow(Math.max(0, Math.ceil(end / PAGE) - heap.grow(0)));
  return new Kind(heap.buffer, PAGE + LINE * used, length);
}

/**
 * An array of zeros in a heap, whose address for a kernel is its `byteOffset`. Any thread may ask.
 * Without a heap, it is in ordinary shared memory.
 */
export function allocate<Array extends HeapArray>(
  heap: Heap | undefined,
  Kind: ArrayKind<Array>,
  length: number,
): Array {
  if (heap) return allocateWithin(heap, Infinity, Kind, length) as Array;
  return new Kind(sharedMemory(affordable(Kind.BYTES_PER_ELEMENT * length)), 0, length);
}

/** A copy of an array in a heap. */
export function copyTo<Array extends HeapArray>(heap: Heap, array: Array): Array {
  const copy = allocate(heap, array.constructor as ArrayKind<Array>, array.length);
  copy.set(array);
  return copy;
}

/** The array if it lies in the heap, or else a copy there. */
export function bringTo<Array extends HeapArray>(heap: Heap, array: Array): Array {
  return liesIn(heap, array) ? array : copyTo(heap, array);
}

/** Lays the fields of one of a kernel's classes, and gives their address. An array stands for its own. */
export function recordOf(heap: Heap, fields: (number | ArrayBufferView)[]): number {
  const words = fields.map((field) => (typeof field === "number" ? field : field.byteOffset));
  return copyTo(heap, Int32Array.from(words)).byteOffset;
}
