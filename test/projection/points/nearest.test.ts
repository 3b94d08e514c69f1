import fc from "fast-check";
import { expect, test } from "vitest";
import { carried, distance, lattice, scattered } from "../../support/clouds.ts";
import { ASTER_TYPES, grid, type Point, typeNamed } from "../../support/meshes.ts";
import { affine, contentOf, largestError, noise, sampled, wavy } from "../../support/projection.ts";

const nearestIn = (points: Point[], at: Point) =>
  points.reduce((best, point, index) => (distance(point, at) < distance(points[best], at) ? index : best), 0);

async function roundTrip(source: Point[], values: number[], target: Point[]): Promise<number[]> {
  const there = await carried(source, (_, row) => values[row], target, { method: "nearest" });
  return (await carried(target, (_, row) => there.values[row], source, { method: "nearest" })).values;
}

test.each(ASTER_TYPES)("nearest copies the value of the nearest Gauss point of %s", async (name) => {
  const source = grid(name, 2, { jitter: 0.3 });
  const { points, values } = await contentOf(source, sampled(source, "gauss", wavy));
  const result = await carried(source, wavy, scattered(30, typeNamed(name).dimension), { method: "nearest" }, "gauss");
  expect(largestError(result, (point) => values[nearestIn(points, point)])).toBeLessThan(1e-14);
});

test("the round trip obeys Bérard's bound 2·T·k", async () => {
  const sizes = fc.integer({ min: 2, max: 80 });
  const trial = fc.record({ dimension: fc.integer({ min: 1, max: 3 }), from: sizes, to: sizes, seed: fc.nat(1e9) });
  const property = fc.asyncProperty(
    trial,
    fc.constantFrom(wavy, noise),
    async ({ dimension, from, to, seed }, field) => {
      const [source, target] = [scattered(from, dimension, seed), scattered(to, dimension, seed + 1)];
      const values = source.map(field);
      for (const [row, back] of (await roundTrip(source, values, target)).entries()) {
        // The paper's k is the diameter of a Voronoi cell that holds both these points, so this bound is tighter.
        const k = distance(source[row], target[nearestIn(target, source[row])]);
        const rates = source.map((other, index) => {
          const gap = distance(other, source[row]);
          return gap > 0 && gap <= 2 * k ? Math.abs(values[index] - values[row]) / gap : 0;
        });
        expect(Math.abs(back - values[row])).toBeLessThanOrEqual(2 * Math.max(...rates) * k * (1 + 1e-12));
      }
    },
  );
  await fc.assert(property, { seed: 2011, numRuns: 60 });
});

test("the round trip is exact once the target is fine enough", async () => {
  const source = lattice(6, 6).map(([x, y], row): Point => [x + 0.05 * noise([x, y, 0], row), y, 0]);
  const values = source.map(noise);
  expect(await roundTrip(source, values, lattice(31, 31))).toEqual(values);
});

test("coincident points give their mean, and are counted", async () => {
  const source: Point[] = [
    [0, 0, 0],
    [1, 0, 0],
    [1, 0, 0],
  ];
  const result = await carried(
    source,
    (_, row) => 10 * row,
    [
      [0.1, 0, 0],
      [0.9, 0, 0],
    ],
    { method: "nearest" },
  );
  expect(result.values).toEqual([0, 15]);
  expect(result.report.fallbacks).toEqual({ "coincident-points": 1 });
});

test("linear passes over a third point that is nearly in line with the first two", async () => {
  const source: Point[] = [
    [0, 0, 0],
    [1, 0, 0],
    [-1.1, 0.01, 0],
    [0, 3, 0],
  ];
  const spoilt = (point: Point, row: number) => affine(point) + Number(row === 2);
  expect(largestError(await carried(source, spoilt, [[0.2, 0.3, 0]], { method: "linear" }), affine)).toBeLessThan(
    1e-14,
  );
});

test.each(["nearest", "linear", "hybrid"])(
  "%s is the identity onto the same points, to the last bit",
  async (method) => {
    for (const points of [scattered(80, 1), scattered(80, 2), scattered(80, 3), lattice(6, 6), lattice(4, 4, 4)])
      expect((await carried(points, noise, points, { method, maxDistance: 0 })).values).toEqual(points.map(noise));
  },
);
