import { APEX_GAP, type ShapeFunctions, shapeFunctions, tabulate } from "./shape-functions.ts";
import { meanOfCorners, REFERENCE_CELLS } from "./shapes.ts";
import type { CellType } from "./types.ts";
import { greatest, least } from "./vectors.ts";

/** The common types whose map is a sum of the terms below, which evaluate several times faster than shape functions. */
const POLYNOMIAL_TYPES = ["seg3", "tria6", "quad4", "tetra4", "tetra10", "pyra5", "penta6", "hexa8"];
const TERM_COUNT = 11;

/** In a pyramid, rs / (1 − t) stands for the term rst. */
// biome-ignore format: a table
const OF_PYRAMID = [
  [1, -1, -1, -1, 0, 0, 0, 1, 0, 0, 0],
  [0, 1, 0, 0, 0, 0, 0, -1, 0, 0, 0],
  [0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0],
  [0, 0, 1, 0, 0, 0, 0, -1, 0, 0, 0],
  [0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0],
];

/** The coefficient of 1, r, s, t, rs, st, rt, rst, r², s² and t² in each node's shape function, by differences. */
function coefficientsOf(type: CellType): number[][] {
  if (type.shape === "pyramid") return OF_PYRAMID;
  return Array.from({ length: type.nodesPerCell }, (_, node) => {
    const f = (r: number, s: number, t: number): number => tabulate(type, [r, s, t]).values[node];
    const [o, r, s, t] = [f(0, 0, 0), f(1, 0, 0), f(0, 1, 0), f(0, 0, 1)];
    const [rr, ss, tt] = [(r + f(-1, 0, 0)) / 2 - o, (s + f(0, -1, 0)) / 2 - o, (t + f(0, 0, -1)) / 2 - o];
    const [rs, st, rt] = [f(1, 1, 0) - r - s + o, f(0, 1, 1) - s - t + o, f(1, 0, 1) - r - t + o];
    const rst = f(1, 1, 1) - rs - st - rt - r - s - t + 2 * o;
    return [o, r - o - rr, s - o - ss, t - o - tt, rs, st, rt, rst, rr, ss, tt].map(Math.round);
  });
}

/** For each term, a stretch of `sources` and `coefficients`: how much it takes of which node's x. Empty for other types. */
export function polynomialOf(type: CellType): { ends: Int32Array; sources: Int32Array; coefficients: Float64Array } {
  const byNode = POLYNOMIAL_TYPES.includes(type.name) ? coefficientsOf(type) : [];
  const terms = Array.from({ length: TERM_COUNT }, (_, term) =>
    byNode.flatMap((row, node) => (row[term] === 0 ? [] : [{ node, coefficient: row[term] }])),
  );
  return {
    ends: Int32Array.from(terms, (_, term) => terms.slice(0, term + 1).flat().length),
    sources: Int32Array.from(terms.flat(), ({ node }) => 3 * node),
    coefficients: Float64Array.from(terms.flat(), ({ coefficient }) => coefficient),
  };
}

/**
 * The map of one cell at a time from reference coordinates to space. Space is taken relative to a point of interest,
 * so that cells far from the origin lose no digits.
 */
export class CellMap {
  readonly type: CellType;
  readonly dimension: number;
  /** Whether the map has a constant Jacobian. */
  readonly affine: boolean;
  readonly isPyramid: boolean;
  /** The `bounds` of the reference cell, flat. */
  readonly bounds: Float64Array;
  readonly centre: Float64Array;
  /** The reference point r, s, t. */
  readonly at = new Float64Array(3);
  /** After `evaluate`: its image x, y, z, then the derivatives of the image by r, by s and by t. */
  readonly frame = new Float64Array(12);
  /** x, y, z of each node, or of each term's coefficient. */
  private readonly vectors: Float64Array;
  private readonly offsets: Float64Array;
  /** See `polynomialOf`. */
  private readonly ends: Int32Array;
  private readonly sources: Int32Array;
  private readonly coefficients: Float64Array;
  private readonly functions: ShapeFunctions;
  private readonly values: Float64Array;
  private readonly gradients: Float64Array;

  constructor(type: CellType) {
    this.type = type;
    this.dimension = type.dimension;
    this.affine = type.nodesPerCell === type.dimension + 1;
    this.isPyramid = type.shape === "pyramid";
    this.bounds = Float64Array.from(REFERENCE_CELLS[type.shape].bounds.flat());
    this.centre = Float64Array.from(meanOfCorners(type.shape));
    this.offsets = new Float64Array(3 * Math.max(4, type.nodesPerCell));
    this.vectors = new Float64Array(3 * TERM_COUNT);
    ({ ends: this.ends, sources: this.sources, coefficients: this.coefficients } = polynomialOf(type));
    this.functions = shapeFunctions(type);
    this.values = new Float64Array(type.nodesPerCell);
    this.gradients = new Float64Array(3 * type.nodesPerCell);
  }

  /** Takes up the cell whose nodes start at `nodes[start]`, as seen from `point`. */
  load(coordinates: Float64Array, nodes: Int32Array, start: number, point: Float64Array): void {
    const { offsets } = this;
    for (let node = 0, size = this.type.nodesPerCell; node < size; node++) {
      const from = 3 * nodes[start + node];
      offsets[3 * node] = coordinates[from] - point[0];
      offsets[3 * node + 1] = coordinates[from + 1] - point[1];
      offsets[3 * node + 2] = coordinates[from + 2] - point[2];
    }
    if (this.coefficients.length) this.expand();
  }

  private expand(): void {
    const { offsets, vectors, ends, sources, coefficients } = this;
    for (let term = 0, entry = 0; term < ends.length; term++) {
      // biome-ignore format: a vector
      let x = 0, y = 0, z = 0;
      for (const end = ends[term]; entry < end; entry++) {
        const coefficient = coefficients[entry];
        const from = sources[entry];
        x += coefficient * offsets[from];
        y += coefficient * offsets[from + 1];
        z += coefficient * offsets[from + 2];
      }
      vectors[3 * term] = x;
      vectors[3 * term + 1] = y;
      vectors[3 * term + 2] = z;
    }
  }

  /** How far `at` is inside the reference cell: the least of its bounds. */
  depth(): number {
    const { at, bounds } = this;
    let depth = 1;
    for (let k = 0; k < bounds.length; k += 4) {
      depth = least(depth, bounds[k] + bounds[k + 1] * at[0] + bounds[k + 2] * at[1] + bounds[k + 3] * at[2]);
    }
    return depth;
  }

  /** Fills `frame` at the reference point `at`. */
  evaluate(): void {
    if (this.affine) this.evaluateAffine();
    else if (this.coefficients.length) this.evaluatePolynomial();
    else this.evaluateShapeFunctions();
  }

  private evaluateAffine(): void {
    const { at, frame, offsets, dimension } = this;
    for (let axis = 0; axis < 3; axis++) {
      const origin = offsets[axis];
      const byR = dimension > 0 ? offsets[3 + axis] - origin : 0;
      const byS = dimension > 1 ? offsets[6 + axis] - origin : 0;
      const byT = dimension > 2 ? offsets[9 + axis] - origin : 0;
      frame[axis] = origin + at[0] * byR + at[1] * byS + at[2] * byT;
      frame[3 + axis] = byR;
      frame[6 + axis] = byS;
      frame[9 + axis] = byT;
    }
  }

  private evaluatePolynomial(): void {
    const { frame, vectors } = this;
    const r = this.at[0];
    const s = this.at[1];
    const t = this.at[2];
    // What multiplies rs in the term rst, and its derivative.
    const w = this.isPyramid ? 1 / greatest(1 - t, APEX_GAP) : t;
    const wByT = this.isPyramid ? w * w : 1;
    for (let axis = 0; axis < 3; axis++) {
      const rs = vectors[12 + axis] + vectors[21 + axis] * w;
      const st = vectors[15 + axis];
      const rt = vectors[18 + axis];
      const rr = vectors[24 + axis] * r;
      const ss = vectors[27 + axis] * s;
      const tt = vectors[30 + axis] * t;
      const alongR = vectors[3 + axis] + rs * s + rt * t + rr;
      const alongS = vectors[6 + axis] + st * t + ss;
      const alongT = vectors[9 + axis] + tt;
      frame[axis] = vectors[axis] + r * alongR + s * alongS + t * alongT;
      frame[3 + axis] = alongR + rr;
      frame[6 + axis] = alongS + ss + rs * r;
      frame[9 + axis] = alongT + tt + st * s + (rt + vectors[21 + axis] * wByT * s) * r;
    }
  }

  private evaluateShapeFunctions(): void {
    const { frame, offsets, values, gradients } = this;
    this.functions(this.at, values, gradients);
    for (let axis = 0; axis < 3; axis++) {
      let image = 0;
      let byR = 0;
      let byS = 0;
      let byT = 0;
      for (let node = 0; node < values.length; node++) {
        const x = offsets[3 * node + axis];
        image += x * values[node];
        byR += x * gradients[3 * node];
        byS += x * gradients[3 * node + 1];
        byT += x * gradients[3 * node + 2];
      }
      frame[axis] = image;
      frame[3 + axis] = byR;
      frame[6 + axis] = byS;
      frame[9 + axis] = byT;
    }
  }
}
