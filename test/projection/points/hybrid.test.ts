import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { carried, lattice, scattered, turned } from "../../support/clouds.ts";
import { ASTER_TYPES, grid, type Point } from "../../support/meshes.ts";
import { affine, largestError, noise } from "../../support/projection.ts";

const hybrid = { method: "hybrid" };
const square = ([x, y, z]: Point) => x * x + y * y + z * z;

function subsets<Item>(items: Item[], size: number): Item[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, index) => subsets(items.slice(index + 1), size - 1).map((rest) => [item, ...rest]));
}

test.each([1, 2, 3])("in dimension %i, no simplex interpolates |x|² lower: it is Delaunay's", async (dimension) => {
  const source = scattered(11, dimension);
  const target = scattered(12, dimension, 2).map((shares) => {
    const mixed = source.map((_, row) => noise(shares, row + 99 * shares[0]) ** 4);
    const total = mixed.reduce((a, b) => a + b);
    return [0, 1, 2].map((axis) =>
      source.reduce((sum, point, row) => sum + (mixed[row] * point[axis]) / total, 0),
    ) as Point;
  });
  const lifted = (point: Point) => [1, ...point.slice(0, dimension)];
  const least = (at: Point) =>
    Math.min(
      ...subsets(source, dimension + 1).map((corners) => {
        const weights = solve(new Matrix(corners.map(lifted)).transpose(), Matrix.columnVector(lifted(at))).to1DArray();
        return Math.min(...weights) < 0
          ? Infinity
          : weights.reduce((sum, weight, i) => sum + weight * square(corners[i]), 0);
      }),
    );
  expect(largestError(await carried(source, square, target, hybrid), least)).toBeLessThan(1e-12);
});

test.each(ASTER_TYPES)("is bounded from the Gauss points of %s, inside and outside", async (name) => {
  const target = scattered(60, 3).map((point) => point.map((x) => 1.5 * x - 0.25) as Point);
  const result = await carried(grid(name, 3), (point, row) => Math.round(noise(point, row)), target, hybrid, "gauss");
  expect(largestError(result, () => 0.5)).toBeLessThanOrEqual(0.5 + 1e-15);
  expect(result.report.fallbacks).not.toHaveProperty("not-delaunay");
});

const PLACINGS: Record<string, (point: Point) => Point> = {
  upright: (point) => point,
  turned,
  "far from the origin": (point) => turned(point).map((x) => x + 4e6) as Point,
};

describe.each(Object.entries(PLACINGS))("on a lattice, %s", (_, place) => {
  describe.each([2, 3])("of dimension %i", (dimension) => {
    const source = lattice(...Array(dimension).fill(5));
    const flat = (point: Point) => point.map((x, axis) => (axis < dimension ? x : 0)) as Point;

    test("is continuous across the cells, along their faces, and round the hull", async () => {
      const paths: ((t: number) => Point)[] = [
        (t) => [1.4 * t - 0.2, 0.1 + 0.83 * t, 0.9 - 0.71 * t],
        (t) => [t, 0.5, 0.13 + 0.7 * t],
        (t) => [t, t, t],
        (t) => [0.5 + 0.8 * Math.cos(6.3 * t), 0.5 + 0.8 * Math.sin(6.3 * t), 0.3 + t],
      ];
      for (const path of paths) {
        const target = lattice(600).map(([t]) => place(flat(path(t))));
        const { values, report } = await carried(source.map(place), noise, target, hybrid);
        // Steps are under 0.009, and values between 0 and 1 at a spacing of 0.25 have no slope above 12.
        expect(Math.max(...values.slice(1).map((value, row) => Math.abs(value - values[row])))).toBeLessThan(0.06);
        expect(report.fallbacks).toEqual({});
      }
    });

    test("takes, outside the hull, the value at its closest point", async () => {
      const target = scattered(150, 3).map((point) => flat(point.map((x) => 3 * x - 1) as Point));
      const closest = target.map((point) => point.map((x) => Math.min(1, Math.max(0, x))) as Point);
      const [beyond, onHull] = await Promise.all(
        [target, closest].map((points) => carried(source.map(place), noise, points.map(place), hybrid)),
      );
      expect(largestError(beyond, (_point, row) => onHull.values[row])).toBeLessThan(1e-4);
      const exact = await carried(source.map(place), (_point, row) => affine(source[row]), target.map(place), hybrid);
      expect(largestError(exact, (_point, row) => affine(closest[row]))).toBeLessThan(1e-5);
    });
  });
});

test("copes with points that all lie on one sphere", async () => {
  const onSphere =
    (radius: number) =>
    ([u, v]: Point): Point => {
      const z = 2 * v - 1;
      return [Math.sqrt(1 - z * z) * Math.cos(6.3 * u), Math.sqrt(1 - z * z) * Math.sin(6.3 * u), z].map(
        (x) => radius * x,
      ) as Point;
    };
  const result = await carried(
    scattered(400, 2).map(onSphere(1)),
    affine,
    scattered(50, 2, 2).map(onSphere(0.8)),
    hybrid,
  );
  expect(largestError(result, affine)).toBeLessThan(1e-12);
  expect(result.report.fallbacks).toEqual({});
});
