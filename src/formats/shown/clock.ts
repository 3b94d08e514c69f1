import type { Step } from "../../model/types.ts";

/** The time at which a program shows a step: its own, or else its number, or else its position. */
export function clockOf(step: Step, position: number): number {
  return Number.isFinite(step.time) ? (step.time as number) : (step.number ?? position);
}
