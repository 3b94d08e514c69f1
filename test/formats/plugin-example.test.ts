import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { write } from "../../src/index.ts";
import { opened } from "../support/contents.ts";
import { ROOT, scratch } from "../support/files.ts";
import { totalMeasure } from "../support/meshes.ts";
import { everything } from "../support/parts.ts";

const SQUARE = "OFF\n4 2 0\n0 0 0\n2 0 0\n2 2 0\n0 2 0\n3 0 1 2\n3 0 2 3\n";

/** A project that depends on the built package, and holds the files of the manual's example. */
function project() {
  const path = scratch();
  mkdirSync(path("node_modules"));
  symlinkSync(ROOT, path("node_modules/meshferry"), "junction");
  const page = readFileSync(join(ROOT, "docs/plugins.md"), "utf8");
  for (const [, name, code] of page.matchAll(/```js\s+\/\/ (\S+)(.*?)```/gs)) writeFileSync(path(name), code);
  const ferry = (...args: string[]) =>
    spawnSync(process.execPath, ["ferry.mjs", ...args], { cwd: path(), encoding: "utf8" });
  return { path, ferry };
}

test("the manual's plugin converts both ways", async () => {
  const { path, ferry } = project();
  writeFileSync(path("skin.off"), SQUARE);
  expect(ferry("skin.off", "skin.med")).toMatchObject({ status: 0, stderr: "" });
  expect(totalMeasure(await (await opened(path("skin.med"))).part.mesh())).toBeCloseTo(4, 12);
  expect(ferry("skin.med", "back.off")).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(path("back.off"), "utf8")).toBe(SQUARE);
});

test("it names what it loses, and the place of a fault", async () => {
  const { path, ferry } = project();
  await write(path("plate.msh"), [everything()]);
  expect(ferry("plate.msh", "plate.off").stderr).toMatch(/no place for quadrangle cells, .*"SIEF"/);
  writeFileSync(path("bad.off"), SQUARE.replace("0 2 3", "0 2 4"));
  expect(ferry("bad.off", "bad.vtu").stderr).toContain("bad.off, line 8: expected 4 valid numbers.");
});
