import { cellType } from "../../src/cells/types.ts";
import type { ShownMesh } from "../../src/formats/annex/mesh-annex.ts";
import { elementOfType, type GmshElement } from "../../src/formats/msh/elements.ts";
import { impliedSpaceDimension } from "../../src/formats/shown/space.ts";
import { indexRange } from "../../src/model/arrays.ts";
import { groupSets } from "../../src/model/group-sets.ts";
import { blockStarts, cellCount, nodeCount, typeOf } from "../../src/model/mesh.ts";
import type { FixedBlock, Group, Mesh } from "../../src/model/types.ts";
import { lowestOf, type Numbering, numberingOf, ranksOf } from "./numbering.ts";
import { type Physical, physicalsOf } from "./physicals.ts";

/** An elementary entity: the cells of one dimension that are in the same groups. */
export interface Entity {
  dimension: number;
  tag: number;
  /** The tags of its physical groups. */
  physicals: number[];
}

/** The cells of one type in one entity. */
export interface Run {
  entity: Entity;
  element: GmshElement;
  count: number;
  /** Those of the whole block. */
  nodes: Int32Array;
  /** Indices within the block; absent for all. */
  cells?: Int32Array;
  /** The numbers of the block's cells; where absent, they follow on from `firstNumber`. */
  numbers?: Int32Array;
  firstNumber: number;
}

/** A mesh as Gmsh organises it. */
export interface Layout {
  mesh: Mesh;
  nodeNumbering: Numbering;
  cellNumbering: Numbering;
  /** One for each group of the mesh. */
  physicals: Physical[];
  entities: Entity[];
  runs: Run[];
  /** How many point cells stand for the nodes of groups. They are numbered after the mesh's cells. */
  addedPoints: number;
}

/** The items of each set that has some, in increasing order. */
function itemsBySet(setOf: Int32Array, setCount: number): [set: number, items: Int32Array][] {
  const next = new Int32Array(setCount + 1);
  for (let item = 0; item < setOf.length; item++) next[setOf[item] + 1]++;
  for (let set = 0; set < setCount; set++) next[set + 1] += next[set];
  const items = new Int32Array(setOf.length);
  const lists = Array.from({ length: setCount }, (_, set) => items.subarray(next[set], next[set + 1]));
  for (let item = 0; item < setOf.length; item++) items[next[setOf[item]]++] = item;
  return [...lists.entries()].filter(([, list]) => list.length);
}

export function elementOf(block: FixedBlock): GmshElement {
  return elementOfType(typeOf(block)) as GmshElement;
}

/** For a mesh whose cell types Gmsh has. */
export function layoutOf(mesh: Mesh): Layout {
  const physicals = physicalsOf(mesh);
  const memberships = mesh.groups.reduce((sum, group) => sum + group.members.length, 0);
  const cellNumbering = numberingOf(mesh.cellLabels, cellCount(mesh), memberships);
  const byDimension: Entity[][] = [[], [], [], []];
  const addEntity = (dimension: number, groups: Physical[]): Entity => {
    const entity = {
      dimension,
      tag: byDimension[dimension].length + 1,
      physicals: groups.map(({ tags }) => tags[dimension]),
    };
    byDimension[dimension].push(entity);
    return entity;
  };
  const setsOn = (on: Group["on"]) => {
    const groups = mesh.groups.filter((group) => group.on === on);
    if (groups.length === 0) return undefined;
    const own = physicals.filter((_, index) => mesh.groups[index].on === on);
    const { sets, setOf } = groupSets(mesh, on, groups);
    return { setOf, sets: sets.map((set) => ({ ...set, groups: set.groups.map((group) => own[group]) })) };
  };

  const ofCells = setsOn("cells");
  const entities = ofCells?.sets.map(({ dimension, groups }) => addEntity(dimension, groups)) ?? [];
  const starts = blockStarts(mesh);
  const runs = (mesh.blocks as FixedBlock[]).flatMap((block, index): Run[] => {
    const [start, end] = starts.slice(index);
    const element = elementOf(block);
    const common = {
      element,
      nodes: block.nodes,
      numbers: cellNumbering.numbers?.subarray(start, end),
      firstNumber: start + 1,
    };
    const { dimension } = element.type;
    if (!ofCells)
      return [{ ...common, entity: byDimension[dimension][0] ?? addEntity(dimension, []), count: block.count }];
    return itemsBySet(ofCells.setOf.subarray(start, end), entities.length).map(([set, cells]) => {
      return { ...common, entity: entities[set], count: cells.length, cells };
    });
  });

  const ofNodes = setsOn("nodes");
  let addedPoints = 0;
  for (const [set, nodes] of ofNodes ? itemsBySet(ofNodes.setOf, ofNodes.sets.length) : []) {
    const groups = ofNodes?.sets[set].groups ?? [];
    if (groups.length === 0) continue;
    const [element, firstNumber] = [
      elementOfType(cellType("point")) as GmshElement,
      cellNumbering.highest + addedPoints + 1,
    ];
    runs.push({ entity: addEntity(0, groups), element, count: nodes.length, nodes, firstNumber });
    addedPoints += nodes.length;
  }
  if (runs.length === 0) addEntity(3, []);
  const nodeNumbering = numberingOf(mesh.nodeLabels, nodeCount(mesh));
  return { mesh, nodeNumbering, cellNumbering, physicals, entities: byDimension.flat(), runs, addedPoints };
}

/** Reading puts nodes, cells and blocks in the order of their numbers. */
export function shownMeshOf({ mesh, nodeNumbering, cellNumbering, physicals, addedPoints }: Layout): ShownMesh {
  const starts = blockStarts(mesh);
  const lowest = mesh.blocks.map((_, block) => lowestOf(cellNumbering, starts[block], starts[block + 1]));
  return {
    spaceDimension: impliedSpaceDimension(mesh),
    blocks: [...indexRange(lowest.length)].sort((a, b) => lowest[a] - lowest[b]).map((block) => mesh.blocks[block]),
    numbered: { nodes: Boolean(nodeNumbering.numbers), cells: Boolean(cellNumbering.numbers) },
    nodeOrder: ranksOf(nodeNumbering.numbers),
    cellOrders: mesh.blocks.map((_, block) =>
      ranksOf(cellNumbering.numbers?.subarray(starts[block], starts[block + 1])),
    ),
    addedPoints,
    groups: physicals.map((physical) => ({ ...physical, on: "cells" })),
  };
}
