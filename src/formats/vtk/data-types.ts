import type { ValueType } from "../../model/types.ts";

/** The arrays that hold each of VTK's number types, by the name that XML files give it. */
export const ARRAY_OF_DATA_TYPE = {
  Int8: Int8Array,
  UInt8: Uint8Array,
  Int16: Int16Array,
  UInt16: Uint16Array,
  Int32: Int32Array,
  UInt32: Uint32Array,
  Int64: BigInt64Array,
  UInt64: BigUint64Array,
  Float32: Float32Array,
  Float64: Float64Array,
};

export type DataType = keyof typeof ARRAY_OF_DATA_TYPE;

export type DataArray = InstanceType<(typeof ARRAY_OF_DATA_TYPE)[DataType]>;

export const DATA_TYPES = Object.keys(ARRAY_OF_DATA_TYPE) as DataType[];

export function dataTypeOf(array: ArrayBufferView): DataType {
  return DATA_TYPES.find((type) => array instanceof ARRAY_OF_DATA_TYPE[type]) as DataType;
}

export function bytesOf(type: DataType): number {
  return ARRAY_OF_DATA_TYPE[type].BYTES_PER_ELEMENT;
}

/** The narrowest of our value types that holds a data type. */
export function valueTypeFor(type: DataType): ValueType {
  if (type === "Float32") return "float32";
  if (type === "Float64") return "float64";
  return type === "UInt32" || bytesOf(type) === 8 ? "int64" : "int32";
}

/** What legacy files call each type; the first name is the one to write. They store `vtkIdType` in 32 bits. */
export const LEGACY_NAMES: Record<DataType, string[]> = {
  Int8: ["char", "signed_char", "vtktypeint8"],
  UInt8: ["unsigned_char", "vtktypeuint8"],
  Int16: ["short", "vtktypeint16"],
  UInt16: ["unsigned_short", "vtktypeuint16"],
  Int32: ["int", "vtkidtype", "vtktypeint32"],
  UInt32: ["unsigned_int", "vtktypeuint32"],
  Int64: ["vtktypeint64", "long"],
  UInt64: ["vtktypeuint64", "unsigned_long"],
  Float32: ["float", "vtktypefloat32"],
  Float64: ["double", "vtktypefloat64"],
};
