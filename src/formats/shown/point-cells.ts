import { takeRows } from "../../model/arrays.ts";
import { cellsByBlock } from "../../model/mesh.ts";
import type { Mesh } from "../../model/types.ts";

/** The node of each point cell among some cells, in increasing order. */
export function nodesOfPointCells(mesh: Mesh, cells: Int32Array): Int32Array {
  const block = mesh.blocks.findIndex(({ shape }) => shape === "point");
  return block < 0 ? new Int32Array(0) : takeRows(mesh.blocks[block].nodes, 1, cellsByBlock(mesh, cells)[block]).sort();
}
