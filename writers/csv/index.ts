import type { Writer } from "../../src/formats/contract.ts";

export const writer: Writer = { write: () => Promise.reject(new Error("not written yet")) };
