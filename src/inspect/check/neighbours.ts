// How the highest cells meet across the facets that they share.
import { nodesOfCell } from "../cells.ts";
import { MiddleNodes } from "./middle-nodes.ts";
import { type Check, faultOf } from "./survey.ts";

export const checkNeighbours: Check = (survey) => {
  const { mesh, dimension, plane } = survey;
  if (dimension < 2) return [];
  const facets = survey.facets();
  const places = survey.places();
  const { senses } = survey.forms();
  const middles = new MiddleNodes(mesh, facets);
  const mixed: number[] = [];
  const overlapping: number[] = [];
  const opposed: number[] = [];
  const areCopies = (a: number, b: number): boolean => {
    const theirs = nodesOfCell(mesh, b);
    return nodesOfCell(mesh, a).every((node) => theirs.includes(node));
  };
  for (let facet = 0; facet < facets.cells.length; facet++) {
    const twin = facets.isLower(facet) ? -1 : facets.across(facet);
    if (twin < 0) continue;
    const onlyTwo = facets.across(twin) === facet;
    if (onlyTwo && twin < facet) continue;
    const a = facets.cells[facet];
    const b = facets.cells[twin];
    // Middle nodes that are doubled rather than missing are for `checkSeams`.
    if (!middles.cover(facet, twin, places) || !middles.cover(twin, facet, places)) mixed.push(a, b);
    if (!senses[a] || !senses[b] || facets.turnAlike(facet, twin) !== (senses[a] === senses[b])) continue;
    if (areCopies(a, b)) continue;
    // Shells may branch, and then no way of facing suits them all.
    if (dimension === 3 || plane) overlapping.push(a, b);
    else if (onlyTwo) opposed.push(a, b);
  }
  return [
    faultOf("mixed-order", "cells", mixed),
    faultOf("overlapping-cells", "cells", overlapping),
    faultOf("opposed-normals", "cells", opposed),
  ];
};
