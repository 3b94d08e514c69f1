// HDF5 itself, as h5wasm compiles it. We start our own instances rather than share the package's, because we silence
// them, confine them to the file being opened, and abandon one that has failed.
import type { ready } from "h5wasm/node";
import { loadH5wasm } from "./h5wasm.ts";

export type Library = Awaited<typeof ready>;

/** An open file: HDF5's identifier, and what frees its descriptor even after a failure. */
export interface Handle {
  id: bigint;
  close(): void;
}

/** h5wasm takes a path as text or as bytes, but declares only text. */
export function wirePath(latin1: string): string {
  return Buffer.from(latin1, "latin1") as unknown as string;
}

/** HDF5 believes the sizes in a damaged file, so its memory may grow to this, plus so many times the largest file. */
const BASE_MEMORY = 2 ** 28;
const MEMORY_PER_BYTE = 16;

let current: Promise<Engine> | undefined;

export class Engine {
  library!: Library;
  private failed = false;
  private mostMemory = BASE_MEMORY;
  private scratch = { address: 0, size: 0 };
  /** h5wasm looks a function up here at each call. */
  private exports: WebAssembly.Exports = {};
  private openStream!: Library["FS"]["open"];

  /** The running instance. An error unwinds HDF5 without letting it tidy up, so the next file gets a new one. */
  static async get(): Promise<Engine> {
    current ??= new Engine().start();
    const engine = await current;
    return engine.failed ? Engine.get() : engine;
  }

  private async start(): Promise<Engine> {
    const { create, compiled } = loadH5wasm();
    this.library = await create({
      printErr: () => {},
      instantiateWasm: (imports, done) => {
        // All that HDF5 ever writes here is its report of an error.
        imports.wasi_snapshot_preview1.fd_write = () => {
          throw new Error("HDF5 reports an error");
        };
        const grow = imports.env.emscripten_resize_heap as (size: number) => boolean;
        imports.env.emscripten_resize_heap = (size: number) => size >>> 0 <= this.mostMemory && grow(size);
        this.exports = { ...new WebAssembly.Instance(compiled, imports).exports };
        done({ exports: this.exports }, compiled);
      },
    });
    this.openStream = this.library.FS.open;
    this.forbidOpening();
    return this;
  }

  /** Links and datasets may point into other files, which a file from elsewhere must not make us read. */
  private forbidOpening(): void {
    this.library.FS.open = () => {
      throw new Error("HDF5 asks for another file");
    };
  }

  /** Marks the instance as spoilt if `action` throws. */
  attempt<Result>(action: (library: Library) => Result): Result {
    try {
      return action(this.library);
    } catch (error) {
      if (!this.failed) current = undefined;
      this.failed = true;
      throw error;
    }
  }

  open(path: string, size: number): Handle {
    this.mostMemory = Math.max(this.mostMemory, BASE_MEMORY + MEMORY_PER_BYTE * size);
    const { FS } = this.library;
    const streams: ReturnType<typeof FS.open>[] = [];
    const closeStreams = (): void => {
      for (const stream of streams) if ((stream as { fd?: number | null }).fd !== null) FS.close(stream);
    };
    FS.open = (...call) => streams[streams.push(this.openStream(...call)) - 1];
    try {
      const id = this.attempt((library) => library.open(path, library.H5F_ACC_RDONLY, false, -1, -1));
      return { id, close: () => (this.failed ? closeStreams() : void this.library.close_file(id)) };
    } catch (error) {
      closeStreams();
      throw error;
    } finally {
      this.forbidOpening();
    }
  }

  /**
   * The names in a group, a character to a byte. h5wasm decodes them as UTF-8, which spoils the Latin-1 names of older
   * files, so we take each one's bytes (a 32-bit length, then the text) as it frees them.
   */
  names(file: bigint, path: string): string[] {
    const freed: string[] = [];
    const names = this.library.get_names(file, wirePath(path), false);
    if (!names.some((name) => /[^ -~]/.test(name))) return names;
    const free = this.exports.free as (address: number) => void;
    this.exports.free = (address: number) => {
      const heap = Buffer.from(this.library.HEAPU8.buffer);
      freed.push(heap.toString("latin1", address + 4, address + 4 + heap.readUInt32LE(address)));
      free(address);
    };
    try {
      this.library.get_names(file, wirePath(path), false);
    } finally {
      this.exports.free = free;
    }
    return freed.slice(0, names.length);
  }

  /** Has `fill` write so many bytes into HDF5's memory. They last until the next call. */
  receive(size: number, fill: (address: bigint) => void): Uint8Array {
    if (size > this.scratch.size) {
      this.library._free(this.scratch.address);
      const address = this.library._malloc(size);
      this.scratch = { address, size: address ? size : 0 };
      if (!address) throw new Error("HDF5 is out of memory");
    }
    fill(BigInt(this.scratch.address));
    return new Uint8Array(this.library.HEAPU8.buffer, this.scratch.address, size);
  }
}
