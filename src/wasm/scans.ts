// Passes over long arrays: see assembly/scans. One that lies outside the heap is copied into a tray, a page at a time.
// Scanning it there with SIMD is still several times faster than a loop of JavaScript.
import code from "built:scans.wasm";
import { commonHeap } from "../base/common-heap.ts";
import { allocate, type Heap, newHeap } from "../base/heap.ts";
import { once } from "../base/once.ts";
import { wasmModule } from "./module.ts";

type Parser = (from: number, end: number, numbers: number, most: number, starts: number) => number;

interface Exports {
  widenByPairs(values: number, pairs: number, width: number, extremes: number): number;
  narrowByFours(halves: number, to: number, fours: number, last: number, base: number): number;
  parseIntegers: Parser;
  parseReals: Parser;
  stoppedAt(): number;
}

/** The trays stay in the processor's cache. */
export const TRAY_BYTES = 2 ** 16;
/** Shorter arrays are not worth starting WebAssembly. */
export const LEAST_SCANNED = 2 ** 13;

const kernels = wasmModule<Exports>(code);
const ownHeap = once(() => newHeap());

function scansIn(heap: Heap) {
  const [input, output, spare] = [0, 1, 2].map(() => {
    const bytes = allocate(heap, Uint8Array, TRAY_BYTES);
    const { buffer, byteOffset: address } = bytes;
    const doubles = new Float64Array(buffer, address, TRAY_BYTES / 8);
    return { address, bytes, doubles, integers: new Int32Array(buffer, address, TRAY_BYTES / 4) };
  });
  return { heap, kernel: kernels.instantiate(heap), input, output, spare };
}

let latest: ReturnType<typeof scansIn> | undefined;

/** This thread's kernels and trays, in the common heap if there is one; undefined where WebAssembly cannot start. */
export function scans(given = commonHeap()): typeof latest {
  const heap = kernels.runs() ? (given ?? ownHeap()) : undefined;
  if (latest?.heap !== heap) latest = heap && scansIn(heap);
  return latest;
}
