import { decodeBase64 } from "#platform";
import type { Heap } from "../base/heap.ts";
import { once } from "../base/once.ts";

/** The compiled kernels of a folder of assembly/. */
export interface WasmModule<Exports> {
  /** False where WebAssembly or its SIMD is missing or forbidden. The first call compiles the module. */
  runs(): boolean;
  /** Its functions, at work in a heap. Each instance has its own global variables. `callbacks` are those that it declares, by file. */
  instantiate(heap: Heap, callbacks?: WebAssembly.Imports): Exports;
}

/** `code` is what `import code from "built:NAME.wasm"` gives: nothing, in a build without WebAssembly. */
export function wasmModule<Exports>(code: string): WasmModule<Exports> {
  const compiled = once(() => {
    if (!code) return undefined;
    const bytes = new Uint8Array(code.length);
    try {
      return new WebAssembly.Module(bytes.subarray(0, decodeBase64(code, bytes)));
    } catch {
      return undefined;
    }
  });
  return {
    runs: () => compiled() !== undefined,
    instantiate: (memory, callbacks) =>
      new WebAssembly.Instance(compiled() as WebAssembly.Module, { env: { memory }, ...callbacks }).exports as Exports,
  };
}
