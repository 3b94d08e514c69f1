import { describe, expect, test } from "vitest";
import { asterRules } from "../../src/cells/aster-rules.ts";
import { quadrature } from "../../src/cells/quadrature.ts";
import { carried, scattered } from "../support/clouds.ts";
import { ASTER_TYPES, asPolytopes, cloud, grid, type Point, renumbered, typeNamed } from "../support/meshes.ts";
import { affine, largestError, projected, quadratic, sampled, shrunk, wavy } from "../support/projection.ts";

const method = "via-nodes";

describe.each(ASTER_TYPES)("from %s", (name) => {
  const { shape, dimension, order } = typeNamed(name);
  const source = grid(name, 2, { jitter: 0.3 });
  const target = cloud(scattered(20, dimension));

  test("is exact on affine fields with each rule that determines them, and counts the others", async () => {
    for (const rule of [...asterRules(shape), quadrature(shape, 3)]) {
      const result = await projected(source, sampled(source, "gauss", affine, { rule }), target, { method });
      const determined = rule.weights.length > dimension;
      expect(result.report.fallbacks, rule.name).toEqual(determined ? {} : { "degree-dropped": 20 });
      expect(largestError(result, affine), rule.name).toBeLessThan(determined ? 1e-10 : 1.5);
    }
  });

  test("is exact on the cell's own polynomials, from a full rule or from its nodes", async () => {
    const [straight, formula] = [grid(name, 2), order > 1 ? quadratic : affine];
    for (const field of [
      sampled(straight, "gauss", formula, { rule: quadrature(shape, 2 * order + 2) }),
      sampled(straight, "cell-nodes", formula),
    ])
      expect(largestError(await projected(straight, field, target, { method }), formula)).toBeLessThan(1e-10);
  });

  test("gives the same values whatever the numbering", async () => {
    const once = await carried(source, wavy, target, { method }, "gauss");
    const again = await carried(renumbered(source), wavy, target, { method }, "gauss");
    expect(largestError(again, (_, row) => once.values[row])).toBeLessThan(1e-10);
  });
});

test("a node takes the plain mean of its cells", async () => {
  const nodes = [0, 0.25, 0.5, 1].map((x): Point => [x, 0, 0]);
  expect((await carried(grid("seg2", 2), (_, cell) => 10 * cell, nodes, { method }, "cells")).values).toEqual([
    0, 2.5, 5, 10,
  ]);
});

test.each(["quad4", "hexa8"])(
  "cell values of %s as polytopes are exact on affine fields away from the boundary",
  async (name) => {
    const { dimension } = typeNamed(name);
    const target = scattered(20, dimension).map(shrunk(dimension)).map(shrunk(dimension));
    expect(
      largestError(await carried(asPolytopes(grid(name, 5)), affine, target, { method }, "cells"), affine),
    ).toBeLessThan(1e-12);
  },
);

test("a polyhedron counts once at a node, however many of its faces meet there", async () => {
  const [source, target] = [grid("pyra5", 2), grid("hexa8", 2)];
  const [fixed, loose] = await Promise.all(
    [source, asPolytopes(source)].map((mesh) =>
      carried(mesh, (_, cell) => cell, target, { method, at: "nodes" }, "cells"),
    ),
  );
  expect(loose.values).toEqual(fixed.values.map((value) => expect.closeTo(value, 10)));
});

test("only the cells that carry the field serve", async () => {
  const source = grid("seg2", 4);
  const patches = [{ block: 0, members: Int32Array.of(0, 1), values: Float64Array.of(2, 4) }];
  const field = { ...sampled(source, "cells", affine), steps: [{ read: async () => patches }] };
  const result = await projected(source, field, source, { method, at: "nodes", maxDistance: 0.3 });
  expect(result.values).toEqual([2, 3, 4, 4]);
});
