import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { reader } from "../../../readers/vtk/index.ts";
import { fixture } from "../../support/files.ts";
import { mutationFaults } from "../../support/mutation.ts";
import { expectAttributes, expectEveryCell, expectGrid, expectPolyData } from "../../support/vtk-samples.ts";
import { dataArray, saved, vtu } from "./markup.ts";

const names = readdirSync(fixture("vtk-read"));
const CHECKS = { cells: expectEveryCell, attributes: expectAttributes, poly: expectPolyData };
const checkOf = (name: string) => CHECKS[name.split(/[-.]/)[0]] ?? expectGrid;

test.each(names)("%s, which VTK wrote, reads right", (name) => checkOf(name)(fixture("vtk-read", name)));

const RESAVED: Record<string, (text: string) => string> = {
  "Windows line ends and a byte order mark": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "tabs between numbers": (text) => text.replace(/(?<=\d) (?=[-\d])/g, "\t"),
  "a blank first line and no last newline": (text) => `\n${text.trimEnd()}`,
  "single quotes": (text) => text.replaceAll('"', "'"),
  "comments in the markup": (text) => text.replaceAll("<Points>", "<Points><!-- a > b <c> -->"),
  "base64 wrapped in lines": (text) => text.replace(/[\w+/=]{61}/g, "$&\n  "),
};

test.each(Object.keys(RESAVED))("text files read the same with %s", async (change) => {
  for (const name of ["cells-inline-zlib-big-32.vtu", "attributes.vtu", "attributes-42-text.vtk"]) {
    // Wrapping would move the offsets of appended data.
    if (change.includes("base64") && name === "attributes.vtu") continue;
    await checkOf(name)(saved(RESAVED[change](readFileSync(fixture("vtk-read", name), "utf8"))));
  }
});

test.each(names)("damaged copies of %s give a result or a clear error", async (name) => {
  expect(await mutationFaults(reader, name, readFileSync(fixture("vtk-read", name)), 40)).toEqual([]);
});

test("so do damaged copies of pieces with ghosts, Bézier cells and face records", async () => {
  const faces =
    dataArray("faces", "4 3 0 3 1 3 0 1 4 3 1 3 4 3 0 4 3", "Int64") + dataArray("faceoffsets", "-1 17", "Int64");
  const options = {
    cells: [
      [75, 0, 1, 2],
      [42, 0, 1, 3, 4],
    ],
    faces,
    pointData: dataArray("vtkGhostType", "0 1 0 0 1 0 0 0", "UInt8") + dataArray("T", "1 2 3 4 5 6 7 8"),
    cellData: dataArray("vtkGhostType", "0 1", "UInt8") + dataArray("group:A", "1 0", "UInt8"),
  };
  const file = vtu(options, { cells: options.cells, faces });
  expect(await mutationFaults(reader, "pieces.vtu", Buffer.from(file), 200)).toEqual([]);
});
