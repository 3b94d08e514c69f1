/** The shape of a cell, whatever its order. Polygons and polyhedra have blocks of their own. */
export type Shape =
  "point" | "segment" | "triangle" | "quadrangle" | "tetrahedron" | "pyramid" | "wedge" | "hexahedron";

export type Dimension = 0 | 1 | 2 | 3;

/** The neutral reference cell of a shape. Solids are right-handed: the base's normal points into the cell. */
export interface ReferenceCell {
  /** The stem of its cell types' names. */
  stem: string;
  dimension: Dimension;
  /** Length, area or volume. */
  measure: number;
  corners: number[][];
  /** Pairs of corners, in the order of the mid-side nodes. */
  edges: number[][];
  /** The corners of each face of a solid, edge of a surface or end of a segment, turned outwards. */
  facets: number[][];
  /** For each facet, `[k, a, b, c]`: k + a·r + b·s + c·t is 0 on it and positive inside the cell. */
  bounds: number[][];
}

/** "01 12" gives [[0, 1], [1, 2]]. */
export function digitLists(words: string): number[][] {
  return words.match(/\d+/g)?.map((word) => [...word].map(Number)) ?? [];
}

const R = [0, 1, 0, 0];
const S = [0, 0, 1, 0];
const T = [0, 0, 0, 1];
const NOT_R = [1, -1, 0, 0];
const NOT_S = [1, 0, -1, 0];
const NOT_T = [1, 0, 0, -1];
const NOT_RS = [1, -1, -1, 0];

function cell(
  stem: string,
  dimension: Dimension,
  measure: number,
  corners: string,
  edges: string,
  facets: string,
  bounds: number[][],
): ReferenceCell {
  const lists = { corners: digitLists(corners), edges: digitLists(edges), facets: digitLists(facets) };
  return { stem, dimension, measure, ...lists, bounds };
}

// biome-ignore format: a table
export const REFERENCE_CELLS: Record<Shape, ReferenceCell> = {
  point: cell("point", 0, 1, "000", "", "", []),
  segment: cell("seg", 1, 1, "000 100", "01", "0 1", [R, NOT_R]),
  triangle: cell("tria", 2, 1 / 2, "000 100 010", "01 12 20", "01 12 20", [S, NOT_RS, R]),
  quadrangle: cell("quad", 2, 1, "000 100 110 010", "01 12 23 30", "01 12 23 30", [S, NOT_R, NOT_S, R]),
  tetrahedron: cell("tetra", 3, 1 / 6, "000 100 010 001", "01 12 20 03 13 23", "021 013 123 032",
    [T, S, [1, -1, -1, -1], R]),
  pyramid: cell("pyra", 3, 1 / 3, "000 100 110 010 001", "01 12 23 30 04 14 24 34", "0321 014 124 234 304",
    [T, S, [1, -1, 0, -1], [1, 0, -1, -1], R]),
  wedge: cell("penta", 3, 1 / 2, "000 100 010 001 101 011", "01 12 20 34 45 53 03 14 25", "021 345 0143 1254 2035",
    [T, NOT_T, S, NOT_RS, R]),
  hexahedron: cell("hexa", 3, 1, "000 100 110 010 001 101 111 011", "01 12 23 30 45 56 67 74 04 15 26 37",
    "0473 1265 0154 2376 0321 4567", [R, NOT_R, S, NOT_S, T, NOT_T]),
};

export const SHAPES = Object.keys(REFERENCE_CELLS) as Shape[];

/** The value of one of a reference cell's `bounds` at a point. */
export function boundAt(bound: number[], at: ArrayLike<number>, offset = 0): number {
  return bound[0] + bound[1] * at[offset] + bound[2] * at[offset + 1] + bound[3] * at[offset + 2];
}

/** The mean of some corners of a reference cell; of all by default. */
export function meanOfCorners(shape: Shape, chosen?: number[]): number[] {
  const { corners } = REFERENCE_CELLS[shape];
  const points = chosen?.map((corner) => corners[corner]) ?? corners;
  return [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
}
