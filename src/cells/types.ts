import { boundAt, type Dimension, digitLists, meanOfCorners, REFERENCE_CELLS, type Shape } from "./shapes.ts";

/**
 * A shape with a set of nodes. There is one object per type, so types compare with `===`.
 *
 * The neutral node order starts with the corners. Order 2 goes on with the middles of the edges, then of the faces,
 * then the centre, as VTK does. Higher orders go on with their other lattice points, r varying fastest.
 */
export interface CellType {
  /** Such as `tetra10`. Above order 2, a type that has nodes on its edges only ends in `s`. */
  name: string;
  shape: Shape;
  order: number;
  dimension: Dimension;
  nodesPerCell: number;
  cornerCount: number;
  /** Whether it has a node at every lattice point of its order. */
  complete: boolean;
  /** Reference coordinates r, s, t of each node. */
  nodes: Float64Array;
}

export const MAX_ORDER = 20;

/** The nodes that may follow the mid-side ones at order 2, each as the corners whose mean it is. */
const FACE_AND_CENTRE_NODES: Partial<Record<Shape, { words: string; sizes: number[] }>> = {
  triangle: { words: "012", sizes: [7] },
  quadrangle: { words: "0123", sizes: [9] },
  tetrahedron: { words: "012 013 123 023 0123", sizes: [15] },
  pyramid: { words: "0123 014 124 234 304 01234", sizes: [14, 19] },
  wedge: { words: "0143 1254 2035 012 345 012345", sizes: [18, 21] },
  hexahedron: { words: "0473 1265 0154 2376 0321 4567 01234567", sizes: [24, 27] },
};

/** The points of the lattice of that order that are not corners, and how many facets each lies on. */
function latticePoints(shape: Shape, order: number): { at: number[]; facets: number }[] {
  const { dimension, bounds, corners } = REFERENCE_CELLS[shape];
  const points = [];
  for (let index = 0; index < (order + 1) ** dimension; index++) {
    const at = [0, 1, 2].map((axis) => (Math.floor(index / (order + 1) ** axis) % (order + 1)) / order);
    const gaps = bounds.map((bound) => Math.round(boundAt(bound, at) * order));
    if (gaps.some((gap) => gap < 0) || corners.some((corner) => corner.every((x, axis) => x === at[axis]))) continue;
    points.push({ at, facets: gaps.filter((gap) => gap === 0).length });
  }
  return points;
}

function typesOf(shape: Shape, order: number): CellType[] {
  const { stem, dimension, corners, edges } = REFERENCE_CELLS[shape];
  const lattice = latticePoints(shape, order);
  let layouts: number[][][];
  if (order === 2) {
    const { words = "", sizes = [] } = FACE_AND_CENTRE_NODES[shape] ?? {};
    const further = [...edges, ...digitLists(words)].map((between) => meanOfCorners(shape, between));
    layouts = [edges.length, ...sizes.map((size) => size - corners.length)].map((size) => further.slice(0, size));
  } else {
    const onEdges = lattice.filter((point) => point.facets >= dimension - 1);
    layouts = (onEdges.length < lattice.length ? [lattice, onEdges] : [lattice]).map((set) => set.map((p) => p.at));
  }
  return layouts.map((further) => {
    const nodesPerCell = corners.length + further.length;
    const complete = further.length === lattice.length;
    const name = `${stem}${nodesPerCell}${order > 2 && !complete ? "s" : ""}`;
    const nodes = Float64Array.from([...corners, ...further].flat());
    return { name, shape, order, dimension, nodesPerCell, cornerCount: corners.length, complete, nodes };
  });
}

const known = new Map<string, CellType[]>();

/** Every type of a shape and an order. */
export function cellTypes(shape: Shape, order: number): CellType[] {
  if (!Number.isInteger(order) || order < 1 || order > (shape === "point" ? 1 : MAX_ORDER)) return [];
  const key = shape + order;
  const types = known.get(key) ?? typesOf(shape, order);
  known.set(key, types);
  return types;
}

/** The type with that many nodes, or the complete one by default; undefined where there is none. */
export function findCellType(shape: Shape, order: number, nodesPerCell?: number): CellType | undefined {
  return cellTypes(shape, order).find((type) => (nodesPerCell ? type.nodesPerCell === nodesPerCell : type.complete));
}

/** As `findCellType`, for a type that is known to exist. */
export function cellType(shape: Shape, order = 1, nodesPerCell?: number): CellType {
  const type = findCellType(shape, order, nodesPerCell);
  if (!type) throw new RangeError(`no ${shape} of order ${order} has ${nodesPerCell} nodes`);
  return type;
}

/** The type of a name such as `hexa20`; undefined where there is none. */
export function cellTypeNamed(name: string): CellType | undefined {
  const stem = name.replace(/\d+s?$/, "");
  const shape = (Object.keys(REFERENCE_CELLS) as Shape[]).find((key) => REFERENCE_CELLS[key].stem === stem);
  for (let order = 1; shape && order <= MAX_ORDER; order++) {
    const type = cellTypes(shape, order).find((candidate) => candidate.name === name);
    if (type) return type;
  }
  return undefined;
}
