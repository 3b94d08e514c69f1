import { joinPaged, type Paged, pagedRows, pagesOf } from "../../src/base/paged.ts";
import { namesByPage } from "../../src/base/paged-names.ts";
import type { Hdf5Array } from "../../src/io/hdf5/array.ts";
import type { Hdf5Node } from "../../src/io/hdf5/node.ts";
import { namesInSlots } from "../../src/io/name-slots.ts";
import type { PagedLabels } from "../../src/model/types.ts";
import { type Source, slot } from "./source.ts";

/** Nodes or cells that one HDF5 group describes. */
interface Run {
  node?: Hdf5Node;
  start: number;
  count: number;
}

/** Whether the file numbers a run by its positions, which most do. It spares an array. */
function isInOrder({ node, start, count }: Run): boolean {
  let inOrder = true;
  node
    ?.find("NUM")
    ?.array()
    .ofLength(count)
    .scanColumns("float64", 1, (numbers, _, row) => {
      for (let i = 0; i < numbers.length && inOrder; i++) inOrder = numbers[i] === start + row + i + 1;
    });
  return inOrder;
}

function numbersIn(stored: Hdf5Array): Paged<Float64Array> {
  return pagedRows(stored.length, 1, (from, to) => stored.slice("float64", from, to - from));
}

/** Runs without numbers take those that follow the highest. */
function readNumbers(runs: Run[]): Paged<Float64Array> | undefined {
  if (runs.every(isInOrder)) return undefined;
  const stored = runs.map(({ node, count }) => node?.find("NUM")?.array().ofLength(count));
  let last = 0;
  for (const array of stored.includes(undefined) ? stored : []) {
    for (const page of array ? pagesOf(numbersIn(array)) : []) last = page.reduce((a, b) => Math.max(a, b), last);
  }
  const following = (count: number): Paged<Float64Array> => {
    const first = last + 1;
    last += count;
    return pagedRows(count, 1, (from, to) => new Float64Array(to - from).map((_, at) => first + from + at));
  };
  return joinPaged(stored.map((array, run) => (array ? numbersIn(array) : following(runs[run].count))));
}

/** Names stay bytes until one is asked for, and in the file if they are `paged`. */
function readNames({ slotBytes }: Source, runs: Run[], paged: boolean): PagedLabels["name"] {
  const stored = runs.flatMap(({ node, start, count }) => {
    const names = node?.find("NOM")?.array();
    return names ? [{ start, count, names }] : [];
  });
  if (stored.length === 0) return undefined;
  if (!paged)
    return namesInSlots(stored.map(({ names, ...run }) => ({ ...run, width: slotBytes, bytes: names.bytes() })));
  const named = stored.map(({ names, ...run }) => {
    const load = (from: number, to: number) => {
      const bytes = names.bytes(from * slotBytes, to * slotBytes);
      return (index: number) => slot(bytes, index, slotBytes);
    };
    return { ...run, name: namesByPage(load) };
  });
  return (index) => {
    const run = named.find(({ start, count }) => index >= start && index < start + count);
    return run?.name(index - run.start) ?? "";
  };
}

/** Undefined unless every run has them. */
function readGlobalNumbers(source: Source, runs: Run[]): Paged<Float64Array> | undefined {
  const stored = runs.flatMap(({ node, count }) => node?.find("GLB")?.array().ofLength(count) ?? []);
  if (stored.length === 0) return undefined;
  if (stored.length === runs.length) return joinPaged(stored.map(numbersIn));
  source.warn("data-left-out", "Only some types of cell have global numbers, which are left out.");
  return undefined;
}

export function readLabels(source: Source, runs: Run[], paged: boolean): PagedLabels | undefined {
  const numbers = readNumbers(runs);
  const name = readNames(source, runs, paged);
  const globalNumbers = readGlobalNumbers(source, runs);
  const labels = { ...(numbers && { numbers }), ...(name && { name }), ...(globalNumbers && { globalNumbers }) };
  return Object.keys(labels).length ? labels : undefined;
}
