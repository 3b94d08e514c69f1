import { describe, expect, test } from "vitest";
import { nodeCount } from "../../src/model/mesh.ts";
import type { Location } from "../../src/model/types.ts";
import {
  ASTER_TYPES,
  asPolytopes,
  cloud,
  grid,
  mapped,
  type Point,
  renumbered,
  sideBySide,
  typeNamed,
} from "../support/meshes.ts";
import {
  affine,
  byPlace,
  contentOf,
  largestError,
  noise,
  projected,
  quadratic,
  sampled,
  shrunk,
  wavy,
} from "../support/projection.ts";

const BOXES = ["", "seg2", "quad4", "hexa8"];

describe.each(ASTER_TYPES)("collocation from %s", (name) => {
  const { dimension, order } = typeNamed(name);
  const source = grid(name, 2);
  const target = grid(BOXES[dimension], 4, { jitter: 0.4, map: shrunk(dimension) });

  test.each(["nodes", "cell-nodes"] as const)("is exact on the cell's polynomials, from %s", async (location) => {
    const formula = order === 1 ? affine : quadratic;
    const result = await projected(source, sampled(source, location, formula), target);
    expect(largestError(result, formula)).toBeLessThan(1e-12);
    expect(result.report).toMatchObject({ method: "collocation", outside: 0, missing: 0 });
    expect(result.warnings).toEqual([]);
  });

  test(`converges at order ${order + 1}`, async () => {
    const points = grid(BOXES[dimension], [0, 211, 23, 9][dimension], { jitter: 0.9, map: shrunk(dimension) });
    const errors: number[] = [];
    for (const divisions of [3, 6]) {
      const mesh = grid(name, divisions);
      const result = await projected(mesh, sampled(mesh, "nodes", wavy), points);
      errors.push(Math.hypot(...result.points.map((point, at) => result.values[at] - wavy(point))));
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order + 0.7);
  });

  test.each(["nodes", "cells", "cell-nodes"] as const)(
    "is the identity onto the same curved mesh, at %s",
    async (location) => {
      const mesh = grid(name, 2, { jitter: 0.3 });
      const field = sampled(mesh, location, noise);
      expect((await projected(mesh, field, mesh)).values).toEqual((await contentOf(mesh, field)).values);
    },
  );

  test("takes the closest point for nodes outside, and never extrapolates", async () => {
    const clamp = (point: Point) =>
      point.map((x, axis) => (axis < dimension ? Math.min(1, Math.max(0, x)) : 0)) as Point;
    const around = grid("hexa8", 3, { map: ([x, y, z]) => [1.3 * x - 0.1, 1.2 * y - 0.1, 1.1 * z - 0.05] });
    const result = await projected(source, sampled(source, "nodes", affine), around);
    expect(largestError(result, (point) => affine(clamp(point)))).toBeLessThan(1e-10);
    expect(result.report.inside).toBe(dimension === 3 ? 8 : 0);
  });

  test("gives values on borders that do not depend on the numbering", async () => {
    const finer = grid(BOXES[dimension], 4);
    const results = [source, renumbered(source)].map((mesh) =>
      projected(mesh, sampled(mesh, "cells", wavy), finer, { at: "nodes" }),
    );
    expect(byPlace(await results[1])).toEqual(byPlace(await results[0]));
  });
});

test.each(["quad4", "tria3", "hexa8", "penta6", "pyra5"])(
  "%s as polytopes with warped faces keeps affine fields",
  async (name) => {
    const source = asPolytopes(grid(name, 3, { jitter: 0.4 }));
    const target = grid(name, 4, { jitter: 0.4, seed: 2 });
    expect(largestError(await projected(source, sampled(source, "nodes", affine), target), affine)).toBeLessThan(1e-12);
    expect(
      largestError(await projected(target, sampled(target, "nodes", affine), source, { at: "cells" }), affine),
    ).toBeLessThan(1e-12);
  },
);

test("a component known at the vertices alone uses the linear functions, and the others the quadratic ones", async () => {
  const source = grid("tetra10", 2);
  const isVertex = (point: Point) => point.every((x) => Number.isInteger(2 * x));
  const field = sampled(source, "nodes", (p) => [quadratic(p), isVertex(p) ? affine(p) : Number.NaN], {
    components: ["U", "P"],
  });
  const result = await projected(source, field, grid("hexa8", 3, { map: shrunk(3) }));
  expect(largestError(result, (point) => [quadratic(point), affine(point)])).toBeLessThan(1e-12);
});

test("the highest dimension serves, unless another is asked for", async () => {
  const source = sideBySide([grid("hexa8", 1), grid("quad4", 1)]);
  const [field, target] = [
    sampled(source, "nodes", ([x]) => x),
    grid("seg2", 1, { map: ([x]) => [2.2 + x / 2, 0.5, 0] }),
  ];
  expect((await projected(source, field, target)).values).toEqual([1, 1]);
  expect((await projected(source, field, target, { sourceDim: 2 })).values).toEqual([
    expect.closeTo(2.2),
    expect.closeTo(2.7),
  ]);
  await expect(projected(source, field, target, { sourceDim: 1 })).rejects.toThrow(
    /no cell of dimension 1.*--source-dim 2 or 3/,
  );
});

test("integers stay integers, and are never averaged", async () => {
  const source = grid("tria3", 8);
  for (const location of ["nodes", "cells", "cell-nodes"] as Location[]) {
    const result = await projected(
      source,
      sampled(source, location, ([x]) => (x > 0.5 ? 70 : 10), { integer: true }),
      grid("quad4", 5),
    );
    expect(result.field.valueType).toBe("int32");
    expect(new Set(result.values)).toEqual(new Set([10, 70]));
  }
});

test("points beyond the largest distance get no value, or the fill", async () => {
  const source = grid("quad4", 2);
  const target = cloud([
    [0.5, 0.5, 0.05],
    [0.5, 0.5, 0.2],
  ]);
  for (const integer of [false, true]) {
    const field = sampled(source, "nodes", () => 7, { integer });
    expect(await projected(source, field, target, { maxDistance: 0.1 })).toMatchObject({
      values: [7],
      report: { outside: 1, missing: 1 },
    });
    expect((await projected(source, field, target, { maxDistance: 0.1, fill: -1 })).values).toEqual([7, -1]);
  }
});

describe("two blocks that touch without sharing nodes", () => {
  const { blocks, ...rest } = sideBySide([grid("quad4", 1), grid("tria3", 1)], 1);
  const groups = [
    { name: "LEFT", on: "cells" as const, members: Int32Array.of(0) },
    { name: "RIGHT", on: "nodes" as const, members: Int32Array.of(4, 5, 6, 7) },
  ];
  const source = { ...rest, blocks, groups };
  const field = sampled(source, "nodes", (_, node) => (node < 4 ? 1 : 2));
  const points = cloud([
    [0.5, 0.5, 0],
    [1, 0.5, 0],
    [1.5, 0.5, 0],
  ]);
  const target = { ...points, groups: [{ name: "ENDS", on: "nodes" as const, members: Int32Array.of(0, 2) }] };
  const values = async (...pairs: string[]) =>
    (
      await projected(source, field, target, {
        pairs: pairs.map((pair) => ({ source: [pair.split("=")[0]], target: [pair.split("=")[1]] })),
      })
    ).values;

  test("give a warning that names --pair", async () => {
    expect((await projected(source, field, target)).warnings).toEqual(["coincident-lips"]);
  });

  test("are told apart by pairs, a later one taking only what it contains", async () => {
    expect(await values("LEFT=*")).toEqual([1, 1, 1]);
    expect(await values("LEFT=*", "RIGHT=*")).toEqual([1, 2, 2]);
    expect(await values("RIGHT=ENDS")).toEqual([2, 2]);
    await expect(values("LEFFT=*")).rejects.toThrow(/Did you mean "LEFT"/);
  });
});

test.each([1e-9, 1e9])("meshes of size %s lose no digits", async (size) => {
  const [source, target] = [grid("tetra10", 2), grid("hexa8", 3, { jitter: 0.4 })].map((mesh) =>
    mapped(mesh, (p) => p.map((x) => x * size) as Point),
  );
  const formula = (point: Point) => quadratic(point.map((x) => x / size) as Point);
  const result = await projected(source, sampled(source, "nodes", formula), target);
  expect(largestError(result, formula)).toBeLessThan(1e-12);
  expect(result.report.inside).toBe(nodeCount(target));
});

test("every location reaches every other", async () => {
  const [source, target] = [grid("tetra10", 2), grid("penta15", 2, { map: shrunk(3) })];
  const counts = { nodes: nodeCount(target), cells: 16, "cell-nodes": 16 * 15, gauss: 16 * 21 };
  for (const from of Object.keys(counts) as Location[]) {
    for (const [at, count] of Object.entries(counts) as [Location, number][]) {
      const smooth = from === "nodes" || from === "cell-nodes";
      const result = await projected(source, sampled(source, from, affine), target, { at });
      expect([result.field.location, result.values.length]).toEqual([at, count]);
      expect(largestError(result, affine)).toBeLessThan(smooth ? 1e-12 : 1.2);
    }
  }
});
