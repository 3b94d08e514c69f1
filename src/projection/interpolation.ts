import { linearType, shapeFunctions } from "../cells/shape-functions.ts";
import type { Context } from "../model/context.ts";
import { blockOf, blockStarts, isFixed, nodesStart, typeOf } from "../model/mesh.ts";
import { Fan } from "../model/simplices.ts";
import type { FixedBlock, Geometry, PolygonBlock, PolyhedronBlock } from "../model/types.ts";
import type { Kernel } from "../parallel/kernel.ts";
import { runKernel } from "../parallel/pool.ts";
import type { Hits } from "../search/locate.ts";
import { firstRows, type Sites } from "./sites.ts";
import { allocateSparse, type Sparse } from "./sparse.ts";

/** A weight this near to one means that the point is at that node, which then gives its value to the last bit. */
const AT_NODE = 1e-13;

interface InterpolationInput {
  geometry: Geometry;
  hits: Hits;
  /** The column of each node, or −1; absent where it is the node's index. For `perCell`, each cell's first column. */
  columnOf?: Int32Array;
  perCell: boolean;
  matrix: Sparse;
}

/** Writes the weights of a row, whose point is in a cell of one block. */
type Weigher = (row: number, cell: number) => void;

function fixedWeigher({ hits, matrix }: InterpolationInput, block: FixedBlock): Weigher {
  const type = typeOf(block);
  const full = shapeFunctions(type);
  const linear = shapeFunctions(linearType(type));
  const at = new Float64Array(3);
  const values = new Float64Array(type.nodesPerCell);
  const gradients = new Float64Array(3 * type.nodesPerCell);
  const { starts, weights } = matrix;
  return (row) => {
    const size = starts[row + 1] - starts[row];
    for (let axis = 0; axis < 3; axis++) at[axis] = hits.references[3 * row + axis];
    if (size === type.nodesPerCell) full(at, values, gradients);
    else linear(at, values, gradients);
    for (let node = 0; node < size; node++) weights[starts[row] + node] = values[node];
  };
}

function fanWeigher({ geometry, hits, matrix }: InterpolationInput, block: PolygonBlock | PolyhedronBlock): Weigher {
  const fan = new Fan();
  const corners = block.shape === "polygon" ? 3 : 4;
  return (row, cell) => {
    fan.load(geometry.coordinates, block, cell);
    const first = corners * (hits.pieces?.[row] ?? 0);
    let rest = 1;
    for (let corner = 1; corner < corners; corner++) {
      const share = hits.references[3 * row + corner - 1];
      fan.spread(fan.simplices[first + corner], share, matrix.weights, matrix.starts[row]);
      rest -= share;
    }
    fan.spread(fan.simplices[first], rest, matrix.weights, matrix.starts[row]);
  };
}

function snapToNode(weights: Float64Array, start: number, end: number): void {
  let others = 0;
  let node = start;
  for (let at = start; at < end; at++) {
    if (Math.abs(weights[at] - 1) < AT_NODE) node = at;
    others += Math.abs(weights[at]);
  }
  if (Math.abs(weights[node] - 1) >= AT_NODE || others - 1 > 10 * AT_NODE) return;
  weights.fill(0, start, end);
  weights[node] = 1;
}

export const interpolationKernel: Kernel<InterpolationInput> = {
  name: "interpolation",
  task: "Weighing nodes",
  rangeSize: 16384,
  prepare(input) {
    const { geometry, hits, columnOf, perCell } = input;
    const { starts, columns, weights } = input.matrix;
    const firstCells = blockStarts(geometry);
    const weighers = geometry.blocks.map((block) =>
      isFixed(block) ? fixedWeigher(input, block) : fanWeigher(input, block),
    );
    return (start, end) => {
      for (let row = start; row < end; row++) {
        const cell = hits.cells[row];
        if (cell < 0) continue;
        const index = blockOf(firstCells, cell);
        const block = geometry.blocks[index];
        weighers[index](row, cell - firstCells[index]);
        snapToNode(weights, starts[row], starts[row + 1]);
        const shift =
          (columnOf && perCell ? columnOf[cell] : nodesStart(block, cell - firstCells[index])) - starts[row];
        for (let at = starts[row]; at < starts[row + 1]; at++) {
          if (perCell) columns[at] = at + shift;
          else columns[at] = columnOf ? columnOf[block.nodes[at + shift]] : block.nodes[at + shift];
        }
      }
    };
  },
};

function cellValueMatrix(source: Sites, { cells }: Hits): Sparse {
  const columnOf = firstRows(source);
  const matrix = allocateSparse(cells.length, (row) => Number(cells[row] >= 0));
  for (let row = 0; row < cells.length; row++)
    if (cells[row] >= 0) matrix.columns[matrix.starts[row]] = columnOf[cells[row]];
  matrix.weights.fill(1);
  return matrix;
}

/**
 * The shape functions of the source's cells at located points, as rows over its nodes, cell nodes or cells.
 * A cell whose field is not known at all of its further nodes uses the functions of its corners.
 */
export async function interpolationMatrix(source: Sites, hits: Hits, context: Context): Promise<Sparse> {
  if (source.location === "cells") return cellValueMatrix(source, hits);
  const { coordinates, blocks } = source.mesh;
  const perCell = source.location === "cell-nodes";
  const columnOf = perCell || source.layouts[0].members ? firstRows(source) : undefined;
  const starts = blockStarts(source.mesh);
  const corners = blocks.map((block) => (isFixed(block) ? typeOf(block).cornerCount : 0));
  const matrix = allocateSparse(hits.cells.length, (row) => {
    const cell = hits.cells[row];
    if (cell < 0) return 0;
    const index = blockOf(starts, cell);
    const first = nodesStart(blocks[index], cell - starts[index]);
    const end = nodesStart(blocks[index], cell - starts[index] + 1);
    for (let at = first + corners[index]; columnOf && !perCell && at < end; at++) {
      if (columnOf[blocks[index].nodes[at]] < 0) return corners[index];
    }
    return end - first;
  });
  const input = { geometry: { coordinates, blocks }, hits, columnOf, perCell, matrix };
  await runKernel(interpolationKernel, input, hits.cells.length, context);
  return matrix;
}
