// A localisation is MED's word for a set of points on a reference cell. Code_Aster reads its family of Gauss points
// from characters 9 to 16 of its name, and crashes on a name that spells none, unless it starts with ANY_FAMILY.
import { cutToBytes } from "../../io/bytes.ts";
import type { Location } from "../../model/types.ts";
import { NAME_BYTES } from "./conventions.ts";

const ANY_FAMILY = "NOM_LOC_GAUSS_001";
const FAMILY = /^(FPG\d+(NOS)?|NOEU(_S)?)$/;

/** MED has sub-points only on structural elements, which few programs read. We repeat each point, and say so. */
const SUB_POINTS = /_(\d+)_PER_(POINT|NODE|CELL)$/;
const CARRIERS: Record<string, Location> = { POINT: "gauss", NODE: "cell-nodes", CELL: "cells" };

/** What a localisation's name tells. */
export interface Meaning {
  /** The name of the rule. */
  rule?: string;
  location: Location;
  /** How many times each point is repeated. */
  repeats: number;
}

/** `copy` counts from 1, and tells apart localisations that would bear one name. */
export function localisationName(code: string, { rule = "", location, repeats }: Meaning, copy: number): string {
  const carrier = Object.keys(CARRIERS).find((key) => CARRIERS[key] === location);
  const suffix = (copy > 1 ? `_COPY${copy}` : "") + (repeats > 1 ? `_${repeats}_PER_${carrier}` : "");
  const prefix = `${code}_____`;
  const asterName = FAMILY.test(rule) ? prefix + rule : rule.startsWith(prefix) ? rule : undefined;
  const stem = asterName?.padEnd(suffix ? 16 : 0, "_") ?? `${ANY_FAMILY}_${code}_${rule}`;
  return cutToBytes(stem.replace(/[/\0]/g, "_"), NAME_BYTES - suffix.length).trimEnd() + suffix;
}

export function meaningOf(name: string): Meaning {
  const [, repeats = 1, carrier = "POINT"] = SUB_POINTS.exec(name) ?? [];
  const stem = name.replace(SUB_POINTS, "").replace(/_COPY\d+$/, "");
  const family = /^\w{3}_{5}/.test(stem) ? stem.slice(8, 16).replace(/_+$/, "") : "";
  const rule = FAMILY.test(family) ? family : stem.replace(new RegExp(`^${ANY_FAMILY}_\\w{3}_`), "");
  return { rule: rule || undefined, location: CARRIERS[carrier], repeats: Number(repeats) };
}
