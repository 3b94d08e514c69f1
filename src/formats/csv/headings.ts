/** What the heading of a column says: `NAME`, `NAME:COMPONENT`, and either with `[UNIT]` or `(UNIT)`. */
export interface Heading {
  name: string;
  /** A name, or a position from 0. */
  component?: string;
  unit?: string;
}

/** What a column means when it is not a field. Axes are 0, 1 and 2. */
export type Role = 0 | 1 | 2 | "time" | "step" | "node" | "group";

const LENGTH = "(?:[ _/]+(?:in )?(mm|cm|m|um|µm|in|ft))?";
const PLACE = "(?:coor|coords?|coordinates?|pos|position|location)";

/** The names of coordinates, from the surest down: a table may hold both `Points:0` and a field `x`. */
const AXIS_NAMES = [
  /^points[:_]([012])$/i,
  new RegExp(`^${PLACE}[ _:.-]?([xyz])${LENGTH}$`, "i"),
  new RegExp(`^([xyz])[ _-]?${PLACE}${LENGTH}$`, "i"),
  new RegExp(`^([xyz])${LENGTH}$`, "i"),
];

const ROLE_NAMES: [Role, RegExp][] = [
  ["time", /^(time|inst)$/i],
  ["step", /^(step|timestep|nume_ordre)$/i],
  ["node", /^node$/i],
  ["group", /^group:./s],
];

/** Where a spreadsheet could take text for a formula: at its start, or after the separator of another language. */
const FORMULA = /(^|[;\t\r\n])(?='*[=+\-@])/g;
const GUARD = /(^|[;\t\r\n])'(?='*[=+\-@])/g;

/** A heading without the apostrophes that `printHeading` adds. */
export function unguarded(cell: string): string {
  return cell.trim().replace(GUARD, "$1");
}

/** A dash stands for no unit. */
export function unitIn(text = ""): string | undefined {
  return /^-*$/.test(text) ? undefined : text;
}

/** The heading without its unit, and that unit. A number in brackets is no unit. */
function splitUnit(cell: string): { label: string; unit?: string } {
  const text = unguarded(cell);
  const open = text.endsWith("]") ? text.lastIndexOf("[") : text.endsWith(")") ? text.lastIndexOf("(") : -1;
  const unit = text.slice(open + 1, -1).trim();
  if (open <= 0 || (/^\d+$/.test(unit) && text[open - 1] !== " ")) return { label: text };
  return { label: text.slice(0, open).trimEnd(), unit: unitIn(unit) };
}

export function parseHeading(cell: string): Heading {
  const { label, unit } = splitUnit(cell);
  const colon = label.lastIndexOf(":");
  if (colon <= 0 || !/^\S/.test(label.slice(colon + 1))) return { name: label, unit };
  return { name: label.slice(0, colon), component: label.slice(colon + 1), unit };
}

/** The role that a heading claims. Where several claim one role, the lowest `doubt` wins. */
export function roleOf(cell: string): { role: Role; doubt: number; unit?: string } | undefined {
  const { label, unit } = splitUnit(cell);
  for (const [doubt, pattern] of AXIS_NAMES.entries()) {
    const [, axis, length] = pattern.exec(label) ?? [];
    if (axis) return { role: ("xyz012".indexOf(axis.toLowerCase()) % 3) as Role, doubt, unit: unit ?? length };
  }
  const [role] = ROLE_NAMES.find(([, pattern]) => pattern.test(label)) ?? [];
  return role === undefined ? undefined : { role, doubt: 0, unit };
}

/** The text of a heading. An apostrophe keeps a spreadsheet from running it as a formula. */
export function printHeading({ name, component, unit }: Heading): string {
  const label = component === undefined ? name : `${name}:${component}`;
  return (unit ? `${label} [${unit}]` : label).replace(FORMULA, "$1'");
}
