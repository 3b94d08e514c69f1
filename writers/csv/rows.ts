import type { Sink } from "../../src/formats/contract.ts";
import { printNumber } from "../../src/io/decimal.ts";
import { blockStarts, labelOf } from "../../src/model/mesh.ts";
import type { Field, Group, Mesh } from "../../src/model/types.ts";
import type { FieldPatch, Support } from "./supports.ts";

/** The columns of a table, from left to right: coordinates, the step, identities, groups, fields. */
export interface Plan {
  mesh: Mesh;
  separator: string;
  axes: number;
  /** Those of `node`, `cell`, `point` and `sub-point` that the table needs. */
  identities: string[];
  groups: Group[];
  fields: Field[];
}

/** Tells, for increasing indices, where each stands among some members; −1 where it is none of them. */
function follower(members?: Int32Array): (index: number) => number {
  let next = 0;
  return (index) => (!members ? index : members[next] === index ? next++ : -1);
}

function printValue(value: number | bigint): string {
  if (typeof value === "bigint") return String(value);
  return Number.isNaN(value) ? "" : printNumber(value);
}

type Identity = (member: number, point: number, subPoint: number) => number | "";

function identitiesOf(mesh: Mesh, { location, block, subPoints, nodeAt }: Support): Record<string, Identity> {
  const firstCell = blockStarts(mesh)[block ?? 0];
  return {
    node: (member, point) => (nodeAt(member, point) < 0 ? "" : labelOf(mesh.nodeLabels, nodeAt(member, point))),
    cell: (member) => (block === undefined ? "" : labelOf(mesh.cellLabels, firstCell + member)),
    point: (_, point) => (location === "gauss" ? point + 1 : ""),
    "sub-point": (_, __, subPoint) => (subPoints > 1 ? subPoint + 1 : ""),
  };
}

/** Writes a row for every node, or for each point of the cells that have a value. `stamp` holds the step's cells. */
export function writeRows(sink: Sink, plan: Plan, support: Support, stamp: string[]): void {
  const { mesh, separator, fields } = plan;
  const { location, points, subPoints, patches } = support;
  const known = identitiesOf(mesh, support);
  const identities = plan.identities.map((name) => known[name]);
  const inGroups = plan.groups.map((group) => follower(group.members));
  const inPatches = patches.map(({ patch }) => follower(patch.members));
  const fieldOfPatch = patches.map(({ field }) => fields.indexOf(field));
  const stampText = stamp.map((cell) => separator + cell).join("");
  /** For each field, the patch that holds the current member, and its place there. */
  const holders: (FieldPatch | undefined)[] = [];
  const places: number[] = [];

  const rowOf = (member: number, point: number, subPoint: number): string => {
    let row = printNumber(support.coordinate(member, point, 0));
    for (let axis = 1; axis < plan.axes; axis++)
      row += separator + printNumber(support.coordinate(member, point, axis));
    row += stampText;
    for (const identity of identities) row += separator + identity(member, point, subPoint);
    for (const inGroup of inGroups) row += separator + (location === "nodes" ? Number(inGroup(member) >= 0) : "");
    for (let field = 0; field < fields.length; field++) {
      const width = fields[field].components.length;
      const values = holders[field]?.patch.values;
      const start = ((places[field] * points + point) * subPoints + subPoint) * width;
      for (let at = 0; at < width; at++) row += values ? separator + printValue(values[start + at]) : separator;
    }
    return `${row}\n`;
  };

  for (let member = 0; member < support.members; member++) {
    let wanted = location === "nodes";
    holders.fill(undefined);
    for (let patch = 0; patch < patches.length; patch++) {
      const place = inPatches[patch](member);
      if (place < 0) continue;
      holders[fieldOfPatch[patch]] = patches[patch];
      places[fieldOfPatch[patch]] = place;
      wanted = true;
    }
    for (let point = 0; wanted && point < points; point++) {
      for (let subPoint = 0; subPoint < subPoints; subPoint++) sink.write(rowOf(member, point, subPoint));
    }
  }
}
