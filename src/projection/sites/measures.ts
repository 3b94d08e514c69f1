import { indexRange, sharedFloat64, withRoom } from "../../base/arrays.ts";
import { linearType, tabulate } from "../../cells/shape-functions.ts";
import type { CellType } from "../../cells/types.ts";
import { blockMeasures, densityAt, ruleForDensity } from "../../model/geometry/measures.ts";
import { Fan } from "../../model/geometry/simplices.ts";
import { cellCount, cellsByBlock, dimensionOf, isFixed, nodesStart, typeOf } from "../../model/mesh.ts";
import type { Block, FixedBlock, GaussRule, Mesh, PolygonBlock, PolyhedronBlock } from "../../model/types.ts";
import { allFinite } from "../../wasm/extremes.ts";
import { servingCells } from "./serving-cells.ts";
import { firstRows, rowsPerMember, type Sites } from "./sites.ts";

/** Gives the integral over a cell of each of its functions, in an array that the next call reuses. */
type Integrator = (cell: number) => Float64Array;

/** With `functions`, the integrals of that type's shape functions; without, each point's weight in the rule. */
function fixedIntegrator(mesh: Mesh, block: FixedBlock, rule: GaussRule, functions?: CellType): Integrator {
  const type = typeOf(block);
  const table = tabulate(type, rule.points);
  const values = functions && tabulate(functions, rule.points).values;
  const size = functions?.nodesPerCell ?? rule.weights.length;
  const integrals = new Float64Array(size);
  const uniform = type.nodesPerCell === type.dimension + 1 && !mesh.axisymmetric;
  return (cell) => {
    integrals.fill(0);
    for (let point = 0, density = 0; point < rule.weights.length; point++) {
      if (point === 0 || !uniform) density = densityAt(mesh, block, type.dimension, cell, table, point);
      const weight = rule.weights[point] * density;
      if (!values) integrals[point] = weight;
      else for (let node = 0; node < size; node++) integrals[node] += weight * values[point * size + node];
    }
    return integrals;
  };
}

/** The mean x of a triangle of a fan. */
export function fanRadius({ vertices, simplices }: Fan, triangle: number): number {
  const at = 3 * triangle;
  return (vertices[3 * simplices[at]] + vertices[3 * simplices[at + 1]] + vertices[3 * simplices[at + 2]]) / 3;
}

function fanIntegrator(mesh: Mesh, block: PolygonBlock | PolyhedronBlock): Integrator {
  const { coordinates, axisymmetric } = mesh;
  const fan = new Fan();
  const corners = dimensionOf(block) + 1;
  const whole = blockMeasures(coordinates, block);
  let integrals: Float64Array = new Float64Array(64);
  return (cell) => {
    fan.load(coordinates, block, cell);
    integrals = withRoom(integrals, fan.nodeCount).fill(0);
    const nodes = fan.simplices.subarray(0, corners * fan.count);
    const sizes = fan.signedMeasures(corners);
    for (let at = 0; at < nodes.length; at++) {
      const simplex = Math.floor(at / corners);
      // On a triangle, ∫ λᵢ·r = area · (rᵢ + 3 r̄) / 12.
      const radius = axisymmetric ? (fan.vertices[3 * nodes[at]] + 3 * fanRadius(fan, simplex)) / 4 : 1;
      fan.spread(nodes[at], (radius * Math.sign(whole[cell]) * sizes[simplex]) / corners, integrals, 0);
    }
    return integrals.subarray(0, fan.nodeCount);
  };
}

function shapeIntegrator(mesh: Mesh, block: Block, cornersOnly: boolean): Integrator {
  if (!isFixed(block)) return fanIntegrator(mesh, block);
  const type = typeOf(block);
  return fixedIntegrator(mesh, block, ruleForDensity(mesh, type, type.order), cornersOnly ? linearType(type) : type);
}

/** The measure of each cell of a block, or in an axisymmetric mesh the integral of the radius over it. */
export function cellWeights(mesh: Mesh, block: Block): Float64Array {
  if (!mesh.axisymmetric) return blockMeasures(mesh.coordinates, block);
  const integrate = shapeIntegrator(mesh, block, true);
  return new Float64Array(block.count).map((_, cell) => integrate(cell).reduce((sum, share) => sum + share));
}

function nodalWeights(sites: Sites, weights: Float64Array, even: boolean): void {
  const { mesh } = sites;
  const rowOf = firstRows(sites);
  const cells = servingCells(sites);
  const chosen = cells && cellsByBlock(sites.mesh, cells);
  mesh.blocks.forEach((block, index) => {
    if (chosen?.[index].length === 0) return;
    const [full, linear] = [false, true].map((cornersOnly) => shapeIntegrator(mesh, block, cornersOnly));
    for (const cell of chosen?.[index] ?? indexRange(block.count)) {
      const first = nodesStart(block, cell);
      let complete = true;
      for (let at = first, end = nodesStart(block, cell + 1); at < end; at++) complete &&= rowOf[block.nodes[at]] >= 0;
      const integrals = evened((complete ? full : linear)(cell), even);
      for (let node = 0; node < integrals.length; node++) weights[rowOf[block.nodes[first + node]]] += integrals[node];
    }
  });
}

function evened(integrals: Float64Array, even: boolean): Float64Array {
  if (!even) return integrals;
  let sum = 0;
  for (let at = 0; at < integrals.length; at++) sum += integrals[at];
  return integrals.fill(sum / integrals.length);
}

function weightsOf(sites: Sites, even: boolean): Float64Array {
  const weights = new Float64Array(sites.count);
  const { mesh } = sites;
  if (sites.location === "nodes") nodalWeights(sites, weights, even);
  sites.layouts.forEach((layout, index) => {
    if (layout.block === undefined) return;
    const block = mesh.blocks[layout.block];
    const members = layout.members ?? indexRange(block.count);
    if (sites.location === "cells") {
      const measures = cellWeights(mesh, block);
      for (let at = 0; at < members.length; at++) weights[sites.starts[index] + at] = Math.abs(measures[members[at]]);
      return;
    }
    const integrate =
      layout.rule && isFixed(block) ? fixedIntegrator(mesh, block, layout.rule) : shapeIntegrator(mesh, block, false);
    const [size, subPoints] = [rowsPerMember(sites, layout), layout.subPoints ?? 1];
    members.forEach((cell, member) => {
      const integrals = evened(integrate(cell), even);
      const first = sites.starts[index] + member * size;
      for (let row = 0; row < size; row++) weights[first + row] = integrals[Math.floor(row / subPoints)] / subPoints;
    });
  });
  // A cell whose coordinates are no numbers has no measure.
  return allFinite(weights) ? weights : weights.map((weight) => (Number.isFinite(weight) ? weight : 0));
}

/** What each site's value weighs in the field's integral. Those of quadratic corners, for one, are negative. */
export function integralWeights(sites: Sites): Float64Array {
  return weightsOf(sites, false);
}

/** Each site's share of the length, area or volume: a cell gives the same to all of its own. Bare points have none. */
export function lumpedMeasures(sites: Sites): Float64Array {
  return weightsOf(sites, true);
}

/** x, y and z of the centroid of each cell of a mesh. That of a flat cell is the mean of its nodes. */
export function cellCentroids(mesh: Mesh): Float64Array {
  const { coordinates, blocks } = mesh;
  const centroids = sharedFloat64(3 * cellCount({ blocks }));
  let to = 0;
  for (const block of blocks) {
    const simplex = !mesh.axisymmetric && isFixed(block) && block.nodesPerCell === dimensionOf(block) + 1;
    const integrate = simplex ? undefined : shapeIntegrator(mesh, block, false);
    for (let cell = 0; cell < block.count; cell++, to += 3) {
      const first = nodesStart(block, cell);
      const size = nodesStart(block, cell + 1) - first;
      const integrals = integrate?.(cell);
      const measure = integrals?.reduce((sum, integral) => sum + integral) ?? 0;
      for (let axis = 0; axis < 3; axis++) {
        const origin = coordinates[3 * block.nodes[first] + axis];
        let offset = 0;
        for (let node = 1; node < size; node++) {
          const weight = integrals && measure > 0 ? integrals[node] / measure : 1 / size;
          offset += weight * (coordinates[3 * block.nodes[first + node] + axis] - origin);
        }
        centroids[to + axis] = origin + offset;
      }
    }
  }
  return centroids;
}
