import { parentThread } from "#platform";
import { type Answer, type Assignment, claimRange, type Errand, type Kernel } from "./kernel.ts";

type AnyWork = Kernel<never, unknown> | Errand<never, unknown>;

/** Loads each kernel and errand, by its name. */
export type Repertoire = Record<string, () => AnyWork | Promise<AnyWork>>;

/** The life of a worker thread: it helps with each assignment in turn, until no range is left. */
export function serve(repertoire: Repertoire): void {
  const parent = parentThread<Assignment>();
  const answer = (message: Answer, buffers?: ArrayBuffer[]): void => parent.post(message, buffers);
  const help = async (assignment: Assignment): Promise<void> => {
    const { id, input, next, count, size } = assignment;
    if (Atomics.load(next, 0) * size >= count) return;
    const work = await repertoire[assignment.kernel]();
    if ("prepare" in work) {
      const run = work.prepare(input as never);
      for (let claim = claimRange(assignment); claim; claim = claimRange(assignment))
        answer({ id, range: claim[0], output: run(claim[1], claim[2]) });
    } else if (claimRange(assignment)) {
      const output = await work.run(input as never);
      answer({ id, range: 0, output }, work.handsOver?.(output));
    }
  };
  let queue = Promise.resolve();
  parent.listen((assignment) => {
    queue = queue.then(() => help(assignment)).catch((error: unknown) => answer({ id: assignment.id, error }));
  });
}
