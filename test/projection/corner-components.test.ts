import { expect, test } from "vitest";
import { grid, type Point } from "../support/meshes.ts";
import { affine, largestError, projected, quadratic, sampled } from "../support/projection.ts";

const [source, target] = [grid("tria6", 2), grid("quad8", 3)];
const isCorner = ([x, y]: Point) => Number.isInteger(2 * x) && Number.isInteger(2 * y);
const written = (point: Point) => [quadratic(point), isCorner(point) ? affine(point) : 0];

test("the zeros that Code_Aster writes for a pressure at middle nodes are not values", async () => {
  const result = await projected(source, sampled(source, "nodes", written, { components: ["DX", "PRES"] }), target);
  expect(largestError(result, (point) => [quadratic(point), affine(point)])).toBeLessThan(1e-12);
});

test("the same zeros in another component are values", async () => {
  const result = await projected(source, sampled(source, "nodes", written, { components: ["DX", "DY"] }), source);
  expect(largestError(result, written)).toBeLessThan(1e-12);
});

test("a pressure that has values at middle nodes stays quadratic", async () => {
  const both = (point: Point) => [affine(point), quadratic(point)];
  const result = await projected(source, sampled(source, "nodes", both, { components: ["DX", "PRES"] }), target);
  expect(largestError(result, both)).toBeLessThan(1e-12);
});
