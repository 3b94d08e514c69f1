import type { Method } from "../method.ts";

export const subPoints: Method = { correspond: () => Promise.reject(new Error("not written yet")) };
