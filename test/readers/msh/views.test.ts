import { expect, test } from "vitest";
import { CORNERS, format, listed, read, SQUARE, section, view } from "./samples.ts";

const NONE = Number.NaN;

test("steps follow their indices, join their partitions, and go on when an index comes again", async () => {
  const { field, values } = await read(
    SQUARE +
      view("NodeData", ["1 10"], { index: 1, time: 2, partition: 1 }) +
      view("NodeData", ["4 4", "2 0", "2 2"], { index: 0, time: 1 }) +
      view("NodeData", ["1 20"], { index: 0, time: 3 }) +
      view("NodeData", ["3 30", "1 10"], { index: 1, time: 2, partition: 2 }),
  );
  expect(field("T").steps.map(({ time }) => time)).toEqual([1, 2, 3]);
  expect(await values("T", 0)).toEqual([NONE, 2, NONE, 4]);
  expect(await values("T", 1)).toEqual([10, NONE, 30, NONE]);
});

test("vectors and tensors get the names of their components", async () => {
  const widths = [1, 2, 3, 9].map((width) =>
    view("NodeData", [`1${" 0".repeat(width)}`], { name: `w${width}`, width }),
  );
  const { part } = await read(SQUARE + widths.join(""));
  const names = part.fields.map(({ components }) => components.map(({ name }) => name).join());
  expect(names).toEqual(["", ",", "X,Y,Z", "XX,XY,XZ,YX,YY,YZ,ZX,ZY,ZZ"]);
});

test("one name serves once in each location; another width needs another", async () => {
  const views = view("NodeData", ["1 0"]) + view("ElementData", ["1 0"]) + view("NodeData", ["1 0 0 0"], { width: 3 });
  const { part, warnings } = await read(SQUARE + views + view("ElementData", [], { name: "" }));
  expect(part.fields.map(({ name, location }) => `${name} ${location}`)).toEqual([
    "T nodes",
    "T_2 nodes",
    "T cells",
    "view cells",
  ]);
  expect(warnings.map(({ code }) => code)).toEqual(["renamed"]);
});

test("values are parsed only when their step is read", async () => {
  const { values } = await read(SQUARE + view("NodeData", ["1 oops"]) + view("NodeData", ["1 5"], { index: 1 }));
  expect((await values("T", 1))[0]).toBe(5);
  await expect(values("T", 0)).rejects.toThrow(/"oops"/);
});

test("values for nodes that the file lacks are named in a warning", async () => {
  const { values, warnings } = await read(SQUARE + view("NodeData", ["9 1 1", "2 3 4", "3 nan nan"], { width: 2 }));
  expect(await values("T")).toEqual([NONE, NONE, 3, 4, NONE, NONE, NONE, NONE]);
  expect(warnings).toEqual([{ code: "values-left-out", message: expect.stringMatching(/"T".*lacks/) }]);
});

const TRIA6 =
  format("2.2") +
  listed("Nodes", "1 0 0 0", "2 1 0 0", "3 0 1 0", "4 0.5 0 0", "5 0.5 0.5 0", "6 0 0.5 0") +
  listed("Elements", "1 9 0 1 2 3 4 5 6");
const QUAD4 = CORNERS + listed("Elements", "1 3 0 1 2 3 4");

/** The scheme whose coefficients are those of the given powers of u and v. */
function monomials(topology: number, ...powers: string[]): string {
  const identity = powers.map((_, row) => powers.map((__, column) => Number(row === column)).join(" "));
  const { length } = powers;
  return section(
    "InterpolationScheme",
    '"S"',
    1,
    topology,
    2,
    `${length} ${length}`,
    ...identity,
    `${length} 2`,
    ...powers,
  );
}

test.each([
  ["corners", TRIA6, "1 3 0 2 4", [0, 2, 4, 1, 3, 2], undefined],
  ["a constant", TRIA6, "1 1 7", [7, 7, 7, 7, 7, 7], undefined],
  ["1 + 2u + 4v", TRIA6 + monomials(3, "0 0", "1 0", "0 1"), "1 3 1 2 4", [1, 3, 5, 2, 4, 3], undefined],
  ["u + 10uv on [-1, 1]²", QUAD4 + monomials(4, "1 0", "1 1"), "1 2 1 10", [9, -9, 11, -11], undefined],
  [
    "a higher degree",
    QUAD4 + monomials(4, "0 0", "1 0", "0 1", "1 1", "2 0"),
    "1 5 0 0 0 0 3",
    [3, 3, 3, 3],
    /higher degree/,
  ],
  ["no known meaning", QUAD4, "1 2 1 10", undefined, /neither the nodes/],
])("coefficients are evaluated at the nodes of their cell: %s", async (_, text, row, expected, warning) => {
  const { field, warnings } = await read(text + view("ElementNodeData", [row], { scheme: "S" }));
  const [patch] = await field("T").steps[0].read();
  expect(patch && [...patch.values]).toEqual(expected);
  expect(warnings.map(({ message }) => message)).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test("a nodal scheme hands values over exactly, in its own order and despite its rounding", async () => {
  const rows = ["0 0 1.0000001", "0 1 0", "1 -1 -1"];
  const scheme = section("InterpolationScheme", '"S"', 1, 3, 2, "3 3", ...rows, "3 3", "0 0 0", "1 0 0", "0 1 0");
  const values = view("ElementNodeData", ["2 3 0.1 inf 0.3 4 0.5 6"], { scheme: "S", width: 2 });
  const { field } = await read(SQUARE + scheme + values);
  expect(await field("T").steps[0].read()).toEqual([
    { block: 0, members: Int32Array.of(1), values: Float64Array.of(0.5, 6, 0.3, 4, 0.1, Infinity) },
  ]);
});
