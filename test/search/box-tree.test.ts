import RBush from "rbush";
import { describe, expect, test } from "vitest";
import { BoxSearch } from "../../src/search/box-search.ts";
import { buildTree } from "../../src/search/box-tree.ts";
import { spatialOrder } from "../../src/search/morton.ts";
import { NearestPoints, pointTree } from "../../src/search/nearest-points.ts";
import { pointsOf } from "../support/meshes.ts";
import { seeded } from "../support/random.ts";

const SPREADS: Record<string, (random: () => number) => number[]> = {
  even: (random) => [random(), random(), random()],
  "graded a millionfold": (random) => [random() ** 12, random() ** 12, random() ** 12],
  flat: (random) => [random(), random(), 0],
  "piled on two places": (random) => [Math.round(random()), 0, 0],
};
const sorted = (items: Iterable<number>) => [...items].sort((a, b) => a - b);

describe.each(Object.entries(SPREADS))("boxes that are %s", (_, spread) => {
  const random = seeded(7);
  const box = () => {
    const low = spread(random).map(Math.fround);
    return [...low, ...low.map((x) => Math.fround(x * (1 + 0.1 * random())))];
  };
  const boxes = Array.from({ length: 3000 }, box);
  const search = new BoxSearch(buildTree({ origin: [0, 0, 0], bounds: Float32Array.from(boxes.flat()) }));
  const found = (query: number[]) => {
    const count = search.overlapping(Float64Array.from(query), Float64Array.from(query.slice(3)));
    return sorted(search.found.subarray(0, count));
  };
  const queries = [...Array.from({ length: 40 }, box), ...boxes.slice(0, 10)];

  test("the tree finds what brute force finds", () => {
    for (const query of queries) {
      const meets = (own: number[]) =>
        [0, 1, 2].every((axis) => own[axis] <= query[3 + axis] && own[3 + axis] >= query[axis]);
      expect(found(query)).toEqual(boxes.flatMap((own, index) => (meets(own) ? [index] : [])));
    }
  });

  test("seen along z, it finds what rbush finds", () => {
    const flat = ([minX, minY, , maxX, maxY]: number[], index = 0) => ({ minX, minY, maxX, maxY, index });
    const bush = new RBush<ReturnType<typeof flat>>().load(boxes.map(flat));
    for (const query of queries) {
      expect(found(query.with(2, -9).with(5, 9))).toEqual(sorted(bush.search(flat(query)).map(({ index }) => index)));
    }
  });

  test("the nearest points are those of brute force", () => {
    const points = Float64Array.from(boxes.flatMap((own) => own.slice(0, 3).map((x) => x + 1e6)));
    const nearest = new NearestPoints(pointTree(points));
    for (const query of queries) {
      const place = query.slice(3).map((x) => x + 1e6);
      const distances = pointsOf(points).map((point) => Math.hypot(...point.map((x, axis) => x - place[axis])));
      expect(nearest.find(Float64Array.from(place), 5)).toBe(5);
      expect([...nearest.distances.subarray(0, 5)]).toEqual(
        sorted(distances)
          .slice(0, 5)
          .map((d) => expect.closeTo(d, 14)),
      );
    }
  });
});

test("a tree of no box finds nothing", () => {
  expect(
    new BoxSearch(buildTree({ origin: [0, 0, 0], bounds: new Float32Array(0) })).containing(new Float64Array(3)),
  ).toBe(0);
});

test("the spatial order visits every point, by short steps", () => {
  const points = Float64Array.from({ length: 30_000 }, seeded(1));
  const order = [...spatialOrder(points)];
  const places = pointsOf(points);
  const steps = order
    .slice(1)
    .map((index, at) => Math.hypot(...places[index].map((x, axis) => x - places[order[at]][axis])));
  expect(sorted(order)).toEqual([...places.keys()]);
  expect(steps.reduce((a, b) => a + b) / steps.length).toBeLessThan(0.08);
});
