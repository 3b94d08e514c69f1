// h5wasm ships as one 4 MB script that holds its WebAssembly as a string. Importing it makes V8 scan and decode that
// string, and gives a single instance. We take the script apart instead, which is why its version is pinned.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compileFunction } from "node:vm";
import type { ready } from "h5wasm/node";
import { once } from "../../model/mesh.ts";

type Imports = Record<string, Record<string, WebAssembly.ImportValue>>;

/** The options of Emscripten's module factory that we use. */
interface Hooks {
  printErr(text: string): void;
  instantiateWasm(imports: Imports, done: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void): void;
}

interface H5wasm {
  create(hooks: Hooks): typeof ready;
  compiled: WebAssembly.Module;
}

const BEFORE_BINARY = "return binaryDecode('";
const AFTER_BINARY = "')}function getBinarySync";
const BACKSLASH = 0x5c;
const ESCAPES: Record<number, number> = { 110: 0x0a, 114: 0x0d };

/** The bytes that the inside of a string literal stands for, a character to a byte. */
function unescaped(literal: Buffer): Uint8Array<ArrayBuffer> {
  const bytes = Buffer.from(literal.toString("utf8"), "latin1");
  let [from, to] = [0, 0];
  for (let at = bytes.indexOf(BACKSLASH); at >= 0; at = bytes.indexOf(BACKSLASH, from)) {
    bytes.copyWithin(to, from, at);
    to += at - from;
    bytes[to++] = ESCAPES[bytes[at + 1]] ?? bytes[at + 1];
    from = at + 2;
  }
  return bytes.copyWithin(to, from).subarray(0, to + bytes.length - from);
}

export const loadH5wasm = once(async (): Promise<H5wasm> => {
  const url = new URL("hdf5_util.js", import.meta.resolve("h5wasm/node"));
  const script = readFileSync(url);
  const [start, end] = [script.indexOf(BEFORE_BINARY) + BEFORE_BINARY.length, script.lastIndexOf(AFTER_BINARY)];
  if (end < start) throw new Error(`${url} is not laid out as that of the pinned version of h5wasm`);
  const compiling = WebAssembly.compile(unescaped(script.subarray(start, end)));
  const glue = (script.toString("latin1", 0, start) + script.toString("latin1", end))
    .replace('await import("module")', "nodeModule")
    .replaceAll("import.meta.url", "scriptUrl")
    .replace("export default", "return");
  const create = compileFunction(glue, ["nodeModule", "scriptUrl"])({ createRequire }, url.href);
  return { create, compiled: await compiling };
});
