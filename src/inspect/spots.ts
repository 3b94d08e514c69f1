import { labelOf } from "../model/mesh.ts";
import type { Mesh } from "../model/types.ts";
import { nodesOfCell } from "./cells.ts";

const MOST_SPOTS = 10;

export type Entity = "nodes" | "cells";

/** A node or a cell, as its file knows it. */
export interface Spot {
  on: Entity;
  number: number;
  name?: string;
  /** x, y and z of the node, or of the mean of the cell's nodes. */
  at: number[];
}

export function spotOf(mesh: Mesh, on: Entity, index: number): Spot {
  const labels = on === "nodes" ? mesh.nodeLabels : mesh.cellLabels;
  const nodes = on === "nodes" ? [index] : [...new Set(nodesOfCell(mesh, index))];
  const at = [0, 1, 2].map(
    (axis) => nodes.reduce((sum, node) => sum + mesh.coordinates[3 * node + axis], 0) / nodes.length,
  );
  return { on, number: labelOf(labels, index), name: labels?.name?.(index) || undefined, at };
}

/** The first few of some nodes or cells. */
export function spotsOf(mesh: Mesh, on: Entity, indices: Int32Array): Spot[] {
  return Array.from(indices.subarray(0, MOST_SPOTS), (index) => spotOf(mesh, on, index));
}
