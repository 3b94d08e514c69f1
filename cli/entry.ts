// What launch.ts starts, in the main thread and in each worker.
import type { Worker } from "node:worker_threads";
import { startWorkersBy } from "../src/platform/node/threads.ts";

/** From launch.ts; absent in a worker. */
declare const startWorker: (() => Worker) | undefined;

if (startWorker) startWorkersBy(startWorker);
void (startWorker ? import("./main.ts") : import("./worker.ts"));
