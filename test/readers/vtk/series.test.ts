import { mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { reader } from "../../../readers/vtk/index.ts";
import { select } from "../../../src/model/selection.ts";
import type { Field } from "../../../src/model/types.ts";
import { listening } from "../../support/files.ts";
import { readVtk } from "../../support/vtk-samples.ts";
import { CUBE, dataArray, LEGACY_TETRAHEDRON, pvd, saved, vtu } from "./markup.ts";

async function open(files: Record<string, string>) {
  const dataset = await reader.open(saved(files), listening());
  onTestFinished(() => dataset.close());
  return { ...dataset, part: dataset.parts[0] };
}

async function history({ steps }: Field) {
  const found: unknown[] = [];
  for (const step of steps) found.push([step.time, ...(await step.read()).flatMap(({ values }) => [...values])]);
  return found;
}

const holding = (value: number, points = CUBE) => vtu({ points, cellData: dataArray("p", `${value}`) });
const MOVED = CUBE.replace("1 1 1", "1 1 2");

test("files of one time are the parts of one step", async () => {
  const { part, companions } = await open({
    "x.pvd": pvd([0.5, "a"], [2, "c"], [0.5, "b"], [2, "d"]),
    a: holding(1),
    b: holding(2, MOVED),
    c: holding(3),
    d: holding(4, MOVED),
  });
  expect(await history(part.fields[0])).toEqual([
    [0.5, 1, 2],
    [2, 3, 4],
  ]);
  expect(companions?.map((path) => basename(path))).toEqual(["a", "b", "c", "d"]);
});

test("ParaView's lists of files are series too", async () => {
  const list =
    '{ "file-series-version": "1.0", "files": [{ "name": "a", "time": 0.5 }, { "name": "b", "time": 2 },\n] }';
  const { part } = await open({ "x.vtk.series": list, a: holding(1), b: holding(2) });
  expect(await history(part.fields[0])).toEqual([
    [0.5, 1],
    [2, 2],
  ]);
});

test("a field has the steps whose files hold it", async () => {
  const later = vtu({ cellData: dataArray("q", "5") });
  const { part } = await open({ "x.pvd": pvd([0, "a"], [1, "b"]), a: holding(1), b: later });
  expect(await Promise.all(part.fields.map(history))).toEqual([[[0, 1]], [[1, 5]]]);
});

test("the same mesh is recognised in another encoding", async () => {
  const b = `${LEGACY_TETRAHEDRON}CELL_DATA 1\nSCALARS p double\nLOOKUP_TABLE default\n2\n`;
  const { part } = await open({ "x.pvd": pvd([0, "a"], [1, "b"]), a: holding(1), b });
  expect(await history(part.fields[0])).toEqual([
    [0, 1],
    [1, 2],
  ]);
});

test.each([
  ["a moved point", holding(2, MOVED)],
  ["another cell", holding(2).replace("0 1 3 4", "0 1 2 4")],
  ["a further point", holding(2, `${CUBE} 5 5 5`)],
])("a step with %s is refused, until it is chosen", async (_, b) => {
  const { part } = await open({ "x.pvd": pvd([0, "a"], [1, "b"]), a: holding(1), b });
  await expect(history(part.fields[0])).rejects.toThrow(/x\.pvd.*"b" has another mesh.*--step 1/);
  const last = await select(part, { steps: "last" });
  expect(await history(last.fields[0])).toEqual([[1, 2]]);
  expect(await last.mesh()).toEqual((await readVtk(saved(b))).mesh);
});

test("a series of changing meshes without fields gives the first, with a warning", async () => {
  const { warnings } = await readVtk(
    saved({ "x.pvd": pvd([0, "a"], [1, "b"]), a: vtu({}), b: vtu({ points: MOVED }) }),
  );
  expect(warnings.map(({ code }) => code)).toEqual(["meshes-left-out"]);
});

test("a series that is too long to keep open or in memory reads in any order", async () => {
  const times = Array.from({ length: 60 }, (_, time) => time);
  const filler = Array.from({ length: 200 }, (_, index) => dataArray(`f${index}`, "0")).join("");
  const pieces = times.map((time) => [time, vtu({ cellData: dataArray("p", `${10 * time}`) + filler })]);
  const [files, series] = [
    Object.fromEntries(pieces.map(([time, file]) => [`s${time}`, file])),
    times.map((time): [number, string] => [time, `s${time}`]),
  ];
  const { part } = await open({ "x.pvd": pvd(...series), ...files });
  const patches = await Promise.all(part.fields[0].steps.toReversed().map((step) => step.read()));
  expect(patches.map(([{ values }]) => values[0])).toEqual(times.toReversed().map((time) => 10 * time));
});

test("paths with the backslashes of Windows are followed", async () => {
  const path = saved({ "x.pvd": pvd([0, "steps\\a.vtu"]) });
  mkdirSync(join(dirname(path), "steps"));
  writeFileSync(join(dirname(path), "steps", "a.vtu"), holding(3));
  expect((await readVtk(path)).values.p).toEqual([3]);
});

test("nothing is read once the dataset is closed", async () => {
  const { part, close } = await open({ a: holding(1) });
  await close();
  await expect(part.mesh()).rejects.toThrow(/it is closed/);
});
