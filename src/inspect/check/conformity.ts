// Cells that touch without sharing a whole facet. Both sides then look like boundary, with edges that overlap.
import { type Check, faultOf, type Survey } from "./survey.ts";

/** Two edges are in line when the sine of their angle is below this. */
const IN_LINE = 1e-5;

/** The corners of each boundary facet of a sound cell, and the nodes that such facets' edges link each node to. */
function boundaryOf(survey: Survey) {
  const facets = survey.facets();
  const { senses, flaws } = survey.forms();
  const links = new Map<number, number[]>();
  const link = (from: number, to: number): void => {
    const known = links.get(from);
    if (!known) links.set(from, [to]);
    else if (!known.includes(to)) known.push(to);
  };
  const quadrangles: { cell: number; corners: number[] }[] = [];
  const corners: number[] = [];
  for (const facet of facets.boundary()) {
    const cell = facets.cells[facet];
    if (flaws[cell] || !senses[cell]) continue;
    const size = facets.corners(facet, corners);
    for (let at = 0; at < size; at++) {
      link(corners[at], corners[(at + 1) % size]);
      link(corners[(at + 1) % size], corners[at]);
    }
    if (size === 4) quadrangles.push({ cell, corners: corners.slice(0, size) });
  }
  return { links, quadrangles };
}

/** Whether `node` lies on the edge from `start` to `end`, and at neither of them. */
function liesWithin(xyz: Float64Array, node: number, start: number, end: number): boolean {
  let edge = 0;
  let part = 0;
  let product = 0;
  for (let axis = 0; axis < 3; axis++) {
    const toEnd = xyz[3 * end + axis] - xyz[3 * start + axis];
    const toNode = xyz[3 * node + axis] - xyz[3 * start + axis];
    edge += toEnd * toEnd;
    part += toNode * toNode;
    product += toEnd * toNode;
  }
  return product > 0 && part < (1 - IN_LINE) * edge && product * product > (1 - IN_LINE ** 2) * edge * part;
}

export const checkConformity: Check = (survey) => {
  if (survey.dimension < 2) return [];
  const { coordinates } = survey.mesh;
  const { links, quadrangles } = boundaryOf(survey);
  const nodeAlong = (start: number, end: number): number => {
    for (const node of links.get(start) ?? []) if (liesWithin(coordinates, node, start, end)) return node;
    return -1;
  };
  // The lips of a crack may overlap from its tip, but only a hanging node's edges do so from both ends.
  const hanging: number[] = [];
  for (const [start, ends] of links) {
    for (const end of ends) {
      const node = nodeAlong(start, end);
      if (node >= 0 && nodeAlong(end, start) >= 0) hanging.push(node);
    }
  }
  const split = quadrangles
    .filter(({ corners: [a, b, c, d] }) => links.get(a)?.includes(c) || links.get(b)?.includes(d))
    .map(({ cell }) => cell);
  return [faultOf("hanging-nodes", "nodes", hanging), faultOf("split-faces", "cells", split)];
};
