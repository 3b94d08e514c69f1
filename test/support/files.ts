import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = join(ROOT, "dist/cli/main.js");

export function fixture(...path: string[]): string {
  return join(ROOT, "test/fixtures", ...path);
}

/** A folder that lasts as long as the current test. Returns a function that gives paths in it. */
export function scratch(): (name?: string) => string {
  const folder = mkdtempSync(join(tmpdir(), "meshferry-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (name = "") => join(folder, name);
}

/** Runs the built command line. */
export function meshferry(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}

/** Options or a context that keep the warnings. */
export function listening() {
  const warnings: { code: string; message: string }[] = [];
  const warn = (warning) => void warnings.push(warning);
  return { warnings, warn, onWarning: warn };
}
