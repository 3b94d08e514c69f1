import { describe, expect, test } from "vitest";
import { write } from "../../src/index.ts";
import { nodeCount, partOf } from "../../src/model/mesh.ts";
import type { Field, Mesh, Part } from "../../src/model/types.ts";
import { detached, rewired, withGroup, withPoints, withSkin } from "../support/defects.ts";
import { listening, meshferry, scratch } from "../support/files.ts";
import { grid, mapped, renumbered } from "../support/meshes.ts";

const cube = withSkin(grid("hexa8", 3), "quad4", "LOADED", ([x]) => x > 0.999);

/** A temperature of x + time, at the times 0, 0.5, 1… */
function heated(mesh: Mesh, steps = 3, name = "cube"): Part {
  const field: Field = {
    name: "T",
    location: "nodes",
    valueType: "float64",
    components: [{ name: "TEMP" }],
    steps: Array.from({ length: steps }, (_, step) => ({
      time: step / 2,
      read: async () => [
        { values: Float64Array.from({ length: nodeCount(mesh) }, (_, node) => mesh.coordinates[3 * node] + step / 2) },
      ],
    })),
  };
  return partOf(name, mesh, [field]);
}

async function saved(name: string, ...parts: Part[]): Promise<string> {
  return (await write(scratch()(name), parts, listening()))[0];
}

const jsonOf = (...args: string[]) => JSON.parse(meshferry(...args, "--json").stdout);

describe("info", () => {
  test("shows a file at a glance, with long lists cut and names made harmless", async () => {
    const names = ["\x1b[31mred", ...Array.from({ length: 50 }, (_, index) => `G${index}`)];
    const mesh = names.reduce((sofar, name) => withGroup(sofar, name, "nodes", [0]), cube);
    const path = await saved("cube.med", heated(mesh, 40));
    const { status, stdout } = meshferry("info", path);
    expect(status).toBe(0);
    for (const words of ["64 nodes and 36 cells", "27 hexa8, 9 quad4", "x 0 to 1", "23 more", "0-39", "19.5"])
      expect(stdout).toContain(words);
    const all = meshferry("info", path, "--all").stdout;
    expect(all).toContain("\\u001b[31mred");
    expect(all).not.toContain("more");
  });

  test("chosen steps keep their numbers, and ranges cover only them", async () => {
    const summary = jsonOf("info", await saved("cube.pvd", heated(cube, 4)), "--time", "1-2", "--ranges");
    expect(summary).toMatchObject({ version: 1, meshes: [{ nodes: 64, cellCount: 36 }], warnings: [] });
    expect(summary.meshes[0].steps).toMatchObject([
      { step: 2, time: 1 },
      { step: 3, time: 1.5 },
    ]);
    expect(summary.meshes[0].fields[0]).toMatchObject({ steps: [2, 3], components: [{ range: [1, 2.5] }] });
  });

  test("a field is looked for in every mesh", async () => {
    const path = await saved("two.med", partOf("bare", cube), heated(cube));
    expect(jsonOf("info", path, "--field", "T").meshes).toMatchObject([{ name: "cube" }]);
    expect(meshferry("info", path, "--field", "U")).toMatchObject({ status: 2, stderr: expect.stringMatching('"T"') });
  });
});

describe("check", () => {
  test("each mend that it names removes its finding", async () => {
    const flipped = rewired(detached(cube, 13, 1), 0, (nodes) => nodes.toReversed(), 1);
    const plane = mapped(withPoints(grid("quad4", 2), [5, 5, 0]), ([x, y]) => [-x, y, 2]);
    for (const [mesh, count] of [[flipped, 2] as const, [plane, 3] as const]) {
      const path = await saved("broken.vtu", partOf("", mesh));
      const mends = jsonOf("check", path).meshes[0].findings.map((finding) => finding.mend);
      expect(mends).toHaveLength(count);
      const mended = scratch()("mended.vtu");
      expect(meshferry("convert", path, mended, ...mends).status).toBe(0);
      expect(jsonOf("check", mended, "--for", "aster")).toMatchObject({ passed: true, meshes: [{ findings: [] }] });
    }
  });

  test("a failure gives status 1, and its nodes are written as a group", async () => {
    const path = await saved("broken.vtu", partOf("", detached(cube, 13, 1)));
    const output = scratch()("faults.vtu");
    const { status, stdout } = meshferry("check", path, "-o", output);
    expect(status).toBe(1);
    expect(stdout).toContain("node 65 at (0.333333, 0.333333, 0.333333)");
    expect(jsonOf("info", output).meshes[0].groups).toContainEqual({ name: "doubled-nodes", on: "nodes", size: 2 });
    expect(meshferry("check", path, "-o", path).status).toBe(2);
    expect(meshferry("check", path, "--for", "astre").stderr).toContain('Did you mean "aster"?');
  });
});

describe("diff", () => {
  const mesh = grid("tetra10", 2, { jitter: 0.3 });

  test.each(["med", "msh"])("a renumbered copy as %s is the same", async (format) => {
    const paths = [await saved("a.pvd", heated(mesh)), await saved(`b.${format}`, heated(renumbered(mesh)))];
    expect(meshferry("diff", ...paths)).toMatchObject({ status: 0, stdout: expect.stringContaining("are the same") });
  });

  test("status 1 is for differences beyond the tolerance, and the largest is told either way", async () => {
    const moved = mapped(mesh, ([x, y, z]) => [x + 1e-7, y, z]);
    const paths = [await saved("a.pvd", heated(mesh)), await saved("b.pvd", heated(moved))];
    expect(meshferry("diff", ...paths)).toMatchObject({ status: 1, stdout: expect.stringMatching("125 nodes moved") });
    expect(jsonOf("diff", ...paths, "--tolerance", "1e-6")).toMatchObject({
      same: true,
      meshes: [{ largest: [{ absolute: expect.closeTo(1e-7, 12) }, { field: "T", component: "TEMP", step: 0 }] }],
    });
  });

  test("meshes are paired by name", async () => {
    const paths = [await saved("a.med", heated(cube), partOf("other", mesh)), await saved("b.med", heated(cube))];
    expect(jsonOf("diff", ...paths).differences).toMatchObject([{ problem: '"other" only in A' }]);
    expect(meshferry("diff", ...paths, "--mesh", "cube").status).toBe(0);
  });
});
