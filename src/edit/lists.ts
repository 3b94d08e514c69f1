import { newValues, valueTypeOf } from "../model/arrays.ts";
import type { Values } from "../model/types.ts";

/** Indices in increasing order, each once. Sorts its argument. */
export function sortedSet(indices: Int32Array): Int32Array {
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
export function gathered<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const lists = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!lists.get(key)?.push(item)) lists.set(key, [item]);
  }
  return [...lists.values()];
}
