import { expect, test } from "vitest";
import { allocate, copyTo } from "../../src/base/heap.ts";
import { typeOf } from "../../src/model/mesh.ts";
import { cellSetOf, GROUP_BITS } from "../../src/search/cell-set.ts";
import { claimKernel } from "../../src/search/claims.ts";
import { newHits } from "../../src/search/hits.ts";
import { indexPoints, regionOf } from "../../src/search/point-index.ts";
import { heapForClaims } from "../../src/search/wasm-claims.ts";
import { grid, renumbered, sideBySide } from "../support/meshes.ts";
import { seeded } from "../support/random.ts";

async function claimed(mesh, given: Float64Array, margin: number, inWasm: boolean) {
  const set = cellSetOf(mesh);
  const heap = inWasm ? heapForClaims(set, given.length / 3) : undefined;
  const [points, region] = [heap ? copyTo(heap, given) : given, regionOf(given, set.origin)];
  const index = await indexPoints(given, set, margin, { warn() {} }, heap && { heap, points });
  expect([Boolean(heap), "grid" in index]).toEqual([inWasm, true]);
  const hits = newHits(given.length / 3, mesh, heap);
  const rivals = allocate(heap, Uint8Array, set.count);
  const groups = allocate(heap, Float64Array, 6 * (1 + (set.count >> GROUP_BITS)));
  claimKernel.prepare({ set, points, index, region, margin, tie: 1e-8, hits, rivals, groups, heap })(0, set.count);
  return hits;
}

async function expectAlike(mesh, points: Float64Array, margin: number, precision = 1e-9) {
  const [fast, oracle] = await Promise.all([true, false].map((inWasm) => claimed(mesh, points, margin, inWasm)));
  const outcomes = ({ cells, ambiguities }) => Array.from(cells, (cell, point) => (ambiguities[point] ? "tied" : cell));
  expect(outcomes(fast)).toEqual(outcomes(oracle));
  const won = [...oracle.cells.keys()].filter((point) => oracle.cells[point] >= 0 && !oracle.ambiguities[point]);
  expect(won.length).toBeGreaterThan(200);
  const gapIn = (key: string, width: number) =>
    Math.max(
      ...won.map((point) => Math.abs(fast[key][width * point + width - 1] - oracle[key][width * point + width - 1])),
    );
  const references = won.flatMap((point) => [0, 1, 2].map((axis) => 3 * point + axis));
  expect(Math.max(...references.map((at) => Math.abs(fast.references[at] - oracle.references[at])))).toBeLessThan(
    precision,
  );
  expect(gapIn("distances", 1)).toBeLessThan(precision);
}

type Place = (point: number[]) => number[];

/** Random points in and around the unit cube, then the mesh's own nodes, which several cells hold. */
function pointsFor(mesh, place: Place, count = 4000): Float64Array {
  const random = seeded(5);
  const scattered = Array.from({ length: count }, () => place([0, 0, 0].map(() => 1.1 * random() - 0.05)));
  return Float64Array.from([...scattered.flat(), ...mesh.coordinates]);
}

const bent: Place = ([x, y, z]) => [x + 0.15 * y * y, y + 0.1 * z * x, z + 0.2 * x * x];
const graded: Place = (point) => point.map((x) => 200 ** x / 200);
const far: Place = (point) => bent(point).map((x) => 1e4 + x);

test.each(["tetra4", "tetra10", "penta6", "hexa8"])("WebAssembly claims in %s what JavaScript claims", async (type) => {
  for (const [map, cells] of [
    [bent, 5],
    [graded, 9],
    [far, 4],
    [bent, 1],
  ] as const) {
    const mesh = renumbered(grid(type, cells, { jitter: map === graded ? 0 : 0.15, map }));
    expect(typeOf(mesh.blocks[0]).name).toBe(type);
    await expectAlike(mesh, pointsFor(mesh, map), 0, 1e-8);
  }
});

test("cells that the kernel does not serve bid beside those that it does", async () => {
  const mesh = sideBySide([grid("hexa8", 4, { jitter: 0.2 }), grid("pyra5", 3), grid("tetra4", 3)]);
  const length = Math.max(...mesh.coordinates);
  await expectAlike(
    mesh,
    pointsFor(mesh, ([x, y, z]) => [length * x, y, z]),
    0,
  );
});

test("on a wavy shell the nearest triangle wins, by its face or by its edge", async () => {
  const wave: Place = ([x, y, z]) => [x, y, 0.1 * Math.sin(9 * x) * Math.cos(7 * y) + 0.04 * z];
  const mesh = grid("tria3", 14, { jitter: 0.2, map: wave });
  await expectAlike(mesh, pointsFor(mesh, wave), 0.03);
});
