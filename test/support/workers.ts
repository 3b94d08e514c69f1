import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { onTestFinished, vi } from "vitest";
import { ROOT } from "./files.ts";

/** The name of every kernel, or of every errand, that the source declares. */
export function declared(kind: "Kernel" | "Errand"): string[] {
  const declaration = new RegExp(`: ${kind}<.*= \\{\\s+name: "(.*)"`, "g");
  return (readdirSync(join(ROOT, "src"), { recursive: true }) as string[])
    .filter((name) => name.endsWith(".ts"))
    .flatMap((name) => [...readFileSync(join(ROOT, "src", name), "utf8").matchAll(declaration)])
    .map(([, name]) => name);
}

/** Holds the calling thread back until a worker has taken a range. Returns the kernels whose ranges workers answer. */
export function favourWorkers(): Set<string> {
  const answered = new Set<string>();
  const post = Worker.prototype.postMessage;
  const spy = vi.spyOn(Worker.prototype, "postMessage").mockImplementation(function (assignment) {
    const listener = (answer) => {
      if (answer.id !== assignment.id) return;
      if ("range" in answer) answered.add(assignment.kernel);
      this.off("message", listener);
    };
    this.setMaxListeners(0).prependListener("message", listener);
    post.call(this, assignment);
    for (let waits = 0; waits < 4000 && Atomics.wait(assignment.next, 0, 0, 5) === "timed-out"; waits++);
  });
  // So that no worker ends for lack of work.
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => {
    spy.mockRestore();
    vi.useRealTimers();
  });
  return answered;
}
