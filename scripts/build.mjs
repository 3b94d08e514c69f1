// Builds dist/: the library for Node and for browsers, the command line, the worker threads' script and the viewer.
// With --quick, it leaves out the type declarations, the command line's compiled form and, unless --web, dist/web.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { build } from "esbuild";
import { buildViewer } from "./build-viewer.mjs";
import { wasmForEsbuild } from "./build-wasm.mjs";
import { buildWeb, h5wasmApart, PRODUCTION } from "./build-web.mjs";
import { licences } from "./licences.mjs";

const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const common = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };

/** Every command needs commander, and `require` cannot load the others. */
const INLINED = ["commander", "delaunator", "rbush", "saxes"];

/** Leaves the charts to dist/chart.cjs. `toTop` leads to dist/. */
function chartApart(toTop) {
  const found = { path: `${toTop}chart.cjs`, external: true };
  return { name: "chart", setup: (bundler) => bundler.onResolve({ filter: /probe\/chart\.ts$/ }, () => found) };
}

/**
 * Node spends about a millisecond on each module that it loads, so a program is a single function in a single file.
 * What the source imports on first use still runs on first use. `toTop` leads from the file to dist/.
 */
async function program(entry, outfile, toTop, call = "") {
  const libraryUrl = `new URL("${toTop}index.js", require("node:url").pathToFileURL(__filename)).href`;
  await build({
    ...common,
    entryPoints: [entry],
    outfile,
    format: "cjs",
    supported: { "dynamic-import": false },
    minifyWhitespace: true,
    lineLimit: 160,
    plugins: [wasmForEsbuild, chartApart(toTop)],
    external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
    define: { MESHFERRY_VERSION: JSON.stringify(version), "import.meta.url": "libraryUrl" },
    banner: {
      js: `(function (require, __filename, importModule, startWorker) { "use strict"; const libraryUrl = ${libraryUrl};`,
    },
    footer: { js: `})${call}` },
  });
  // esbuild escapes all other letters than ASCII's, except in regular expressions.
  const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(outfile, readFileSync(outfile, "utf8").replace(/[\x80-\uffff]/g, escaped));
}

/** Puts a large package in a file of its own, which few jobs load, so that the install holds only what we use of it. */
async function buildApart(entry, name, options) {
  const { metafile } = await build({
    ...common,
    ...options,
    entryPoints: [entry],
    outfile: `dist/${name}`,
    metafile: true,
  });
  writeFileSync(`dist/${name}.LICENSE.txt`, licences(Object.values(metafile.outputs)));
}

/** Runs the usual jobs on the samples, and saves what V8 compiled for them. */
function saveCompiledForm() {
  const save = `const { script, cache } = require("./dist/cli/main.js");
    process.on("exit", () => require("node:fs").writeFileSync(cache, script.createCachedData()));`;
  const folder = mkdtempSync(join(tmpdir(), "meshferry-build-"));
  const [vtu, msh, med] = ["vtu", "msh", "med"].map((extension) => join(folder, `warm.${extension}`));
  const large = join(folder, "large.vtu");
  const jobs = [
    ["project", "samples/result.rmed", "samples/fine.msh", "-o", vtu, "--field", "*DEPL", "--step", "last"],
    ["convert", vtu, msh],
    ["convert", msh, med],
    ["info", med],
  ];
  const run = (script, job) => execFileSync(process.execPath, ["-e", script, "--", ...job], { stdio: "pipe" });
  try {
    for (const job of jobs) run(save, job);
    // Long arrays take other ways through the code.
    run('require("./dist/cli/main.js")', ["convert", vtu, large, "--refine", "1"]);
    run(save, ["project", large, large, "-o", join(folder, "again.vtu"), "--compress", "none", "--threads", "1"]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** `#platform` exists only in the source. Its side for browsers has the same names, and needs no types of Node. */
function declarationsIn(file) {
  const platform = relative(dirname(file), "dist/types/src/platform/web/index.ts").replaceAll("\\", "/");
  return readFileSync(file, "utf8").replaceAll('"#platform"', `"./${platform}"`);
}

/** Keeps the declarations that the public ones refer to. */
function writeDeclarations() {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
  const needed = new Set(["index", "core", "plugin"].map((name) => join(`dist/types/src/${name}.d.ts`)));
  for (const file of needed) {
    for (const [, path] of declarationsIn(file).matchAll(/"(\.[^"]*)\.ts"/g))
      needed.add(join(dirname(file), `${path}.d.ts`));
  }
  const declarations = [...needed].map((file) => [file, declarationsIn(file)]);
  rmSync("dist/types", { recursive: true });
  for (const [file, content] of declarations) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  }
}

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    entryPoints: ["src/index.ts", "src/plugin.ts"],
    outdir: "dist",
    format: "esm",
    splitting: true,
    packages: "external",
    plugins: [wasmForEsbuild, chartApart("./")],
  }),
  build({ ...common, entryPoints: ["cli/launch.ts"], outfile: "dist/cli/main.js", format: "cjs" }),
  program("cli/entry.ts", "dist/cli/program.js", "../"),
  program("src/jobs/worker.ts", "dist/worker.cjs", "./", "(require, __filename);"),
  build({
    ...common,
    entryPoints: ["src/platform/node/h5wasm-thread.ts"],
    outfile: "dist/h5wasm.js",
    format: "esm",
    plugins: [h5wasmApart("./web/")],
  }),
  buildApart("src/platform/h5wasm-library.ts", "web/h5wasm.js", { format: "esm", charset: "utf8", minify: true }),
  buildApart("src/probe/chart.ts", "chart.cjs", { format: "cjs", minify: true, define: PRODUCTION }),
  buildViewer(),
]);
writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
chmodSync("dist/cli/main.js", 0o755);
const quick = process.argv.includes("--quick");
if (!quick || process.argv.includes("--web")) await buildWeb();
if (!quick) {
  saveCompiledForm();
  writeDeclarations();
}
