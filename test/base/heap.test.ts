import { expect, test } from "vitest";
import { allocate, copyTo, type Heap, newHeap } from "../../src/base/heap.ts";
import { wasmModule } from "../../src/wasm/module.ts";

test("arrays keep their place and their values as a heap grows", () => {
  const heap = newHeap() as Heap;
  const first = copyTo(heap, Int32Array.of(1, 2, 3));
  const second = allocate(heap, Float64Array, 100_000).fill(7);
  first[0] = 4;
  expect([...new Int32Array(heap.buffer, first.byteOffset, 3)]).toEqual([4, 2, 3]);
  expect(second.every((value) => value === 7)).toBe(true);
});

test("there is no heap for more than 4 GB", () => {
  expect(newHeap(2 ** 32)).toBeUndefined();
});

test("a module that the engine refuses does not run, and throws nothing", () => {
  expect(wasmModule("AAAA").runs()).toBe(false);
});
