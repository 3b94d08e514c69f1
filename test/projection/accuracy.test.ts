// The figures of the page on accuracy are those that its scripts give today.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support/files.ts";

const run = (script: string, ...args: string[]) =>
  execFileSync(process.execPath, [join(ROOT, "samples/accuracy", script), ...args], { encoding: "utf8" });
const textOf = (path: string) => readFileSync(path, "utf8").replaceAll("\r\n", "\n");

test("the plots of the validation are current", () => {
  const at = scratch();
  run("validation.mjs", at());
  for (const name of ["collocation", "cloud0", "cloud1"].map((method) => `validation-${method}.svg`))
    expect(textOf(at(name))).toBe(textOf(join(ROOT, "docs/images", name)));
});

test("the table of errors is current", () => {
  const rows = textOf(join(ROOT, "docs/accuracy.md")).match(/^\| Values at .*\n(\|.*\n)+/m);
  expect(run("table.mjs")).toBe(rows?.[0]);
}, 120_000);
