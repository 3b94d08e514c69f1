import type { ElementList } from "./element-list.ts";

/** For each row of `width` items, the first row that has the same items and the same key. */
function firstAlike(items: Int32Array, width: number, keys: Int32Array, count: number): Int32Array {
  const bits = Math.min(30, 33 - Math.clz32(count));
  const table = new Int32Array(2 ** bits).fill(-1);
  const alike = (a: number, b: number): boolean => {
    for (let item = 0; item < width; item++) if (items[a * width + item] !== items[b * width + item]) return false;
    return keys[a] === keys[b];
  };
  const first = new Int32Array(count);
  for (let row = 0; row < count; row++) {
    let hash = Math.imul(keys[row], 0x85ebca6b);
    for (let at = row * width; at < (row + 1) * width; at++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ items[at], 0x9e3779b1);
    let slot = hash >>> (32 - bits);
    while (table[slot] >= 0 && !alike(table[slot], row)) slot = (slot + 1) & (table.length - 1);
    if (table[slot] < 0) table[slot] = row;
    first[row] = table[slot];
  }
  return first;
}

function unlessTrivial(first: Int32Array): Int32Array | undefined {
  for (let row = 0; row < first.length; row++) if (first[row] !== row) return first;
  return undefined;
}

/** Partitions and appended views repeat an element, number and all. */
function repeatsUnderOneNumber({ numbers, nodes, element, count }: ElementList, order: Int32Array) {
  let rank = 1;
  while (rank < count && numbers.at(order[rank]) !== numbers.at(order[rank - 1])) rank++;
  return rank < count
    ? firstAlike(nodes, element.type.nodesPerCell, new Int32Array(numbers.toArray()), count)
    : undefined;
}

/** Versions 1 and 2 write a cell once for each of its groups, under new numbers. Twice in one group is two cells. */
function repeatsPerGroup(list: ElementList, known?: Int32Array): Int32Array | undefined {
  const { nodes, entities, memberships, count } = list;
  let other = 1;
  while (other < count && memberships[other] === memberships[0]) other++;
  if (other >= count || entities.length < count) return undefined;
  const sameNodes = unlessTrivial(firstAlike(nodes, list.element.type.nodesPerCell, entities, count));
  if (!sameNodes) return undefined;
  const sameGroupToo = firstAlike(sameNodes, 1, memberships, count);
  const seen = new Int32Array(count);
  const occurrences = sameGroupToo.map((first, row) => (known && known[row] !== row ? -1 : seen[first]++));
  const sameCell = firstAlike(sameNodes, 1, occurrences, count);
  return known ? known.map((row) => sameCell[row]) : sameCell;
}

/** How the elements of a list become the cells of a block. Both are absent where each stays in its place. */
export interface Arrangement {
  /** The element that stands for each cell. */
  elements?: Int32Array;
  /** The cell of each element. */
  cells?: Int32Array;
}

/** Merges the copies of each cell, and orders the cells by increasing number. */
export function arrange(list: ElementList): Arrangement {
  const order = list.numbers.sortingOrder();
  const sameNumber = order && repeatsUnderOneNumber(list, order);
  const first = repeatsPerGroup(list, sameNumber) ?? sameNumber;
  if (!order && !first) return {};
  const elements = new Int32Array(list.count);
  const cells = new Int32Array(list.count);
  let count = 0;
  for (let rank = 0; rank < list.count; rank++) {
    const element = order ? order[rank] : rank;
    if (first && first[element] !== element) continue;
    cells[element] = count;
    elements[count++] = element;
  }
  return { elements: elements.subarray(0, count), cells: first ? first.map((element) => cells[element]) : cells };
}
