// MED has no lists of members: each node and cell bears one family, which stands for the groups that it is in.
import { familyName, GROUP_NAME_BYTES } from "../../src/formats/med/conventions.ts";
import { distinctNames, fitted } from "../../src/formats/med/names.ts";
import type { Link } from "../../src/io/hdf5/emitter.ts";
import { blockStarts, cellCount, dimensionOf, nodeCount } from "../../src/model/mesh.ts";
import type { Group, Mesh } from "../../src/model/types.ts";
import type { Target } from "./target.ts";

interface Family {
  /** Indices among the groups of its side. */
  groups: number[];
  tags?: Group["tags"];
}

/** The families of the nodes, or of the cells. */
export interface Families {
  /** The family of each item: positive for nodes, negative for cells, 0 for no group. Absent if all are 0. */
  numbers?: Int32Array;
  /** The folder that describes them, if there are any. */
  folder: Link[];
}

const DIMENSIONS = 4;

/**
 * Splits the items into classes, group by group, in time proportional to the members. The classes below `DIMENSIONS`
 * are the given ones; any other is its `parents`, less what is not in its `lastGroups`.
 */
function refine(classes: Int32Array, groups: Group[]): { parents: number[]; lastGroups: number[] } {
  const filled = (): number[] => Array(DIMENSIONS).fill(-1);
  const [parents, lastGroups, latestChildren] = [filled(), filled(), filled()];
  for (const [index, { members }] of groups.entries()) {
    const firstNew = parents.length;
    for (let at = 0; at < members.length; at++) {
      const parent = classes[members[at]];
      if (latestChildren[parent] < firstNew) {
        latestChildren[parent] = parents.push(parent) - 1;
        lastGroups.push(index);
        latestChildren.push(-1);
      }
      classes[members[at]] = latestChildren[parent];
    }
  }
  return { parents, lastGroups };
}

/** Turns `classes` into the numbers of their families, in place. */
function numberFamilies(classes: Int32Array, groups: Group[], sign: number): Family[] {
  const { parents, lastGroups } = refine(classes, groups);
  const numberOf = new Int32Array(parents.length);
  const families: Family[] = [];
  for (let item = 0; item < classes.length; item++) {
    const own = classes[item];
    if (own >= DIMENSIONS && numberOf[own] === 0) {
      const lineage = [];
      for (let at = own; at >= DIMENSIONS; at = parents[at]) lineage.push(lastGroups[at]);
      numberOf[own] = sign * families.push({ groups: lineage.reverse() });
    }
    classes[item] = numberOf[own];
  }
  return families;
}

/** Gmsh takes a family for one entity, so none may span dimensions. */
function startingClasses(mesh: Mesh, on: Group["on"]): Int32Array {
  if (on === "nodes") return new Int32Array(nodeCount(mesh));
  const classes = new Int32Array(cellCount(mesh));
  const starts = blockStarts(mesh);
  for (const [index, block] of mesh.blocks.entries())
    classes.fill(dimensionOf(block), starts[index], starts[index + 1]);
  return classes;
}

export function writeFamilies(target: Target, mesh: Mesh, on: Group["on"]): Families {
  const groups = mesh.groups.filter((group) => group.on === on);
  if (groups.length === 0) return { folder: [] };
  const wanted = groups.map((group) => group.name);
  const names = distinctNames(wanted, GROUP_NAME_BYTES, fitted, "group");
  for (const [index, name] of names.entries()) target.noteName("group", wanted[index], name);
  const slots = names.map((name) => Buffer.concat([Buffer.from(name)], GROUP_NAME_BYTES));

  const sign = on === "nodes" ? 1 : -1;
  const numbers = startingClasses(mesh, on);
  const families = numberFamilies(numbers, groups, sign);
  for (const [index, { members, tags }] of groups.entries()) {
    if (members.length === 0 || Object.keys(tags ?? {}).length) families.push({ groups: [index], tags });
  }
  const what = "families (distinct combinations of groups)";
  target.checkCount(families.length, what);
  const { file } = target;
  const links = families.map((family, index): Link => {
    const NUM = sign * (index + 1);
    const listed = family.groups.map((group) => slots[group]);
    const list = file.group([["NOM", file.datasetOf(GROUP_NAME_BYTES, listed)]], { NBR: listed.length });
    return [familyName(NUM, family.tags), file.group([["GRO", list]], { NUM })];
  });
  return { numbers, folder: target.folder(on === "nodes" ? "NOEUD" : "ELEME", links, what) };
}
