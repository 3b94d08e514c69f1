import { GROUP_PREFIX } from "../../src/formats/vtk/conventions.ts";
import { indicesOf, sharedFloat64, takeRows } from "../../src/model/arrays.ts";
import type { Context } from "../../src/model/context.ts";
import { badFile } from "../../src/model/errors.ts";
import { dimensionOf } from "../../src/model/mesh.ts";
import type { Group, Mesh } from "../../src/model/types.ts";
import { INDEX_LIMIT, requireItems } from "./arrays.ts";
import { bezierEvaluator, type Evaluate } from "./cells/bezier.ts";
import { gatherBlocks } from "./cells/blocks.ts";
import { GHOST, type PlacedList, runsOf, UNEVEN_DEGREES } from "./cells/runs.ts";
import { turnOldWedges } from "./cells/wedges.ts";
import { isAnnex } from "./field-data.ts";
import { dropGhostPoints, latticeOwners, readGhosts } from "./ghosts.ts";
import { isGroup, type On, readRows, rowStarts, type Table, tablesOf } from "./rows.ts";
import type { Grid, Piece } from "./types.ts";

/** A mesh, and how the rows of the file's arrays come onto it. */
export interface Layout {
  mesh: Mesh;
  /** The row of each node and of each cell; absent where it is the row of the same index. */
  rows: Partial<Record<On, Int32Array>>;
  /** For values on the nodes of Bézier cells. */
  evaluate?: Evaluate;
}

async function readCoordinates(pieces: Piece[], path: string): Promise<Float64Array> {
  for (const piece of pieces) {
    const [array] = piece.arrays.nodes;
    if (array && piece.extent && piece.counts.nodes) requireItems(array, piece.counts.nodes);
    piece.checkPoints();
  }
  const starts = rowStarts(pieces, "nodes");
  if (3 * starts[pieces.length] > 2 * INDEX_LIMIT) {
    throw badFile(path, undefined, `it has ${starts[pieces.length]} points, more than one mesh holds`, "Split it.");
  }
  const coordinates = sharedFloat64(3 * starts[pieces.length]);
  for (const [index, piece] of pieces.entries()) {
    await piece.readPoints(coordinates.subarray(3 * starts[index], 3 * starts[index + 1]));
  }
  return coordinates;
}

async function readLists(pieces: Piece[]): Promise<PlacedList[]> {
  const lists: PlacedList[] = [];
  let [firstNode, firstCell] = [0, 0];
  for (const piece of pieces) {
    for (const list of await piece.readCells()) {
      lists.push({ ...list, firstNode, firstCell });
      firstCell += list.codes.length;
    }
    firstNode += piece.counts.nodes;
  }
  return lists;
}

/** Marks the ghost cells, and those whose order differs between axes. A piece that is read alone has no ghosts. */
async function markCells(pieces: Piece[]): Promise<Uint8Array | undefined> {
  let marks: Uint8Array | undefined;
  if (pieces.length > 1) {
    const ghosts = await readGhosts(pieces, "cells");
    const owners = latticeOwners(pieces, "cells", ghosts);
    marks = ghosts.map((ghost, cell) => (owners[cell] === cell ? ghost : GHOST));
  }
  const arrays = pieces.map(({ degrees }) => (degrees?.width === 3 ? degrees : undefined));
  if (!arrays.some(Boolean)) return marks;
  const degrees = await readRows(pieces, { on: "cells", width: 3, arrays }, (length) => new Float32Array(length));
  marks ??= new Uint8Array(degrees.length / 3);
  for (let cell = 0; cell < marks.length; cell++) {
    const [r, s] = [degrees[3 * cell], degrees[3 * cell + 1]];
    // Orders that differ show in the count of nodes, but for rare products such as 2 × 8, where these two differ too.
    if (s > 0 && r !== s) marks[cell] |= UNEVEN_DEGREES;
  }
  return marks;
}

async function readGroup(
  pieces: Piece[],
  table: Table,
  rows: Int32Array | undefined,
  context: Context,
): Promise<Group> {
  const flags = await readRows(pieces, table, (length) => new Float32Array(length));
  const mask = new Uint8Array(rows?.length ?? flags.length);
  let doubtful = false;
  for (let index = 0; index < mask.length; index++) {
    const flag = flags[rows ? rows[index] : index];
    if (flag === 1) mask[index] = 1;
    else if (flag) doubtful = true;
  }
  if (doubtful) {
    const message = `The array "${table.name}" holds other values than 0 and 1: only the ${table.on} at 1 are in the group.`;
    context.warn({ code: "doubtful-group", message });
  }
  return { name: table.name.slice(GROUP_PREFIX.length), on: table.on, members: indicesOf(mask) };
}

function isPlane(coordinates: Float64Array): boolean {
  for (let z = 2; z < coordinates.length; z += 3) if (coordinates[z] !== 0) return false;
  return true;
}

/** Makes one mesh of the pieces of a grid. */
export async function readLayout({ pieces, fieldData }: Grid, path: string, context: Context): Promise<Layout> {
  let coordinates = await readCoordinates(pieces, path);
  const lists = await readLists(pieces);
  const marks = await markCells(pieces);
  const runs = runsOf(lists, marks);
  const { blocks, origins, hasBezier } = gatherBlocks(runs, rowStarts(pieces, "cells")[pieces.length], path, context);

  const evaluate = hasBezier ? await bezierEvaluator(pieces, runs, path, context) : undefined;
  evaluate?.(coordinates, 3);
  const points =
    marks && pieces.length > 1 ? await dropGhostPoints(pieces, coordinates, lists, marks, blocks) : undefined;
  if (points) {
    const kept = takeRows(coordinates, 3, points);
    coordinates = sharedFloat64(kept.length);
    coordinates.set(kept);
  }
  const ours = fieldData.some(isAnnex);
  for (const block of blocks) if (block.shape === "wedge" && !ours) turnOldWedges(coordinates, block);

  const rows = { nodes: points, cells: origins };
  const groups: Group[] = [];
  for (const table of tablesOf(pieces).values()) {
    if (isGroup(table)) groups.push(await readGroup(pieces, table, rows[table.on], context));
  }
  const spaceDimension = blocks.every((block) => dimensionOf(block) < 3) && isPlane(coordinates) ? 2 : 3;
  return { mesh: { coordinates, spaceDimension, blocks, groups }, rows, evaluate };
}
