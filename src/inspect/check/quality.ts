import { REFERENCE_CELLS, type Shape } from "../../cells/shapes.ts";
import { blockStarts, dimensionOf, isFixed, typeName } from "../../model/mesh.ts";
import type { FixedBlock } from "../../model/types.ts";
import { neighboursOf } from "../cells.ts";
import { type Fault, faultOf, type Survey } from "./survey.ts";

/** A quality below this is that of a triangle with an angle of 2.5°. */
const SKEWED = 0.05;
/** The ratio of edges at which Code_Aster's VERI_MAIL calls a cell flattened. */
const THIN = 1000;
/** The scaled Jacobian of a cell whose edges are all equal, where that is not 1. */
const REGULAR: Partial<Record<Shape, number>> = {
  triangle: Math.sqrt(3) / 2,
  wedge: Math.sqrt(3) / 2,
  tetrahedron: Math.SQRT1_2,
  pyramid: Math.SQRT1_2,
};

/** How well shaped the cells of one type are, but for the broken ones. */
export interface Quality {
  type: string;
  /** Of the scaled Jacobian at each cell's worst corner: 1 for a regular cell, 0 for a flat one. */
  worst: number;
  mean: number;
  /** The largest ratio of the longest edge of a cell to its shortest. */
  edgeRatio: number;
}

/** Each corner, followed by its neighbours. A pyramid's apex, which has four, is left out. */
function cornerFrames(shape: Shape): number[][] {
  const { corners, dimension } = REFERENCE_CELLS[shape];
  return corners
    .map((_, corner) => [corner, ...neighboursOf(shape, corner)])
    .filter((frame) => frame.length === dimension + 1);
}

/** Gives the quality and the edge ratio of each cell of a block to `receive`. */
function rate(
  coordinates: Float64Array,
  block: FixedBlock,
  receive: (cell: number, quality: number, edgeRatio: number) => void,
): void {
  const frames = cornerFrames(block.shape);
  const regular = REGULAR[block.shape] ?? 1;
  const e = new Float64Array(9);
  for (let cell = 0, start = 0; cell < block.count; cell++, start += block.nodesPerCell) {
    let worst = 1;
    let shortest = Infinity;
    let longest = 0;
    for (const frame of frames) {
      const from = 3 * block.nodes[start + frame[0]];
      let lengths = 1;
      for (let edge = 1; edge < frame.length; edge++) {
        const to = 3 * block.nodes[start + frame[edge]];
        let squared = 0;
        for (let axis = 0; axis < 3; axis++) {
          const along = coordinates[to + axis] - coordinates[from + axis];
          e[3 * edge - 3 + axis] = along;
          squared += along * along;
        }
        lengths *= squared;
        shortest = Math.min(shortest, squared);
        if (squared > longest) longest = squared;
      }
      const x = e[1] * e[5] - e[2] * e[4];
      const y = e[2] * e[3] - e[0] * e[5];
      const z = e[0] * e[4] - e[1] * e[3];
      const spanned = frame.length === 3 ? x * x + y * y + z * z : (x * e[6] + y * e[7] + z * e[8]) ** 2;
      worst = Math.min(worst, lengths ? Math.sqrt(spanned / lengths) / regular : 0);
    }
    receive(cell, worst, shortest ? Math.sqrt(longest / shortest) : 1);
  }
}

/** Rates the highest cells of a surface or solid mesh, by their corners. */
export function rateQuality({ mesh, dimension, forms }: Survey): { quality: Quality[]; faults: Fault[] } {
  const { senses, flaws } = forms();
  const starts = blockStarts(mesh);
  const skewed: number[] = [];
  const thin: number[] = [];
  const quality = mesh.blocks.flatMap((block, index) => {
    if (!isFixed(block) || dimension < 2 || dimensionOf(block) < dimension) return [];
    const figures = { type: typeName(block), worst: 1, mean: 0, edgeRatio: 1 };
    let count = 0;
    rate(mesh.coordinates, block, (within, rating, edgeRatio) => {
      const cell = starts[index] + within;
      if (flaws[cell] || !senses[cell]) return;
      figures.worst = Math.min(figures.worst, rating);
      figures.mean += (rating - figures.mean) / ++count;
      figures.edgeRatio = Math.max(figures.edgeRatio, edgeRatio);
      if (edgeRatio > THIN) thin.push(cell);
      else if (rating < SKEWED) skewed.push(cell);
    });
    return count ? [figures] : [];
  });
  return { quality, faults: [faultOf("skewed-cells", "cells", skewed), faultOf("thin-cells", "cells", thin)] };
}
