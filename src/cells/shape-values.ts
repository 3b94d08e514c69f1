import { shapeFunctions } from "./shape-functions.ts";
import type { CellType } from "./types.ts";

/** Writes the value of each shape function at the reference point `at[from…]` to `values[to…]`. */
export type ShapeValues = (at: Float64Array, from: number, values: Float64Array, to: number) => void;

/** The commonest types in their textbook form, which is several times faster than the general one. */
const WRITTEN_OUT: Record<string, ShapeValues> = {
  tria3(at, from, values, to) {
    values[to] = 1 - at[from] - at[from + 1];
    values[to + 1] = at[from];
    values[to + 2] = at[from + 1];
  },
  quad4(at, from, values, to) {
    // biome-ignore format: a point
    const r = at[from], s = at[from + 1];
    values[to] = (1 - r) * (1 - s);
    values[to + 1] = r * (1 - s);
    values[to + 2] = r * s;
    values[to + 3] = (1 - r) * s;
  },
  tetra4(at, from, values, to) {
    values[to] = 1 - at[from] - at[from + 1] - at[from + 2];
    values[to + 1] = at[from];
    values[to + 2] = at[from + 1];
    values[to + 3] = at[from + 2];
  },
  tetra10(at, from, values, to) {
    // biome-ignore format: the barycentric coordinates
    const r = at[from], s = at[from + 1], t = at[from + 2], l = 1 - r - s - t;
    values[to] = l * (2 * l - 1);
    values[to + 1] = r * (2 * r - 1);
    values[to + 2] = s * (2 * s - 1);
    values[to + 3] = t * (2 * t - 1);
    values[to + 4] = 4 * l * r;
    values[to + 5] = 4 * r * s;
    values[to + 6] = 4 * s * l;
    values[to + 7] = 4 * l * t;
    values[to + 8] = 4 * r * t;
    values[to + 9] = 4 * s * t;
  },
  pyra5(at, from, values, to) {
    // biome-ignore format: a point, and the rational term, which vanishes at the apex
    const r = at[from], s = at[from + 1], t = at[from + 2], twist = t < 1 ? (r * s) / (1 - t) : 0;
    values[to] = 1 - r - s - t + twist;
    values[to + 1] = r - twist;
    values[to + 2] = twist;
    values[to + 3] = s - twist;
    values[to + 4] = t;
  },
  penta6(at, from, values, to) {
    // biome-ignore format: a point
    const r = at[from], s = at[from + 1], t = at[from + 2];
    values[to] = (1 - r - s) * (1 - t);
    values[to + 1] = r * (1 - t);
    values[to + 2] = s * (1 - t);
    values[to + 3] = (1 - r - s) * t;
    values[to + 4] = r * t;
    values[to + 5] = s * t;
  },
  hexa8(at, from, values, to) {
    // biome-ignore format: a point
    const r = at[from], s = at[from + 1], t = at[from + 2];
    values[to] = (1 - r) * (1 - s) * (1 - t);
    values[to + 1] = r * (1 - s) * (1 - t);
    values[to + 2] = r * s * (1 - t);
    values[to + 3] = (1 - r) * s * (1 - t);
    values[to + 4] = (1 - r) * (1 - s) * t;
    values[to + 5] = r * (1 - s) * t;
    values[to + 6] = r * s * t;
    values[to + 7] = (1 - r) * s * t;
  },
};

/** A type's shape functions without their derivatives. */
export function shapeValues(type: CellType): ShapeValues {
  const evaluate = shapeFunctions(type);
  const [point, own, gradients] = [3, type.nodesPerCell, 3 * type.nodesPerCell].map((size) => new Float64Array(size));
  const general: ShapeValues = (at, from, values, to) => {
    for (let axis = 0; axis < 3; axis++) point[axis] = at[from + axis];
    evaluate(point, own, gradients);
    for (let node = 0; node < own.length; node++) values[to + node] = own[node];
  };
  return WRITTEN_OUT[type.name] ?? general;
}
