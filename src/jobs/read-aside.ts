// A worker reads the target's mesh, whatever its format, while the calling thread reads the source's.
import { Session } from "../api/session.ts";
import { commonHeap, inCommonHeap } from "../base/common-heap.ts";
import type { Warning } from "../base/context.ts";
import type { Heap } from "../base/heap.ts";
import { type NameSlots, namesInSlots } from "../io/name-slots.ts";
import { partOf } from "../model/mesh.ts";
import { choosePart } from "../model/selection.ts";
import type { Labels, Mesh, Part } from "../model/types.ts";
import type { Errand } from "../parallel/kernel.ts";
import { delegate } from "../parallel/pool.ts";

type PlainLabels = Omit<Labels, "name"> & { slots?: NameSlots[] };

interface ReadMesh {
  name: string;
  mesh: Omit<Mesh, "nodeLabels" | "cellLabels"> & { nodeLabels?: PlainLabels; cellLabels?: PlainLabels };
  hasFields: boolean;
  companions: string[];
  warnings: Warning[];
}

/** A mesh that holds any other function cannot be sent, and is read again by the calling thread. */
function plainLabels(labels?: Labels): PlainLabels | undefined {
  const { name, ...others } = labels ?? {};
  return name && "slots" in name ? { ...others, slots: name.slots as NameSlots[] } : labels;
}

function labelsOf(plain?: PlainLabels): Labels | undefined {
  const { slots, ...others } = plain ?? {};
  return slots ? { ...others, name: namesInSlots(slots) } : plain;
}

export const meshErrand: Errand<{ path: string; name?: string; heap?: Heap }, ReadMesh> = {
  name: "mesh",
  run: ({ path, name, heap }) =>
    inCommonHeap(heap, async () => {
      const session = new Session({ threads: 1 });
      try {
        const { parts, companions = [] } = await session.open(path);
        const part = choosePart(parts, name, path);
        const mesh = await part.mesh();
        return {
          name: part.name,
          mesh: { ...mesh, nodeLabels: plainLabels(mesh.nodeLabels), cellLabels: plainLabels(mesh.cellLabels) },
          hasFields: part.fields.length > 0,
          companions,
          warnings: session.warnings,
        };
      } finally {
        await session.close();
      }
    }),
};

/**
 * Asks a worker for a file's mesh of that name. The function returned gives the part that `open` would, and calls that
 * if the worker has not served.
 */
export function readAside(
  session: Session,
  path: string,
  name: string | undefined,
  open: () => Promise<Part>,
): () => Promise<Part> {
  const errand = delegate(meshErrand, { path, name, heap: commonHeap() }, session);
  return async () => {
    const read = errand && !errand.takeBack() ? await errand.output() : undefined;
    if (!read) return open();
    for (const file of [path, ...read.companions]) session.protect(file);
    read.warnings.forEach(session.warn);
    const { nodeLabels, cellLabels } = read.mesh;
    const mesh = { ...read.mesh, nodeLabels: labelsOf(nodeLabels), cellLabels: labelsOf(cellLabels) };
    return partOf(read.name, mesh, read.hasFields ? (await open()).fields : []);
  };
}
