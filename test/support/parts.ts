import { indexRange } from "../../src/base/arrays.ts";
import { cellCount, nodeCount, partOf } from "../../src/model/mesh.ts";
import type { Field, Mesh, Part, Patch, Step } from "../../src/model/types.ts";
import { grid, type Point, pointsOf, sideBySide } from "./meshes.ts";

type StepData = Omit<Step, "read"> & { patches: Patch[] };

/** `names` are those of the components, with spaces between. */
export function fieldOf(
  name: string,
  location: Field["location"],
  names: string,
  steps: StepData[],
  more: Partial<Field> = {},
): Field {
  const components = names.split(" ").map((name) => ({ name }));
  const loaded = steps.map(({ patches, ...stamp }) => ({ ...stamp, read: async () => patches }));
  return { name, location, valueType: "float64", components, steps: loaded, ...more };
}

/** A field on nodes that holds at all times. */
export function nodeField(mesh: Mesh, name: string, names: string, valuesAt: (point: Point) => number[]): Field {
  return fieldOf(name, "nodes", names, [
    { patches: [{ values: Float64Array.from(pointsOf(mesh.coordinates).flatMap(valuesAt)) }] },
  ]);
}

const ramp = (length: number, slope: number) => Float64Array.from({ length }, (_, index) => slope * (index + 1));

/**
 * Four squares and eight triangles, with one of each thing that Gmsh or VTK has no place for.
 * The fixtures of the annex hold this very part: never change it.
 */
export function everything(): Part {
  const bare = sideBySide([grid("quad4", 2), grid("tria3", 2)]);
  const mesh: Mesh = {
    ...bare,
    unit: "mm",
    nodeLabels: { numbers: ramp(nodeCount(bare), 10).reverse(), name: (node) => `N${node}` },
    cellLabels: { numbers: ramp(cellCount(bare), 1).map((number) => number % 8) },
    groups: [
      { name: "plate\tA", on: "cells", members: indexRange(12), tags: { 2: 7 } },
      { name: "CORNER", on: "cells", members: Int32Array.of(0, 5) },
      { name: "CORNER", on: "nodes", members: Int32Array.of(0, 9) },
      { name: "NONE", on: "nodes", members: new Int32Array(0) },
    ],
  };
  const stamps = [1, 2].map((number) => ({ number, order: 0, time: 0.5 }));
  const stepsOf = (patches: (slope: number) => Patch[]) =>
    stamps.map((stamp) => ({ ...stamp, patches: patches(stamp.number) }));
  const centre = { name: "FPG1", points: Float64Array.of(0.5, 0.5, 0), weights: Float64Array.of(1) };
  const pair = { points: Float64Array.of(0.25, 0.5, 0, 0.75, 0.5, 0), weights: Float64Array.of(0.5, 0.5) };
  const stress = (slope: number): Patch[] => [
    { block: 0, members: Int32Array.of(0, 2), rule: pair, values: ramp(16, slope) },
    { block: 0, members: Int32Array.of(3), rule: centre, subPoints: 3, values: ramp(12, -slope) },
  ];
  const ids = { block: 1, members: Int32Array.of(1, 6), values: BigInt64Array.of(2n ** 62n + 1n, -3n) };
  return partOf("PLATE", mesh, [
    fieldOf(
      "DEPL",
      "nodes",
      "DX DY",
      stepsOf((slope) => [{ values: ramp(36, slope) }]),
      {
        components: ["DX", "DY"].map((name) => ({ name, unit: "mm" })),
        timeUnit: "s",
      },
    ),
    fieldOf("SIEF", "gauss", "SIXX SIYY SIZZ SIXY", stepsOf(stress)),
    fieldOf(
      "DEPL",
      "cell-nodes",
      "GAP",
      stepsOf((slope) => [{ block: 1, values: ramp(24, slope) }]),
    ),
    fieldOf("ID", "cells", "ID", [{ patches: [ids] }], { valueType: "int64" }),
  ]);
}

/** A stress in Code_Aster's order, and its principal values in increasing order. */
export const STRESS = {
  names: "SIXX SIYY SIZZ SIXY SIXZ SIYZ",
  values: [29, 26, 17, -14, 4, -10],
  principal: [9, 18, 45],
};

/** So many long fields that a VTU file takes each as it is read. Their names are as long as XML can make them. */
export function manyFields(): Part {
  const mesh = grid("quad4", 100);
  const fields = Array.from({ length: 52 }, (_, index) =>
    nodeField(mesh, `${'"'.repeat(60)}${index}`, "<&>", ([x, y]) => [index + x - y]),
  );
  const values = Float64Array.from({ length: 4e4 }, (_, at) => at);
  return partOf("", mesh, [...fields, fieldOf("ELNO", "cell-nodes", "X", [{ patches: [{ block: 0, values }] }])]);
}
