// A worker writes the full buffers of a long file, while its writer fills the next.
import { sharedMemory } from "#platform";
import type { Context } from "../base/context.ts";
import type { Errand } from "../parallel/kernel.ts";
import { delegate } from "../parallel/pool.ts";
import type { Courier, Parcel } from "../platform/files.ts";
import { writeAt } from "../platform/node/file-sink.ts";

const STATE = { open: 0, written: 1, failed: 2 };

export const writeErrand: Errand<Parcel & { state: Int32Array }, void> = {
  name: "write",
  run({ descriptor, bytes, position, state }) {
    let outcome = STATE.failed;
    try {
      writeAt(descriptor, bytes, position);
      outcome = STATE.written;
    } finally {
      Atomics.store(state, 0, outcome);
      Atomics.notify(state, 0);
    }
  },
};

/** A sink is synchronous, so it waits on shared memory rather than for the worker's answer. */
export function courierOf(context: Pick<Context, "threads">): Courier {
  return (parcel) => {
    const state = new Int32Array(sharedMemory(4));
    const errand = delegate(writeErrand, { ...parcel, state }, context);
    if (!errand) return undefined;
    return () => {
      if (errand.takeBack()) return false;
      Atomics.wait(state, 0, STATE.open);
      return Atomics.load(state, 0) === STATE.written;
    };
  };
}
