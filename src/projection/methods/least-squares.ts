import type { Method } from "../method.ts";

export const leastSquares: Method = { correspond: () => Promise.reject(new Error("not written yet")) };
