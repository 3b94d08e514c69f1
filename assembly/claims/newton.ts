// Newton's method on a polynomial map, as `CellMap` and `InverseMap` in src/cells have it.
import { Doubles, Span } from "../arrays";
import { both, greatest, least, Pairs } from "./pairs";
import { CellType, HEXAHEDRON, Limits, PYRAMID, TETRAHEDRON, WEDGE } from "./task";

const TERM_COUNT = 11;
/** For each cell: x, y and z of each term's coefficient, the first being its first node, and one to spare. */
export const TERMS = 3 * TERM_COUNT + 1;

/** Two coordinates at a time, by differences along r, then s, then t. */
// @inline
function expandTrilinear(nodes: Doubles, terms: Doubles): void {
  // biome-ignore format: the corners at r = 0, and the edges along r from them
  const n0 = v128.load(nodes.address(0)), n3 = v128.load(nodes.address(9)),
    n4 = v128.load(nodes.address(12)), n7 = v128.load(nodes.address(21)),
    e0 = v128.load(nodes.address(3)) - n0, e3 = v128.load(nodes.address(6)) - n3,
    e4 = v128.load(nodes.address(15)) - n4, e7 = v128.load(nodes.address(18)) - n7;
  v128.store(terms.address(0), n0);
  v128.store(terms.address(3), e0);
  v128.store(terms.address(6), n3 - n0);
  v128.store(terms.address(9), n4 - n0);
  v128.store(terms.address(12), e3 - e0);
  v128.store(terms.address(15), n7 - n4 - (n3 - n0));
  v128.store(terms.address(18), e4 - e0);
  v128.store(terms.address(21), e7 - e4 - (e3 - e0));
}

/** Nodes are taken from the first, so that cells far from the origin lose no digits. */
// @inline
export function expand(type: CellType, nodes: Doubles, terms: Doubles): void {
  if (type.cornerCount === HEXAHEDRON) {
    expandTrilinear(nodes, terms);
    expandTrilinear(nodes.from(1), terms.from(1));
    for (let at = 24; at < TERMS; at += 2) v128.store(terms.address(at), f64x2.splat(0));
    return;
  }
  const firstXY = v128.load(nodes.address(0));
  const firstZ = nodes[2];
  v128.store(terms.address(0), firstXY);
  terms[2] = firstZ;
  for (let term = 1, entry = type.ends[0]; term < TERM_COUNT; term++) {
    let xy = f64x2.splat(0);
    let z: f64 = 0;
    for (const end = type.ends[term]; entry < end; entry++) {
      const node = nodes.from(type.sources[entry]);
      const coefficient = type.coefficients[entry];
      xy = xy + f64x2.splat(coefficient) * (v128.load(node.address(0)) - firstXY);
      z += coefficient * (node[2] - firstZ);
    }
    v128.store(terms.address(3 * term), xy);
    terms[3 * term + 2] = z;
  }
}

/**
 * Along one axis: the image as seen from the point, then its derivatives by r, s and t. `w` multiplies rs in the term
 * rst, and `wByT` is its derivative. A constant `hasSquares` leaves those terms out of the compiled code.
 */
// @inline
export function evaluate(
  f: Doubles,
  g: Doubles,
  point: v128,
  r: v128,
  s: v128,
  t: v128,
  w: v128,
  wByT: v128,
  hasSquares: bool,
  frame: Span<v128>,
): void {
  // biome-ignore format: Horner's scheme
  const rst = both(f, g, 21), rs = both(f, g, 12) + rst * w, st = both(f, g, 15), rt = both(f, g, 18),
    alongR = both(f, g, 3) + rs * s + rt * t, alongS = both(f, g, 6) + st * t, alongT = both(f, g, 9);
  let image = both(f, g, 0) - point + r * alongR + s * alongS + t * alongT;
  let byR = alongR;
  let byS = alongS + rs * r;
  let byT = alongT + st * s + (rt + rst * (wByT * s)) * r;
  if (hasSquares) {
    // biome-ignore format: half the derivatives of the squares
    const rr = both(f, g, 24) * r, ss = both(f, g, 27) * s, tt = both(f, g, 30) * t;
    image = image + (r * rr + s * ss + t * tt);
    byR = byR + (rr + rr);
    byS = byS + (ss + ss);
    byT = byT + (tt + tt);
  }
  frame[0] = image;
  frame[1] = byR;
  frame[2] = byS;
  frame[3] = byT;
}

/** The least of a solid's bounds. A step that fails makes all of r, s and t NaN, and so this too. */
// @inline
function depthIn(solid: i32, r: v128, s: v128, t: v128): v128 {
  const one = f64x2.splat(1);
  let far = one - greatest(greatest(r, s), t);
  if (solid === TETRAHEDRON) far = one - r - s - t;
  if (solid === PYRAMID) far = one - greatest(r, s) - t;
  if (solid === WEDGE) far = one - greatest(r + s, t);
  return least(least(r, s), least(t, far));
}

// @inline
function stepIn(solid: i32, pairs: Pairs, points: Doubles, terms: Doubles, limits: Limits, frame: Span<v128>): void {
  const one = f64x2.splat(1);
  for (let at = 0; at < pairs.count; at += 2) {
    // biome-ignore format: two cells, two points, and where they are so far
    const f = terms.from(TERMS * pairs.cells[at]), g = terms.from(TERMS * pairs.cells[at + 1]),
      p = points.from(3 * pairs.points[at]), q = points.from(3 * pairs.points[at + 1]),
      r = v128.load(pairs.r.address(at)), s = v128.load(pairs.s.address(at)), t = v128.load(pairs.t.address(at)),
      w = solid === PYRAMID ? one / greatest(one - t, f64x2.splat(limits.apexGap)) : t,
      wByT = solid === PYRAMID ? w * w : one;
    evaluate(f, g, both(p, q, 0), r, s, t, w, wByT, solid === TETRAHEDRON, frame);
    evaluate(f.from(1), g.from(1), both(p, q, 1), r, s, t, w, wByT, solid === TETRAHEDRON, frame.from(4));
    evaluate(f.from(2), g.from(2), both(p, q, 2), r, s, t, w, wByT, solid === TETRAHEDRON, frame.from(8));
    // biome-ignore format: Cramer's rule
    const x = frame[0], ax = frame[1], bx = frame[2], cx = frame[3],
      y = frame[4], ay = frame[5], by = frame[6], cy = frame[7],
      z = frame[8], az = frame[9], bz = frame[10], cz = frame[11],
      nx = ay * bz - az * by, ny = az * bx - ax * bz, nz = ax * by - ay * bx,
      mx = cy * z - cz * y, my = cz * x - cx * z, mz = cx * y - cy * x,
      scale = f64x2.splat(-1) / (nx * cx + ny * cy + nz * cz),
      dr = scale * (bx * mx + by * my + bz * mz),
      ds = f64x2.neg(scale) * (ax * mx + ay * my + az * mz),
      dt = scale * (nx * x + ny * y + nz * z);
    pairs.store(at, r + dr, s + ds, t + dt);
    v128.store(pairs.depths.address(at), depthIn(solid, r + dr, s + ds, t + dt));
    // The next steps add up to less than this one, unless the cell is nearly folded.
    v128.store(pairs.doubts.address(at), greatest(greatest(f64x2.abs(dr), f64x2.abs(ds)), f64x2.abs(dt)));
  }
}

/** Takes one step for each pair, in code that is compiled for each solid. `frame` is room for twelve vectors. */
export function step(
  solid: i32,
  pairs: Pairs,
  points: Doubles,
  terms: Doubles,
  limits: Limits,
  frame: Span<v128>,
): void {
  if (solid === TETRAHEDRON) stepIn(TETRAHEDRON, pairs, points, terms, limits, frame);
  else if (solid === PYRAMID) stepIn(PYRAMID, pairs, points, terms, limits, frame);
  else if (solid === WEDGE) stepIn(WEDGE, pairs, points, terms, limits, frame);
  else stepIn(HEXAHEDRON, pairs, points, terms, limits, frame);
}
