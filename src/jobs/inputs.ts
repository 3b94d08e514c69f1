import { listNames } from "../model/names.ts";
import { choosePart, type Selection, select } from "../model/selection.ts";
import type { Part } from "../model/types.ts";
import type { Session } from "./session.ts";

export interface InputOptions extends Selection {
  /** The name of one mesh of a file that holds several. */
  mesh?: string;
}

/** `select`, with a word about each field that was asked for by name and has none of the chosen steps. */
export async function selectAndWarn(session: Session, part: Part, selection: Selection): Promise<Part> {
  const selected = await select(part, selection);
  const kept = new Set(selected.fields.map((field) => field.name));
  const lost = (await select(part, { fields: selection.fields })).fields.filter((field) => !kept.has(field.name));
  if (lost.length) {
    const names = listNames(lost.map((field) => field.name));
    session.warn({ code: "field-left-out", message: `None of the chosen steps belongs to ${names}: left out.` });
  }
  return selected;
}

/** Opens a file, and returns its chosen mesh with the chosen fields and steps. */
export async function openPart(session: Session, path: string, options: InputOptions, option?: string): Promise<Part> {
  const { parts } = await session.open(path);
  return selectAndWarn(session, choosePart(parts, options.mesh, path, option), options);
}
