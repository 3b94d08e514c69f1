// A worker reads the next step of a file, whatever its format, while the calling thread works on this one.
import { Session } from "../api/session.ts";
import { inCommonHeap } from "../base/common-heap.ts";
import type { Warning } from "../base/context.ts";
import { fileSize } from "../io/input-file.ts";
import { choosePart } from "../model/selection.ts";
import type { Part, Patch, Step } from "../model/types.ts";
import type { Errand } from "../parallel/kernel.ts";
import { type Delegated, delegate, hireWorkers } from "../parallel/pool.ts";
import { isShared } from "../platform/chunks.ts";
import { mayStream } from "./streams.ts";

/** A step, by its positions in a file as that opens. */
interface Place {
  path: string;
  part: string;
  field: number;
  step: number;
}

interface ReadStep {
  patches: Patch[];
  warnings: Warning[];
}

/** The worker must read the mesh too, which pays from so many steps on, in a file or a series of so many bytes. */
const LEAST = { steps: 8, bytes: 2 ** 22 };

/** In a worker: the file that it was last asked for, which stays open as long as it lives. */
let opened: { path: string; session: Session; parts: Promise<Part[]> } | undefined;

async function readStep({ path, part, field, step }: Place): Promise<ReadStep> {
  if (opened?.path !== path) {
    void opened?.session.close();
    const session = new Session({ threads: 1 });
    opened = { path, session, parts: session.open(path).then(({ parts }) => parts) };
  }
  const { session, parts } = opened;
  const patches = await choosePart(await parts, part, path).fields[field].steps[step].read();
  return { patches, warnings: session.warnings };
}

export const stepErrand: Errand<Place, ReadStep> = {
  name: "step",
  run: (place) => inCommonHeap(undefined, () => readStep(place)),
  // A reader that streams keeps no values.
  handsOver: ({ patches }) => [
    ...new Set(patches.flatMap(({ values }) => (isShared(values) ? [] : (values.buffer as ArrayBuffer)))),
  ],
};

/** Guesses which step is read next. Some writers go field by field, and others time by time. */
class ReadingOrder {
  /** For each field, the steps that are still to be read. */
  private readonly left: Set<Step>[];
  private lastField = -1;

  constructor(fields: Step[][]) {
    this.left = fields.map((steps) => new Set(steps));
  }

  after(field: number, step: Step): Step | undefined {
    const { left } = this;
    left[field].delete(step);
    const first = field === this.lastField ? field : field + 1;
    this.lastField = field;
    for (let turn = 0; turn < left.length; turn++) for (const next of left[(first + turn) % left.length]) return next;
    return undefined;
  }
}

/**
 * Has a worker read the next step whenever one of `chosen` is read. `whole` is that part as its reader opened it, from
 * a file and its `companions`. The steps change in place, since a part tells its own by their identity.
 */
export async function readAhead(
  session: Session,
  { path, companions = [] }: { path: string; companions?: string[] },
  whole: Part,
  chosen: Part,
): Promise<void> {
  const places = new Map<Step, Place>();
  const wanted = new Set(chosen.fields.flatMap(({ steps }) => steps));
  for (const [field, { steps }] of whole.fields.entries()) {
    for (const [step, own] of steps.entries())
      if (wanted.has(own)) places.set(own, { path, part: whole.name, field, step });
  }
  if (places.size < LEAST.steps || !session.isPlain || !(await mayStream(session, path))) return;
  if ([path, ...companions].reduce((sum, file) => sum + fileSize(file, session), 0) < LEAST.bytes) return;
  hireWorkers(session, 1);
  const order = new ReadingOrder(whole.fields.map(({ steps }) => steps.filter((step) => places.has(step))));
  let ahead: { step: Step; errand?: Delegated<ReadStep> } | undefined;
  for (const [step, { field }] of places) {
    const readHere = step.read;
    step.read = async () => {
      const [asked, next] = [ahead, order.after(field, step)];
      const isBegun = asked?.errand?.takeBack() === false;
      ahead = next && { step: next, errand: delegate(stepErrand, places.get(next) as Place, session) };
      const read = isBegun && asked?.step === step ? await asked.errand?.output() : undefined;
      read?.warnings.forEach(session.warn);
      return read?.patches ?? readHere.call(step);
    };
  }
}
