import { paddedText } from "./hdf5/place.ts";

/** The names of so many nodes or cells from `start` on, side by side in slots of one width. */
export interface NameSlots {
  start: number;
  count: number;
  width: number;
  bytes: Uint8Array;
}

/** `Labels.name`. It shows its `slots`, which can pass between threads as a function cannot. */
export function namesInSlots(slots: NameSlots[]): ((index: number) => string) & { slots: NameSlots[] } {
  const name = (index: number): string => {
    const run = slots.find(({ start, count }) => index >= start && index < start + count);
    const at = run ? (index - run.start) * run.width : 0;
    return run ? paddedText(run.bytes.subarray(at, at + run.width)) : "";
  };
  return Object.assign(name, { slots });
}
