import { expect, test } from "vitest";
import { inLocalOrder } from "../../src/search/cell-order.ts";
import { seeded } from "../support/random.ts";

const COUNT = 150_000;
const REGION = Float64Array.of(0, 0, 0, 1, 1, 1);

function boxesAt(corner: (index: number) => number[]) {
  const bounds = new Float32Array(6 * COUNT);
  for (let index = 0; index < COUNT; index++) bounds.set(corner(index), 6 * index);
  return { origin: [0, 0, 0], bounds };
}

test("cells in no order are all taken, zone by zone", () => {
  const random = seeded(1);
  const boxes = boxesAt(() => [random(), random(), random()]);
  const cells = Int32Array.from({ length: COUNT - 1 }, (_, index) => index + 1);
  const order = inLocalOrder({ boxes, cells }, REGION) ?? new Int32Array(0);
  const jumps = order.filter(
    (cell, at) => Math.abs(boxes.bounds[6 * cell + 2] - boxes.bounds[6 * order[at - 1] + 2]) > 0.07,
  );
  expect(jumps.length).toBeLessThan(COUNT / 20);
  expect(order.toSorted().every((cell, at) => cell === cells[at]) && order.length).toBe(cells.length);
});

test("cells that are in order stay so", () => {
  expect(inLocalOrder({ boxes: boxesAt((index) => [index / COUNT, 0, 0]) }, REGION)).toBeUndefined();
});
