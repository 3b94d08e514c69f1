import { expect, test } from "vitest";
import { printLines } from "../../src/io/number-text.ts";

test.each([
  [Int32Array.of(0, -7, 10, 2 ** 31 - 1, -(2 ** 31)), "0 -7\n10 2147483647\n-2147483648\n"],
  [BigInt64Array.of(2n ** 62n + 1n, -1n), "4611686018427387905 -1\n"],
  [Float64Array.of(0.1, -0, Number.NaN, -Infinity), "0.1 -0\nnan -inf\n"],
  [Float32Array.of(0.1, -0, Infinity), "0.100000001 -0\ninf\n"],
])("%o prints exactly", (values, text) => {
  expect(Buffer.from(printLines(values, 2)).toString()).toBe(text);
});
