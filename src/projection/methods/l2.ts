import type { Method } from "../method.ts";

export const l2: Method = { correspond: () => Promise.reject(new Error("not written yet")) };
