import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { MeshferryError } from "../../base/errors.ts";
import { attempt, systemError } from "../../base/system-errors.ts";
import type { Courier } from "../files.ts";
import { FileSink } from "./file-sink.ts";

const ANY_WRITE = 0o222;

interface Draft {
  path: string;
  /** Where the file goes: `path`, or what it links to. */
  destination: string;
  temporary: string;
  sink: FileSink;
}

/** What a file is, through any link or spelling of its path. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

function isWriteProtected(path: string, mode: number): boolean {
  try {
    accessSync(path, constants.W_OK);
    // The superuser may write anywhere, and still means what the mode says.
    return (mode & ANY_WRITE) === 0;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EACCES";
  }
}

const STEP_NUMBER = /\d+(?=(\.\w+)?$)/;
const MOST_LISTING_BYTES = 2 ** 26;

/** The names of the files that a listing holds: in quotes, or as words, in which a run of `*` is any step's number. */
function listedIn(path: string): Set<string> {
  const size = statSync(path, { throwIfNoEntry: false })?.size ?? Infinity;
  const text = size <= MOST_LISTING_BYTES ? readFileSync(path, "utf8") : "";
  const names = text.split("_steps/").map((rest) => /^[^"\n]*/.exec(rest)?.[0] ?? "");
  return new Set(names.map((name) => name.replaceAll("&amp;", "&")));
}

/** The files of an earlier, longer series: named like a new step but for their number, and listed by the old `main`. */
function surplusSteps(main: string, paths: string[]): string[] {
  const patternOf = (path: string): string => path.replace(STEP_NUMBER, "\0");
  const steps = new Set(paths.filter((path) => dirname(path).endsWith("_steps")));
  const listed = steps.size ? listedIn(main) : steps;
  const isListed = (name: string): boolean =>
    listed.has(name) || listed.has(name.replace(STEP_NUMBER, ({ length }) => "*".repeat(length)));
  const patterns = new Set([...steps].map(patternOf));
  return [...new Set([...steps].map((path) => dirname(path)))]
    .flatMap((folder) =>
      readdirSync(folder, { withFileTypes: true })
        .filter((entry) => entry.isFile() && isListed(entry.name))
        .map(({ name }) => join(folder, name)),
    )
    .filter((path) => !steps.has(path) && patterns.has(patternOf(path)));
}

/** The outputs of one job, kept under temporary names until all are whole. */
export class Staging {
  private readonly inputs = new Set<string | undefined>();
  private readonly drafts = new Map<string, Draft>();
  private folders: string[] = [];

  /** Declares a file that no output may replace. */
  protect(path: string): void {
    this.inputs.add(identityOf(path) ?? "");
  }

  /** Fails now, before any long work, if `path` cannot become an output. */
  check(path: string): void {
    if (this.inputs.has(identityOf(path))) {
      const remedy = "Inputs are never changed: give the output another name.";
      throw new MeshferryError("output-is-input", "this output is also an input", { file: path, remedy });
    }
    const status = attempt("write", path, () => statSync(dirname(path)) && statSync(path, { throwIfNoEntry: false }));
    if (status?.isDirectory()) throw systemError("write", path, "EISDIR");
    if (status && !status.isFile()) {
      throw new MeshferryError("cannot-write", "it is a pipe or a device", { file: path, remedy: "Write to a file." });
    }
    // Renaming would replace it regardless.
    if (status && isWriteProtected(path, status.mode)) {
      const remedy = "Give the output another name, or make that file writable.";
      throw new MeshferryError("cannot-write", "it exists and is write-protected", { file: path, remedy });
    }
  }

  /** Makes a folder for further outputs, which goes again if they are discarded. */
  makeFolder(path: string): void {
    if (existsSync(path)) return;
    attempt("write", path, () => mkdirSync(path));
    this.folders.unshift(path);
  }

  create(path: string, courier?: Courier): FileSink {
    this.check(path);
    const earlier = statSync(path, { throwIfNoEntry: false });
    const destination = earlier ? realpathSync(path) : resolve(path);
    if (this.drafts.has(destination)) {
      throw new MeshferryError("bad-option", "two outputs have this name", { file: path, remedy: "Rename one." });
    }
    const temporary = join(dirname(destination), `.meshferry-${Math.random().toString(36).slice(2)}.tmp`);
    const sink = new FileSink(temporary, path, earlier?.mode, courier);
    this.drafts.set(destination, { path, destination, temporary, sink });
    return sink;
  }

  /** Gives every file its name, the first one last, and returns their paths. A failure restores the earlier files. */
  commit(): string[] {
    const drafts = [...this.drafts.values()];
    for (const { sink } of drafts) sink.close();
    const [main, ...further] = drafts.map(({ path }) => resolve(path));
    const surplus = surplusSteps(
      main,
      further.filter((path) => dirname(path) !== dirname(main)),
    );
    const renames: [from: string, to: string][] = [];
    const rename = (path: string, from: string, to: string): void => {
      attempt("write", path, () => renameSync(from, to));
      renames.unshift([from, to]);
    };
    try {
      for (const { path, destination, temporary } of drafts.toReversed()) {
        if (drafts.length > 1 && existsSync(destination)) rename(path, destination, `${temporary}.old`);
        rename(path, temporary, destination);
      }
    } catch (error) {
      for (const [from, to] of renames) renameSync(to, from);
      throw error;
    }
    for (const [, to] of renames) if (to.endsWith(".tmp.old")) rmSync(to);
    for (const path of surplus) {
      if (!this.inputs.has(identityOf(path)) && !isWriteProtected(path, statSync(path).mode)) rmSync(path);
    }
    this.drafts.clear();
    this.folders = [];
    return drafts.map((draft) => draft.path);
  }

  /** Removes all that is not committed. */
  discard(): void {
    for (const { sink, temporary } of this.drafts.values()) {
      sink.abandon();
      rmSync(temporary, { force: true });
    }
    this.drafts.clear();
    for (const folder of this.folders.splice(0)) rmdirSync(folder);
  }
}
