import { newValues, valueTypeOf } from "./arrays.ts";
import type { Values } from "./types.ts";

/**
 * Rearranges the points of each member, of which it has `points` with `width` values each: its new point i is its old
 * point `order[i]`. A shorter order leaves points out.
 */
export function reorderPoints(values: Values, points: number, width: number, order: Int32Array): Values {
  const members = values.length / (points * width);
  const reordered = newValues(valueTypeOf(values), members * order.length * width);
  for (let member = 0, to = 0; member < members; member++) {
    for (let point = 0; point < order.length; point++) {
      const start = (member * points + order[point]) * width;
      for (let from = start; from < start + width; from++) reordered[to++] = values[from];
    }
  }
  return reordered;
}
