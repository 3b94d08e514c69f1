import { swapBytes } from "../bytes.ts";
import type { Library } from "./engine.ts";

/** The type and the extent of a dataset or an attribute. */
export type Stored = ReturnType<Library["get_dataset_metadata"]>;

export const TYPE_CLASS = { integer: 0, float: 1, string: 3, array: 10 };

const VIEWS = {
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  i8: BigInt64Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  u8: BigUint64Array,
  f4: Float32Array,
  f8: Float64Array,
};

export type Items = InstanceType<(typeof VIEWS)[keyof typeof VIEWS]>;

function codeOf({ type, signed, size }: Stored): string {
  return type === TYPE_CLASS.float ? `f${size}` : type === TYPE_CLASS.integer ? `${signed ? "i" : "u"}${size}` : "";
}

export function isNumeric(stored: Stored): boolean {
  return codeOf(stored) in VIEWS;
}

/** A view of the numbers that HDF5 has read. */
export function itemsOf(stored: Stored, bytes: Uint8Array, swapsReals: boolean): Items {
  const View = VIEWS[codeOf(stored) as keyof typeof VIEWS];
  const items = new View(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / stored.size);
  if (swapsReals && stored.type === TYPE_CLASS.float) swapBytes(items);
  return items;
}
