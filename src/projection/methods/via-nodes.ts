import type { Method } from "../method.ts";

export const viaNodes: Method = { correspond: () => Promise.reject(new Error("not written yet")) };
