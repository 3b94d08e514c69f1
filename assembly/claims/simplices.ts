// The straight simplex on the corners of a cell, as src/cells/corner-map.ts has it.
import { Doubles } from "../arrays";
import { both, greatest, least, Pairs } from "./pairs";
import { CellType, Task } from "./task";

/** For each tetrahedron: its first corner, the gradients of r, s and t, and how far those may stray for its bulge. */
export const FRAME = 13;

/** The most that the mid-side functions of a simplex add up to. */
const MID_SIDE_GAIN = 1.5;

// @inline
export function invertTetrahedron(type: CellType, nodes: Doubles, frame: Doubles): void {
  // biome-ignore format: the edges from the first corner, and their cross products
  const x = nodes[0], y = nodes[1], z = nodes[2],
    ax = nodes[3] - x, ay = nodes[4] - y, az = nodes[5] - z,
    bx = nodes[6] - x, by = nodes[7] - y, bz = nodes[8] - z,
    cx = nodes[9] - x, cy = nodes[10] - y, cz = nodes[11] - z,
    nx = ay * bz - az * by, ny = az * bx - ax * bz, nz = ax * by - ay * bx,
    scale = 1 / (nx * cx + ny * cy + nz * cz);
  frame[0] = x;
  frame[1] = y;
  frame[2] = z;
  frame[3] = scale * (by * cz - bz * cy);
  frame[4] = scale * (bz * cx - bx * cz);
  frame[5] = scale * (bx * cy - by * cx);
  frame[6] = scale * (cy * az - cz * ay);
  frame[7] = scale * (cz * ax - cx * az);
  frame[8] = scale * (cx * ay - cy * ax);
  frame[9] = scale * nx;
  frame[10] = scale * ny;
  frame[11] = scale * nz;
  let most = f64x2.splat(0);
  for (let edge = 0; edge < type.nodeCount - 4; edge++) {
    // biome-ignore format: from the middle of an edge to its node
    const a = nodes.from(3 * type.midSides[2 * edge]), b = nodes.from(3 * type.midSides[2 * edge + 1]),
      node = nodes.from(12 + 3 * edge),
      dx = node[0] - 0.5 * (a[0] + b[0]), dy = node[1] - 0.5 * (a[1] + b[1]), dz = node[2] - 0.5 * (a[2] + b[2]),
      r = frame[3] * dx + frame[4] * dy + frame[5] * dz,
      s = frame[6] * dx + frame[7] * dy + frame[8] * dz,
      t = frame[9] * dx + frame[10] * dy + frame[11] * dz;
    most = greatest(most, greatest(f64x2.abs(f64x2(r, s)), f64x2.abs(f64x2(t, r + s + t))));
  }
  frame[12] = MID_SIDE_GAIN * f64x2.extract_lane(greatest(most, f64x2.splat(f64x2.extract_lane(most, 1))), 0);
}

/** Solves each pair on its straight tetrahedron. */
export function solveOnCorners(pairs: Pairs, points: Doubles, frames: Doubles): void {
  for (let at = 0; at < pairs.count; at += 2) {
    // biome-ignore format: the point from the first corner, times the gradients
    const f = frames.from(FRAME * pairs.cells[at]), g = frames.from(FRAME * pairs.cells[at + 1]),
      p = points.from(3 * pairs.points[at]), q = points.from(3 * pairs.points[at + 1]),
      x = both(p, q, 0) - both(f, g, 0), y = both(p, q, 1) - both(f, g, 1), z = both(p, q, 2) - both(f, g, 2),
      r = both(f, g, 3) * x + both(f, g, 4) * y + both(f, g, 5) * z,
      s = both(f, g, 6) * x + both(f, g, 7) * y + both(f, g, 8) * z,
      t = both(f, g, 9) * x + both(f, g, 10) * y + both(f, g, 11) * z;
    pairs.store(at, r, s, t);
    v128.store(pairs.depths.address(at), least(least(f64x2.splat(1) - r - s - t, r), least(s, t)));
    v128.store(pairs.doubts.address(at), both(f, g, 12));
  }
}

// @inline
function isBeyondSide(lambda: f64, x: f64, y: f64, z: f64, reach: f64): i32 {
  return i32(lambda * abs(lambda) < -reach * reach * (x * x + y * y + z * z));
}

/** Whether a solved pair's point is surely farther than `reach` from its tetrahedron, however that bulges. */
// @inline
export function isOutOfReach(pairs: Pairs, at: i32, frame: Doubles, reach: f64): bool {
  // biome-ignore format: the barycentric coordinates, and how far they may stray
  const r = pairs.r[at], s = pairs.s[at], t = pairs.t[at], slack = frame[12] + 1e-9,
    x = frame[3] + frame[6] + frame[9], y = frame[4] + frame[7] + frame[10], z = frame[5] + frame[8] + frame[11];
  return bool(
    isBeyondSide(r + slack, frame[3], frame[4], frame[5], reach) |
      isBeyondSide(s + slack, frame[6], frame[7], frame[8], reach) |
      isBeyondSide(t + slack, frame[9], frame[10], frame[11], reach) |
      isBeyondSide(1 - r - s - t + slack, x, y, z, reach),
  );
}

// @inline
function clamped(x: v128): v128 {
  return least(f64x2.splat(1), greatest(f64x2.splat(0), x));
}

// @inline
function squared(x: v128, y: v128, z: v128): v128 {
  return x * x + y * y + z * z;
}

/** Finds the closest point of each pair's triangle: the point's foot, or else the best on an edge. Its distance goes to `depths`. */
export function closestOnTriangles(pairs: Pairs, task: Task): void {
  // biome-ignore format: constants
  const zero = f64x2.splat(0), one = f64x2.splat(1);
  for (let at = 0; at < pairs.count; at += 2) {
    // biome-ignore format: the point and the edges from the first corner, the third edge, and the normal
    const f = task.nodes.from(9 * pairs.cells[at]), g = task.nodes.from(9 * pairs.cells[at + 1]),
      p = task.points.from(3 * pairs.points[at]), q = task.points.from(3 * pairs.points[at + 1]),
      ox = both(f, g, 0), oy = both(f, g, 1), oz = both(f, g, 2),
      x = both(p, q, 0) - ox, y = both(p, q, 1) - oy, z = both(p, q, 2) - oz,
      ax = both(f, g, 3) - ox, ay = both(f, g, 4) - oy, az = both(f, g, 5) - oz,
      bx = both(f, g, 6) - ox, by = both(f, g, 7) - oy, bz = both(f, g, 8) - oz,
      cx = bx - ax, cy = by - ay, cz = bz - az,
      nx = ay * bz - az * by, ny = az * bx - ax * bz, nz = ax * by - ay * bx;
    // biome-ignore format: the foot, and the closest point of each edge
    const scale = one / squared(nx, ny, nz),
      mx = scale * (ny * z - nz * y), my = scale * (nz * x - nx * z), mz = scale * (nx * y - ny * x),
      footR = bx * mx + by * my + bz * mz, footS = zero - (ax * mx + ay * my + az * mz),
      onA = clamped((x * ax + y * ay + z * az) / squared(ax, ay, az)),
      onB = clamped((x * bx + y * by + z * bz) / squared(bx, by, bz)),
      onC = clamped(((x - ax) * cx + (y - ay) * cy + (z - az) * cz) / squared(cx, cy, cz)),
      toA = squared(x - onA * ax, y - onA * ay, z - onA * az),
      toB = squared(x - onB * bx, y - onB * by, z - onB * bz),
      toC = squared(x - ax - onC * cx, y - ay - onC * cy, z - az - onC * cz);
    // biome-ignore format: the choice among them
    const within = f64x2.ge(least(one - footR - footS, least(footR, footS)), zero),
      isA = f64x2.le(toA, toB), isC = f64x2.lt(toC, least(toA, toB)),
      r = v128.bitselect(footR, v128.bitselect(one - onC, v128.and(onA, isA), isC), within),
      s = v128.bitselect(footS, v128.bitselect(onC, v128.andnot(onB, isA), isC), within);
    pairs.store(at, r, s, zero);
    const square = squared(x - r * ax - s * bx, y - r * ay - s * by, z - r * az - s * bz);
    v128.store(pairs.depths.address(at), f64x2.sqrt(square));
  }
}
