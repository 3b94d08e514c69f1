import type { Writer } from "../../src/formats/contract.ts";

export const vtuWriter: Writer = { write: () => Promise.reject(new Error("not written yet")) };
export const pvdWriter: Writer = { write: () => Promise.reject(new Error("not written yet")) };
export const vtpWriter: Writer = { write: () => Promise.reject(new Error("not written yet")) };
export const legacyWriter: Writer = { write: () => Promise.reject(new Error("not written yet")) };
