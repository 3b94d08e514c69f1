import type { Reader } from "../../src/formats/contract.ts";

export const reader: Reader = { open: () => Promise.reject(new Error("not written yet")) };
