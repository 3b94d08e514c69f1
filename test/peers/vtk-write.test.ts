import { expect, test } from "vitest";
import type { WriteOptions } from "../../src/api/session.ts";
import { SHAPES } from "../../src/cells/shapes.ts";
import { cellTypes } from "../../src/cells/types.ts";
import { vtkCellOf } from "../../src/formats/vtk/cells.ts";
import { write } from "../../src/index.ts";
import { partOf } from "../../src/model/mesh.ts";
import { select } from "../../src/model/selection.ts";
import type { Part } from "../../src/model/types.ts";
import { contentsOf, opened } from "../support/contents.ts";
import { scratch } from "../support/files.ts";
import { asPolytopes, grid, pointsOf, sideBySide } from "../support/meshes.ts";
import { everything, fieldOf, manyFields, nodeField, STRESS } from "../support/parts.ts";
import { python } from "../support/peers.ts";

const XML = [{}, { ascii: true }, { compress: "zlib" }, { compress: "lz4" }, { ascii: true, compress: "zlib" }];
const LEGACY = ["4.2", "5.1"].flatMap((formatVersion) =>
  [false, true].map((ascii) => ({ to: "vtk", formatVersion, ascii })),
);
const GRIDS: WriteOptions[] = [...XML.map((encoding) => ({ ...encoding, to: "vtu" })), ...LEGACY];
const SURFACES: WriteOptions[] = XML.map((encoding) => ({ ...encoding, to: "vtp" }));

/** What VTK sees of a part, in each encoding. */
async function seenByVtk(part: Part, encodings = GRIDS) {
  const path = scratch();
  const files = await Promise.all(
    encodings.map((encoding, index) => write(path(`${index}.${encoding.to}`), [part], encoding)),
  );
  const seen = python("vtk-write.py", "describe", ...files.flat());
  expect(seen.map(({ complaints }) => complaints)).toEqual(encodings.map(() => ""));
  return seen;
}

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));
const firstStep = () => select(everything(), { steps: "1" });

test.each([1, 2, 3, 4])("cells of order %i have their size, with each node in its place", async (order) => {
  const types = SHAPES.flatMap((shape) => cellTypes(shape, order)).filter((type) => type.dimension && vtkCellOf(type));
  // VTK places the nodes of this pyramid in a frame of its own.
  const meshes = types.filter(({ name }) => name !== "pyra19").map((type) => grid(type.name, 1));
  const mesh = sideBySide([...meshes, ...["quad4", "penta6"].map((name) => asPolytopes(grid(name, 1)))]);
  for (const { sizes, stray } of await seenByVtk(partOf("", mesh))) {
    expect(sizes).toEqual(near(mesh.blocks.flatMap(({ count }) => Array(count).fill(1 / count))));
    expect(stray).toBeLessThan(1e-6);
  }
});

test("arrays that were written before their markup are found", async () => {
  const part = manyFields();
  const expected = await Promise.all(
    part.fields.slice(0, -1).map(async ({ steps }) => (await steps[0].read())[0].values[77]),
  );
  for (const { points } of await seenByVtk(part, [
    { to: "vtu", compress: "none" },
    { to: "vtu", compress: "zlib" },
  ]))
    expect(part.fields.slice(0, -1).map(({ name }) => points[name].values[77])).toEqual(expected);
});

test("a plane displacement warps, and a stress has its principal values", async () => {
  // Large enough for several compressed blocks.
  const mesh = grid("quad4", 60);
  const fields = [
    nodeField(mesh, "STRESS", STRESS.names, () => STRESS.values),
    nodeField(mesh, "DEPL", "DX DY", ([x, y]) => [y, -x]),
  ];
  const expected = pointsOf(mesh.coordinates).flatMap(([x, y]) => [y, -x, 0]);
  for (const { warp, principal, points } of await seenByVtk(partOf("", mesh, fields), [...GRIDS, SURFACES[0]])) {
    expect(expected.filter((value, at) => !(Math.abs(value - warp[at]) < 1e-6))).toEqual([]);
    expect(principal).toEqual(near(STRESS.principal));
    expect(points.STRESS.names).toEqual(["SIXX", "SIYY", "SIZZ", "SIXY", "SIYZ", "SIXZ"]);
  }
});

test("groups, means and holes show", async () => {
  for (const { points, cells } of await seenByVtk(await firstStep(), [...GRIDS, ...SURFACES])) {
    expect(cells["group:CORNER"].values.join("")).toBe("100001000000");
    expect(cells["group:plate A"].values).toEqual(Array(12).fill(1));
    expect(points["group:CORNER"].values.join("")).toBe("100000000100000000");
    expect(cells.SIEF.values.slice(0, 12)).toEqual([3, 4, 5, 6, 0, 0, ...Array(6).fill("nan")]);
    expect(cells.DEPL.values.slice(3, 6)).toEqual(["nan", 2, 5]);
  }
});

test("odd names and values arrive, on the right cells of a surface", async () => {
  const mesh = sideBySide([grid("quad4", 1), grid("seg2", 2)]);
  const patches = [
    { block: 0, values: Float64Array.of(Infinity, 1e-300) },
    { block: 1, values: Float64Array.of(-Infinity, Number.NaN, -1, 0.1) },
  ];
  const name = `<é & "100%">`;
  const part = partOf("", mesh, [fieldOf(name, "cells", " b&b", [{ patches }])]);
  const [square, segments] = [
    ["inf", 1e-300],
    ["-inf", "nan", -1, 0.1],
  ];
  for (const { cells } of await seenByVtk(part))
    expect(cells[name]).toMatchObject({ names: { 1: "b&b" }, values: [...square, ...segments] });
  for (const { cells } of await seenByVtk(part, SURFACES)) expect(cells[name].values).toEqual([...segments, ...square]);
});

test("when VTK saves our file again, the annex restores what still fits and overrides nothing", async () => {
  const path = scratch();
  await write(path("ours.vtu"), [await firstStep()]);
  python("vtk-write.py", "edit", path("ours.vtu"), path());
  const original = await contentsOf(await firstStep());
  for (const extension of ["vtu", "vtk"]) {
    const after = async (edit: string) => {
      const { part, warnings } = await opened(path(`${edit}.${extension}`));
      return { ...(await contentsOf(part)), warnings: warnings.map(({ message }) => message) };
    };
    expect(await after("resave")).toEqual({ ...original, warnings: [] });
    expect(await after("add")).toEqual({
      ...original,
      fields: { ...original.fields, "nodes NEW": expect.anything() },
      warnings: [],
    });
    for (const edit of ["threshold", "move"])
      expect(await after(edit)).toMatchObject({
        name: "",
        warnings: [expect.stringContaining("The mesh has changed")],
      });

    const scaled = await after("scale");
    expect(scaled.warnings).toEqual([expect.stringContaining('The values of "SIEF" have changed')]);
    expect(scaled.fields["cells SIEF"].steps[0].members[0].values).toEqual([6, 8, 10, 12, 0, 0]);
    expect(scaled.fields["nodes DEPL"].steps[0].members[0].values).toEqual([2, 4]);
    const lifted = await after("lift");
    expect(lifted.warnings).toEqual([expect.stringContaining('"DEPL"')]);
    expect(lifted.fields["nodes DEPL"].steps[0].members[0].values).toEqual([1, 2, 1]);
  }
});
