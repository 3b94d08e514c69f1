import type { Method } from "../method.ts";

export const conservative: Method = { correspond: () => Promise.reject(new Error("not written yet")) };
