import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { totalMeasure } from "../support/meshes.ts";
import { python } from "../support/peers.ts";
import {
  expectAttributes,
  expectEveryCell,
  expectGrid,
  expectPolyData,
  largestGap,
  readStraightCells,
  readVtk,
} from "../support/vtk-samples.ts";

const folder = mkdtempSync(join(tmpdir(), "meshferry-test-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
const files = python("vtk-read.py", folder);

test.each<string>(files.cells)("every cell type, from %s", (name) => expectEveryCell(join(folder, name)));

test.each<string>(files.attributes)("every kind of array, from %s", (name) => expectAttributes(join(folder, name)));

test.each<string>(files.polyData)("polygonal data, from %s", (name) => expectPolyData(join(folder, name)));

test.each<string>(files.grids)("each point and cell of a grid once, from %s", (name) => expectGrid(join(folder, name)));

test("Lagrange cells of orders 4 to 9", async () => {
  const { mesh } = await readStraightCells(join(folder, files.orders));
  expect(mesh.blocks.length).toBe(6 * 6);
});

test("the blocks of a .vtm file make one mesh, with a group for each", async () => {
  const { mesh, nodes, groups } = await readStraightCells(join(folder, files.blocks));
  expect(nodes).toBe(120);
  expect(groups).toEqual(["vtkImageData", "vtkRectilinearGrid"].map((name) => ({ name, on: "cells", size: 24 })));
  expect(totalMeasure(mesh)).toBeCloseTo(144, 9);
});

test.each(Object.keys(files.bezier))("the nodes of %s lie where VTK evaluates its cells", async (name) => {
  const { mesh, values, warnings } = await readVtk(join(folder, name));
  expect(largestGap(mesh.coordinates, files.bezier[name].flat())).toBeLessThan(1e-12);
  expect(largestGap(values.place, mesh.coordinates)).toBeLessThan(1e-12);
  expect(warnings.map(({ code }) => code)).toEqual(["cells-changed"]);
});
