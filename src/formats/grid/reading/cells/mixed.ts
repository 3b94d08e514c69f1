// A mesher may list its types of cell in any order. Runs are then too short to go by, and flat passes sort them.
import { sharedInt32 } from "../../../../base/arrays.ts";
import { spans } from "../../../../base/paged.ts";
import type { CellType } from "../../../../cells/types.ts";
import { fixedBlock } from "../../../../model/mesh.ts";
import type { Blocks } from "./blocks.ts";
import { recipeFor } from "./recipes.ts";
import type { PlacedList } from "./runs.ts";

type Lists = { nodes: Int32Array; ends: Int32Array };

/** Their nodes stay in the processor's cache. */
const CELLS_AT_ONCE = 512;

/** The cells of one code, which become one block. */
interface Kind {
  type: CellType;
  picks: Int32Array;
  count: number;
}

/** By code, in the order in which they first come. Undefined if a cell is not simply one of ours. */
function kindsIn(codes: Uint8Array, ends: Int32Array, oldHexahedra?: boolean): Map<number, Kind> | undefined {
  const kinds = new Map<number, Kind>();
  const [sizes, counts] = [new Int32Array(256).fill(-1), new Int32Array(256)];
  for (let cell = 0, start = 0; cell < codes.length; start = ends[cell++]) {
    const code = codes[cell];
    counts[code]++;
    if (ends[cell] - start === sizes[code]) continue;
    const recipe = kinds.has(code) ? undefined : recipeFor(code, ends[cell] - start, oldHexahedra);
    if (!recipe || !("picks" in recipe) || recipe.yields !== 1 || recipe.loss || recipe.bezier) return undefined;
    if ([...kinds.values()].some(({ type }) => type === recipe.into)) return undefined;
    kinds.set(code, { type: recipe.into, picks: recipe.picks, count: 0 });
    sizes[code] = ends[cell] - start;
  }
  for (const [code, kind] of kinds) kind.count = counts[code];
  return kinds;
}

function comesInRuns(codes: Uint8Array, kinds: number): boolean {
  let runs = 1;
  for (let cell = 1; cell < codes.length && runs <= kinds; cell++) if (codes[cell] !== codes[cell - 1]) runs++;
  return runs <= kinds;
}

/** The cells, kind after kind. */
function sortedByCode(codes: Uint8Array, kinds: Map<number, Kind>): Int32Array {
  const [next, cells] = [new Int32Array(256), new Int32Array(codes.length)];
  let first = 0;
  for (const [code, { count }] of kinds) [next[code], first] = [first, first + count];
  for (let cell = 0; cell < codes.length; cell++) cells[next[codes[cell]]++] = cell;
  return cells;
}

/** Node by node, so that no branch depends on a cell. */
function pickNodes({ nodes, ends }: Lists, cells: Int32Array, picks: Int32Array, sorted: Int32Array): void {
  const size = picks.length;
  for (let node = 0; node < size; node++) {
    const fromEnd = picks[node] - size;
    for (let at = 0, to = node; at < cells.length; at++, to += size) sorted[to] = nodes[ends[cells[at]] + fromEnd];
  }
}

/** What `gatherBlocks` gives for a single list of plain cells whose types are mixed; undefined for any other. */
export function sortMixedCells([list, ...others]: PlacedList[]): Blocks | undefined {
  if (!list || others.length || list.firstNode || typeof list.ends === "number") return undefined;
  const { codes, ends } = list;
  const kinds = kindsIn(codes, ends, list.oldHexahedra);
  if (!kinds || comesInRuns(codes, kinds.size)) return undefined;
  const origins = sortedByCode(codes, kinds);
  let first = 0;
  const blocks = Array.from(kinds.values(), ({ type, picks, count }) => {
    const sorted = sharedInt32(count * picks.length);
    for (const [from, to] of spans(count, CELLS_AT_ONCE))
      pickNodes(list as Lists, origins.subarray(first + from, first + to), picks, sorted.subarray(from * picks.length));
    first += count;
    return fixedBlock(type, sorted);
  });
  return { blocks, origins, hasBezier: false };
}
