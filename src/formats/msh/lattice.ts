import { digitLists, REFERENCE_CELLS, type Shape } from "../../cells/shapes.ts";

/** The edges and faces of each shape, in the order and the direction in which Gmsh numbers their nodes. */
const TOPOLOGY: Record<Shape, { edges: string; faces: string }> = {
  point: { edges: "", faces: "" },
  segment: { edges: "01", faces: "" },
  triangle: { edges: "01 12 20", faces: "012" },
  quadrangle: { edges: "01 12 23 30", faces: "0123" },
  tetrahedron: { edges: "01 12 20 30 32 31", faces: "021 013 032 312" },
  pyramid: { edges: "01 03 04 12 14 23 24 34", faces: "014 304 124 234 0321" },
  wedge: { edges: "01 02 03 12 14 25 34 35 45", faces: "021 345 0143 0352 1254" },
  hexahedron: { edges: "01 03 04 12 15 23 26 37 45 47 56 67", faces: "0321 0154 0473 1265 2376 4567" },
};

/** The nodes within a solid form a cell of lower order, here counted from the first of them. */
function innerLattice(shape: Shape, order: number): number[][] {
  if (shape === "tetrahedron") return gmshLattice(shape, order - 4);
  if (shape === "pyramid") return gmshLattice(shape, order - 3);
  if (shape === "hexahedron") return gmshLattice(shape, order - 2);
  if (shape !== "wedge") return [];
  const heights = gmshLattice("segment", order - 2);
  return gmshLattice("triangle", order - 3).flatMap(([r, s]) => heights.map(([t]) => [r, s, t]));
}

/**
 * The nodes of a cell in Gmsh's order: corners, edges, faces, then the inside. Each is given in steps of 1 / order
 * on the neutral reference cell. An incomplete cell stops after the edges.
 */
export function gmshLattice(shape: Shape, order: number, complete = true): number[][] {
  if (order <= 0) return order === 0 ? [[0, 0, 0]] : [];
  const { corners } = REFERENCE_CELLS[shape];
  /** From the first corner of an edge or a face, u steps towards its second corner and v towards its last. */
  const along = (ring: number[], u: number, v: number): number[] => {
    const [first, second, last] = [ring[0], ring[1], ring[ring.length - 1]].map((corner) => corners[corner]);
    return first.map((x, axis) => order * x + u * (second[axis] - x) + v * (last[axis] - x));
  };
  const nodes = corners.map((corner) => corner.map((x) => order * x));
  for (const edge of digitLists(TOPOLOGY[shape].edges)) {
    for (let step = 1; step < order; step++) nodes.push(along(edge, step, 0));
  }
  if (!complete) return nodes;
  for (const face of digitLists(TOPOLOGY[shape].faces)) {
    const within = gmshLattice(face.length === 3 ? "triangle" : "quadrangle", order - (face.length === 3 ? 3 : 2));
    for (const [u, v] of within) nodes.push(along(face, u + 1, v + 1));
  }
  return nodes.concat(innerLattice(shape, order).map((node) => node.map((x) => x + 1)));
}
