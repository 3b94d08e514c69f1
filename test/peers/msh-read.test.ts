import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { reader } from "../../readers/msh/index.ts";
import { elementOfCode, gmshReferencePoint } from "../../src/formats/msh/elements.ts";
import { typeOf } from "../../src/model/mesh.ts";
import type { FixedBlock } from "../../src/model/types.ts";
import { pointOf, totalMeasure } from "../support/meshes.ts";
import { python } from "../support/peers.ts";
import { opened } from "../support/reading.ts";
import { largestGap } from "../support/vtk-samples.ts";

const folder = mkdtempSync(join(tmpdir(), "meshferry-test-"));
let referenceNodes: Record<string, number[]>;
beforeAll(() => {
  referenceNodes = python("msh-read.py", folder);
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

function filesOf(prefix: string, count: number): string[] {
  const names = readdirSync(folder).filter((name) => name.startsWith(prefix));
  expect(names).toHaveLength(count);
  return names.map((name) => join(folder, name));
}

test("every element that Gmsh describes has its nodes where Gmsh puts them", () => {
  expect(Object.keys(referenceNodes)).toHaveLength(102);
  for (const [code, expected] of Object.entries(referenceNodes)) {
    const { type, neutralNodes } = elementOfCode(Number(code)) ?? expect.unreachable(`no element ${code}`);
    const found = [...neutralNodes].flatMap((node) => gmshReferencePoint(type.shape, ...pointOf(type.nodes, node)));
    expect(largestGap(found, expected), type.name).toBeLessThan(1e-12);
  }
});

test("so has every prism that it meshes", async () => {
  const names = new Set<string>();
  for (const path of filesOf("prism", 16)) {
    const { mesh } = await opened(reader, path);
    const block = mesh.blocks[0] as FixedBlock;
    const found = [...block.nodes].flatMap((node) => pointOf(mesh.coordinates, node));
    expect(largestGap(found, typeOf(block).nodes), path).toBeLessThan(1e-9);
    names.add(typeOf(block).name);
  }
  expect(names.size).toBe(16);
});

test("views that Gmsh appends, each with the mesh and a scheme, lie on one mesh", async () => {
  for (const path of filesOf("views", 8)) {
    const { mesh, field, values, warnings } = await opened(reader, path);
    const solids = mesh.blocks.filter(({ shape }) => shape === "tetrahedron");
    expect(totalMeasure({ ...mesh, blocks: solids }), path).toBeCloseTo(1, 9);
    const x = mesh.coordinates.filter((_, at) => at % 3 === 0);
    expect(largestGap(await values("on nodes"), x), path).toBeLessThan(1e-15);
    const [patch] = await field("in cells").steps[0].read();
    expect(
      largestGap(
        patch.values as Float64Array,
        Array.from(solids[0].nodes, (node) => x[node]),
      ),
      path,
    ).toBeLessThan(1e-15);
    expect(warnings.filter(({ code }) => code !== "not-read")).toEqual([]);
  }
});

test("the files of three partitions, end to end, count each ghost cell once", async () => {
  const { mesh, groups } = await opened(reader, join(folder, "parts.msh"));
  const solids = mesh.blocks.filter(({ shape }) => shape === "tetrahedron");
  expect(totalMeasure({ ...mesh, blocks: solids })).toBeCloseTo(1, 9);
  expect(groups.CUBE).toHaveLength(solids[0].count);
});
