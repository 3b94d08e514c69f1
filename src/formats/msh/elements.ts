import { inversePermutation, nodesAt } from "../../cells/node-order.ts";
import type { Shape } from "../../cells/shapes.ts";
import { type CellType, cellType } from "../../cells/types.ts";
import { gmshLattice } from "./lattice.ts";

/** A type of cell as Gmsh knows it. There is one object per code. */
export interface GmshElement {
  code: number;
  type: CellType;
  /** The neutral index of each of Gmsh's nodes. */
  neutralNodes: Int32Array;
  /** Gmsh's index of each neutral node. */
  gmshNodes: Int32Array;
}

/** Gmsh's codes from order 1 upwards. Incomplete cells have nodes on their edges only; 0 stands where none differs. */
// biome-ignore format: a table
const CODES: Record<Shape, { complete: number[]; incomplete: number[] }> = {
  point:       { complete: [15], incomplete: [] },
  segment:     { complete: [1, 8, 26, 27, 28, 62, 63, 64, 65, 66], incomplete: [] },
  triangle:    { complete: [2, 9, 21, 23, 25, 42, 43, 44, 45, 46], incomplete: [0, 0, 20, 22, 24, 52, 53, 54, 55, 56] },
  quadrangle:  { complete: [3, 10, 36, 37, 38, 47, 48, 49, 50, 51], incomplete: [0, 16, 39, 40, 41, 57, 58, 59, 60, 61] },
  tetrahedron: { complete: [4, 11, 29, 30, 31, 71, 72, 73, 74, 75], incomplete: [0, 0, 137, 32, 33, 79, 80, 81, 82, 83] },
  pyramid:     { complete: [7, 14, 118, 119, 120, 121, 122, 123, 124], incomplete: [0, 19, 125, 126, 127, 128, 129, 130, 131] },
  wedge:       { complete: [6, 13, 90, 91, 106, 107, 108, 109, 110], incomplete: [0, 18, 111, 112, 113, 114, 115, 116, 117] },
  hexahedron:  { complete: [5, 12, 92, 93, 94, 95, 96, 97, 98], incomplete: [0, 17, 99, 100, 101, 102, 103, 104, 105] },
};

function describe(code: number): GmshElement | undefined {
  for (const [shape, { complete, incomplete }] of Object.entries(CODES) as [Shape, (typeof CODES)[Shape]][]) {
    const order = Math.max(complete.indexOf(code), incomplete.indexOf(code)) + 1;
    if (order === 0) continue;
    const lattice = gmshLattice(shape, order, complete.includes(code));
    const type = cellType(shape, order, lattice.length);
    const points = lattice.flat().map((steps) => steps / order);
    const neutralNodes = nodesAt(type, points);
    return { code, type, neutralNodes, gmshNodes: inversePermutation(neutralNodes) };
  }
  return undefined;
}

const known: (GmshElement | undefined)[] = [];

/** The element of a Gmsh code; undefined for codes that stand for no cell of fixed shape. */
export function elementOfCode(code: number): GmshElement | undefined {
  if (!(code > 0 && code < 256)) return undefined;
  known[code] ??= describe(code);
  return known[code];
}

/** The element of a cell type; undefined where Gmsh has none, as for tria7. */
export function elementOfType(type: CellType): GmshElement | undefined {
  const { complete, incomplete } = CODES[type.shape];
  const element = elementOfCode((type.complete ? complete : incomplete)[type.order - 1]);
  return element?.type === type ? element : undefined;
}

/** Where a point of the neutral reference cell lies on Gmsh's own. */
export function gmshReferencePoint(shape: Shape, r: number, s: number, t: number): number[] {
  if (shape === "segment") return [2 * r - 1, 0, 0];
  if (shape === "quadrangle") return [2 * r - 1, 2 * s - 1, 0];
  if (shape === "pyramid") return [2 * r - 1 + t, 2 * s - 1 + t, t];
  if (shape === "wedge") return [r, s, 2 * t - 1];
  return shape === "hexahedron" ? [2 * r - 1, 2 * s - 1, 2 * t - 1] : [r, s, t];
}
