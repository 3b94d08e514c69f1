import { nextTurn, ScratchFile, Staging } from "#platform";
import type { Context, Progress, Warning } from "../base/context.ts";
import { MeshferryError } from "../base/errors.ts";
import { counted, listNames } from "../base/names.ts";
import type { Scratch } from "../base/scratch.ts";
import type { Format, Output, Sink } from "../formats/contract.ts";
import { ENCODING_OPTIONS } from "../formats/encoding.ts";
import { mendedPart } from "../formats/mending.ts";
import { formatToRead, formatToWrite } from "../formats/registry.ts";
import type { MemoryStaging } from "../io/memory-files.ts";
import { basename, dirname, join } from "../io/paths.ts";
import { pagedStep, readPaged } from "../model/paged.ts";
import { withFields } from "../model/selection.ts";
import type { Dataset, Part, Step } from "../model/types.ts";
import { flagName, givenKeys, type OptionTable, type ValuesOf, valuesIn } from "../options/option.ts";
import type { Courier, Files } from "../platform/files.ts";
import { BUILT_IN_FORMATS } from "./formats.ts";
import type { WriteOptions } from "./options.ts";
import type { RUN_OPTIONS } from "./run-options.ts";

/** What every function of the library accepts. */
export interface Options extends ValuesOf<typeof RUN_OPTIONS> {
  /** @internal Called when the first temporary file is made, with a function that removes them all. */
  onStaging?(discard: () => void): void;
  /** @internal Has another thread write the buffers of long outputs. */
  courier?: Courier;
  /** @internal The job that this call is a step of, which has checked its options and made its parts itself. */
  session?: Session;
}

/** Where a job's inputs and outputs are, if not on disk. */
export interface Storage {
  files?: Files;
  staging?: MemoryStaging;
}

/** One job: its open inputs, its warnings, and its outputs, which appear together at `commit`. */
export class Session implements Context {
  readonly warnings: Warning[] = [];
  /** What writers add to the summary. */
  readonly notes: string[] = [];
  readonly signal?: AbortSignal;
  readonly threads?: number;
  readonly formats: Format[];
  readonly files?: Files;
  private readonly options: Options;
  private readonly datasets: Dataset[] = [];
  private readonly scratchFiles: ScratchFile[] = [];
  private readonly staging: Staging | MemoryStaging;
  private readonly said = new Set<string>();
  private staged = false;

  constructor(options: Options, { files, staging }: Storage = {}) {
    this.files = files;
    this.staging = staging ?? new Staging();
    this.options = options;
    this.signal = options.signal;
    this.threads = options.threads;
    this.formats = [...(options.formats ?? []), ...BUILT_IN_FORMATS];
  }

  readonly warn = (warning: Warning): void => {
    if (this.said.has(warning.message)) return;
    this.said.add(warning.message);
    this.warnings.push(warning);
    this.options.onWarning?.(warning);
  };

  readonly note = (text: string): void => {
    if (!this.notes.includes(text)) this.notes.push(text);
  };

  readonly progress = (progress: Progress): void => this.options.onProgress?.(progress);

  /** Opens an input until the session closes. With a `scratch`, its parts are paged where they can be. */
  async open(path: string, scratch?: Scratch): Promise<Dataset> {
    this.signal?.throwIfAborted();
    const format = await formatToRead(this.formats, path, this);
    const context = scratch && format.streams ? { ...this, scratch, pause: () => this.pause() } : this;
    const dataset = (await (await format.reader?.())?.open(path, context)) as Dataset;
    this.datasets.push(dataset);
    for (const file of [path, ...(dataset.companions ?? [])]) this.protect(file);
    const { parts, description, companions } = dataset;
    const mended = parts.map((part) => mendedPart(part, path, this));
    return { parts: mended, description, companions, close: () => dataset.close() };
  }

  /** @internal Whether any thread could open its inputs, and no plugin sees their arrays. */
  get isPlain(): boolean {
    return !this.files && !this.options.formats?.length;
  }

  /** Declares an input that is not a dataset, so that no output replaces it. */
  protect(path: string): void {
    this.staging.protect(path);
  }

  /** Fails now, before any long work, if `path` cannot be written. */
  checkOutput(path: string): void {
    this.staging.check(path);
  }

  /** Makes a folder for outputs, which goes again if they are not committed. */
  makeFolder(path: string): void {
    this.staging.makeFolder(path);
  }

  /** Starts an output that is not a mesh. */
  create(path: string): Sink {
    if (!this.staged) this.options.onStaging?.(() => this.staging.discard());
    this.staged = true;
    return this.staging.create(path, this.options.courier);
  }

  /** @internal A temporary file, until the session closes. */
  scratchFile(folder: string): ScratchFile {
    const file = new ScratchFile(folder);
    this.scratchFiles.push(file);
    return file;
  }

  async write(path: string, parts: Part[], options: WriteOptions = {}): Promise<void> {
    const format = formatToWrite(this.formats, path, options.to);
    if (parts.length !== 1 && !format.severalMeshes) {
      throw new MeshferryError("several-meshes", `this format holds one mesh, not ${parts.length}`, {
        file: path,
        remedy: parts.length
          ? `Choose one with --mesh: ${listNames(
              parts.map((part) => part.name),
              16,
            )}.`
          : undefined,
      });
    }
    const output: Output = {
      name: basename(path),
      create: (name) => {
        if (basename(name) !== name) this.makeFolder(join(dirname(path), dirname(name)));
        return this.create(join(dirname(path), name));
      },
    };
    this.warnOfIdleOptions(format, options);
    // Once a temporary file exists, an interrupt must wait for whatever is being parsed.
    for (const part of parts) await (part.paged ?? part).mesh();
    const writer = await format.writer?.();
    await writer?.write(this.watched(parts), output, valuesIn(ENCODING_OPTIONS, options), this);
  }

  /** Gives the outputs their names, and returns them. */
  async commit(): Promise<string[]> {
    await this.pause();
    this.failIfStrict();
    return this.staging.commit();
  }

  failIfStrict(): void {
    if (!this.options.strict || this.warnings.length === 0) return;
    throw new MeshferryError("strict", `--strict stops at ${counted(this.warnings.length, "warning")}`, {
      remedy: "Nothing was written.",
    });
  }

  async close(): Promise<void> {
    this.staging.discard();
    for (const file of this.scratchFiles.splice(0)) file.close();
    for (const dataset of this.datasets.splice(0)) await dataset.close();
  }

  private warnOfIdleOptions({ name }: Format, options: WriteOptions): void {
    for (const key of givenKeys(ENCODING_OPTIONS, options)) {
      const option = (ENCODING_OPTIONS as OptionTable)[key];
      if (!option.formats || option.formats.includes(name)) continue;
      const message = `${flagName(option)} is ignored: it is for the formats ${option.formats.join(", ")}, not ${name}.`;
      this.warn({ code: "option-unused", message });
    }
  }

  /** Lets signals through, which synchronous work holds back. */
  async pause(): Promise<void> {
    await nextTurn();
    this.signal?.throwIfAborted();
  }

  /** The same parts, reporting progress and heeding signals as a writer reads their steps. */
  private watched(parts: Part[]): Part[] {
    const total = parts.flatMap((part) => part.fields).reduce((sum, field) => sum + field.steps.length, 0);
    let done = 0;
    const advance = async (): Promise<void> => {
      await this.pause();
      this.progress({ task: "Writing steps", done: Math.min(++done, total), total });
    };
    const watch = (step: Step): Step => pagedStep(step, () => advance().then(() => readPaged(step)));
    return parts.map((part) =>
      withFields(
        part,
        part.fields.map((field) => ({ ...field, steps: field.steps.map(watch) })),
      ),
    );
  }
}

/** Runs a job, then closes its inputs and removes whatever it did not commit. */
export async function withSession<Result>(
  options: Options,
  job: (session: Session) => Promise<Result>,
): Promise<Result> {
  const session = new Session(options);
  try {
    return await job(session);
  } finally {
    await session.close();
  }
}
