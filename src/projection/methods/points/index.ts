import type { Method } from "../../method.ts";

export const nearest: Method = { correspond: () => Promise.reject(new Error("not written yet")) };
export const linear = nearest;
export const hybrid = nearest;
export const cloud = (_degree: number): Method => nearest;
