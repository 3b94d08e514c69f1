import { closeSync, openSync, writeSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { scratch } from "../../support/files.ts";
import { readVtk } from "../../support/vtk-samples.ts";
import { dataArray, LEGACY_TETRAHEDRON, saved, vtu } from "./markup.ts";

const onCells = (...pieces: string[]) => readVtk(saved(vtu(...pieces.map((cellData) => ({ cellData })))));
const codesOf = (warnings: { code: string }[]) => warnings.map(({ code }) => code);

test("an array that a piece lacks has no value there, even one of integers", async () => {
  const { values, named } = await onCells("", dataArray("id", "7", "Int32"));
  expect(values.id).toEqual([Number.NaN, 7]);
  expect(named("id").valueType).toBe("int32");
});

test("pieces of different types give the type that holds both", async () => {
  const { values } = await onCells(dataArray("v", "16777217", "Int32"), dataArray("v", "0.5", "Float32"));
  expect(values.v).toEqual([16777217, 0.5]);
});

test("infinities keep their sign, and NaN is no value", async () => {
  const { stored } = await onCells(...["-inf", "nan", "Infinity"].map((word) => dataArray("v", word)));
  expect(stored.v).toEqual([-Infinity, Infinity]);
});

test("names are kept, also when escaped, repeated, missing or special to JavaScript", async () => {
  const { fields } = await onCells(
    ["a&lt;&#233;", "T", "T", "", "__proto__"].map((name) => dataArray(name, "1")).join(""),
  );
  expect(fields.map(({ name }) => name)).toEqual(["a<é", "T", "T_2", "unnamed", "__proto__"]);
});

test.each([
  ["data-left-out", dataArray("v", "1 2 3")],
  ["data-left-out", dataArray("v", "1", "Float64", 'TimeStep="1"')],
  ["doubtful-group", dataArray("group:G", "2", "UInt8")],
  ["values-changed", dataArray("v", "18446744073709551615", "UInt64")],
])("a warning %s tells of %s", async (code, array) => {
  expect(codesOf((await onCells(array)).warnings)).toEqual([code]);
});

test("legacy files may use lower case, leave out LOOKUP_TABLE and end with their field data", async () => {
  const data = "cell_data 1\nscalars p float\n1.5D+01\nfield f 2\nq 1 1 int\n3\nnotes 1 2 int\n4 5\n";
  const { values, warnings } = await readVtk(saved(LEGACY_TETRAHEDRON + data));
  expect(values).toEqual({ p: [15], q: [3] });
  expect(warnings[0].message).toContain('"notes"');
});

test("compressed blocks may end within a number", async () => {
  const data = Buffer.from(Float64Array.of(1, 2, 3, 4, 5, 6, 7, 8).buffer);
  const blocks = [0, 27, 54].map((start) => deflateSync(data.subarray(start, start + 27)));
  const header = Buffer.from(Uint32Array.of(3, 27, 10, ...blocks.map(({ length }) => length)).buffer);
  const text = header.toString("base64") + Buffer.concat(blocks).toString("base64");
  const file = vtu({ pointData: dataArray("T", text).replace("ascii", "binary") });
  const { values } = await readVtk(saved(file.replace("<VTKFile", '<VTKFile compressor="vtkZLibDataCompressor"')));
  expect(values.T).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

test("an array that lies beyond 4 GiB is read", async () => {
  const offset = 5 * 2 ** 30;
  const markup = vtu({ cellData: `<DataArray type="Int32" Name="far" format="appended" offset="${offset}"/>` });
  const head = markup.replace("</VTKFile>\n", '<AppendedData encoding="raw">_');
  const path = scratch()("sparse.vtu");
  const file = openSync(path, "w");
  writeSync(file, head);
  writeSync(file, Int32Array.of(4, 42), 0, 8, head.length + offset);
  closeSync(file);
  expect((await readVtk(path)).values.far).toEqual([42]);
});
