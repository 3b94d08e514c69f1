import { describe, expect, test } from "vitest";
import { asterRules } from "../../src/cells/aster-rules.ts";
import { ASTER_TYPES, asPolytopes, grid, renumbered, typeNamed } from "../support/meshes.ts";
import { byPlace, contentOf, largestError, noise, projected, sampled, wavy } from "../support/projection.ts";

describe.each(["gauss-split", "gauss-in-cell"])("%s", (method) => {
  describe.each(ASTER_TYPES)("from %s", (name) => {
    const source = grid(name, 2, { jitter: 0.3 });
    const target = grid(name, 3, { jitter: 0.3, seed: 2 });

    test("is the identity onto the same mesh, with each of Code_Aster's rules", async () => {
      for (const rule of [undefined, ...asterRules(typeNamed(name).shape)]) {
        const field = sampled(source, "gauss", noise, { rule });
        expect((await projected(source, field, source, { method })).values).toEqual(
          (await contentOf(source, field)).values,
        );
      }
    });

    test("copies whole source points, from near by, whatever the numbering", async () => {
      const [result, again] = await Promise.all(
        [source, renumbered(source)].map((mesh) =>
          projected(
            mesh,
            sampled(mesh, "gauss", (point) => point, { components: ["A", "B", "C"] }),
            target,
            { method },
          ),
        ),
      );
      const given = new Set((await contentOf(source, sampled(source, "gauss", noise))).points.map(String));
      expect(result.points.every((_, row) => given.has(String(result.values.slice(3 * row, 3 * row + 3))))).toBe(true);
      expect(largestError(result, (point) => point)).toBeLessThan(0.45);
      expect(byPlace(again)).toEqual(byPlace(result));
    });

    test("never crosses a meshed interface", async () => {
      const [layered, side] = [grid(name, 2), ([x]: number[]) => Number(x > 0.5)];
      const field = sampled(layered, "gauss", side, {
        rule: asterRules(typeNamed(name).shape).findLast((rule) => rule.name !== "FPG6"),
      });
      expect(largestError(await projected(layered, field, target, { method }), side)).toBe(0);
    });
  });
});

test("a rule that cannot be split falls to the nearest point of the cell, and is counted", async () => {
  const source = grid("tetra10", 1);
  const field = sampled(source, "gauss", noise, {
    rule: asterRules("tetrahedron").find((rule) => rule.name === "FPG15"),
  });
  const [split, inCell] = await Promise.all(
    ["ECLA_PG", "gauss-in-cell"].map((method) => projected(source, field, grid("hexa8", 2), { method })),
  );
  expect(split.values).toEqual(inCell.values);
  expect(split.report.fallbacks).toEqual({ "rule-not-split": 64 });
});

test("sub-points are carried one by one", async () => {
  const source = grid("quad4", 2);
  const wide = sampled(source, "gauss", (point) => [1, 2, 3, 4, 5, 6].map((k) => k * wavy(point)), {
    components: [..."ABCDEF"],
  });
  const patches = (await wide.steps[0].read()).map((patch) => ({ ...patch, subPoints: 3 }));
  const layered = { ...wide, components: wide.components.slice(0, 2), steps: [{ read: async () => patches }] };
  const result = await projected(source, layered, grid("tria6", 3));
  expect(result.values).toEqual((await projected(source, wide, grid("tria6", 3))).values);
  expect(await result.field.steps[0].read()).toMatchObject([{ subPoints: 3 }]);
});

test("the target's rule is Code_Aster's, a model's, or a count", async () => {
  const source = grid("quad4", 1);
  const ruleOf = async (gaussRule?: string) =>
    (await projected(source, sampled(source, "gauss", noise), grid("tria6", 1), { gaussRule })).sites.layouts[0].rule
      ?.name;
  expect(await Promise.all([undefined, "axis", "THERMIQUE PLAN", "tria6=1"].map(ruleOf))).toEqual([
    "FPG3",
    "FPG6",
    "FPG6",
    "FPG1",
  ]);
  expect(await ruleOf("AXIS_INCO_UPG")).toBe("FPG3");
  await expect(ruleOf("tria6=5")).rejects.toThrow(/Choose from 1, 3, 6/);
});

test("polytopes get one value per cell, with a warning", async () => {
  const source = grid("hexa8", 2);
  const result = await projected(source, sampled(source, "gauss", noise), asPolytopes(grid("hexa8", 3)));
  expect([result.field.location, result.values.length, result.warnings]).toEqual(["cells", 27, ["location-changed"]]);
});

test("a method that cannot apply says why, and names one that can", async () => {
  const mesh = grid("quad4", 1);
  await expect(projected(mesh, sampled(mesh, "gauss", noise), mesh, { method: "collocation" })).rejects.toThrow(
    /Gauss points.*F=gauss-split/,
  );
  await expect(projected(mesh, sampled(mesh, "nodes", noise), mesh, { method: "gauss-split" })).rejects.toThrow(
    /at nodes.*F=collocation/,
  );
  await expect(projected(mesh, sampled(mesh, "nodes", noise), mesh, { method: "colocation" })).rejects.toThrow(
    /Did you mean "collocation"/,
  );
});
