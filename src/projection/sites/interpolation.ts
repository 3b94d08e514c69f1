import type { Context } from "../../base/context.ts";
import type { Heap } from "../../base/heap.ts";
import { linearType } from "../../cells/shape-functions.ts";
import { shapeValues } from "../../cells/shape-values.ts";
import { fansOf, MOST_FANNED } from "../../model/geometry/simplices.ts";
import { blockOf, blockStarts, isFixed, nodesStart, typeOf } from "../../model/mesh.ts";
import type { FixedBlock, Geometry, PolygonBlock, PolyhedronBlock } from "../../model/types.ts";
import type { Kernel } from "../../parallel/kernel.ts";
import { runKernel } from "../../parallel/pool.ts";
import type { Hits } from "../../search/hits.ts";
import { allocateSparse, type Sparse } from "../algebra/sparse.ts";
import { firstRows, type Sites } from "./sites.ts";

/** A weight this near to one means that the point is at that node, which then gives its value to the last bit. */
export const AT_NODE = 1e-13;

interface InterpolationInput {
  geometry: Geometry;
  hits: Hits;
  /** The column of each node, or −1; absent where it is the node's index. For `perCell`, each cell's first column. */
  columnOf?: Int32Array;
  perCell: boolean;
  matrix: Sparse;
}

/** Writes the weights of a row, whose point is in a cell of one block, and tells where their nodes start in a list. */
type Weigher = (row: number, cell: number) => number;

function fixedWeigher(
  { hits: { references }, matrix: { starts, weights } }: InterpolationInput,
  block: FixedBlock,
): Weigher {
  const full = shapeValues(typeOf(block));
  const linear = shapeValues(linearType(typeOf(block)));
  const size = block.nodesPerCell;
  return (row, cell) => {
    if (starts[row + 1] - starts[row] === size) full(references, 3 * row, weights, starts[row]);
    else linear(references, 3 * row, weights, starts[row]);
    return cell * size;
  };
}

/** It lists the nodes in the row's own columns. In a polygon that is too large for a fan, they are just three. */
function fanWeigher({ geometry, hits, matrix }: InterpolationInput, block: PolygonBlock | PolyhedronBlock): Weigher {
  const { starts, columns, weights } = matrix;
  const fanOf = fansOf(geometry.coordinates, block);
  const corners = block.shape === "polygon" ? 3 : 4;
  return (row, cell) => {
    const fan = fanOf(cell);
    const first = corners * (hits.pieces?.[row] ?? 0);
    const start = starts[row];
    const whole = starts[row + 1] - start === fan.nodeCount;
    for (let node = 0; whole && node < fan.nodeCount; node++) columns[start + node] = block.nodes[fan.start + node];
    for (let corner = corners - 1, rest = 1; corner >= 0; corner--) {
      const lambda = corner > 0 ? hits.references[3 * row + corner - 1] : rest;
      const vertex = fan.simplices[first + corner];
      rest -= lambda;
      if (whole) fan.spread(vertex, lambda, weights, start);
      else {
        columns[start + corner] = block.nodes[fan.start + vertex];
        weights[start + corner] = lambda;
      }
    }
    return start;
  };
}

/** `node` is the place of a weight that is one but for rounding. */
export function snapToNode(weights: Float64Array, start: number, end: number, node: number): void {
  for (let at = start; at < end; at++) if (at !== node && Math.abs(weights[at]) > AT_NODE) return;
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
    const nodeLists = geometry.blocks.map((block) => (isFixed(block) ? block.nodes : columns));
    const { cells } = hits;
    return (start, end) => {
      for (let row = start; row < end; row++) {
        const cell = cells[row];
        if (cell < 0) continue;
        const block = blockOf(firstCells, cell);
        const nodes = nodeLists[block];
        const first = starts[row];
        const last = starts[row + 1];
        const shift = weighers[block](row, cell - firstCells[block]) - first;
        for (let at = first; at < last; at++) {
          if (!columnOf) columns[at] = nodes[at + shift];
          else columns[at] = perCell ? columnOf[cell] + at - first : columnOf[nodes[at + shift]];
          if (Math.abs(weights[at] - 1) < AT_NODE) snapToNode(weights, first, last, at);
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
export async function interpolationMatrix(source: Sites, hits: Hits, context: Context, heap?: Heap): Promise<Sparse> {
  if (source.location === "cells") return cellValueMatrix(source, hits);
  const input = withRoomForWeights(source, hits, heap);
  await runKernel(interpolationKernel, input, hits.cells.length, context);
  return input.matrix;
}

/** `interpolationMatrix` over nodes, on this thread alone. */
export function nodalMatrix(source: Sites, hits: Hits): Sparse {
  const input = withRoomForWeights(source, hits);
  interpolationKernel.prepare(input)(0, hits.cells.length);
  return input.matrix;
}

function withRoomForWeights(source: Sites, hits: Hits, heap?: Heap): InterpolationInput {
  const { coordinates, blocks } = source.mesh;
  const perCell = source.location === "cell-nodes";
  const columnOf = perCell || source.layouts[0].members ? firstRows(source) : undefined;
  const starts = blockStarts(source.mesh);
  const corners = blocks.map((block) => (isFixed(block) ? typeOf(block).cornerCount : 0));
  const sizes = blocks.map((block) => (isFixed(block) ? block.nodesPerCell : 0));
  const lengthOf = (row: number): number => {
    const cell = hits.cells[row];
    if (cell < 0) return 0;
    const index = blockOf(starts, cell);
    if (!columnOf && sizes[index] > 0) return sizes[index];
    const first = nodesStart(blocks[index], cell - starts[index]);
    const end = nodesStart(blocks[index], cell - starts[index] + 1);
    if (end - first > MOST_FANNED && blocks[index].shape === "polygon") return 3;
    for (let at = first + corners[index]; columnOf && !perCell && at < end; at++) {
      if (columnOf[blocks[index].nodes[at]] < 0) return corners[index];
    }
    return end - first;
  };
  const matrix = allocateSparse(hits.cells.length, lengthOf, heap);
  return { geometry: { coordinates, blocks }, hits, columnOf, perCell, matrix };
}
