// WebAssembly cannot prefetch. But loads in a loop that does nothing else wait for memory side by side, where those of
// a long loop wait one after the other.
import { Integers } from "./arrays";

/** Brings some rows of an array into the processor's cache. Those are of `bytes` each. */
// @inline
export function prefetch(array: usize, bytes: i32, rows: Integers, count: i32): void {
  for (let at = 0; at < count; at++) {
    // No compiler drops these, since they may trap.
    const row = array + <usize>rows[at] * <usize>bytes;
    load<i32>(row);
    load<i32>(row + bytes - 4);
  }
}
