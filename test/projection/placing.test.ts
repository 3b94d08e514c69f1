import { expect, test } from "vitest";
import { grid, mapped, type Point } from "../support/meshes.ts";
import { affine, largestError, projected, sampled, shrunk } from "../support/projection.ts";

const times = (factor: number) => (point: Point) => point.map((x) => factor * x) as Point;

test("units convert the source, and their lack is noticed", async () => {
  const source = grid("tetra4", 2, { map: times(1000) });
  const [field, target] = [sampled(source, "nodes", (point) => affine(times(0.001)(point))), grid("hexa8", 3)];
  const result = await projected(source, field, target, { sourceUnit: "mm", targetUnit: "m" });
  expect(largestError(result, affine)).toBeLessThan(1e-12);
  expect(result.warnings).toEqual([]);
  expect((await projected(source, field, target)).warnings).toEqual(["units-differ"]);
  await expect(projected(source, field, target, { sourceUnit: "mm" })).rejects.toThrow(/--target-unit/);
});

test("meshes that barely overlap give a warning", async () => {
  const source = grid("hexa8", 2);
  const target = mapped(source, ([x, y, z]) => [x + 0.95, y, z]);
  expect((await projected(source, sampled(source, "nodes", affine), target)).warnings).toEqual(["little-overlap"]);
  expect(
    (await projected(source, sampled(source, "nodes", affine), target, { translate: [0.95, 0, 0] })).warnings,
  ).toEqual([]);
});

test("an extruded source serves every level, at every location", async () => {
  const source = grid("tria3", 2);
  for (const at of ["nodes", "cells", "cell-nodes", "gauss"] as const) {
    const result = await projected(source, sampled(source, "nodes", affine), grid("hexa8", 3), { extrude: "z", at });
    expect(largestError(result, ([x, y]) => affine([x, y, 0]))).toBeLessThan(1e-12);
    expect(result.report.outside).toBe(0);
  }
  await expect(projected(source, sampled(source, "nodes", affine), source, { extrude: "x" })).rejects.toThrow(
    /not flat across x/,
  );
});

test.each(["x", "y"] as const)(
  "a source revolved about %s turns its vectors and tensors with the angle",
  async (revolve) => {
    const [axial, radial] = revolve === "x" ? [0, 1] : [1, 0];
    const source = grid("quad4", 2);
    const target = grid("hexa8", 3, {
      map: (point) => shrunk(3)(point).map((x, axis) => (axis === axial ? x : x - 0.5)) as Point,
    });
    const components = ["DX", "DY", "SIXX", "SIYY", "SIZZ", "SIXY", "TEMP"];
    const plane = ([x, y]: Point) =>
      revolve === "x" ? [3 * x, 2 * y, 5, 7, 11, 13, y] : [2 * x, 3 * y, 7, 5, 11, 13, x];
    const solid = (point: Point) => {
      const radius = Math.hypot(point[radial], point[2]);
      const along = [0, 1, 2].map((axis) => Number(axis === axial));
      const out = point.map((x, axis) => (axis === axial ? 0 : x / radius));
      const stress = (i: number, j: number) =>
        11 * Number(i === j) -
        6 * along[i] * along[j] -
        4 * out[i] * out[j] +
        13 * (along[i] * out[j] + out[i] * along[j]);
      const moved = point.map((x, axis) => (axis === axial ? 3 : 2) * x);
      return [...moved, stress(0, 0), stress(1, 1), stress(2, 2), stress(0, 1), stress(0, 2), stress(1, 2), radius];
    };
    for (const at of ["nodes", "gauss"] as const) {
      const result = await projected(source, sampled(source, "nodes", plane, { components }), target, { revolve, at });
      expect(result.field.components.map(({ name }) => name).join(" ")).toBe(
        "DX DY DZ SIXX SIYY SIZZ SIXY SIXZ SIYZ TEMP",
      );
      expect(largestError(result, solid)).toBeLessThan(1e-12);
    }
  },
);
