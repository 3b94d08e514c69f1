import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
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

export const SAMPLE_RESULT = join(ROOT, "samples/result.rmed");
export const SAMPLE_MESH = join(ROOT, "samples/fine.msh");

/** Runs the built command line, which must succeed, and returns what it printed. */
export function succeeds(...args: string[]): string {
  const { status, stdout, stderr } = meshferry(...args);
  if (status !== 0) throw new Error(`meshferry ${args[0]} ended with ${status}: ${stderr}`);
  return stdout;
}

export function sameBytes(a: string, b: string): boolean {
  return readFileSync(a).equals(readFileSync(b));
}
