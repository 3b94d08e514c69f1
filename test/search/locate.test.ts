import { describe, expect, test } from "vitest";
import { quadrature } from "../../src/cells/quadrature.ts";
import { tabulate } from "../../src/cells/shape-functions.ts";
import { REFERENCE_CELLS } from "../../src/cells/shapes.ts";
import type { FixedBlock, Mesh } from "../../src/model/types.ts";
import { CellIndex } from "../../src/search/locate.ts";
import { listening } from "../support/files.ts";
import { ASTER_TYPES, grid, inverted, type Point, pointOf, pointsOf, typeNamed } from "../support/meshes.ts";
import { seeded } from "../support/random.ts";

const bent = ([x, y, z]: Point): Point => [x + 0.2 * y * y, y + 0.15 * Math.sin(3 * x), z + 0.3 * x * x - 0.1 * y * z];

async function locate(mesh: Mesh, points: number[][], maxDistance?: number) {
  return new CellIndex(mesh, undefined, listening()).locate(Float64Array.from(points.flat()), maxDistance);
}

describe.each([...ASTER_TYPES, "tetra20", "quad16"])("among curved %s", (name) => {
  const type = typeNamed(name);
  const mesh = grid(name, 2, { jitter: 0.3, map: bent });
  const { nodes, count } = mesh.blocks[0] as FixedBlock;
  const imageOf = (cell: number, values: Float64Array) =>
    [0, 1, 2].map((axis) =>
      values.reduce(
        (sum, share, node) => sum + share * pointOf(mesh.coordinates, nodes[cell * type.nodesPerCell + node])[axis],
        0,
      ),
    );
  const image = (cell: number, at: ArrayLike<number>) => imageOf(cell, tabulate(type, at).values);

  test("a point is found in its own cell, at its own reference coordinates", async () => {
    const random = seeded(3);
    const { corners } = REFERENCE_CELLS[type.shape];
    const samples = Array.from({ length: 200 }, (_, index) => {
      const shares = corners.map(() => random() ** 4 + 1e-6);
      const total = shares.reduce((a, b) => a + b);
      return {
        cell: index % count,
        at: [0, 1, 2].map((axis) => shares.reduce((sum, share, i) => sum + share * corners[i][axis], 0) / total),
      };
    });
    const hits = await locate(
      mesh,
      samples.map(({ cell, at }) => image(cell, at)),
    );
    expect([...hits.cells]).toEqual(samples.map(({ cell }) => cell));
    expect([...hits.references]).toEqual(samples.flatMap(({ at }) => at.map((x) => expect.closeTo(x, 9))));
    expect(Math.max(...hits.distances)).toBe(0);
  });

  test("no point of the mesh is closer to an outer point than the one found", async () => {
    const random = seeded(5);
    const outer = Array.from({ length: 30 }, () => [0, 1, 2].map(() => 2.4 * random() - 0.6));
    const tables = pointsOf(Float64Array.of(...quadrature(type.shape, 5).points, ...type.nodes)).map(
      (at) => tabulate(type, at).values,
    );
    const samples = Array.from({ length: count }, (_, cell) => tables.map((values) => imageOf(cell, values))).flat();
    const hits = await locate(mesh, outer);
    outer.forEach((point, index) => {
      const gap = (other: number[]) => Math.hypot(...other.map((x, axis) => x - point[axis]));
      expect(gap(image(hits.cells[index], pointOf(hits.references, index)))).toBeCloseTo(hits.distances[index], 8);
      expect(hits.distances[index]).toBeLessThanOrEqual(Math.min(...samples.map(gap)) + 1e-9);
    });
  });
});

test.each(["tetra4", "tetra10", "pyra5", "penta6", "hexa8"])(
  "many points around a cube of %s find its closest point",
  async (name) => {
    const random = seeded(7);
    const points = Array.from({ length: 6000 }, () => [0, 1, 2].map(() => 1.2 * random() - 0.1));
    const mesh = grid(name, 5, { jitter: 0.2 });
    const { nodes, nodesPerCell } = mesh.blocks[0] as FixedBlock;
    const hits = await locate(mesh, points);
    const errors = points.flatMap((point, index) => {
      const closest = point.map((x) => Math.max(0, Math.min(1, x)));
      const { values } = tabulate(typeNamed(name), pointOf(hits.references, index));
      const along = (axis: number) =>
        values.reduce(
          (sum, N, node) => sum + N * mesh.coordinates[3 * nodes[hits.cells[index] * nodesPerCell + node] + axis],
          0,
        );
      const distance = Math.hypot(...point.map((x, axis) => x - closest[axis]));
      return [hits.distances[index] - distance, ...closest.map((x, axis) => along(axis) - x)];
    });
    expect(errors.reduce((most, error) => Math.max(most, Math.abs(error)), 0)).toBeLessThan(1e-7);
  },
);

test("cells that are inside out hold their points too", async () => {
  expect([...(await locate(inverted(grid("hexa8", 2)), [[0.3, 0.3, 0.8]])).distances]).toEqual([0]);
});

test("of cells that are folded over each other, the one that holds a point deepest gets it", async () => {
  const coordinates = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0.5, 2, 0);
  const blocks = [{ ...grid("tria3", 1).blocks[0], nodes: Int32Array.of(0, 1, 2, 0, 1, 3) }];
  const hits = await locate({ coordinates, spaceDimension: 2, blocks, groups: [] }, [
    [0.45, 0.5, 0],
    [0.2, 0.4, 0],
  ]);
  expect([...hits.cells]).toEqual([1, 0]);
});

test("a flat cell gives its closest point", async () => {
  const hits = await locate(grid("tetra4", 1, { map: ([x, y]) => [x, y, 0] }), [[0.3, 0.6, 2]]);
  expect(hits.distances[0]).toBeCloseTo(2, 12);
});

test("a point in the hollow of a concave polygon belongs to its neighbour", async () => {
  const corners = [
    [0, 0],
    [3, 0],
    [3, 3],
    [2, 3],
    [2, 1],
    [1, 1],
    [1, 3],
    [0, 3],
  ];
  const mesh: Mesh = {
    coordinates: Float64Array.from(corners.flatMap(([x, y]) => [x, y, 0])),
    spaceDimension: 2,
    blocks: [
      {
        shape: "polygon",
        order: 1,
        count: 2,
        nodes: Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7, 5, 4, 3, 6),
        cellEnds: Int32Array.of(8, 12),
      },
    ],
    groups: [],
  };
  expect([
    ...(
      await locate(mesh, [
        [1.4, 1.3, 0],
        [1.9, 2.1, 0],
        [2.5, 2.1, 0],
        [1.4, 0.9, 0],
      ])
    ).cells,
  ]).toEqual([1, 1, 0, 0]);
});

test("only the cells near the points are indexed, unless a point needs more", async () => {
  const index = new CellIndex(grid("hexa8", 10), undefined, listening());
  await index.locate(Float64Array.of(0.2, 0.2, -0.01, 0.8, 0.8, 1.01));
  expect(index.size).toBe(8);
  expect((await index.locate(Float64Array.of(0.55, 0.55, 3, 0.55, 0.55, 3.1))).distances[0]).toBeCloseTo(2, 12);
});

test("points beyond the largest distance have no cell", async () => {
  const hits = await locate(
    grid("tria3", 2),
    [
      [0.2, 0.1, 0.09],
      [0.2, 0.1, 0.11],
      [Number.NaN, 0, 0],
    ],
    0.1,
  );
  expect([...hits.cells].map((cell) => cell >= 0)).toEqual([true, false, false]);
});
