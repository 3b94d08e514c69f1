import { expect, test } from "vitest";
import { SHAPES } from "../../../src/cells/shapes.ts";
import { cellTypes } from "../../../src/cells/types.ts";
import { cellOfCode, LAGRANGE_HEXAHEDRON, vtkCellOf } from "../../../src/formats/vtk/cells.ts";

const types = SHAPES.flatMap((shape) => [1, 2, 3, 4, 7, 11].flatMap((order) => cellTypes(shape, order)));

test("a type that VTK holds comes back from its code, with each node once", () => {
  for (const type of types) {
    const cell = vtkCellOf(type);
    if (!cell) continue;
    expect(cellOfCode(cell.code, type.nodesPerCell), type.name).toEqual(cell);
    expect([...cell.order.toSorted()], type.name).toEqual([...cell.order.keys()]);
  }
});

test("VTK lacks only pyra14, pyramids above order 2 and cells with nodes on their edges alone", () => {
  const lacking = types.filter((type) => !vtkCellOf(type));
  const expected = types.filter(({ name, shape, order, complete }) =>
    order > 2 ? shape === "pyramid" || !complete : name === "pyra14",
  );
  expect(lacking.map(({ name }) => name)).toEqual(expected.map(({ name }) => name));
});

test("old Lagrange hexahedra differ in their last two edges", () => {
  const [today, old] = [false, true].map((age) => [...(cellOfCode(LAGRANGE_HEXAHEDRON, 27, age)?.order ?? [])]);
  expect(today.slice(18, 20)).toEqual([18, 19]);
  expect(old).toEqual(today.toSpliced(18, 2, 19, 18));
});
