import { coreCount, later, sharedMemory, startThread } from "#platform";
import type { Context } from "../base/context.ts";
import { isShared } from "../platform/chunks.ts";
import type { Thread } from "../platform/threads.ts";
import { type Answer, type Assignment, claimRange, type Errand, type Kernel } from "./kernel.ts";
import { pause } from "./pause.ts";

/** A worker takes about as long to start as this many ranges take to do. */
const RANGES_PER_START = 12;
/** Workers end after this long without work, and their memory with them. */
const IDLE_MS = 5000;

const workers: Thread[] = [];
const listeners = new Map<number, (answer: Answer) => void>();
let lastId = 0;
let cancelEnding: (() => void) | undefined;

/** False where there are no threads: the calling one then does all the work. */
function startWorker(): boolean {
  const worker = startThread({
    message: (answer: Answer) => listeners.get(answer.id)?.(answer),
    lost(error) {
      workers.splice(workers.indexOf(worker as Thread) >>> 0, 1);
      if (error) for (const [id, listener] of listeners) listener({ id, error });
    },
  });
  if (worker) workers.push(worker);
  return Boolean(worker);
}

/** Frees the shared arrays that workers still refer to: they make too little garbage to collect it by themselves. */
export function endIdleWorkers(): void {
  if (listeners.size === 0) for (const worker of workers.splice(0)) worker.end();
}

function rest(): void {
  if (listeners.size || workers.length === 0) return;
  for (const worker of workers) worker.keepAlive(false);
  cancelEnding?.();
  cancelEnding = later(endIdleWorkers, IDLE_MS);
}

/** The workers to use, of which up to `worthStarting` are started now if they are not running. */
export function hireWorkers({ threads }: Pick<Context, "threads">, worthStarting: number): Thread[] {
  if (worthStarting === 0 && workers.length === 0) return [];
  const allowed = Math.max(0, Math.floor(threads ?? coreCount()) - 1);
  while (workers.length < Math.min(allowed, worthStarting) && startWorker());
  return workers.slice(0, allowed);
}

/** The context for a kernel that works on an array. Workers would get only a copy of one that is not shared. */
export function contextFor(array: ArrayBufferView, context: Context): Context {
  return isShared(array) ? context : { ...context, threads: 1 };
}

/**
 * Runs a kernel over `count` items, and returns what each range gave, in order. The calling thread works too, and
 * never waits for a worker that is still starting. Ranges are the same whatever the count of threads.
 */
export async function runKernel<Input, Output>(
  kernel: Kernel<Input, Output>,
  input: Input,
  count: number,
  context: Context,
): Promise<Output[]> {
  const size = typeof kernel.rangeSize === "number" ? kernel.rangeSize : kernel.rangeSize(input);
  const ranges = Math.ceil(count / size);
  const next = new Int32Array(sharedMemory(4));
  const assignment: Assignment = { id: ++lastId, kernel: kernel.name, input, count, size, next };
  const outputs = new Array<Output>(ranges);
  let done = 0;
  let failure: { error: unknown } | undefined;
  let wake = (): void => {};
  const record = (answer: Answer): void => {
    if ("error" in answer) failure = answer;
    else {
      outputs[answer.range] = answer.output as Output;
      done++;
    }
    wake();
  };

  listeners.set(assignment.id, record);
  try {
    for (const worker of ranges > 2 ? hireWorkers(context, Math.floor(ranges / RANGES_PER_START)) : []) {
      worker.keepAlive(true);
      worker.post(assignment);
    }
    const work = kernel.prepare(input);
    for (let claim = claimRange(assignment); claim && !failure; claim = claimRange(assignment)) {
      record({ id: assignment.id, range: claim[0], output: work(claim[1], claim[2]) });
      context.progress?.({ task: kernel.task, done: claim[2], total: count });
      await pause(context);
    }
    while (done < ranges && !failure) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    if (failure) throw failure.error;
    return outputs;
  } finally {
    Atomics.store(next, 0, ranges);
    listeners.delete(assignment.id);
    rest();
  }
}

/** An errand that a worker has been asked to run. */
export interface Delegated<Output> {
  /** True if no worker has begun it. None then ever will. */
  takeBack(): boolean;
  /** Waits for the worker. Undefined if that has failed: the caller then does the work itself, and tells what is wrong. */
  output(): Promise<Output | undefined>;
}

/** Undefined unless a worker has been hired. Errands all go to the first one, which may so keep a file open. */
export function delegate<Input, Output>(
  errand: Errand<Input, Output>,
  input: Input,
  context: Pick<Context, "threads">,
): Delegated<Output> | undefined {
  const [worker] = hireWorkers(context, 0);
  if (!worker?.runsErrands) return undefined;
  const next = new Int32Array(sharedMemory(4));
  const assignment: Assignment = { id: ++lastId, kernel: errand.name, input, count: 1, size: 1, next };
  const end = (): void => {
    listeners.delete(assignment.id);
    rest();
  };
  const answered = new Promise<Output | undefined>((resolve) => {
    listeners.set(assignment.id, (answer) => {
      end();
      resolve("error" in answer ? undefined : (answer.output as Output));
    });
  });
  worker.post(assignment);
  return {
    takeBack() {
      const isFree = claimRange(assignment) !== undefined;
      if (isFree) end();
      return isFree;
    },
    output() {
      if (listeners.has(assignment.id)) worker.keepAlive(true);
      return answered;
    },
  };
}
