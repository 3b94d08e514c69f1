import { existsSync } from "node:fs";
import type { Worker } from "node:worker_threads";
import type { Parent, Thread, ThreadListener } from "../threads.ts";
import { builtin } from "./builtin.ts";

export function coreCount(): number {
  return builtin("os").availableParallelism();
}

let startOwn: (() => Worker) | undefined;

/** The command line starts its workers itself, from its own program. */
export function startWorkersBy(start: () => Worker): void {
  startOwn = start;
}

/** Undefined where the built script is not beside this code, as when tests run the source. */
function startWorker(): Worker | undefined {
  const script = new URL("./worker.cjs", import.meta.url);
  return existsSync(script) ? new (builtin("worker_threads").Worker)(script, { execArgv: [] }) : undefined;
}

export function startThread<Message>({ message, lost }: ThreadListener<Message>): Thread | undefined {
  const worker = (startOwn ?? startWorker)();
  if (!worker) return undefined;
  worker.on("message", message).on("error", lost).unref();
  return {
    runsErrands: Boolean(startOwn),
    post: (sent) => worker.postMessage(sent),
    keepAlive: (keep) => (keep ? worker.ref() : worker.unref()),
    end: () => void worker.terminate(),
  };
}

export function parentThread<Message>(): Parent<Message> {
  const { parentPort } = builtin("worker_threads");
  return {
    post: (sent, buffers) => parentPort?.postMessage(sent, buffers),
    listen: (listener) => parentPort?.on("message", listener),
  };
}

/** Lets signals and messages through. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Calls `action` after a while, unless the program ends first or the function returned is called. */
export function later(action: () => void, milliseconds: number): () => void {
  const timer = setTimeout(action, milliseconds).unref();
  return () => clearTimeout(timer);
}
