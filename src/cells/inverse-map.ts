import { AffineClosest, leastSquaresStep } from "./affine-closest.ts";
import { CellMap } from "./cell-map.ts";
import { CornerMap, isPlainSimplex } from "./corner-map.ts";
import { Trilinear } from "./trilinear.ts";
import type { CellType } from "./types.ts";
import { greatest } from "./vectors.ts";

/** How far beyond its reference cell a point may be and still count as on its border. */
export const BORDER = 1e-10;
/** A step this short, in reference coordinates, ends Newton's method: quadratically in a solid, else linearly. */
export const LAST_STEP_IN_SOLID = 1e-7;
export const LAST_STEP = 1e-10;
const SOLID_LIMITS = Float64Array.of(BORDER, LAST_STEP_IN_SOLID);
const FIRST_CORNER = new Float64Array(3);
export const NEAR_APEX = 0.9;
const MAX_ITERATIONS = 60;

/** Finds the reference coordinates of points in the true, curved geometry of one cell at a time. */
export class InverseMap {
  /** The answer: r, s and t. */
  readonly at: Float64Array;
  /** From the point to the image of `at`. */
  distance = Number.NaN;
  /** How far `at` is inside the reference cell: the least of its bounds. */
  depth = Number.NaN;
  readonly dimension: number;
  private readonly map: CellMap;
  private readonly corners: CornerMap | undefined;
  private readonly trilinear: Trilinear | undefined;
  private readonly linearised: AffineClosest;
  private readonly step = new Float64Array(3);
  private readonly before = new Float64Array(3);
  /** The cell's first node, and the point as seen from it. */
  private readonly origin = new Float64Array(3);
  private readonly aim = new Float64Array(3);
  private coordinates: Float64Array = new Float64Array(0);
  private nodes: Int32Array = new Int32Array(0);
  private start = 0;
  private loaded = false;

  constructor(type: CellType) {
    this.map = new CellMap(type);
    this.at = this.map.at;
    this.dimension = type.dimension;
    this.corners = isPlainSimplex(type) ? new CornerMap(type) : undefined;
    this.trilinear = type.name === "hexa8" ? new Trilinear() : undefined;
    this.linearised = new AffineClosest(type.shape);
  }

  /** Takes up the cell whose nodes start at `nodes[start]`. */
  enter(coordinates: Float64Array, nodes: Int32Array, start: number): void {
    if (this.nodes !== nodes) this.nodes = nodes;
    if (this.coordinates !== coordinates) this.coordinates = coordinates;
    this.start = start;
    this.loaded = false;
    this.corners?.load(coordinates, nodes, start);
    this.trilinear?.load(coordinates, nodes, start);
  }

  /**
   * Whether the point is in the cell or, for a surface or a curve, has its foot on it. It gives up early, and may so
   * miss a point in a badly distorted cell; `closest` does not.
   */
  holds(point: Float64Array): boolean {
    const { at, corners, trilinear } = this;
    if (trilinear) {
      if (!trilinear.solve(point, SOLID_LIMITS, at)) return false;
      this.depth = trilinear.depth;
      this.distance = 0;
      return true;
    }
    if (!corners) {
      this.restart();
      return this.iterate(point);
    }
    corners.solve(point);
    const straight = corners.bulge === 0;
    if (straight ? !(corners.depth >= -BORDER) : corners.isBeyondSide(corners.bulge * corners.bulge)) return false;
    at[0] = corners.lambdas[1];
    at[1] = corners.lambdas[2];
    at[2] = corners.lambdas[3];
    this.depth = corners.depth;
    this.distance = corners.height;
    return straight || this.iterate(point);
  }

  /**
   * Finds the cell's point that is closest, by Gauss–Newton steps that never leave the reference cell.
   * It may give up, with an infinite distance, where that point is farther than `reach`.
   */
  closest(point: Float64Array, reach = Infinity): void {
    const { at, before, linearised, map, corners } = this;
    this.distance = Infinity;
    if (!corners) this.restart();
    else if (!this.closestOnCorners(corners, point, reach)) return;
    if (corners?.bulge === 0) {
      this.distance = Math.sqrt(linearised.squaredDistance);
      this.depth = this.map.depth();
      return;
    }
    this.aimAt(point);
    this.measureDistance();
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const allowed = this.distance * (1 + 1e-14);
      linearised.solve(map.frame, at);
      let moved = 0;
      for (let axis = 0; axis < 3; axis++) {
        before[axis] = at[axis];
        at[axis] = linearised.at[axis];
        moved = greatest(moved, Math.abs(at[axis] - before[axis]));
      }
      this.measureDistance();
      // Far from a curved cell, a full step overshoots.
      for (; this.distance > allowed && moved > LAST_STEP; moved /= 2) {
        for (let axis = 0; axis < 3; axis++) at[axis] = (at[axis] + before[axis]) / 2;
        this.measureDistance();
      }
      if (!(moved > LAST_STEP)) break;
      if (iteration > 0 && this.distance - moved * this.stretch() > reach) {
        this.distance = Infinity;
        return;
      }
    }
    this.depth = this.map.depth();
  }

  /** Sets `at` to the closest point of the straight simplex, and tells whether the cell may be within reach. */
  private closestOnCorners(corners: CornerMap, point: Float64Array, reach: number): boolean {
    const { coordinates, nodes, start, dimension } = this;
    const { frame } = this.map;
    corners.solve(point);
    // The least positive number that can be squared keeps a reach of zero from ruling out a cell that touches.
    const allowed = (reach + corners.bulge) * (1 + 1e-9) + 1e-150;
    const sideways = allowed * allowed - corners.height * corners.height;
    if (sideways < 0 || corners.isBeyondSide(sideways)) return false;
    for (let axis = 0; axis < 3; axis++) {
      const origin = coordinates[3 * nodes[start] + axis];
      frame[axis] = origin - point[axis];
      for (let edge = 1; edge <= 3; edge++) {
        frame[3 * edge + axis] = edge <= dimension ? coordinates[3 * nodes[start + edge] + axis] - origin : 0;
      }
    }
    if (!this.linearised.solve(frame, FIRST_CORNER, allowed)) return false;
    for (let axis = 0; axis < 3; axis++) this.at[axis] = this.linearised.at[axis];
    return true;
  }

  /** Newton's method, from `at`. */
  private iterate(point: Float64Array): boolean {
    const { at, step, dimension } = this;
    this.aimAt(point);
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.evaluate();
      leastSquaresStep(this.map.frame, dimension, step);
      at[0] += step[0];
      at[1] += step[1];
      at[2] += step[2];
      if (this.map.isPyramid && at[2] > NEAR_APEX) return this.holdsNearApex(point);
      const moved = greatest(greatest(Math.abs(step[0]), Math.abs(step[1])), Math.abs(step[2]));
      this.depth = this.map.depth();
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

  /** A pyramid's map is singular all over the plane of its apex, which free steps would cross. */
  private holdsNearApex(point: Float64Array): boolean {
    this.closest(point);
    if (!(this.distance <= BORDER * this.stretch())) return false;
    this.distance = 0;
    return true;
  }

  private aimAt(point: Float64Array): void {
    const { origin, aim, coordinates, nodes, start } = this;
    if (!this.loaded) {
      for (let axis = 0; axis < 3; axis++) origin[axis] = coordinates[3 * nodes[start] + axis];
      this.map.load(coordinates, nodes, start, origin);
      this.loaded = true;
    }
    aim[0] = point[0] - origin[0];
    aim[1] = point[1] - origin[1];
    aim[2] = point[2] - origin[2];
  }

  /** The map at `at`, with its image as seen from the point. */
  private evaluate(): void {
    const { map, aim } = this;
    map.evaluate();
    map.frame[0] -= aim[0];
    map.frame[1] -= aim[1];
    map.frame[2] -= aim[2];
  }

  /** At least how far the image moves, at `at`, for a step of one along every axis. */
  private stretch(): number {
    const { frame } = this.map;
    let sum = 0;
    for (let entry = 3; entry < 12; entry++) sum += Math.abs(frame[entry]);
    return sum;
  }

  private restart(): void {
    const { at } = this;
    const { centre } = this.map;
    at[0] = centre[0];
    at[1] = centre[1];
    at[2] = centre[2];
  }

  private measureDistance(): void {
    const { frame } = this.map;
    this.evaluate();
    this.distance = Math.sqrt(frame[0] * frame[0] + frame[1] * frame[1] + frame[2] * frame[2]);
  }
}
