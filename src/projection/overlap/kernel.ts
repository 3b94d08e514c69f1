import type { Kernel } from "../../parallel/kernel.ts";

export const overlapKernel: Kernel<unknown> = { name: "overlaps", task: "", rangeSize: 1, prepare: () => () => {} };
