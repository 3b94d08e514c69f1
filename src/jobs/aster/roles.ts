// What Code_Aster can make of a field, from its location and the names of its components.
import type { Field, Location } from "../../model/types.ts";

/** Where a file could serve as several, the first prevails. */
export const USES = ["state", "thermal", "load"] as const;

export interface Role {
  /** Code_Aster's NOM_CHAM. */
  name: string;
  use: (typeof USES)[number];
  location: Location;
  /** One of the components must match. */
  marker: RegExp;
  /** The field's name must match, where its components leave a doubt. */
  requires?: RegExp;
  /** What other programs call such a field. */
  aliases: RegExp;
  /** The names that it wants for so many components; undefined for a count that it cannot have. */
  componentsFor(count: number): string[] | undefined;
}

function firstOf(words: string, ...counts: number[]): Role["componentsFor"] {
  return (count) => (counts.includes(count) ? words.split(" ").slice(0, count) : undefined);
}

const motion = firstOf("DX DY DZ DRX DRY DRZ", 2, 3, 6);
const FORCE = /forc|reac|load/i;

// biome-ignore format: a table, in which the first role that fits prevails
const ROLES: Role[] = [
  { name: "FORC_NODA", use: "load", location: "nodes", marker: /^F[XYZ]$/, aliases: FORCE, componentsFor: motion },
  { name: "FORC_NODA", use: "load", location: "nodes", marker: /^D[XYZ]$/, requires: FORCE, aliases: FORCE, componentsFor: motion },
  { name: "VITE", use: "state", location: "nodes", marker: /^D[XYZ]$/, requires: /vite|veloc/i, aliases: /vite|veloc/i, componentsFor: motion },
  { name: "ACCE", use: "state", location: "nodes", marker: /^D[XYZ]$/, requires: /acce/i, aliases: /acce/i, componentsFor: motion },
  { name: "DEPL", use: "state", location: "nodes", marker: /^D[XYZ]$/, aliases: /depl|displ|^u$/i, componentsFor: motion },
  { name: "TEMP", use: "thermal", location: "nodes", marker: /^TEMP(_MIL)?$/, aliases: /temp|^t$/i, componentsFor: firstOf("TEMP", 1) },
  { name: "PRES", use: "load", location: "cells", marker: /^PRES$/, aliases: /pres|^p$/i, componentsFor: firstOf("PRES", 1) },
  { name: "SIEF_ELGA", use: "state", location: "gauss", marker: /^(SIXX|N|NXX|SIGN)$/, aliases: /sief|stress|sigma/i, componentsFor: firstOf("SIXX SIYY SIZZ SIXY SIXZ SIYZ", 4, 6) },
  { name: "VARI_ELGA", use: "state", location: "gauss", marker: /^V1$/, aliases: /vari/i, componentsFor: (count) => Array.from({ length: count }, (_, at) => `V${at + 1}`) },
];

/** Code_Aster's own names for what it derives from a state, such as SIGM_NOEU. */
export function isDerived({ name }: Field): boolean {
  return /[A-Z][A-Z\d]{3}_(ELGA|ELNO|ELEM|NOEU)$/.test(name) && !/(SIEF|VARI)_ELGA$/.test(name);
}

function hasMarker(role: Role, field: Field): boolean {
  return field.components.some(({ name }) => role.marker.test(name)) && (role.requires?.test(field.name) ?? true);
}

/** The role that a field has as it stands. Every component must have a name of Code_Aster's form. */
export function roleOf(field: Field): Role | undefined {
  if (isDerived(field) || !field.components.every(({ name }) => /^[A-Z][A-Z\d_]{0,7}$/.test(name))) return undefined;
  return ROLES.find((role) => role.location === field.location && hasMarker(role, field));
}

/** The roles that a field could have with other names or at another location: the likely one, or else all that fit. */
export function possibleRoles(field: Field): Role[] {
  const fitting = ROLES.filter((role) => role.componentsFor(field.components.length));
  const likely =
    fitting.find((role) => hasMarker(role, field)) ?? fitting.find((role) => role.aliases.test(field.name));
  if (likely) return [likely];
  const here = fitting.filter((role) => role.location === field.location && !role.requires);
  return here.slice(0, 2);
}

/** The names under which Code_Aster reads a field's components: it takes forces as DX, DY… too. */
export function asterComponents(role: Role, { components }: Field): string[] {
  const names = components.map(({ name }) => name);
  return role.name === "FORC_NODA"
    ? names.map((name) => name.replace(/^F(?=[XYZ]$)/, "D").replace(/^M(?=[XYZ]$)/, "DR"))
    : names;
}
