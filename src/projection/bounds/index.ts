import type { Context } from "../../model/context.ts";
import type { ProjectionOptions } from "../options.ts";
import type { Sites } from "../sites.ts";

/** The limits of one component; infinite where there is none. */
export interface Limits {
  component: string;
  low: number;
  high: number;
}

/**
 * Brings rows of values at the target's sites within their limits, in place. Column c has `limits[c % limits.length]`,
 * and NaN stays NaN. `field` is for messages.
 */
export function applyBounds(
  _values: Float64Array,
  _target: Sites,
  _limits: Limits[],
  _by: ProjectionOptions["boundsBy"],
  _field: string,
  _context: Context,
): void {
  throw new Error("not written yet");
}
