// From MED 4.1 on, each step and each field says in bit fields where it has values. MEDCoupling looks nowhere else.
import type { Attributes } from "../../src/io/hdf5/emitter.ts";

/** For each kind of support: its bit in LEN, the name of its mask of geometries, and that of its count of steps. */
const KINDS = {
  cells: { bit: 0, mask: "LGC", counter: "LCA" },
  nodes: { bit: 3, mask: "LGN", counter: "LNA" },
  "cell-nodes": { bit: 4, mask: "LGT", counter: "LTA" },
};

export type SupportKind = keyof typeof KINDS;

/** Masks by the name of their attribute. */
export type Masks = Record<string, number>;

export function markSupport(masks: Masks, kind: SupportKind, geometryBit: number): void {
  const { bit, mask } = KINDS[kind];
  masks.LEN = (masks.LEN ?? 0) | (1 << bit);
  masks[mask] = (masks[mask] ?? 0) | (1 << geometryBit);
}

export function stepMasks(masks: Masks): Attributes {
  return Object.fromEntries(Object.entries(masks).map(([name, bits]) => [name, { bits }]));
}

/** The union of the steps' masks, and for each the count of steps that have all of it. */
export function fieldMasks(steps: Masks[]): Attributes {
  const attributes: Attributes = {};
  for (const { mask, counter } of [{ mask: "LEN", counter: "LAA" }, ...Object.values(KINDS)]) {
    const bits = steps.reduce((union, masks) => union | (masks[mask] ?? 0), 0);
    if (bits === 0) continue;
    attributes[mask] = { bits };
    attributes[counter] = steps.filter((masks) => masks[mask] === bits).length;
  }
  return attributes;
}
