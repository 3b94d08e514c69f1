import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { Context } from "../model/context.ts";
import { type Answer, type Assignment, claimRange, type Kernel } from "./kernel.ts";

/** Beside the built code. Where it is not, as when tests run the source, the calling thread does all the work. */
const WORKER_SCRIPT = new URL("./worker.cjs", import.meta.url);
/** A worker takes about as long to start as this many ranges take to do. */
const RANGES_PER_START = 12;
/** How long the calling thread works before it lets signals and messages through. */
const BREATH_MS = 100;
/** Workers end after this long without work, and their memory with them. */
const IDLE_MS = 5000;

const workers: Worker[] = [];
const listeners = new Map<number, (answer: Answer) => void>();
let lastId = 0;
let idleTimer: NodeJS.Timeout | undefined;

function startWorker(): void {
  const worker = new Worker(WORKER_SCRIPT, { execArgv: [] });
  worker.on("message", (answer: Answer) => listeners.get(answer.id)?.(answer));
  worker.on("error", (error) => {
    workers.splice(workers.indexOf(worker) >>> 0, 1);
    for (const [id, listener] of listeners) listener({ id, error });
  });
  worker.unref();
  workers.push(worker);
}

function rest(): void {
  if (listeners.size) return;
  for (const worker of workers) worker.unref();
  clearTimeout(idleTimer);
  idleTimer = setTimeout(() => {
    if (listeners.size === 0) for (const worker of workers.splice(0)) void worker.terminate();
  }, IDLE_MS).unref();
}

/** The workers to use, of which up to `worthStarting` are started now if they are not running. */
export function hireWorkers({ threads }: Pick<Context, "threads">, worthStarting: number): Worker[] {
  const allowed = (threads ?? availableParallelism()) - 1;
  while (workers.length < Math.min(allowed, worthStarting) && existsSync(WORKER_SCRIPT)) startWorker();
  return workers.slice(0, allowed);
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
  const next = new Int32Array(new SharedArrayBuffer(4));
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
      worker.ref();
      worker.postMessage(assignment);
    }
    const work = kernel.prepare(input);
    let breathed = performance.now();
    for (let claim = claimRange(assignment); claim && !failure; claim = claimRange(assignment)) {
      record({ id: assignment.id, range: claim[0], output: work(claim[1], claim[2]) });
      context.progress?.({ task: kernel.task, done: claim[2], total: count });
      if (performance.now() - breathed > BREATH_MS) {
        await setImmediate();
        breathed = performance.now();
      }
      context.signal?.throwIfAborted();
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
