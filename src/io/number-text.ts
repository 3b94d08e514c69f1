import { printNumber } from "./decimal.ts";

export type NumberArray = Float64Array | Float32Array | Int32Array | BigInt64Array | Uint8Array;

/** Nine digits tell any two floats of 32 bits apart. */
const printSingle = (value: number): string => printNumber(value === 0 ? value : Number(value.toPrecision(9)));

/** Numbers as lines of `perLine` words, which C reads back exactly. */
export function printLines(values: NumberArray, perLine: number): string {
  const print = values instanceof Float32Array ? printSingle : values instanceof Float64Array ? printNumber : String;
  let text = "";
  for (let at = 0; at < values.length; at++)
    text += print(values[at] as number) + ((at + 1) % perLine === 0 || at + 1 === values.length ? "\n" : " ");
  return text;
}

/** An array in pieces of `size` items. */
export function* slicesOf<Array extends NumberArray>(values: Array, size: number): Generator<Array> {
  for (let start = 0; start < values.length; start += size) yield values.subarray(start, start + size) as Array;
}
