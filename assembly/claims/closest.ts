// The closest point of a curved cell, as `InverseMap.closest` and `AffineClosest` in src/cells find it.
import { Doubles, Span } from "../arrays";
import { reserve } from "../workspace";
import { evaluate, TERMS } from "./newton";
import { CellType, Entity, Limits, PYRAMID } from "./task";

const MAX_ITERATIONS = 60;

/** One thread's search. Each vector of `xy` and `z` is the image as seen from the point, or a derivative of it. */
@unmanaged
export class Closest {
  /** The answer. */
  r: f64;
  s: f64;
  t: f64;
  /** The best point of the linearised cell so far, and the square of its distance. */
  private nextR: f64;
  private nextS: f64;
  private nextT: f64;
  private squared: f64;
  private xy: Span<v128>;
  private z: Span<v128>;

  static create(): Closest {
    const closest = changetype<Closest>(reserve<u8>(offsetof<Closest>()));
    closest.xy = reserve<v128>(4);
    closest.z = reserve<v128>(4);
    return closest;
  }

  /**
   * Gauss–Newton steps that never leave the reference cell. Gives the distance; it may give up, with an infinite one,
   * where that is beyond `reach`.
   */
  find(type: CellType, terms: Doubles, point: Doubles, reach: f64, limits: Limits): f64 {
    let distance = this.moveTo(type.centre[0], type.centre[1], type.centre[2], type, terms, point, limits);
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      // biome-ignore format: where this step starts
      const r = this.r, s = this.s, t = this.t, allowed = distance * (1 + 1e-14);
      const bound = iteration === 0 ? (reach + curvatureOf(terms)) * (1 + 1e-9) : Infinity;
      this.squared = bound * bound;
      this.search(type.whole);
      if (!(this.squared < bound * bound)) return Infinity;
      let moved = max(max(abs(this.nextR - r), abs(this.nextS - s)), abs(this.nextT - t));
      distance = this.moveTo(this.nextR, this.nextS, this.nextT, type, terms, point, limits);
      // Far from a curved cell, a full step overshoots.
      for (; distance > allowed && moved > limits.lastStep; moved /= 2)
        distance = this.moveTo((this.r + r) / 2, (this.s + s) / 2, (this.t + t) / 2, type, terms, point, limits);
      if (!(moved > limits.lastStep)) break;
      if (iteration > 0 && distance - moved * this.stretch() > reach) return Infinity;
    }
    return distance;
  }

  /** At least how far the image moves, here, for a step of one along every axis. */
  stretch(): f64 {
    const xy = f64x2.abs(this.xy[1]) + f64x2.abs(this.xy[2]) + f64x2.abs(this.xy[3]);
    const z = f64x2.abs(this.z[1]) + f64x2.abs(this.z[2]) + f64x2.abs(this.z[3]);
    return x(xy) + y(xy) + x(z);
  }

  /** Evaluates the map at a reference point, and gives the distance of its image. */
  private moveTo(r: f64, s: f64, t: f64, type: CellType, terms: Doubles, point: Doubles, limits: Limits): f64 {
    this.r = r;
    this.s = s;
    this.t = t;
    const isPyramid = type.cornerCount === PYRAMID;
    const w = isPyramid ? 1 / max(1 - t, limits.apexGap) : t;
    // biome-ignore format: the same in both lanes
    const R = f64x2.splat(r), S = f64x2.splat(s), T = f64x2.splat(t),
      W = f64x2.splat(w), wByT = f64x2.splat(isPyramid ? w * w : 1);
    evaluate(terms, terms.from(1), v128.load(point.address(0)), R, S, T, W, wByT, true, this.xy);
    evaluate(terms.from(2), terms.from(2), f64x2.splat(point[2]), R, S, T, W, wByT, true, this.z);
    return sqrt(squaredLength(this.xy[0], x(this.z[0])));
  }

  /** Where the free minimum is beyond some sides of a convex set, the true one is on one of those. */
  private search(entity: Entity): void {
    // biome-ignore format: the entity's point and axes, through the linearised map
    const span = entity.span, dimension = entity.dimension,
      r0 = span[0] - this.r, s0 = span[1] - this.s, t0 = span[2] - this.t,
      o = this.xy[0] + along(this.xy, r0, s0, t0), oz = x(this.z[0] + along(this.z, r0, s0, t0)),
      a = along(this.xy, span[3], span[4], span[5]), az = x(along(this.z, span[3], span[4], span[5])),
      b = along(this.xy, span[6], span[7], span[8]), bz = x(along(this.z, span[6], span[7], span[8]));
    // biome-ignore format: the step along each
    let u: f64 = 0, v: f64 = 0, w: f64 = 0;
    if (dimension === 1) u = -(x(o) * x(a) + y(o) * y(a) + oz * az) / squaredLength(a, az);
    if (dimension > 1) {
      // biome-ignore format: Cramer's rule, in which a face takes its normal as third axis
      const nx = y(a) * bz - az * y(b), ny = az * x(b) - x(a) * bz, nz = x(a) * y(b) - y(a) * x(b),
        cx = dimension === 3 ? x(this.xy[3]) : nx,
        cy = dimension === 3 ? y(this.xy[3]) : ny,
        cz = dimension === 3 ? x(this.z[3]) : nz,
        scale = -1 / (nx * cx + ny * cy + nz * cz),
        mx = cy * oz - cz * y(o), my = cz * x(o) - cx * oz, mz = cx * y(o) - cy * x(o);
      u = scale * (x(b) * mx + y(b) * my + bz * mz);
      v = -scale * (x(a) * mx + y(a) * my + az * mz);
      if (dimension === 3) w = scale * (nx * x(o) + ny * y(o) + nz * oz);
    }
    const gap = o + f64x2.splat(u) * a + f64x2.splat(v) * b + f64x2.splat(w) * this.xy[3];
    const squared = squaredLength(gap, oz + u * az + v * bz + w * x(this.z[3]));
    if (squared >= this.squared && squared < Infinity) return;
    const r = span[0] + u * span[3] + v * span[6];
    const s = span[1] + u * span[4] + v * span[7];
    const t = span[2] + u * span[5] + v * span[8] + w;
    let within = true;
    for (let side = 0; side < entity.sideCount; side++) {
      const bound = entity.bounds.from(4 * side);
      if (bound[0] + bound[1] * r + bound[2] * s + bound[3] * t >= 0) continue;
      within = false;
      this.search(entity.sides[side]);
    }
    if (!within) return;
    this.squared = squared;
    this.nextR = r;
    this.nextS = s;
    this.nextT = t;
  }
}

/** At least how far a cell strays from its linearised self: no monomial strays from its own by more than one. */
// @inline
function curvatureOf(terms: Doubles): f64 {
  let sum: f64 = 0;
  for (let at = 12; at < TERMS - 1; at += 3) sum += sqrt(squaredLength(v128.load(terms.address(at)), terms[at + 2]));
  return sum;
}

// @inline
function x(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

// @inline
function y(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

// @inline
function squaredLength(xy: v128, z: f64): f64 {
  return x(xy * xy) + y(xy * xy) + z * z;
}

/** The derivative of a frame's image along a direction of the reference cell. */
// @inline
function along(frame: Span<v128>, r: f64, s: f64, t: f64): v128 {
  return frame[1] * f64x2.splat(r) + frame[2] * f64x2.splat(s) + frame[3] * f64x2.splat(t);
}
