import type { Location, Mesh } from "../../src/model/types.ts";
import type { ProjectionOptions } from "../../src/projection/options.ts";
import { cloud, type Point } from "./meshes.ts";
import { type Formula, projected, sampled } from "./projection.ts";
import { seeded } from "./random.ts";

/** Random points of the unit segment, square or cube. */
export function scattered(count: number, dimension: number, seed = 1): Point[] {
  const random = seeded(seed);
  return Array.from({ length: count }, () => [0, 1, 2].map((axis) => (axis < dimension ? random() : 0)) as Point);
}

/** Evenly spaced points of the unit segment, square or cube, so many along each axis. */
export function lattice(...counts: number[]): Point[] {
  const [nx, ny = 1, nz = 1] = counts;
  const share = (index: number, count: number) => (Math.floor(index) % count) / Math.max(1, count - 1);
  return Array.from({ length: nx * ny * nz }, (_, i) => [share(i, nx), share(i / nx, ny), share(i / nx / ny, nz)]);
}

/** A rotation that leaves no axis in a plane of the axes. */
export const turned = ([x, y, z]: Point): Point => [
  (2 * x + 3 * y + 6 * z) / 7,
  (3 * x - 6 * y + 2 * z) / 7,
  (6 * x + 2 * y - 3 * z) / 7,
];

export const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** Projects a formula from the sites of a mesh, or from bare points, onto a mesh or bare points. */
export function carried(
  from: Mesh | Point[],
  formula: Formula,
  to: Mesh | Point[],
  options: ProjectionOptions,
  location: Location = "nodes",
) {
  const [source, target] = [from, to].map((side) => (Array.isArray(side) ? cloud(side) : side));
  return projected(source, sampled(source, location, formula), target, options);
}
