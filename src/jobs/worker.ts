// The entry point of worker threads: every kernel, by its name. Those of the main job load at once.
import { parentPort } from "node:worker_threads";
import { serve } from "../parallel/serve.ts";
import { boxKernel } from "../search/cell-boxes.ts";
import { locateKernel } from "../search/locate.ts";

if (parentPort) {
  serve(parentPort, {
    boxes: () => boxKernel,
    locate: () => locateKernel,
  });
}
