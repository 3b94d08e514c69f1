// Long arrays of a file on disk, read and unpacked by all threads at once, straight into shared memory.
import { heapHolding } from "../base/common-heap.ts";
import type { Context } from "../base/context.ts";
import { MeshferryError } from "../base/errors.ts";
import { allocate, type Heap, liesIn } from "../base/heap.ts";
import type { Kernel } from "../parallel/kernel.ts";
import { contextFor, runKernel } from "../parallel/pool.ts";
import { LEAST_SCANNED, scans, TRAY_BYTES } from "../wasm/scans.ts";
import { fromBase64, latin1 } from "./bytes.ts";
import { inflate } from "./decompress.ts";
import { type InputFile, openFile } from "./input-file.ts";

/** Little-endian numbers in a file. */
interface BulkArray {
  path: string;
  position: number;
  itemBytes: number;
  /** If zlib has packed them: the bytes that a block unpacks to, and where each ends, from `position` on. */
  blocks?: { bytes: number; ends: Float64Array; base64: boolean };
}

interface BulkInput extends BulkArray {
  /** Integers become indices, which must be below `limit`. */
  target: Float64Array | Int32Array;
  limit: number;
  /** Holds the target, if that is to be narrowed in place. */
  heap?: Heap;
}

/** So many bytes stay in the processor's cache between reading and narrowing. */
const SLICE_BYTES = 2 ** 18;
/** A few milliseconds of work. */
const RANGE_BYTES = { plain: 2 ** 22, packed: 2 ** 19 };

/** Copies 64-bit integers, given as pairs of halves, less `base`. Tells whether all then lie between 0 and `last`. */
export function narrowWide(halves: Int32Array, target: Int32Array, last: number, base: number, heap?: Heap): boolean {
  const fast = heap || target.length >= LEAST_SCANNED ? scans(heap) : undefined;
  const page = TRAY_BYTES / 8;
  let done = 0;
  if (fast && liesIn(fast.heap, halves) && liesIn(fast.heap, target)) {
    done = target.length & ~3;
    if (!fast.kernel.narrowByFours(halves.byteOffset, target.byteOffset, done / 4, last, base)) return false;
  }
  for (; fast && done + page <= target.length; done += page) {
    const { integers, address } = fast.input;
    integers.set(halves.subarray(2 * done, 2 * (done + page)));
    if (!fast.kernel.narrowByFours(address, address, page / 4, last, base)) return false;
    target.set(integers.subarray(0, page), done);
  }
  let high = 0;
  let signs = 0;
  for (let index = done, { length } = target; index < length; index++) {
    const low = (halves[2 * index] - base) | 0;
    high |= halves[2 * index + 1];
    signs |= low | (last - low);
    target[index] = low;
  }
  return high === 0 && signs >= 0;
}

/** As `narrowWide`, for 32-bit integers. */
export function copyWithin(numbers: Int32Array, target: Int32Array, last: number, base: number): boolean {
  let signs = 0;
  for (let index = 0, { length } = target; index < length; index++) {
    const low = (numbers[index] - base) | 0;
    signs |= low | (last - low);
    target[index] = low;
  }
  return signs >= 0;
}

function sliceBytes({ blocks }: BulkArray): number {
  return blocks?.bytes ?? SLICE_BYTES;
}

/** Some of the bytes that are encoded from `position` on, if no line ends among them. */
function readBase64(file: InputFile, position: number, start: number, end: number): Uint8Array {
  const [first, last] = [Math.floor(start / 3), Math.ceil(end / 3)];
  const bytes = fromBase64(latin1(file.read(position + 4 * first, 4 * (last - first))));
  return bytes.subarray(start - 3 * first, end - 3 * first);
}

/** Returns a function that gives the packed bytes of one of a range of blocks, all of which it reads at once. */
function packedBlocks(file: InputFile, { position, blocks }: BulkArray, first: number, last: number) {
  if (!blocks) return undefined;
  const { ends, base64 } = blocks;
  const [start, end] = [ends[first - 1] ?? 0, ends[last - 1]];
  const bytes = base64 ? readBase64(file, position, start, end) : file.read(position + start, end - start);
  return (block: number): Uint8Array => bytes.subarray((ends[block - 1] ?? 0) - start, ends[block] - start);
}

/** False if the slice is not what it should be. `buffer` has room for one. */
function readSlice(file: InputFile, input: BulkInput, slice: number, buffer: Uint8Array, packed?: Uint8Array): boolean {
  const { position, itemBytes, limit } = input;
  const items = sliceBytes(input) / itemBytes;
  const target = input.target.subarray(slice * items, (slice + 1) * items);
  const size = target.length * itemBytes;
  const isInteger = target instanceof Int32Array;
  const bytes = isInteger ? buffer.subarray(0, size) : new Uint8Array(target.buffer, target.byteOffset, size);
  if (packed) {
    const unpacked = inflate(packed, size);
    if (unpacked?.length !== size) return false;
    bytes.set(unpacked);
  } else file.readInto(bytes, position + slice * SLICE_BYTES);
  if (!isInteger) return true;
  const numbers = new Int32Array(buffer.buffer, buffer.byteOffset, size / 4);
  return (itemBytes === 8 ? narrowWide : copyWithin)(numbers, target, limit - 1, 0, input.heap);
}

export const readKernel: Kernel<BulkInput, boolean> = {
  name: "read",
  task: "Reading",
  rangeSize: (input) => Math.ceil(RANGE_BYTES[input.blocks ? "packed" : "plain"] / sliceBytes(input)),
  prepare(input) {
    const buffer = input.heap ? allocate(input.heap, Uint8Array, sliceBytes(input)) : new Uint8Array(sliceBytes(input));
    return (start, end) => {
      let file: InputFile | undefined;
      try {
        file = openFile(input.path, {});
        const packed = packedBlocks(file, input, start, end);
        for (let slice = start; slice < end; slice++)
          if (!readSlice(file, input, slice, buffer, packed?.(slice))) return false;
        return true;
      } catch (error) {
        if (error instanceof MeshferryError) return false;
        throw error;
      } finally {
        file?.close();
      }
    };
  },
};

/** False if anything is amiss: the caller then reads the array in order, and tells what. */
export async function readBulk(input: BulkInput, context: Context): Promise<boolean> {
  const slices = Math.ceil((input.target.length * input.itemBytes) / sliceBytes(input));
  const heap = input.target instanceof Int32Array ? heapHolding([input.target], sliceBytes(input)) : undefined;
  return (await runKernel(readKernel, { ...input, heap }, slices, contextFor(input.target, context))).every(Boolean);
}
