import type { Kernel } from "../../../parallel/kernel.ts";

export const pointsKernel: Kernel<unknown> = { name: "points", task: "", rangeSize: 1, prepare: () => () => {} };
