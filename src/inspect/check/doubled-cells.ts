import { blockStarts, cellCount, dimensionOf, nodeCount } from "../../model/mesh.ts";
import { CellTable } from "../cell-table.ts";
import { type Check, faultOf } from "./survey.ts";

/** Copies below the third dimension may be meant, if each is in groups of its own. Points are free to repeat. */
export const checkDoubledCells: Check = ({ mesh }) => {
  const starts = blockStarts(mesh);
  const copies: { cell: number; first: number; solid: boolean }[] = [];
  for (const [index, block] of mesh.blocks.entries()) {
    if (block.shape === "point") continue;
    const solid = dimensionOf(block) === 3;
    new CellTable(block, nodeCount(mesh)).firsts.forEach((first, cell) => {
      if (first !== cell) copies.push({ cell: starts[index] + cell, first: starts[index] + first, solid });
    });
  }
  if (copies.length === 0) return [];

  const groupsOf: (number[] | undefined)[] = new Array(cellCount(mesh));
  for (const { cell, first } of copies) [groupsOf[cell], groupsOf[first]] = [[], []];
  for (const [index, { on, members }] of mesh.groups.entries()) {
    if (on === "cells") for (const member of members) groupsOf[member]?.push(index);
  }
  const hasOwnGroup = (cell: number, other: number): boolean =>
    groupsOf[cell]?.some((group) => !groupsOf[other]?.includes(group)) ?? false;
  const doubled: number[] = [];
  const superposed: number[] = [];
  for (const { cell, first, solid } of copies)
    (!solid && hasOwnGroup(cell, first) && hasOwnGroup(first, cell) ? superposed : doubled).push(cell);
  return [faultOf("doubled-cells", "cells", doubled), faultOf("superposed-cells", "cells", superposed)];
};
