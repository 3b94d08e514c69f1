// The point closest to the origin on an affine image of a reference cell: the step that Newton's method repeats.
import { boundAt, REFERENCE_CELLS, type Shape } from "./shapes.ts";

/**
 * The move along the first `dimension` axes of a frame (an image, then three axes) that brings the image closest to
 * the origin. It is not finite where the axes are degenerate.
 */
export function leastSquaresStep(frame: Float64Array, dimension: number, step: Float64Array): void {
  // biome-ignore format: a matrix
  const x = frame[0], y = frame[1], z = frame[2],
    ax = frame[3], ay = frame[4], az = frame[5],
    bx = frame[6], by = frame[7], bz = frame[8];
  if (dimension < 2) {
    step[0] = dimension === 1 ? -(x * ax + y * ay + z * az) / (ax * ax + ay * ay + az * az) : 0;
    step[1] = 0;
    step[2] = 0;
    return;
  }
  const nx = ay * bz - az * by;
  const ny = az * bx - ax * bz;
  const nz = ax * by - ay * bx;
  // A surface takes its normal as third axis, which is better conditioned than the normal equations.
  const cx = dimension === 3 ? frame[9] : nx;
  const cy = dimension === 3 ? frame[10] : ny;
  const cz = dimension === 3 ? frame[11] : nz;
  const scale = -1 / (nx * cx + ny * cy + nz * cz);
  const mx = cy * z - cz * y;
  const my = cz * x - cx * z;
  const mz = cx * y - cy * x;
  step[0] = scale * (bx * mx + by * my + bz * mz);
  step[1] = -scale * (ax * mx + ay * my + az * mz);
  step[2] = dimension === 3 ? scale * (nx * x + ny * y + nz * z) : 0;
}

/** A reference cell, or one of its faces, edges or corners. */
export interface Entity {
  dimension: number;
  /** A point of it and three axes, of which the first `dimension` span it; in reference coordinates. */
  span: Float64Array;
  /** The entities that bound it, and for each the cell's bound that is negative beyond it. */
  sides: Entity[];
  bounds: Float64Array;
}

function entityOf(shape: Shape, corners: number[], dimension: number): Entity {
  const cell = REFERENCE_CELLS[shape];
  const [origin, ...others] = corners.map((corner) => cell.corners[corner]);
  const axes = others.slice(0, dimension).map((corner) => corner.map((x, axis) => x - origin[axis]));
  const span = new Float64Array(12);
  span.set(dimension === 3 ? [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1] : [origin, ...axes].flat());
  const sides = new Map<string, { entity: Entity; bound: number[] }>();
  for (const bound of dimension > 0 ? cell.bounds : []) {
    const on = corners.filter((corner) => boundAt(bound, cell.corners[corner]) === 0);
    if (on.length >= dimension && on.length < corners.length) {
      sides.set(on.join(), { entity: entityOf(shape, on, dimension - 1), bound });
    }
  }
  const found = [...sides.values()];
  return {
    dimension,
    span,
    sides: found.map((side) => side.entity),
    bounds: Float64Array.from(found.flatMap((side) => side.bound)),
  };
}

export function wholeCell(shape: Shape): Entity {
  const { corners, dimension } = REFERENCE_CELLS[shape];
  return entityOf(shape, [...corners.keys()], dimension);
}

export class AffineClosest {
  /** After `solve`: the reference point, and the square of its image's distance. */
  readonly at = new Float64Array(3);
  squaredDistance = Number.NaN;
  private readonly cell: Entity;
  private readonly restricted = new Float64Array(12);
  private readonly step = new Float64Array(3);

  constructor(shape: Shape) {
    this.cell = wholeCell(shape);
  }

  /** `frame` is the map and its derivatives at the reference point `from`. Tells whether a point is within reach. */
  solve(frame: Float64Array, from: Float64Array, reach = Infinity): boolean {
    this.squaredDistance = reach * reach;
    this.search(this.cell, frame, from);
    return this.squaredDistance < reach * reach;
  }

  /** Where the free minimum is beyond some sides of a convex set, the true one is on one of those. */
  private search({ dimension, span, sides, bounds }: Entity, frame: Float64Array, from: Float64Array): void {
    const { restricted, step } = this;
    for (let axis = 0; axis < 3; axis++) {
      const byR = frame[3 + axis];
      const byS = frame[6 + axis];
      const byT = frame[9 + axis];
      restricted[axis] =
        frame[axis] + byR * (span[0] - from[0]) + byS * (span[1] - from[1]) + byT * (span[2] - from[2]);
      for (let at = 3; at < 12; at += 3)
        restricted[at + axis] = byR * span[at] + byS * span[at + 1] + byT * span[at + 2];
    }
    leastSquaresStep(restricted, dimension, step);
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const x =
        restricted[axis] +
        step[0] * restricted[3 + axis] +
        step[1] * restricted[6 + axis] +
        step[2] * restricted[9 + axis];
      squared += x * x;
    }
    if (squared >= this.squaredDistance && squared < Infinity) return;
    const r = span[0] + step[0] * span[3] + step[1] * span[6] + step[2] * span[9];
    const s = span[1] + step[0] * span[4] + step[1] * span[7] + step[2] * span[10];
    const t = span[2] + step[0] * span[5] + step[1] * span[8] + step[2] * span[11];
    let within = true;
    for (let side = 0, at = 0; side < sides.length; side++, at += 4) {
      if (bounds[at] + bounds[at + 1] * r + bounds[at + 2] * s + bounds[at + 3] * t >= 0) continue;
      within = false;
      this.search(sides[side], frame, from);
    }
    if (!within) return;
    this.squaredDistance = squared;
    this.at[0] = r;
    this.at[1] = s;
    this.at[2] = t;
  }
}
