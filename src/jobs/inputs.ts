import { select as choose } from "../api/edit.ts";
import type { InputOptions } from "../api/options.ts";
import type { Session } from "../api/session.ts";
import { MeshferryError } from "../base/errors.ts";
import { listNames, matching } from "../base/names.ts";
import type { Scratch } from "../base/scratch.ts";
import { choosePart, type Selection, select, withFields } from "../model/selection.ts";
import { isConstant } from "../model/timeline.ts";
import type { Field, Part } from "../model/types.ts";
import { fieldsToRead } from "./borrowed-fields.ts";
import { readAhead } from "./read-ahead.ts";

/** Opens a file, and returns its chosen mesh with the chosen fields and steps. For `readsAhead`, see read-ahead.ts. */
export async function openPart(
  session: Session,
  path: string,
  options: InputOptions,
  scratch?: Scratch,
  readsAhead = false,
): Promise<Part> {
  const { parts, companions } = await session.open(path, scratch);
  const part = choosePart(parts, options.mesh, path);
  const chosen = await choose(part, { ...options, fields: await fieldsToRead(part.fields, options), session });
  if (readsAhead) await readAhead(session, { path, companions }, part, chosen);
  return chosen;
}

interface SelectedPart {
  whole: Part;
  selected: Part;
}

/** A part with series has most to suggest when it refuses, and one without fields has least. */
function helpfulness({ fields }: Part): number {
  return Number(fields.length > 0) + Number(!fields.every(isConstant));
}

/** The meshes in which the selection finds something. It must find something in one. */
export async function selectParts(parts: Part[], selection: Selection): Promise<SelectedPart[]> {
  const found: SelectedPart[] = [];
  let refusal: { part: Part; error: MeshferryError } | undefined;
  for (const part of parts) {
    try {
      found.push({ whole: part, selected: await select(part, selection) });
    } catch (error) {
      if (!(error instanceof MeshferryError && error.code === "bad-option")) throw error;
      if (!refusal || helpfulness(part) >= helpfulness(refusal.part)) refusal = { part, error };
    }
  }
  if (refusal && found.length === 0) throw refusal.error;
  return found;
}

/** For each part, the items of a list of steps or times that it has. Each must be in one of them. */
async function shareOut(parts: Part[], kind: "steps" | "times", list?: string): Promise<(string | undefined)[]> {
  const shares = parts.map((): string[] => []);
  for (const item of list?.split(",") ?? []) {
    for (const { whole } of await selectParts(parts, { [kind]: item })) shares[parts.indexOf(whole)].push(item);
  }
  return shares.map((items) => items.join(",") || undefined);
}

function withoutSeries(session: Session, part: Part): Part {
  const series = part.fields.filter((field) => !isConstant(field));
  const message = `None of the chosen steps belongs to ${listNames(series.map((field) => field.name))}: left out.`;
  if (series.length) session.warn({ code: "field-left-out", message });
  return withFields(part, part.fields.filter(isConstant));
}

/** Selects in several parts at once: a field, a step or a time need be in only one of them. */
export async function selectAcross(session: Session, parts: Part[], selection: Selection): Promise<Part[]> {
  if (parts.length === 1) return [await choose(parts[0], { ...selection, session })];
  const all = parts.flatMap((part) => part.fields);
  const named = new Set(selection.fields?.flatMap((pattern) => matching("field", pattern, all)) ?? all);
  const chosenIn = (part: Part): Field[] => part.fields.filter((field) => named.has(field));
  const narrowed = parts.map((part) => withFields(part, chosenIn(part)));
  if (selection.steps === undefined && selection.times === undefined) return narrowed;

  const steps = await shareOut(narrowed, "steps", selection.steps);
  const times = await shareOut(narrowed, "times", selection.times);
  const selected: Part[] = [];
  for (const [index, part] of parts.entries()) {
    const own = { fields: chosenIn(part).map((field) => field.name), steps: steps[index], times: times[index] };
    selected.push(
      own.steps || own.times ? await choose(part, { ...own, session }) : withoutSeries(session, narrowed[index]),
    );
  }
  return selected;
}
