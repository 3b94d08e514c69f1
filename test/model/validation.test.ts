import { expect, test } from "vitest";
import { quadrature } from "../../src/cells/quadrature.ts";
import type { Field, Mesh, Patch } from "../../src/model/types.ts";
import { validateFields, validateMesh, validatePatches } from "../../src/model/validation.ts";
import { ASTER_TYPES, asPolytopes, grid, sideBySide } from "../support/meshes.ts";

const square = grid("quad4", 2);
const [block] = square.blocks;
const [polygons] = asPolytopes(square).blocks;
const group = (...members: number[]) => ({ name: "G", on: "cells", members: Int32Array.from(members) });
const refusal = (words: string) =>
  expect.objectContaining({ code: "bad-data", message: expect.stringContaining(words) });

test("sound meshes pass", () => {
  const meshes = [...ASTER_TYPES.map((name) => grid(name, 1)), asPolytopes(square), asPolytopes(grid("pyra5", 1))];
  expect(() => validateMesh(sideBySide(meshes))).not.toThrow();
});

test.each([
  [{ coordinates: [0, 0, 0] }, "mesh.coordinates: its type must be Float64Array"],
  [{ coordinates: new Float64Array(28) }, "28 is no multiple of 3"],
  [{ spaceDimension: undefined }, "expected 1, 2 or 3"],
  [{ blocks: [{ ...block, nodes: block.nodes.map((node) => node + 1) }] }, "is 9, but there are only 9"],
  [{ blocks: [{ ...block, count: 3 }] }, "16 nodes, not 3 × 4"],
  [{ blocks: [{ ...block, count: 0 }] }, "Leave out a block without cells"],
  [{ blocks: [{ ...block, shape: "constructor" }] }, 'no shape is named "constructor"'],
  [{ blocks: [{ ...block, order: 2 }] }, "no quadrangle of order 2 has 4 nodes"],
  [{ blocks: [block, block] }, "two of quad4"],
  [{ blocks: [{ ...polygons, cellEnds: Int32Array.of(4, 6, 12, 16) }] }, "item 1 ends a run of 2"],
  [{ blocks: [{ ...polygons, cellEnds: Int32Array.of(4, 8, 12, 15) }] }, "the last end is 15"],
  [{ groups: undefined }, "mesh.groups: expected an array"],
  [{ groups: [group(2, 1)] }, "mesh.groups[0].members: 1 follows 2"],
  [{ groups: [group(4)] }, "item 0 is 4"],
  [{ groups: [group(0), group(1)] }, 'two of "G" on cells'],
  [{ nodeLabels: { numbers: new Float64Array(2) } }, "2 numbers for 9"],
])("a broken mesh is refused: %# %s", (change, words) => {
  expect(() => validateMesh({ ...square, ...change } as Mesh)).toThrow(refusal(words));
});

const read = async () => [];
const field: Field = { name: "F", location: "gauss", valueType: "float64", components: [{ name: "" }], steps: [] };
const rule = quadrature("quadrangle", 2);
const patch = (...members: number[]): Patch => ({
  block: 0,
  rule,
  members: Int32Array.from(members),
  values: new Float64Array(4 * members.length),
});

test("sound fields and patches pass", () => {
  expect(() => validateFields([field, { ...field, location: "nodes", steps: [{ time: 1, read }] }])).not.toThrow();
  expect(() => validatePatches(square, field, [patch(0, 2), patch(1)])).not.toThrow();
});

test.each([
  [{ location: "points" }, 'location "points"'],
  [{ components: [] }, "one component or more"],
  [{ steps: [{ time: 0 }] }, "no function read"],
  [{ steps: [{ time: Number.NaN, read }] }, "its time is NaN"],
  [{}, 'two of "F" on gauss'],
])("a broken field is refused: %# %s", (change, words) => {
  expect(() => validateFields([field, { ...field, ...change } as Field])).toThrow(refusal(words));
});

test.each([
  [{ block: 1 }, "its block is 1"],
  [{ rule: undefined }, "need a rule"],
  [{ values: new Float32Array(4) }, "must be Float64Array"],
  [{ subPoints: 2 }, "4 values, not 1 × 4 × 2 × 1"],
  [patch(2), "two of them hold member 2"],
])("a broken patch is refused: %# %s", (change, words) => {
  expect(() => validatePatches(square, field, [patch(0, 2), { ...patch(1), ...change }])).toThrow(refusal(words));
});
