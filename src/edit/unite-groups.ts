import type { Group } from "../model/types.ts";

/** Indices in increasing order, each once. Sorts its argument. */
export function sortedSet(indices: Int32Array): Int32Array {
  return indices.sort().filter((index, at) => at === 0 || index !== indices[at - 1]);
}

export function concatenated(arrays: Int32Array[]): Int32Array {
  const all = new Int32Array(arrays.reduce((sum, array) => sum + array.length, 0));
  let at = 0;
  for (const array of arrays) {
    all.set(array, at);
    at += array.length;
  }
  return all;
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

/** Makes one group of those that share a name and a kind. It keeps the tags of the first. */
export function uniteGroups(groups: Group[]): Group[] {
  return gathered(groups, ({ on, name }) => `${on} ${name}`).map((same) =>
    same.length === 1 ? same[0] : { ...same[0], members: sortedSet(concatenated(same.map((group) => group.members))) },
  );
}
