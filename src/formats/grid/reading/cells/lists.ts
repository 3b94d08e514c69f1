import { VTK_CODES } from "../../../vtk/cells.ts";
import { arrayError, forEachChunk, INDEX_LIMIT, narrow, readIndices, requireItems } from "../arrays.ts";
import type { CellList, StoredArray } from "../types.ts";

type Lists = Pick<CellList, "nodes" | "ends">;

/** Where a cell starts; the start of the next one is its end. */
export function startOf(ends: CellList["ends"], cell: number): number {
  if (typeof ends === "number") return cell * ends;
  return cell === 0 ? 0 : ends[cell - 1];
}

function stepsEvenly(ends: Int32Array, first: number, size: number): boolean {
  for (let at = 0; at < ends.length; at++) if (ends[at] !== (first + at + 1) * size) return false;
  return true;
}

/** Reads where each of so many lists ends. As long as they have one size, nothing else is stored. */
export async function readEnds(array: StoredArray, count: number): Promise<CellList["ends"]> {
  if (array.packed && array.readAll && count > 0) {
    // Unpacking takes long enough to share it out.
    const all = await readIndices(array, count);
    if (stepsEvenly(all, 0, all[0])) return all[0];
    requireIncreasing(array, all);
    return all;
  }
  let size = 0;
  let ends: Int32Array | undefined;
  let buffer: Int32Array | undefined;
  await forEachChunk(array, count, (chunk, first) => {
    buffer ??= new Int32Array(chunk.length);
    const part = buffer.subarray(0, chunk.length);
    narrow(array, chunk, part, INDEX_LIMIT);
    if (first === 0) size = part[0];
    if (!ends && stepsEvenly(part, first, size)) return;
    if (!ends) {
      ends = new Int32Array(count);
      for (let cell = 0; cell < first; cell++) ends[cell] = (cell + 1) * size;
    }
    ends.set(part, first);
  });
  if (ends) requireIncreasing(array, ends);
  return ends ?? size;
}

export function requireIncreasing(array: StoredArray, ends: Int32Array): void {
  for (let at = 1; at < ends.length; at++) {
    if (ends[at] < ends[at - 1]) throw arrayError(array, `falls from ${ends[at - 1]} to ${ends[at]}`);
  }
}

export async function readCodes(array: StoredArray, count: number): Promise<Uint8Array> {
  if (count > 0) requireItems(array, count);
  const codes = new Uint8Array(count);
  await forEachChunk(array, count, (chunk, first) => {
    if (chunk instanceof Uint8Array) return codes.set(chunk, first);
    const checked = new Int32Array(chunk.length);
    narrow(array, chunk, checked, 256);
    codes.set(checked, first);
  });
  return codes;
}

/** The four lists of polygonal data, in the order that its cell data follows, by their names in each kind of file. */
export const POLY_DATA_LISTS = [
  { element: "Verts", keyword: "VERTICES", group: "Vertices", code: VTK_CODES.polyVertex },
  { element: "Lines", keyword: "LINES", group: "Lines", code: VTK_CODES.polyLine },
  { element: "Polys", keyword: "POLYGONS", group: "Polygons", code: VTK_CODES.polygon },
  { element: "Strips", keyword: "TRIANGLE_STRIPS", group: "Strips", code: VTK_CODES.strip },
];

/** Polygonal data stores no codes. Its polygons of three and four nodes are triangles and quadrangles. */
export function polyDataCells(path: string, code: number, count: number, { nodes, ends }: Lists): CellList {
  const codes = new Uint8Array(count).fill(code);
  for (let cell = 0; code === VTK_CODES.polygon && cell < count; cell++) {
    const size = startOf(ends, cell + 1) - startOf(ends, cell);
    if (size === 3) codes[cell] = VTK_CODES.triangle;
    else if (size === 4) codes[cell] = VTK_CODES.quadrangle;
  }
  return { path, codes, nodes, ends };
}

/** Reads the nodes of so many cells, and where each cell ends among them. */
export async function readNodeLists(
  [connectivity, offsets]: StoredArray[],
  count: number,
  pointCount: number,
): Promise<Lists> {
  const ends = await readEnds(offsets, count);
  return { ends, nodes: await readIndices(connectivity, startOf(ends, count), pointCount) };
}
