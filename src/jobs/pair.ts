// The two inputs of a projection.
import { edit } from "../api/edit.ts";
import type { MemoryOptions, PairOptions } from "../api/options.ts";
import type { Session } from "../api/session.ts";
import { commonHeap, inCommonHeap } from "../base/common-heap.ts";
import { MeshferryError } from "../base/errors.ts";
import { newHeap } from "../base/heap.ts";
import { matchesName } from "../base/names.ts";
import type { Scratch } from "../base/scratch.ts";
import { INPUT_EDIT_OPTIONS } from "../edit/edits.ts";
import { fileSize } from "../io/input-file.ts";
import { nodeCount } from "../model/mesh.ts";
import { unpaged } from "../model/paged.ts";
import { choosePart, withFields } from "../model/selection.ts";
import type { Part } from "../model/types.ts";
import { valuesIn } from "../options/option.ts";
import { hireWorkers } from "../parallel/pool.ts";
import { fieldsToRead } from "./borrowed-fields.ts";
import { openPart } from "./inputs.ts";
import { readAside } from "./read-aside.ts";

/** The source with its chosen fields and steps, and the target. */
export interface Pair {
  /** Absent if the inputs are small enough to be read whole. */
  scratch?: Scratch;
  paths: [string, string];
  parts: [Part, Part];
}

/** One worker is worth starting, while the files are read, for so many of their bytes. */
const BYTES_PER_WORKER = 16e6;
/** One worker would take too long over a target of more than so many times the size of the source. */
const LARGER_TARGET = 2;

export async function openTarget(
  session: Session,
  path: string,
  options: PairOptions,
  scratch?: Scratch,
): Promise<Part> {
  return choosePart((await session.open(path, scratch)).parts, options.targetMesh, path, "--target-mesh");
}

/** With a `scratch`, the parts are paged where their files allow it. Without one, large meshes are read side by side. */
export async function openPair(
  session: Session,
  paths: [string, string],
  options: PairOptions & MemoryOptions,
  scratch?: Scratch,
): Promise<Pair> {
  const [sourceSize, targetSize] = paths.map((path) => fileSize(path, session));
  // A source that is much the larger is so by its steps, which need one worker only.
  const workers = scratch ? 0 : Math.round((targetSize + Math.min(sourceSize, 4 * targetSize)) / BYTES_PER_WORKER);
  hireWorkers(session, workers);
  const open = (): Promise<Part> => openTarget(session, paths[1], options, scratch);
  const heap = !scratch && session.isPlain ? newHeap() : undefined;
  return inCommonHeap(heap, async () => {
    const sideBySide = session.isPlain && workers > 0 && targetSize <= LARGER_TARGET * sourceSize;
    const target = sideBySide ? readAside(session, paths[1], options.targetMesh, open) : open;
    const source = await openPart(session, paths[0], options, scratch, !scratch && options.memory === undefined);
    if (sideBySide) await source.mesh();
    return { paths, parts: [source, await target()], scratch };
  });
}

export function requireNodes(count: number, file: string): void {
  if (count === 0) throw new MeshferryError("no-mesh", "its mesh has no node", { file, remedy: "Mesh it first." });
}

export function requireFields({ paths, parts }: Pair): void {
  if (parts[0].fields.length > 0) return;
  const remedy = "The source comes first, then the target mesh.";
  throw new MeshferryError("no-fields", "it has no field to project", { file: paths[0], remedy });
}

/** The source as `--deform` moves it. A displacement that was read only for that is not projected. */
async function inMotion(part: Part, options: PairOptions, session: Session): Promise<Part> {
  if (!options.deform) return part;
  const moved = (await import("../projection/placing/motion.ts")).movedSource(part, options.deform, session);
  const wanted = await fieldsToRead(moved.fields, { ...options, deform: undefined });
  return withFields(
    moved,
    moved.fields.filter(({ name }) => wanted?.some((pattern) => matchesName(pattern, name)) ?? true),
  );
}

/** Edits the source, and reads both meshes whole. */
export function loadPair(session: Session, { paths, parts }: Pair, options: PairOptions): Promise<[Part, Part]> {
  return inCommonHeap(commonHeap(), async () => {
    const { result } = await edit(unpaged(parts[0]), { ...valuesIn(INPUT_EDIT_OPTIONS, options), session });
    const loaded: [Part, Part] = [await inMotion(result, options, session), unpaged(parts[1])];
    for (const [side, part] of loaded.entries()) requireNodes(nodeCount(await part.mesh()), paths[side]);
    return loaded;
  });
}
