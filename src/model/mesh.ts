import { lowerBound, mark, sharedInt32 } from "../base/arrays.ts";
import { PAGE_LENGTH, type Paged, spans } from "../base/paged.ts";
import { type Dimension, REFERENCE_CELLS } from "../cells/shapes.ts";
import { type CellType, cellType } from "../cells/types.ts";
import { emptyRanges, widen } from "../wasm/extremes.ts";
import type {
  Block,
  Field,
  FixedBlock,
  Labels,
  Mesh,
  Outline,
  PagedBlock,
  PagedFixedBlock,
  PagedMesh,
  Part,
  PolyhedronBlock,
} from "./types.ts";

export function isFixed<Cells extends PagedBlock>(block: Cells): block is Extract<Cells, PagedFixedBlock> {
  return block.shape !== "polygon" && block.shape !== "polyhedron";
}

export function typeOf(block: PagedFixedBlock): CellType {
  return cellType(block.shape, block.order, block.nodesPerCell);
}

export function fixedBlock({ shape, order, nodesPerCell }: CellType, nodes: Int32Array): FixedBlock {
  return { shape, order, nodesPerCell, count: nodes.length / nodesPerCell, nodes };
}

/** Such as `tetra10`, `polygon`, `polygon2` (quadratic) or `polyhedron`. */
export function typeName(block: PagedBlock): string {
  if (isFixed(block)) return typeOf(block).name;
  return block.shape === "polygon" && block.order === 2 ? "polygon2" : block.shape;
}

export function dimensionOf({ shape }: Pick<Block, "shape">): Dimension {
  if (shape === "polygon") return 2;
  return shape === "polyhedron" ? 3 : REFERENCE_CELLS[shape].dimension;
}

/** The highest dimension of the mesh's cells; 0 without any. */
export function topDimension(mesh: PagedMesh): Dimension {
  return Math.max(0, ...mesh.blocks.map(dimensionOf)) as Dimension;
}

export function nodeCount(mesh: PagedMesh): number {
  return mesh.coordinates.length / 3;
}

export function cellCount(mesh: Pick<PagedMesh, "blocks">): number {
  return mesh.blocks.reduce((sum, block) => sum + block.count, 0);
}

/** The index of each block's first cell, then the count of all cells. */
export function blockStarts(mesh: { blocks: { count: number }[] }): number[] {
  const starts = [0];
  for (const block of mesh.blocks) starts.push(starts[starts.length - 1] + block.count);
  return starts;
}

/** The index of the block that holds a cell, given the `blockStarts`. */
export function blockOf(starts: number[], cell: number): number {
  let block = 0;
  while (cell >= starts[block + 1]) block++;
  return block;
}

/** Where a cell of a block starts in its `nodes`; the next cell's start is its end. Polyhedra repeat nodes. */
export function nodesStart(block: Block, cell: number): number {
  if (isFixed(block)) return cell * block.nodesPerCell;
  if (cell === 0) return 0;
  const end = block.cellEnds[cell - 1];
  if (block.shape === "polygon") return end;
  return end === 0 ? 0 : block.faceEnds[end - 1];
}

/** Splits increasing cell indices among the blocks, as indices within each. */
export function cellsByBlock(mesh: Pick<Mesh, "blocks">, cells: Int32Array): Int32Array[] {
  const starts = blockStarts(mesh);
  return mesh.blocks.map((_, block) => {
    const within = cells.subarray(lowerBound(cells, starts[block]), lowerBound(cells, starts[block + 1]));
    return starts[block] === 0 ? within : within.map((cell) => cell - starts[block]);
  });
}

/** A mask of the nodes that the given cells use; that any cell uses, by default. */
export function nodesOfCells(mesh: Mesh, cells?: Int32Array): Uint8Array {
  const used = new Uint8Array(nodeCount(mesh));
  const chosen = cells && cellsByBlock(mesh, cells);
  mesh.blocks.forEach((block, index) => {
    if (!chosen) mark(used, block.nodes);
    for (const cell of chosen?.[index] ?? []) {
      for (let at = nodesStart(block, cell), end = nodesStart(block, cell + 1); at < end; at++)
        used[block.nodes[at]] = 1;
    }
  });
  return used;
}

/** A mask of the cells whose corners are all in a mask of nodes. */
export function cellsOnNodes(mesh: Mesh, nodes: Uint8Array): Uint8Array {
  const mask = new Uint8Array(cellCount(mesh));
  const starts = blockStarts(mesh);
  mesh.blocks.forEach((block, index) => {
    const corners = isFixed(block) ? typeOf(block).cornerCount : 0;
    for (let cell = 0; cell < block.count; cell++) {
      let at = nodesStart(block, cell);
      const end = corners ? at + corners : nodesStart(block, cell + 1);
      while (at < end && nodes[block.nodes[at]]) at++;
      mask[starts[index] + cell] = Number(at === end);
    }
  });
  return mask;
}

/** Returns a function that tells whether two cells have a node in common. */
export function nodeSharing({ blocks }: Pick<Mesh, "blocks">): (cell: number, other: number) => boolean {
  const starts = blockStarts({ blocks });
  return (cell, other) => {
    const a = blockOf(starts, cell);
    const b = blockOf(starts, other);
    const own = blocks[a].nodes;
    const theirs = blocks[b].nodes;
    const from = nodesStart(blocks[b], other - starts[b]);
    const to = nodesStart(blocks[b], other - starts[b] + 1);
    for (
      let at = nodesStart(blocks[a], cell - starts[a]), end = nodesStart(blocks[a], cell - starts[a] + 1);
      at < end;
      at++
    )
      for (let place = from; place < to; place++) if (own[at] === theirs[place]) return true;
    return false;
  };
}

/** The number by which the user's file knows a node or a cell. */
export function labelOf(labels: Labels | undefined, index: number): number {
  return labels?.numbers?.[index] ?? index + 1;
}

/** The lowest and the highest x, then y, then z, then 1 if some point has no place. */
function measureBounds(points: Paged<Float64Array>): Float64Array {
  const extremes = emptyRanges(3);
  let holes = 0;
  for (const [from, to] of spans(points.length, 3 * PAGE_LENGTH))
    if (widen(extremes, points.subarray(from, to))) holes = 1;
  return Float64Array.of(...extremes, holes);
}

const knownBounds = new WeakMap<Paged<Float64Array>, Float64Array>();

/** The lowest and the highest x, y and z of some points, which must not change afterwards. NaN is passed over. */
export function boundsOf(points: Paged<Float64Array>): [number[], number[]] {
  const bounds = knownBounds.get(points) ?? measureBounds(points);
  knownBounds.set(points, bounds);
  return [
    [bounds[0], bounds[2], bounds[4]],
    [bounds[1], bounds[3], bounds[5]],
  ];
}

/** Whether every coordinate is a number of at most that size. That pass renews what `boundsOf` knows. */
export function liesWithin(points: Paged<Float64Array>, size: number): boolean {
  const survey = measureBounds(points);
  knownBounds.set(points, survey);
  return survey[6] === 0 && [0, 1, 2].every((axis) => survey[2 * axis] >= -size && survey[2 * axis + 1] <= size);
}

/** The length of a box's diagonal; 0 for the box of no point. */
export function diagonalOf([low, high]: [number[], number[]]): number {
  return Math.hypot(...low.map((start, axis) => Math.max(0, high[axis] - start)));
}

/** A mesh is flat along an axis if its extent there is at most this share of its diagonal. */
const FLAT = 1e-10;

/** Whether all the nodes have one z. */
export function isPlane(mesh: Mesh): boolean {
  const bounds = boundsOf(mesh.coordinates);
  return bounds[1][2] - bounds[0][2] <= FLAT * diagonalOf(bounds);
}

export function outlineOf(mesh: PagedMesh): Outline {
  return {
    nodes: nodeCount(mesh),
    spaceDimension: mesh.spaceDimension,
    bounds: nodeCount(mesh) ? boundsOf(mesh.coordinates) : undefined,
    cells: Object.fromEntries(mesh.blocks.map((block) => [typeName(block), block.count])),
    groups: mesh.groups.map(({ name, on, members }) => ({ name, on, size: members.length })),
    unit: mesh.unit,
  };
}

/** A part whose mesh is already in memory. */
export function partOf(name: string, mesh: Mesh, fields: Field[] = []): Part {
  return { name, fields, mesh: async () => mesh };
}

/** One list after another. With `targets`, the lists hold positions in those, which are joined too. */
function joined(lists: Int32Array[], targets?: Int32Array[]): Int32Array {
  const all = sharedInt32(lists.reduce((sum, list) => sum + list.length, 0));
  let [at, shift] = [0, 0];
  for (const [index, list] of lists.entries()) {
    for (let i = 0; i < list.length; i++) all[at++] = list[i] + shift;
    shift += targets?.[index].length ?? 0;
  }
  return all;
}

/** Blocks of one type, on the same nodes, as one. */
export function joinBlocks(blocks: Block[]): Block {
  const [first] = blocks;
  if (blocks.length === 1) return first;
  const all = (key: "nodes" | "cellEnds" | "faceEnds") => blocks.map((block) => (block as PolyhedronBlock)[key]);
  const common = { count: blocks.reduce((sum, block) => sum + block.count, 0), nodes: joined(all("nodes")) };
  if (first.shape === "polygon") return { ...first, ...common, cellEnds: joined(all("cellEnds"), all("nodes")) };
  if (first.shape !== "polyhedron") return { ...first, ...common };
  const faceEnds = joined(all("faceEnds"), all("nodes"));
  return { ...first, ...common, faceEnds, cellEnds: joined(all("cellEnds"), all("faceEnds")) };
}
