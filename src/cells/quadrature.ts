import { REFERENCE_CELLS, type Shape } from "./shapes.ts";

/** Integration points of a cell type. */
export interface GaussRule {
  /** The file's name for the rule, or Code_Aster's for its family, such as `FPG8`. */
  name?: string;
  /** r, s and t of each point, on the neutral reference cell. */
  points: Float64Array;
  /** One per point; those of a true quadrature sum to the measure of the neutral reference cell. */
  weights: Float64Array;
}

/** Gauss–Legendre points and weights on [0, 1], by Newton's method on the Legendre polynomial. */
function gaussLegendre(count: number): { at: number; weight: number }[] {
  return Array.from({ length: count }, (_, index) => {
    let x = -Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      let [before, value] = [1, x];
      for (let n = 2; n <= count; n++) [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
      slope = (count * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return { at: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

/** How the unit cube collapses onto a shape: the degree that this adds along each axis, and the map with its Jacobian. */
const COLLAPSES: Partial<Record<Shape, [number[], (u: number, v: number, w: number) => number[]]>> = {
  triangle: [[0, 1], (u, v) => [u * (1 - v), v, 0, 1 - v]],
  wedge: [[0, 1, 0], (u, v, w) => [u * (1 - v), v, w, 1 - v]],
  pyramid: [[0, 0, 2], (u, v, w) => [u * (1 - w), v * (1 - w), w, (1 - w) ** 2]],
  tetrahedron: [[0, 1, 2], (u, v, w) => [u * (1 - v) * (1 - w), v * (1 - w), w, (1 - v) * (1 - w) ** 2]],
};

/** A rule with positive weights that integrates polynomials of that degree exactly; along each axis, on a box. */
export function quadrature(shape: Shape, degree: number): GaussRule {
  const { dimension } = REFERENCE_CELLS[shape];
  const [added, collapse] = COLLAPSES[shape] ?? [[0, 0, 0], (u, v, w) => [u, v, w, 1]];
  const [us, vs, ws] = [0, 1, 2].map((axis) =>
    axis < dimension ? gaussLegendre(Math.floor((degree + added[axis]) / 2) + 1) : [{ at: 0, weight: 1 }],
  );
  const points: number[] = [];
  const weights: number[] = [];
  for (const w of ws) {
    for (const v of vs) {
      for (const u of us) {
        const [r, s, t, jacobian] = collapse(u.at, v.at, w.at);
        points.push(r, s, t);
        weights.push(u.weight * v.weight * w.weight * jacobian);
      }
    }
  }
  return { points: Float64Array.from(points), weights: Float64Array.from(weights) };
}

/** Whether two rules have the same points in the same order. */
export function samePoints(a: GaussRule, b: GaussRule, tolerance = 1e-9): boolean {
  return a.points.length === b.points.length && a.points.every((x, i) => Math.abs(x - b.points[i]) <= tolerance);
}
