import type { ShownMesh } from "../../src/formats/annex/mesh-annex.ts";
import { impliedSpaceDimension } from "../../src/formats/shown/space.ts";
import { blockStarts, cellCount, nodeCount } from "../../src/model/mesh.ts";
import type { Mesh } from "../../src/model/types.ts";
import { Entities, type Entity, type Run } from "./entities.ts";
import { lowestOf, type Numbering, numberingOf, ranksOf } from "./numbering.ts";
import { type Physical, physicalsOf } from "./physicals.ts";

/** A mesh as Gmsh organises it. */
export interface Layout {
  mesh: Mesh;
  nodeNumbering: Numbering;
  cellNumbering: Numbering;
  /** One for each group of the mesh. */
  physicals: Physical[];
  entities: Entity[];
  runs: Run[];
  addedPoints: number;
}

/** For a mesh whose cell types Gmsh has. */
export function layoutOf(mesh: Mesh): Layout {
  const physicals = physicalsOf(mesh);
  // Each membership of a group adds at most one element: a point cell, or in version 2.2 a copy.
  const memberships = mesh.groups.reduce((sum, group) => sum + group.members.length, 0);
  const nodeNumbering = numberingOf(mesh.nodeLabels, nodeCount(mesh));
  const cellNumbering = numberingOf(mesh.cellLabels, cellCount(mesh), memberships);
  const { all: entities, runs, addedPoints } = new Entities(mesh, physicals, cellNumbering);
  return { mesh, nodeNumbering, cellNumbering, physicals, entities, runs, addedPoints };
}

/** Reading puts nodes, cells and blocks in the order of their numbers. */
export function shownMeshOf(layout: Layout): ShownMesh {
  const { mesh, nodeNumbering, cellNumbering, physicals, entities, addedPoints } = layout;
  const starts = blockStarts(mesh);
  const ranges = mesh.blocks.map((block, index) => ({ block, start: starts[index], end: starts[index + 1] }));
  const lowest = new Map(ranges.map(({ block, start, end }) => [block, lowestOf(cellNumbering, start, end)]));
  return {
    spaceDimension: impliedSpaceDimension(mesh),
    blocks: mesh.blocks.toSorted((a, b) => (lowest.get(a) ?? 0) - (lowest.get(b) ?? 0)),
    numbered: { nodes: Boolean(nodeNumbering.numbers), cells: Boolean(cellNumbering.numbers) },
    nodeOrder: ranksOf(nodeNumbering.numbers),
    cellOrders: ranges.map(({ start, end }) => ranksOf(cellNumbering.numbers?.subarray(start, end))),
    addedPoints,
    groups: physicals.map((physical) => ({ ...physical, on: "cells" })),
    misleading: entities.some(({ tag }) => tag > 1) && entities.every((entity) => entity.physicals.length === 0),
  };
}
