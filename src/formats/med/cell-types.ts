import { nodesAt } from "../../cells/node-order.ts";
import { digitLists, meanOfCorners, REFERENCE_CELLS, type Shape } from "../../cells/shapes.ts";
import { type CellType, cellTypeNamed } from "../../cells/types.ts";

export interface MedType {
  /** The name of its HDF5 groups, such as `TE4`. */
  code: string;
  /** MED's number for it, GEO. */
  geometry: number;
  /** The name of the neutral type that it is read as. */
  neutral: string;
  /** Its bit in a field's masks of geometries. */
  bit: number;
}

/** In the order in which MED numbers cells. The hexagonal prism, O12, is read as a polyhedron. */
// biome-ignore format: a table
export const MED_TYPES: MedType[] = ([
  ["PO1", 1, "point1"], ["SE2", 102, "seg2"], ["SE3", 103, "seg3"], ["SE4", 104, "seg4"],
  ["TR3", 203, "tria3"], ["QU4", 204, "quad4"], ["TR6", 206, "tria6"], ["TR7", 207, "tria7"],
  ["QU8", 208, "quad8"], ["QU9", 209, "quad9"],
  ["TE4", 304, "tetra4"], ["PY5", 305, "pyra5"], ["PE6", 306, "penta6"], ["HE8", 308, "hexa8"],
  ["T10", 310, "tetra10"], ["O12", 312, "polyhedron"], ["P13", 313, "pyra13"], ["P15", 315, "penta15"],
  ["P18", 318, "penta18"], ["H20", 320, "hexa20"], ["H27", 327, "hexa27"],
  ["POG", 400, "polygon"], ["PO2", 420, "polygon2"], ["POE", 500, "polyhedron"],
] as const).map(([code, geometry, neutral], bit) => ({ code, geometry, neutral, bit }));

export function medTypeCoded(code: string): MedType | undefined {
  return MED_TYPES.find((type) => type.code === code);
}

/** The type under which cells of a neutral type are written. */
export function medTypeFor(neutral: string): MedType | undefined {
  return MED_TYPES.findLast((type) => type.neutral === neutral);
}

/** Undefined for polygons and polyhedra. */
export function fixedTypeOf(type: MedType): CellType | undefined {
  return cellTypeNamed(type.neutral);
}

/** MED's solids are mirror images of the neutral ones: the neutral corner at each of MED's. */
const CORNERS: Partial<Record<Shape, string>> = {
  tetrahedron: "0213",
  pyramid: "03214",
  wedge: "021354",
  hexahedron: "03214765",
};

/** Each further node, as the mean of some of MED's corners. Types with fewer nodes use the start of the list. */
const FURTHER_NODES: Record<Shape, string> = {
  point: "",
  segment: "01",
  triangle: "01 12 20 012",
  quadrangle: "01 12 23 30 0123",
  tetrahedron: "01 12 20 03 13 23",
  pyramid: "01 12 23 30 04 14 24 34",
  wedge: "01 12 20 34 45 53 03 14 25 0143 1254 2035",
  hexahedron: "01 12 23 30 45 56 67 74 04 15 26 37 0123 0154 1265 2376 3047 4567 01234567",
};

/** The neutral index of each node of a cell, in MED's order. */
export function medNodeOrder(type: CellType): Int32Array {
  const { shape } = type;
  const [corners = REFERENCE_CELLS[shape].corners.map((_, corner) => corner)] = digitLists(CORNERS[shape] ?? "");
  const further = digitLists(type.name === "seg4" ? "001 011" : FURTHER_NODES[shape]);
  const means = [...corners.map((_, corner) => [corner]), ...further].slice(0, type.nodesPerCell);
  const pointOf = (between: number[]): number[] =>
    meanOfCorners(
      shape,
      between.map((corner) => corners[corner]),
    );
  return nodesAt(type, means.flatMap(pointOf));
}
