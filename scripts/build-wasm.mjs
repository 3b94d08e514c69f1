// Compiles the AssemblyScript of assembly/NAME/index.ts, which the source imports as "built:NAME.wasm", in base64.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const SCRIPT = fileURLToPath(import.meta.url);
const ROOT = resolve(SCRIPT, "../..");
const CACHE = join(ROOT, "node_modules/.cache/meshferry");
const SPECIFIER = /^built:(.+)\.wasm$/;

/** Kernels allocate nothing, and work in a heap that threads and modules share: see src/base/heap.ts. */
const FLAGS = `-O3 --noAssert --runtime stub --use abort= --enable simd,threads
  --importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536`.split(/\s+/);

/** Each module has so many bytes of the heap's first page for its static data. */
const STATIC_BYTES = 1024;

function flagsOf(name) {
  const base = STATIC_BYTES * (1 + readdirSync(join(ROOT, "assembly")).sort().indexOf(name));
  return [...FLAGS, "--memoryBase", `${base}`, "--lowMemoryLimit", `${base + STATIC_BYTES}`];
}

/** Gives + − × ÷ on a `v128` the meaning that they have on each of two doubles, so that formulas stay formulas. */
const PAIR_OPERATORS = `@final @unmanaged export abstract class V128 {
  @inline @operator("+") static add(a: v128, b: v128): v128 { return f64x2.add(a, b); }
  @inline @operator("-") static sub(a: v128, b: v128): v128 { return f64x2.sub(a, b); }
  @inline @operator("*") static mul(a: v128, b: v128): v128 { return f64x2.mul(a, b); }
  @inline @operator("/") static div(a: v128, b: v128): v128 { return f64x2.div(a, b); }
}`;

/** TypeScript's tools allow no decorator on a function, so the source has `@inline` in a comment. */
function readFile(name) {
  const path = resolve(ROOT, name);
  return existsSync(path) ? readFileSync(path, "utf8").replace(/^\/\/ @inline/gm, "@inline") : null;
}

/** Covers the module's folder, the files that all modules share, this script, the flags and the compiler's version. */
function fingerprint(name) {
  const sources = ["assembly", `assembly/${name}`].flatMap((folder) =>
    readdirSync(join(ROOT, folder)).flatMap((file) => (file.endsWith(".ts") ? `${folder}/${file}` : [])),
  );
  const texts = [...sources, SCRIPT, "node_modules/assemblyscript/package.json"].map(readFile);
  return createHash("sha256")
    .update([...texts, ...flagsOf(name)].join())
    .digest("hex")
    .slice(0, 16);
}

async function compile(name) {
  const file = join(CACHE, `${name}-${fingerprint(name)}.wasm`);
  if (!existsSync(file)) {
    const asc = await import("assemblyscript/asc");
    asc.libraryFiles.vector = PAIR_OPERATORS;
    const draft = `${file}.${process.pid}`;
    mkdirSync(CACHE, { recursive: true });
    // With --debug, profiles name the functions.
    const { error, stderr } = await asc.main(
      [`assembly/${name}/index.ts`, "--outFile", "out", "--debug", ...flagsOf(name)],
      {
        readFile,
        writeFile: (_, bytes) => writeFileSync(draft, bytes),
      },
    );
    if (error) throw new Error(`assembly/${name} does not compile:\n${stderr}`);
    renameSync(draft, file);
  }
  return `export default "${readFileSync(file, "base64")}";`;
}

const modules = new Map();

function moduleOf(specifier) {
  if (!modules.has(specifier)) modules.set(specifier, compile(specifier.match(SPECIFIER)[1]));
  return modules.get(specifier);
}

function forEsbuild(contentsOf) {
  return {
    name: "wasm",
    setup(bundler) {
      bundler.onResolve({ filter: SPECIFIER }, ({ path }) => ({ path, namespace: "wasm" }));
      bundler.onLoad({ filter: /./, namespace: "wasm" }, async ({ path }) => ({ contents: await contentsOf(path) }));
    },
  };
}

export const wasmForEsbuild = forEsbuild(moduleOf);
/** For a page whose policy forbids WebAssembly. */
export const noWasmForEsbuild = forEsbuild(() => 'export default "";');

export const wasmForVite = {
  name: "wasm",
  enforce: "pre",
  resolveId: (id) => (SPECIFIER.test(id) ? `\0${id}.js` : undefined),
  load: (id) => (id.startsWith("\0built:") ? moduleOf(id.slice(1, -".js".length)) : undefined),
};
