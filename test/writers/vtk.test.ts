import { readdirSync, readFileSync, statSync } from "node:fs";
import { relative } from "node:path";
import { expect, test } from "vitest";
import { sameItems } from "../../src/base/arrays.ts";
import { framesOf } from "../../src/formats/grid/writing/frames.ts";
import { open, write } from "../../src/index.ts";
import { partOf, typeName } from "../../src/model/mesh.ts";
import { mapSteps } from "../../src/model/patches.ts";
import { contentsOf, opened, through } from "../support/contents.ts";
import { listening, scratch } from "../support/files.ts";
import { asPolytopes, grid, sideBySide } from "../support/meshes.ts";
import { everything, fieldOf, manyFields, nodeField } from "../support/parts.ts";

const timesOf = (...fields: object[][]) =>
  framesOf(
    fields.map((stamps) =>
      fieldOf(
        "F",
        "nodes",
        "",
        stamps.map((stamp) => ({ ...stamp, patches: [] })),
      ),
    ),
  ).map(({ time }) => time);
const at = (...times: number[]) => times.map((time) => ({ time }));

test("each file of a series has a time of its own", () => {
  expect(timesOf([{}])).toEqual([undefined]);
  expect(timesOf(at(3, 1), at(1, 2), [{}])).toEqual([1, 2, 3]);
  expect(timesOf(at(0, 0, 0))).toEqual([0, 1, 2]);
  expect(timesOf(at(0, 2, 2, 4))).toEqual([0, 2, 2.001, 4]);
  expect(timesOf([{ number: 4 }, { number: 8 }])).toEqual([4, 8]);
});

test.each([
  ["a.b.vtu", "a.b.pvd", "a.b_steps/a.b_1.vtu"],
  ["a.PVD", "a.PVD", "a_steps/a_1.vtu"],
  ["a&b.vtp", "a&b.pvd", "a&b_steps/a&b_1.vtp"],
  ["a\nb.vtu", "a\nb.pvd", "a%0ab_steps/a%0ab_1.vtu"],
  ["a.vtk", "a.vtk.series", "a_steps/a_1.vtk"],
])("a series written to %s gives %s, then one file per step", async (asked, listing, last) => {
  const path = scratch();
  const { files, part } = await through(everything(), path(asked));
  const names = files.map((file) => relative(path(), file).replaceAll("\\", "/"));
  expect(names).toEqual([listing, last.replace("_1", "_0"), last]);
  expect(part.fields[0].steps).toHaveLength(2);
});

test("steps are read once, file by file", async () => {
  const mesh = grid("seg2", 1);
  const reads: string[] = [];
  const logged = (name: string, stamps: object[]) => ({
    ...fieldOf(name, "nodes", "", []),
    steps: stamps.map((stamp, index) => ({
      ...stamp,
      read: async () => {
        reads.push(name + index);
        return [];
      },
    })),
  });
  await write(scratch()("a.pvd"), [
    partOf("", mesh, [logged("A", at(0, 1)), logged("C", [{}]), logged("B", at(0, 1))]),
  ]);
  expect(reads).toEqual(["A0", "C0", "B0", "A1", "B1"]);
});

test.each([
  ["vtu", {}, /format="appended".*<AppendedData encoding="raw">/s],
  ["vtu", { ascii: true, compress: "LZ4" }, /^[ -~\n]*vtkLZ4DataCompressor[ -~\n]*$/],
  ["vtk", { formatVersion: "5.1" }, /Version 5\.1\n.*\nBINARY/],
  ["vtk", { ascii: true }, /Version 4\.2\n.*\nASCII/],
])("arrays longer than a chunk cross a .%s with %o", async (extension, encoding, start) => {
  const mesh = grid("tria3", 130);
  const given = partOf("", mesh, [nodeField(mesh, "U", "DX DY", ([x, y]) => [x / 3, -y])]);
  const { files, part } = await through(given, scratch()(`a.${extension}`), encoding);
  expect(start.test(readFileSync(files[0], "latin1"))).toBe(true);
  expect(JSON.stringify(await contentsOf(part))).toBe(JSON.stringify(await contentsOf(given)));
});

test.each([
  ["a.vtu", { compress: "lzma" }, "Choose from none, zlib, lz4"],
  ["a.vtu", { formatVersion: "2.2" }, "Leave out `formatVersion`"],
  ["a.vtk", { compress: "zlib" }, "Leave out `compress`"],
  ["a.vtk", { formatVersion: "3" }, "Choose from 4.2, 5.1"],
  ["a.vtp", {}, "cannot hold solids"],
])("%s refuses %o", async (name, encoding, words) => {
  const failure = write(scratch()(name), [partOf("", grid("tetra4", 1))], encoding);
  await expect(failure).rejects.toMatchObject({ code: "bad-option", message: expect.stringContaining(words) });
});

test.each([
  ["a.vtu", grid("pyra14", 1), ["pyra13"]],
  ["a.vtp", sideBySide([grid("quad8", 1), grid("seg3", 1)]), ["quad4", "seg2"]],
  ["a.vtp", asPolytopes(grid("quad4", 1)), ["tria3"]],
])("cells that %s lacks are simplified, with a warning", async (name, mesh, types) => {
  const options = listening();
  const [file] = await write(scratch()(name), [partOf("M", mesh)], { onWarning: options.onWarning });
  const { part, warnings } = await opened(file);
  expect((await part.mesh()).blocks.map(typeName)).toEqual(types);
  expect([...options.warnings, ...warnings].map(({ code }) => code)).toEqual(["cells-simplified"]);
});

test.each(["none", "zlib"])("of many long fields, each is written before the next is read (%s)", async (compress) => {
  const [part, path] = [manyFields(), scratch()];
  const sizes: number[] = [];
  const watched = part.fields.map((field) =>
    mapSteps(field, (patches) => {
      sizes.push(statSync(path(readdirSync(path())[0])).size);
      return patches;
    }),
  );
  await write(path("many.vtu"), [{ ...part, fields: watched }], { compress, strict: true });
  expect(sizes.at(-1)).toBeGreaterThan(0.5 * statSync(path("many.vtu")).size);
  const { fields } = (await open(path("many.vtu"))).parts[0];
  expect(fields.map(({ name }) => name)).toEqual(part.fields.map(({ name }) => name));
  for (const [index, { steps }] of fields.entries()) {
    const [[read], [given]] = [await steps[0].read(), await part.fields[index].steps[0].read()];
    expect(sameItems(read.values, given.values)).toBe(true);
  }
});
