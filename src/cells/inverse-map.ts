import { AffineClosest, leastSquaresStep } from "./affine-closest.ts";
import { CellMap } from "./cell-map.ts";
import type { CellType } from "./types.ts";

/** How far beyond its reference cell a point may be and still count as on its border. */
const BORDER = 1e-10;
/** A step this short, in reference coordinates, ends Newton's method: quadratically in a solid, else linearly. */
const LAST_STEP_IN_SOLID = 1e-7;
const LAST_STEP = 1e-11;
const NEAR_APEX = 0.9;
const MAX_ITERATIONS = 60;

/** Finds the reference coordinates of a point in the true, curved geometry of one cell at a time. */
export class InverseMap extends CellMap {
  /** From the point to the image of `at`. */
  distance = 0.5;
  /** How far `at` is inside the reference cell: the least of its bounds. */
  depth = 0.5;
  private readonly step = new Float64Array(3);
  private readonly before = new Float64Array(3);
  private readonly linearised: AffineClosest;

  constructor(type: CellType) {
    super(type);
    this.linearised = new AffineClosest(type.shape);
  }

  /**
   * Whether the point is in the cell or, for a surface or a curve, has its foot on it. It gives up early, and may so
   * miss a point in a badly distorted cell; `closest` does not.
   */
  invert(): boolean {
    const { at, step, dimension } = this;
    this.restart();
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.evaluate();
      leastSquaresStep(this.frame, dimension, step);
      at[0] += step[0];
      at[1] += step[1];
      at[2] += step[2];
      if (at[2] > NEAR_APEX && this.type.shape === "pyramid") return this.holdsNearApex();
      const moved = this.affine ? 0 : Math.max(Math.abs(step[0]), Math.abs(step[1]), Math.abs(step[2]));
      this.measureDepth();
      // The next steps add up to less than this one, unless the cell is nearly folded.
      if (!(this.depth >= -BORDER - moved)) return false;
      if (moved > (dimension === 3 ? LAST_STEP_IN_SOLID : LAST_STEP)) continue;
      if (this.depth < -BORDER) return false;
      if (dimension === 3) this.distance = 0;
      else this.measureDistance();
      return true;
    }
    return false;
  }

  /** Finds the cell's point that is closest, by Gauss–Newton steps that never leave the reference cell. */
  closest(): void {
    const { at, before, linearised } = this;
    this.restart();
    this.measureDistance();
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const allowed = this.distance * (1 + 1e-14);
      linearised.solve(this.frame, at);
      let moved = 0;
      for (let axis = 0; axis < 3; axis++) {
        before[axis] = at[axis];
        at[axis] = linearised.at[axis];
        moved = Math.max(moved, Math.abs(at[axis] - before[axis]));
      }
      this.measureDistance();
      // Far from a curved cell, a full step overshoots.
      for (; this.distance > allowed && moved > LAST_STEP && !this.affine; moved /= 2) {
        for (let axis = 0; axis < 3; axis++) at[axis] = (at[axis] + before[axis]) / 2;
        this.measureDistance();
      }
      if (this.affine || !(moved > LAST_STEP)) break;
    }
    this.measureDepth();
  }

  /** A pyramid's map is singular all over the plane of its apex, which free steps would cross. */
  private holdsNearApex(): boolean {
    const { frame } = this;
    this.closest();
    const height = Math.abs(frame[9]) + Math.abs(frame[10]) + Math.abs(frame[11]);
    if (!(this.distance <= BORDER * height)) return false;
    this.distance = 0;
    return true;
  }

  private restart(): void {
    this.at[0] = this.centre[0];
    this.at[1] = this.centre[1];
    this.at[2] = this.centre[2];
  }

  private measureDistance(): void {
    const { frame } = this;
    this.evaluate();
    this.distance = Math.sqrt(frame[0] * frame[0] + frame[1] * frame[1] + frame[2] * frame[2]);
  }

  private measureDepth(): void {
    const { at, bounds } = this;
    let depth = 1;
    for (let k = 0; k < bounds.length; k += 4) {
      const value = bounds[k] + bounds[k + 1] * at[0] + bounds[k + 2] * at[1] + bounds[k + 3] * at[2];
      if (!(value >= depth)) depth = value;
    }
    this.depth = depth;
  }
}
