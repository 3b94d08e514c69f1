import { expect, test } from "vitest";
import type { Mesh } from "../../../src/model/types.ts";
import { ALL_KINDS, dimensionOfKind, gridOf } from "../../support/integrals.ts";
import { cloud, grid, type Point } from "../../support/meshes.ts";
import { affine, type Formula, largestError, noise, projected, sampled, wavy } from "../../support/projection.ts";
import { seeded } from "../../support/random.ts";

const method = "least-squares";
const carried = (source: Mesh, target: Mesh, formula: Formula, options = {}) =>
  projected(source, sampled(source, "nodes", formula), target, { method, ...options });

function scattered(count: number, dimension: number): Mesh {
  const random = seeded(count);
  return cloud(
    Array.from({ length: count }, () => [0, 1, 2].map((axis) => (axis < dimension ? random() : 0)) as Point),
  );
}

/** Samples a field of the target's space at some points, and fits it again. */
async function errorOfRefit(target: Mesh, samples: Mesh): Promise<number> {
  const { field } = await projected(target, sampled(target, "nodes", noise), samples);
  return largestError(await projected(samples, field, target, { method }), noise);
}

test.each(ALL_KINDS)("recovers any field of %s", async (kind) => {
  const target = gridOf(kind, 2, { jitter: 0.3 });
  expect(await errorOfRefit(target, scattered(4 * target.coordinates.length, dimensionOfKind(kind)))).toBeLessThan(
    1e-9,
  );
});

test("recovers it where no cell has enough samples of its own", async () => {
  const samples = grid("quad4", 7, { jitter: 0.3 });
  expect(await errorOfRefit(grid("tria3", 6), { ...samples, blocks: [] })).toBeLessThan(1e-9);
});

test("gives the line of regression", async () => {
  const source = cloud([0, 0.5, 1].map((x) => [x, 0, 0]));
  const result = await carried(source, grid("seg2", 1), (_, node) => [0, 3, 3][node]);
  expect(largestError(result, ([x]) => 0.5 + 3 * x)).toBeLessThan(1e-12);
});

test("gives each cell the mean of its samples", async () => {
  const source = cloud([0.1, 0.2, 0.4, 0.7].map((x) => [x, 0, 0]));
  const result = await carried(source, grid("seg2", 2), (_, node) => [1, 2, 6, 5][node], { at: "cells" });
  expect(largestError(result, (_, cell) => [3, 5][cell])).toBeLessThan(1e-12);
});

test.each(["nodes", "cells", "cell-nodes", "gauss"] as const)("a finer target follows values at %s", async (from) => {
  const source = grid("quad4", 5, { jitter: 0.3 });
  for (const at of ["nodes", "cells", "cell-nodes"] as const) {
    const result = await projected(source, sampled(source, from, affine), grid("tria3", 12), { method, at });
    expect(largestError(result, affine)).toBeLessThan(at === "cells" ? 0.2 : 1e-9);
    expect(result.report.missing).toBe(0);
    expect(result.warnings).toEqual([]);
  }
});

test.each([9, 10, 11, 14, 30])(
  "stays as good as the source on a target of %i divisions against 10",
  async (divisions) => {
    const [source, target] = [grid("tria3", 10, { jitter: 0.5 }), grid("tria3", divisions, { jitter: 0.5, seed: 2 })];
    expect(largestError(await carried(source, target, wavy), wavy)).toBeLessThan(0.15);
  },
);

test("passes over the samples beyond the target", async () => {
  const target = grid("quad4", 2, { map: ([x, y]) => [0.55 * x, y, 0] });
  const source = scattered(300, 2);
  const result = await carried(source, target, (point) => (point[0] > 0.55 ? 100 : affine(point)));
  expect(largestError(result, affine)).toBeLessThan(1e-9);
});

test("takes the samples that face a surface", async () => {
  const source = cloud([0.1, 0.9].map((x) => [x, 0.5, 0.01]));
  const { values } = await carried(source, grid("quad4", 1), (_, node) => 2 * node, { at: "cells" });
  expect(values[0]).toBeCloseTo(1, 12);
});
