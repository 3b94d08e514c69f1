import { expect, test } from "vitest";
import { allocate, copyTo } from "../../src/base/heap.ts";
import { typeOf } from "../../src/model/mesh.ts";
import { cellSetOf, GROUP_BITS } from "../../src/search/cell-set.ts";
import { claimKernel } from "../../src/search/claims.ts";
import { settleDraws } from "../../src/search/draws.ts";
import { AMBIGUITY, newHits } from "../../src/search/hits.ts";
import { indexPoints, regionOf } from "../../src/search/point-index.ts";
import { heapForClaims } from "../../src/search/wasm-claims.ts";
import { grid, renumbered, sideBySide } from "../support/meshes.ts";
import { seeded } from "../support/random.ts";

const TIE = 1e-8;

async function claimed(mesh, given: Float64Array, margin: number, inWasm: boolean) {
  const set = cellSetOf(mesh);
  const heap = inWasm ? heapForClaims(set, given.length / 3) : undefined;
  const [points, region] = [heap ? copyTo(heap, given) : given, regionOf(given, set.origin)];
  const index = await indexPoints(given, set, margin, { warn() {} }, heap && { heap, points });
  expect([Boolean(heap), "grid" in index]).toEqual([inWasm, true]);
  const hits = newHits(given.length / 3, mesh, heap);
  const groups = allocate(heap, Float64Array, 6 * (1 + (set.count >> GROUP_BITS)));
  const draws = claimKernel.prepare({ set, points, index, region, margin, tie: TIE, hits, groups, heap })(0, set.count);
  settleDraws(mesh, hits, [draws], TIE, new Uint8Array(set.count));
  return hits;
}

/** Gives the hits of JavaScript. */
async function expectAlike(mesh, points: Float64Array, margin: number, precision = 1e-9) {
  const [fast, oracle] = await Promise.all([true, false].map((inWasm) => claimed(mesh, points, margin, inWasm)));
  const outcomes = ({ cells, ambiguities }) => Array.from(cells, (cell, point) => (ambiguities[point] ? "tied" : cell));
  expect(outcomes(fast)).toEqual(outcomes(oracle));
  const won = [...oracle.cells.keys()].filter((point) => oracle.cells[point] >= 0 && !oracle.ambiguities[point]);
  expect(won.length).toBeGreaterThan(200);
  const largestGap = (key: string, places: number[]) =>
    Math.max(...places.map((at) => Math.abs(fast[key][at] - oracle[key][at])));
  expect(
    largestGap(
      "references",
      won.flatMap((point) => [0, 1, 2].map((axis) => 3 * point + axis)),
    ),
  ).toBeLessThan(precision);
  expect(largestGap("distances", [...oracle.cells.keys()])).toBeLessThan(1e-9);
  return oracle;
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

const SOLIDS = ["tetra4", "tetra10", "pyra5", "penta6", "hexa8"];

test.each(SOLIDS)("WebAssembly claims in %s what JavaScript claims", async (type) => {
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
  const mesh = sideBySide([grid("hexa8", 4, { jitter: 0.2 }), grid("hexa20", 3), grid("tetra4", 3)]);
  const length = Math.max(...mesh.coordinates);
  await expectAlike(
    mesh,
    pointsFor(mesh, ([x, y, z]) => [length * x, y, z]),
    0,
  );
});

test.each(SOLIDS)("WebAssembly finds the closest points of %s that JavaScript finds", async (type) => {
  const mesh = renumbered(grid(type, 4, { jitter: 0.15, map: bent }));
  const { distances } = await expectAlike(mesh, pointsFor(mesh, bent), 0.04, 1e-6);
  expect(distances.filter((distance) => distance > 0).length).toBeGreaterThan(300);
});

test.each(["tria3", "tria6", "quad4"])(
  "on a wavy shell the nearest %s wins, by its face or by its edge",
  async (type) => {
    const wave: Place = ([x, y, z]) => [x, y, 0.1 * Math.sin(9 * x) * Math.cos(7 * y) + 0.04 * z];
    const mesh = grid(type, 14, { jitter: 0.2, map: wave });
    await expectAlike(mesh, pointsFor(mesh, wave), 0.02, 1e-6);
  },
);

test.each([true, false])(
  "of cells that draw, the first wins, and lips are told from neighbours (WebAssembly: %s)",
  async (inWasm) => {
    const mesh = sideBySide([grid("hexa8", 2), grid("hexa8", 2)], 1);
    const points = Float64Array.of(0.2, 0.2, 0.2, 0.5, 0.5, 0.5, 1.5, 0.5, 0.5, 1, 0.2, 0.2);
    const { cells, ambiguities } = await claimed(mesh, points, 0, inWasm);
    expect([...ambiguities]).toEqual([
      AMBIGUITY.none,
      AMBIGUITY.neighbours,
      AMBIGUITY.neighbours,
      AMBIGUITY.disconnected,
    ]);
    expect([...cells.subarray(0, 3)]).toEqual([0, 0, 8]);
  },
);
