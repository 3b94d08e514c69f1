import { digitLists, REFERENCE_CELLS, type Shape } from "../../cells/shapes.ts";

/** A point of a cell's lattice, in steps along r, s and t. */
type Point = number[];

/** The corners that each edge of a box runs between: always along its axis, not around the face. */
const BOX_EDGES = "01 12 32 03 45 56 76 47 04 15 26 37";
/** Before XML 2.1 and legacy 5.1, the last two edges of a hexahedron came the other way round. */
const OLD_BOX_EDGES = "01 12 32 03 45 56 76 47 04 15 37 26";

/** `origin` moved by so many steps towards each of `ends`, which lie `order` steps away. */
function towards(origin: Point, ends: Point[], steps: number[], order: number): Point {
  return origin.map((start, axis) => ends.reduce((at, end, i) => at + (steps[i] * (end[axis] - start)) / order, start));
}

/** The points within the segment, parallelogram or box that `ends` span from `origin`, the first varying fastest. */
function within([origin, ...ends]: Point[], order: number, keeps = (_steps: number[]) => true): Point[] {
  const side = order - 1;
  return Array.from({ length: side ** ends.length }, (_, index) =>
    ends.map((_, axis) => 1 + (Math.floor(index / side ** axis) % side)),
  )
    .filter(keeps)
    .map((steps) => towards(origin, ends, steps, order));
}

function pick(corners: Point[], words: string): Point[][] {
  return digitLists(words).map((word) => word.map((corner) => corners[corner]));
}

/** The points within a triangle or a tetrahedron are those of a smaller one. */
function withinSimplex(corners: Point[], order: number): Point[] {
  if (order < corners.length) return [];
  const inner = corners.map((corner) => towards(corner, corners, [1, 1, 1, 1], order));
  return simplexPoints(inner, order - corners.length);
}

function simplexPoints(corners: Point[], order: number): Point[] {
  if (order === 0) return [corners[0]];
  const [edges, faces] = corners.length === 3 ? ["01 12 20", ""] : ["01 12 20 03 13 23", "013 231 032 021"];
  return [
    ...corners,
    ...pick(corners, edges).flatMap((edge) => within(edge, order)),
    ...pick(corners, faces).flatMap((face) => withinSimplex(face, order)),
    ...withinSimplex(corners, order),
  ];
}

/** The reference coordinates (r, s, t interleaved) of the nodes of a Lagrange cell, in VTK's order. */
export function lagrangePoints(shape: Shape, order: number, oldHexahedra: boolean): number[] {
  const corners = REFERENCE_CELLS[shape].corners.map((corner) => corner.map((x) => x * order));
  const boxes = (words: string): Point[] => pick(corners, words).flatMap((span) => within(span, order));
  const prisms = (words: string): Point[] =>
    pick(corners, words).flatMap((span) => within(span, order, ([r, s]) => r + s < order));
  const further = (): Point[] => {
    switch (shape) {
      case "segment":
        return boxes("01");
      case "quadrangle":
        return boxes("01 12 32 03 013");
      case "hexahedron":
        return boxes(`${oldHexahedra ? OLD_BOX_EDGES : BOX_EDGES} 034 125 014 327 013 457 0134`);
      case "wedge":
        return [boxes("01 12 20 34 45 53 03 14 25"), prisms("012 345"), boxes("013 124 205"), prisms("0123")].flat();
      default:
        return simplexPoints(corners, order).slice(corners.length);
    }
  };
  return [...corners, ...further()].flat().map((steps) => steps / order);
}
