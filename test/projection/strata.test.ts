import { describe, expect, test } from "vitest";
import { dimensionOf } from "../../src/model/mesh.ts";
import type { Field, Mesh, Patch } from "../../src/model/types.ts";
import { grid, type Point } from "../support/meshes.ts";
import { affine, largestError, projected as projectedAsUsual, sampled } from "../support/projection.ts";
import { assembly } from "../support/structures.ts";

const projected: typeof projectedAsUsual = (source, field, target, options) =>
  projectedAsUsual(source, field, target, { sourceDim: "all", ...options });

/** A block, a plate beside it, and a rod beyond that. */
function frame(divisions: number): Mesh {
  const shifted = (by: number) => ({ map: ([x, y, z]: Point): Point => [x + by, y, z] });
  return assembly({
    SOLID: grid("hexa8", divisions),
    SHELL: grid("quad4", divisions, shifted(1.5)),
    BEAM: grid("seg2", divisions, shifted(3)),
  });
}

/** A block whose first cell has a face. */
function skinned(divisions: number): Mesh {
  const mesh = grid("hexa8", divisions);
  const nodes = mesh.blocks[0].nodes.slice(0, 4);
  return { ...mesh, blocks: [...mesh.blocks, { shape: "quadrangle", order: 1, nodesPerCell: 4, count: 1, nodes }] };
}

function reshaped(field: Field, change: (patch: Patch) => Patch[]): Field {
  return { ...field, steps: [{ read: async () => (await field.steps[0].read()).flatMap(change) }] };
}

const onBlock = (field: Field, block: number) => reshaped(field, (patch) => (patch.block === block ? [patch] : []));

describe("a model of solids, shells and beams", () => {
  const [source, target] = [frame(2), frame(3)];

  test.each([
    ["nodes", 64 + 16 + 4],
    ["cell-nodes", 27 * 8 + 9 * 4 + 3 * 2],
  ] as const)("keeps an affine field at %s on all of them", async (location, points) => {
    const result = await projected(source, sampled(source, location, affine), target);
    expect(largestError(result, affine)).toBeLessThan(1e-12);
    expect(result.report).toMatchObject({ points, inside: points });
  });

  test.each([
    ["cells", "collocation"],
    ["cells", "conservative"],
    ["gauss", "gauss-split"],
    ["gauss", "nearest"],
  ] as const)("keeps each kind's own values at %s, by %s", async (location, method) => {
    const kind = ([x]: Point) => Math.floor(x / 1.5);
    const result = await projected(source, sampled(source, location, kind), target, { method });
    expect(largestError(result, kind)).toBeLessThan(1e-12);
    expect(result.sites.layouts).toHaveLength(3);
  });

  test("gives the shells' forces to shells alone", async () => {
    const result = await projected(source, onBlock(sampled(source, "cell-nodes", affine), 1), target);
    expect(result.sites.layouts.map(({ block = 0 }) => dimensionOf(target.blocks[block]))).toEqual([2]);
    expect(result.report).toMatchObject({ points: 36, inside: 36 });
    expect(result.warnings).toEqual([]);
  });

  test.each([undefined, 0])("gives layers to the shells alone, with a fill of %s", async (fill) => {
    const layered = reshaped(
      sampled(source, "gauss", () => 5),
      (patch) => [
        patch.block === 1
          ? { ...patch, subPoints: 3, values: new Float64Array(3 * patch.values.length).fill(5) }
          : patch,
      ],
    );
    const patches = await (await projected(source, layered, target, { fill })).field.steps[0].read();
    expect(patches.map(({ subPoints = 1 }) => subPoints)).toEqual([1, 3, 1]);
    expect(new Set(patches.flatMap(({ values }) => Array.from(values, Number)))).toEqual(new Set([5]));
  });

  test.each(["nodes", "gauss"] as const)("warns by default that shells and beams at %s are left out", async (at) => {
    const result = await projectedAsUsual(source, sampled(source, at, affine), target);
    expect(result.report.inside).toBe(at === "nodes" ? 64 : 27 * 8);
    expect(result.warnings).toEqual(["dimensions-left-out"]);
  });

  test("is served by one dimension on request, without a warning", async () => {
    const { report, warnings } = await projected(source, sampled(source, "nodes", affine), target, { sourceDim: 3 });
    expect(report).toMatchObject({ inside: 64, outside: 20 });
    expect(warnings).toEqual([]);
  });

  test("takes no pairs beside its own", async () => {
    const pairs = [{ source: ["SHELL"], target: ["SHELL"] }];
    await expect(projected(source, sampled(source, "nodes", affine), target, { pairs })).rejects.toThrow(/--pair/);
  });
});

describe("a solid with a skin", () => {
  const [source, target] = [skinned(2), skinned(3)];
  const field = sampled(source, "cells", () => 2);
  const blocksOf = async (given: Field) =>
    (await projected(source, given, target)).sites.layouts.map(({ block }) => block);

  test("gives values on the skin alone to the skin", async () =>
    expect(await blocksOf(onBlock(field, 1))).toEqual([1]));
  test("needs no warning", async () => expect((await projectedAsUsual(source, field, target)).warnings).toEqual([]));
  test("gives values on both to the solid", async () => expect(await blocksOf(field)).toEqual([0]));
});
