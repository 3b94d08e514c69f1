// A route takes the values of a field to the target's sites. The direct one applies the correspondences; the others
// wrap it, for quantities that need more than that.

import type { Context } from "../../base/context.ts";
import type { Component, Patch } from "../../model/types.ts";
import { withPauses } from "../../parallel/pause.ts";
import { multiplyShared } from "../algebra/wasm-product.ts";
import type { Mapper, Request } from "../mapper.ts";
import type { Carried, Transfer } from "../method.ts";
import { METHODS } from "../methods/index.ts";
import { type Sweep, turnedBack } from "../placing/sweep.ts";
import type { RuleChoice } from "../sites/gauss-rules.ts";
import type { ColumnSet, Rows } from "../sites/rows.ts";
import type { Sites } from "../sites/sites.ts";

/** What all the fields of a projection share. */
export interface Setting {
  mapper: Mapper;
  /** From the target to the source, once a round trip has needed it. */
  reverse?: Mapper;
  rules?: RuleChoice;
  sweep?: Sweep;
  /** By how much the source's coordinates were scaled, while its values were not. */
  scale?: number;
  context: Context;
}

/** One step of the source, as rows and as the patches that they were made of. */
export interface Given extends Rows {
  patches: Patch[];
}

/** Some columns of a step, and the correspondence that carried them. */
export interface Leg {
  set: ColumnSet;
  transfer: Transfer;
}

export interface Arrival extends Carried {
  legs: Leg[];
}

export interface Route {
  /** Those of the result. */
  components: Component[];
  /** The correspondences that `carry` needs. */
  requests(given: Given, target: Sites): Promise<Request[]>;
  carry(given: Given, target: Sites): Promise<Arrival>;
}

/** Applies a correspondence to rows of values. `own` are settings of one field. */
export async function carry(
  { values, width }: Rows<Float64Array>,
  transfer: Transfer,
  { mapper, context }: Setting,
  own?: object,
): Promise<Carried> {
  const method = await METHODS[transfer.method].load();
  const carried = method.carry?.(values, width, transfer, { ...mapper.options, ...own }, context);
  if (carried) return withPauses(carried, context);
  const { correspondence } = transfer;
  return {
    values: await (correspondence.apply?.(values, width) ??
      multiplyShared(correspondence.matrix, values, width, context)),
  };
}

/** The target's sites, where the source is. */
export function folded(sites: Sites, { sweep }: Setting): Sites {
  if (!sweep) return sites;
  const turn: Sites["turn"] = sweep.turning && ((directions, points) => turnedBack(sweep, directions, points));
  return { ...sites, turn, move: (points, layout) => sweep.fold(sites.move?.(points, layout) ?? points) };
}
