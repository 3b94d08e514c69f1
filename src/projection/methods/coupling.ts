import type { Method } from "../method.ts";

export const coupling: Method = { correspond: () => Promise.reject(new Error("not written yet")) };
