import { sharedMemory } from "#platform";
import { allocateShared } from "./common-heap.ts";
import type { ArrayKind } from "./heap.ts";
import { affordable } from "./memory.ts";

export type ValueType = "float64" | "float32" | "int32" | "int64";

export type Values = Float64Array | Float32Array | Int32Array | BigInt64Array;

/** Readers put coordinates and cells in shared memory, so that worker threads see them without a copy. */
export function sharedFloat64(length: number): Float64Array {
  return allocateShared(Float64Array, length);
}

export function sharedInt32(length: number): Int32Array {
  return allocateShared(Int32Array, length);
}

export function sharedFloat32(length: number): Float32Array {
  return new Float32Array(sharedMemory(affordable(4 * length)));
}

export function sharedUint8(length: number): Uint8Array {
  return new Uint8Array(sharedMemory(affordable(length)));
}

const ARRAY_OF = { float64: Float64Array, float32: Float32Array, int32: Int32Array, int64: BigInt64Array };

export function newValues(valueType: ValueType, length: number): Values {
  affordable(ARRAY_OF[valueType].BYTES_PER_ELEMENT * length);
  return new ARRAY_OF[valueType](length);
}

export function valueTypeOf(values: Values): ValueType {
  return (Object.keys(ARRAY_OF) as ValueType[]).find((type) => values instanceof ARRAY_OF[type]) ?? "float64";
}

export function isInteger(valueType: ValueType): boolean {
  return valueType === "int32" || valueType === "int64";
}

/** The same array if it already has that type, else a copy. Integers beyond 2⁵³ are rounded on the way to floats. */
export function asValues(values: Values, valueType: ValueType): Values {
  if (values instanceof ARRAY_OF[valueType]) return values;
  const copy = newValues(valueType, values.length);
  if (copy instanceof BigInt64Array) for (let i = 0; i < copy.length; i++) copy[i] = BigInt(values[i]);
  else if (values instanceof BigInt64Array) for (let i = 0; i < copy.length; i++) copy[i] = Number(values[i]);
  else copy.set(values);
  return copy;
}

export function asFloat64(values: Values): Float64Array {
  return asValues(values, "float64") as Float64Array;
}

/** The rows of `width` values at the given indices, in a new array of the same type. */
export function takeRows<Array extends Values>(values: Array, width: number, rows: ArrayLike<number>): Array {
  const taken = newValues(valueTypeOf(values), rows.length * width) as Array;
  for (let row = 0, to = 0; row < rows.length; row++) {
    for (let from = rows[row] * width, end = from + width; from < end; from++) taken[to++] = values[from];
  }
  return taken;
}

/** start, start + 1, … */
export function indexRange(count: number, start = 0): Int32Array {
  const indices = new Int32Array(count);
  for (let index = 0; index < count; index++) indices[index] = start + index;
  return indices;
}

/** The indices at which a mask is not zero. */
export function indicesOf(mask: Uint8Array): Int32Array {
  let count = 0;
  for (let index = 0; index < mask.length; index++) if (mask[index]) count++;
  const indices = new Int32Array(count);
  for (let index = 0, next = 0; next < count; index++) if (mask[index]) indices[next++] = index;
  return indices;
}

/** The positions of a value that is rare in an array. */
export function positionsOf(array: Int32Array | Uint8Array, value: number): Int32Array {
  let positions = new Int32Array(64);
  let count = 0;
  for (let at = array.indexOf(value); at >= 0; at = array.indexOf(value, at + 1)) {
    positions = withRoom(positions, count + 1);
    positions[count++] = at;
  }
  return positions.subarray(0, count);
}

/** Sets a mask to one at the given indices, and returns it. */
export function mark(mask: Uint8Array, indices: ArrayLike<number>): Uint8Array {
  for (let at = 0; at < indices.length; at++) mask[indices[at]] = 1;
  return mask;
}

/** The first position in an increasing array whose value is not below `value`. */
export function lowerBound(sorted: ArrayLike<number>, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Whether two arrays hold the same items; two absent ones do. */
export function sameItems(a: ArrayLike<number> | undefined, b: ArrayLike<number> | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** An array of at least that length that starts with the same items: the same one, if it is long enough. */
export function withRoom<Array extends Int32Array | Float64Array>(array: Array, length: number): Array {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => Array)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** A copy that worker threads see without another. */
export function sharedCopy<Array extends Int32Array | Float64Array>(array: Array): Array {
  const copy = allocateShared(array.constructor as ArrayKind<Array>, array.length);
  copy.set(array);
  return copy;
}

/** Indices in increasing order, each once. Sorts its argument, and may return it. */
export function sortedSet(indices: Int32Array): Int32Array {
  let rising = 1;
  while (rising < indices.length && indices[rising] > indices[rising - 1]) rising++;
  if (rising >= indices.length) return indices;
  return indices.sort().filter((index, at) => at === 0 || index !== indices[at - 1]);
}

/** Arrays of one type, end to end; no array gives no indices. */
export function concatenated<Array extends Values>(arrays: Array[]): Array {
  if (arrays.length === 1) return arrays[0];
  const length = arrays.reduce((sum, array) => sum + array.length, 0);
  const all = newValues(arrays.length ? valueTypeOf(arrays[0]) : "int32", length);
  for (let index = 0, at = 0; index < arrays.length; at += arrays[index++].length) all.set(arrays[index] as never, at);
  return all as Array;
}

/** Lists items by a key, in the order in which the keys first appear. */
export function groupedBy<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const lists = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!lists.get(key)?.push(item)) lists.set(key, [item]);
  }
  return [...lists.values()];
}
