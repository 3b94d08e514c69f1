import { afterEach, expect, test } from "vitest";
import { sharedCopy, sharedFloat64 } from "../../src/base/arrays.ts";
import { allocateStep, heapHolding, inCommonHeap } from "../../src/base/common-heap.ts";
import { type Heap, liesIn, newHeap } from "../../src/base/heap.ts";
import { valuesKernel } from "../../src/projection/sites/interpolated-values.ts";
import { heapForValues } from "../../src/projection/sites/wasm-values.ts";
import { CellIndex } from "../../src/search/locate.ts";
import { listening } from "../support/files.ts";
import { grid, sideBySide, typeNamed } from "../support/meshes.ts";
import { seeded } from "../support/random.ts";

afterEach(() => inCommonHeap(undefined, async () => {}));

test("shared arrays go in the common heap, until it has its fill", async () => {
  const heap = newHeap() as Heap;
  expect([liesIn(heap, sharedFloat64(8)), allocateStep(8)]).toEqual([false, undefined]);
  const mesh = await inCommonHeap(heap, async () => sharedFloat64(2 ** 20));
  expect([heapHolding([mesh]), heapHolding([mesh], 2 ** 30), heapHolding([new Float64Array(8)])]).toEqual([
    heap,
    undefined,
    undefined,
  ]);
  expect([0, 1, 2].map(() => allocateStep(8) !== undefined)).toEqual([true, true, false]);
  expect([2 ** 20, 2 ** 25].map((length) => liesIn(heap, sharedFloat64(length)))).toEqual([true, false]);
  expect(liesIn(newHeap() as Heap, mesh)).toBe(false);
});

const SERVED = ["tria3", "quad4", "tetra4", "tetra10", "pyra5", "penta6", "hexa8"];

test.each([...SERVED.map((name) => [name]), ["hexa8", "hexa20", "tetra4"]])(
  "a mesh of %s in the common heap gives the hits and the values of one outside, bit for bit",
  async (...names) => {
    const outside = sideBySide(
      names.map((name) => grid(name, 4, { jitter: 0.2 })),
      1,
    );
    const random = seeded(3);
    const depth = typeNamed(names[0]).dimension - 2;
    const scattered = Array.from({ length: 5000 }, () =>
      [names.length, 1, depth].map((size) => size * 1.05 * random()),
    );
    const points = Float64Array.from([...scattered.flat(), ...outside.coordinates]);
    const locate = (mesh) => new CellIndex(mesh, undefined, listening()).locate(points, 0.03);
    const expected = await locate(outside);

    const mesh = await inCommonHeap(newHeap(), async () => ({
      coordinates: sharedCopy(outside.coordinates),
      blocks: outside.blocks.map((block) => ({ ...block, nodes: sharedCopy(block.nodes) })),
    }));
    const hits = await locate(mesh);
    expect(hits).toEqual(expected);
    expect(hits.cells).toContain(-1);
    for (const width of [1, 3, 6]) {
      const values = sharedFloat64((width * mesh.coordinates.length) / 3);
      for (const at of values.keys()) values[at] = at % 97 ? random() : Number.NaN;
      const [fast, oracle] = [true, false].map((inWasm) => {
        const input = { blocks: mesh.blocks, hits, values, width, result: sharedFloat64(width * hits.cells.length) };
        expect(heapForValues(input)).toBeDefined();
        valuesKernel.prepare({ ...input, heap: inWasm ? heapForValues(input) : undefined })(0, hits.cells.length);
        return input.result;
      });
      expect(fast.every((value, at) => Object.is(value, oracle[at]))).toBe(true);
    }
  },
);
