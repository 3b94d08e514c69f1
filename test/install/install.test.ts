// Installs the package as users do, outside the checkout. Needs git and the npm registry.
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT, SAMPLE_MESH, SAMPLE_RESULT, scratch } from "../support/files.ts";
import { examplesIn } from "../support/manual.ts";

/** Without what `npm run` sets, which would lend the checkout's tools and settings to the installs. */
const ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/.test(name))),
  PATH: process.env.PATH?.split(":")
    .filter((folder) => !folder.includes("node_modules"))
    .join(":"),
};
const TELL_OF_WORKERS = `process.on("worker", (worker) => worker.once("message", () => console.log("a worker answered")))`;

const home = mkdtempSync(join(tmpdir(), "meshferry-install-"));
const repository = join(home, "repository");
let tarball: string;

function run(cwd: string, [program, ...args]: string[], env = {}): string {
  try {
    return execFileSync(program, args, { cwd, env: { ...ENV, ...env }, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

function install(cwd: string, ...args: string[]): void {
  run(cwd, ["npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...args]);
}

/** Runs the main job, a job long enough for threads, and the viewer's writer. */
function expectToWork(folder: string, command: string[]): void {
  const meshferry = (args: string[], env = {}) => run(folder, [...command, ...args], env);
  expect(meshferry(["project", SAMPLE_RESULT, SAMPLE_MESH, "-o", "fine.vtu"])).toContain("Wrote fine.pvd");

  const points = Array.from({ length: 200_000 }, (_, index) => `${Math.sin(index)},${Math.cos(3 * index)},0`);
  writeFileSync(join(folder, "points.csv"), ["x,y,z", ...points].join("\n"));
  const probe = ["project", SAMPLE_RESULT, "points.csv", "-o", "probed.med", "--field", "*DEPL", "--threads", "2"];
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(TELL_OF_WORKERS)}`;
  expect(meshferry(probe, { NODE_OPTIONS })).toContain("a worker answered");

  meshferry(["convert", "fine.pvd", "fine.html"]);
  expect(readFileSync(join(folder, "fine.html"), "utf8")).toContain("@kitware/vtk.js");
}

beforeAll(() => {
  const files = run(ROOT, ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]).split("\0");
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(repository, file));
  }
  const author = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgSign=false"];
  for (const words of [["init"], ["add", "."], ["commit", "-m", "Copy"]]) run(repository, ["git", ...author, ...words]);
  const packed = run(repository, ["npm", "pack", "--silent", "--pack-destination", home]);
  tarball = join(home, packed.trim());
});

afterAll(() => rmSync(home, { recursive: true }));

test("the tarball installs in a project, runs, and is small", () => {
  const at = scratch();
  writeFileSync(at("package.json"), "{}");
  install(at(), tarball);
  expectToWork(at(), [at("node_modules/.bin/meshferry")]);

  const held = readdirSync(at("node_modules/meshferry"));
  expect(held.sort()).toEqual(["LICENSE", "README.md", "dist", "node_modules", "package.json"]);
  const files = readdirSync(at("node_modules"), { recursive: true });
  expect(files.reduce((sum, name) => sum + lstatSync(at(`node_modules/${name}`)).size, 0)).toBeLessThan(25e6);
});

test("a git URL installs globally, and runs", () => {
  const at = scratch();
  mkdirSync(at("prefix"));
  install(at(), "--global", "--prefix", at("prefix"), `git+${pathToFileURL(repository)}`);
  expectToWork(at(), [at("prefix/bin/meshferry")]);
});

test("a TypeScript project compiles under strict, our declarations too, without Node's types", () => {
  const at = scratch();
  writeFileSync(at("package.json"), '{ "type": "module" }');
  install(at(), tarball);
  for (const [index, code] of examplesIn("docs/library.md", "ts").entries()) writeFileSync(at(`${index}.ts`), code);
  writeFileSync(at("wrong.ts"), 'import { open } from "meshferry";\n// @ts-expect-error\nawait open(1);');
  for (const module of ["nodenext", "preserve"]) {
    const compilerOptions = { strict: true, module, target: "es2022", types: [], skipLibCheck: false, noEmit: true };
    writeFileSync(at("tsconfig.json"), JSON.stringify({ compilerOptions }));
    expect(run(at(), [process.execPath, join(ROOT, "node_modules/typescript/bin/tsc")])).toBe("");
  }
});

test("the lock file names no registry", () => {
  expect(readFileSync(join(ROOT, "package-lock.json"), "utf8")).not.toContain('"resolved"');
});
