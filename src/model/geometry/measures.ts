import { type GaussRule, quadrature } from "../../cells/quadrature.ts";
import { type ShapeTable, tabulate } from "../../cells/shape-functions.ts";
import type { CellType } from "../../cells/types.ts";
import { determinant } from "../../cells/vectors.ts";
import { blockStarts, cellCount, isFixed, nodesStart, typeOf } from "../mesh.ts";
import type { Block, FixedBlock, Mesh, PolygonBlock, PolyhedronBlock } from "../types.ts";

/**
 * The Jacobian of a cell at one of the points of a table: its determinant in a solid, which is negative where the
 * cell is inside out, and the ratio of areas or lengths otherwise.
 */
export function jacobianAt(
  coordinates: Float64Array,
  block: FixedBlock,
  dimension: number,
  cell: number,
  { gradients }: ShapeTable,
  point: number,
): number {
  const { nodes, nodesPerCell } = block;
  const origin = 3 * nodes[cell * nodesPerCell];
  // biome-ignore format: a matrix
  let ax = 0, ay = 0, az = 0,
      bx = 0, by = 0, bz = 0,
      cx = 0, cy = 0, cz = 0;
  for (let node = 1; node < nodesPerCell; node++) {
    const at = 3 * nodes[cell * nodesPerCell + node];
    const x = coordinates[at] - coordinates[origin];
    const y = coordinates[at + 1] - coordinates[origin + 1];
    const z = coordinates[at + 2] - coordinates[origin + 2];
    const slope = 3 * (point * nodesPerCell + node);
    ax += x * gradients[slope];
    ay += y * gradients[slope];
    az += z * gradients[slope];
    bx += x * gradients[slope + 1];
    by += y * gradients[slope + 1];
    bz += z * gradients[slope + 1];
    cx += x * gradients[slope + 2];
    cy += y * gradients[slope + 2];
    cz += z * gradients[slope + 2];
  }
  if (dimension < 2) return dimension === 0 ? 1 : Math.sqrt(ax * ax + ay * ay + az * az);
  const nx = ay * bz - az * by;
  const ny = az * bx - ax * bz;
  const nz = ax * by - ay * bx;
  return dimension === 2 ? Math.sqrt(nx * nx + ny * ny + nz * nz) : nx * cx + ny * cy + nz * cz;
}

/** A rule that integrates a polynomial of that degree times the Jacobian of a cell, exactly in solids. */
export function ruleForCells(type: CellType, degree: number): GaussRule {
  const simplex = type.cornerCount === type.dimension + 1;
  return quadrature(type.shape, degree + type.dimension * (simplex ? type.order - 1 : type.order) - (simplex ? 0 : 1));
}

/** Writes the vector area of the loop `nodes[start…end]`, then the mean of its nodes, to six numbers. */
export function loopArea(
  coordinates: Float64Array,
  nodes: Int32Array,
  start: number,
  end: number,
  out: Float64Array,
): void {
  out.fill(0);
  const origin = 3 * nodes[start];
  for (let at = start; at < end; at++) {
    const a = 3 * nodes[at];
    const b = 3 * nodes[at + 1 < end ? at + 1 : start];
    for (let i = 0, j = 1, k = 2; i < 3; i++, j = k, k = i - 1) {
      const aj = coordinates[a + j] - coordinates[origin + j];
      const ak = coordinates[a + k] - coordinates[origin + k];
      out[i] +=
        (aj * (coordinates[b + k] - coordinates[origin + k]) - ak * (coordinates[b + j] - coordinates[origin + j])) / 2;
      out[3 + i] += coordinates[a + i] / (end - start);
    }
  }
}

/** Which of a polygon's nodes comes at a place along its outline. */
export function outlinePlace(place: number, size: number, order: number): number {
  return order === 1 ? place : (place >> 1) + (place & 1) * (size >> 1);
}

/** The nodes of a polygon in the order of its outline, mid-side ones included. */
export function polygonOutline(block: PolygonBlock, cell: number): Int32Array {
  const nodes = block.nodes.subarray(nodesStart(block, cell), block.cellEnds[cell]);
  if (block.order === 1) return nodes;
  return nodes.map((_, place) => nodes[outlinePlace(place, nodes.length, block.order)]);
}

const loop = new Float64Array(6);

function polygonArea(coordinates: Float64Array, block: PolygonBlock, cell: number): number {
  const outline = polygonOutline(block, cell);
  loopArea(coordinates, outline, 0, outline.length, loop);
  return Math.hypot(loop[0], loop[1], loop[2]);
}

/** Each face is a fan of triangles around the mean of its nodes. */
function polyhedronVolume(coordinates: Float64Array, block: PolyhedronBlock, cell: number): number {
  const origin = 3 * block.nodes[nodesStart(block, cell)];
  let volume = 0;
  for (let face = cell ? block.cellEnds[cell - 1] : 0; face < block.cellEnds[cell]; face++) {
    loopArea(coordinates, block.nodes, face ? block.faceEnds[face - 1] : 0, block.faceEnds[face], loop);
    for (let axis = 0; axis < 3; axis++) volume += (loop[axis] * (loop[3 + axis] - coordinates[origin + axis])) / 3;
  }
  return volume;
}

/** The length, area or volume of each cell of a block; negative for a solid that is inside out, 1 for a point. */
export function blockMeasures(coordinates: Float64Array, block: Block): Float64Array {
  const measures = new Float64Array(block.count);
  if (!isFixed(block)) {
    return measures.map((_, cell) =>
      block.shape === "polygon" ? polygonArea(coordinates, block, cell) : polyhedronVolume(coordinates, block, cell),
    );
  }
  const type = typeOf(block);
  if (type.name === "tetra4") {
    const { nodes } = block;
    for (let cell = 0, at = 0; cell < measures.length; cell++, at += 4)
      measures[cell] =
        determinant(coordinates, 3 * nodes[at], 3 * nodes[at + 1], 3 * nodes[at + 2], 3 * nodes[at + 3]) / 6;
    return measures;
  }
  const simplex = type.nodesPerCell === type.dimension + 1;
  const { points, weights } = ruleForCells(type, 0);
  const table = tabulate(type, points);
  const factors = simplex ? [weights.reduce((sum, weight) => sum + weight)] : [...weights];
  for (let cell = 0; cell < block.count; cell++) {
    for (let point = 0; point < factors.length; point++) {
      measures[cell] += factors[point] * jacobianAt(coordinates, block, type.dimension, cell, table, point);
    }
  }
  return measures;
}

/** `blockMeasures` over the whole mesh. */
export function cellMeasures(mesh: Mesh): Float64Array {
  const measures = new Float64Array(cellCount(mesh));
  const starts = blockStarts(mesh);
  for (const [index, block] of mesh.blocks.entries())
    measures.set(blockMeasures(mesh.coordinates, block), starts[index]);
  return measures;
}

/** What a point of a table weighs in an integral, beside its rule's weight: |J|, times the radius where that counts. */
export function densityAt(
  { coordinates, axisymmetric }: Mesh,
  block: FixedBlock,
  dimension: number,
  cell: number,
  table: ShapeTable,
  point: number,
): number {
  const { nodes, nodesPerCell } = block;
  let radius = axisymmetric ? 0 : 1;
  for (let node = 0; axisymmetric && node < nodesPerCell; node++)
    radius += table.values[point * nodesPerCell + node] * coordinates[3 * nodes[cell * nodesPerCell + node]];
  return radius * Math.abs(jacobianAt(coordinates, block, dimension, cell, table, point));
}

/** `ruleForCells`, for a polynomial times `densityAt`. */
export function ruleForDensity({ axisymmetric }: Mesh, type: CellType, degree: number): GaussRule {
  return ruleForCells(type, degree + (axisymmetric ? type.order : 0));
}
