import { basename } from "node:path";
import type { Context } from "../../model/context.ts";
import { partOf } from "../../model/mesh.ts";
import { claimName, listNames } from "../../model/names.ts";
import type { Field, Part } from "../../model/types.ts";
import { PADDING } from "../shown/views.ts";
import type { AnnexedFile } from "./entries.ts";
import { FIELDS_RECORD, type FieldNote, fieldsNote, MESH_RECORD, meshNote } from "./notes.ts";
import { hasCountsOf, Placement } from "./placement.ts";
import { damaged, decodeRecord, hasRecord } from "./records.ts";
import { FieldRestorer } from "./restore-fields.ts";
import { isCoherent, restoreMesh } from "./restore-mesh.ts";

/** What each file says of one field. */
type Notes = Map<AnnexedFile, FieldNote>;

const keyOf = (location: string, name: string): string => `${location} ${name}`;

/** Whether the views show every component, and nothing else but padding. */
function showsAll({ views, components }: FieldNote): boolean {
  const columns = new Set(views.flatMap((view) => view.columns));
  columns.delete(PADDING);
  return columns.size > 0 && columns.size === components.length && components.every((_, column) => columns.has(column));
}

/** Undefined if some file was written for another mesh. */
async function readFieldNotes(files: AnnexedFile[], fingerprint: string): Promise<Notes[] | undefined> {
  const byField = new Map<string, Notes>();
  for (const file of files.filter((file) => hasRecord(file, FIELDS_RECORD))) {
    const { meshFingerprint, fields } = await decodeRecord(file, FIELDS_RECORD, fieldsNote);
    if (!fields.every(showsAll)) throw damaged(file, FIELDS_RECORD, "a field's components do not match its views");
    if (meshFingerprint !== fingerprint) return undefined;
    for (const note of fields) {
      const key = keyOf(note.location, note.name);
      byField.set(key, (byField.get(key) ?? new Map()).set(file, note));
    }
  }
  return [...byField.values()];
}

/** The plain fields that show a field; undefined if one is gone or has another width, or if the files disagree. */
function viewsOf(notes: FieldNote[], plain: Map<string, Field>): Field[] | undefined {
  if (new Set(notes.map((note) => JSON.stringify({ ...note, stepCount: 0, steps: [] }))).size > 1) return undefined;
  const [{ views, shownLocation }] = notes;
  const found = views.flatMap(({ name, columns }) => {
    const field = plain.get(keyOf(shownLocation, name));
    return field?.components.length === columns.length ? [field] : [];
  });
  return found.length === views.length ? found : undefined;
}

async function restoreFields(plain: Field[], noted: Notes[], restorer: FieldRestorer) {
  const unclaimed = new Map(plain.map((field) => [keyOf(field.location, field.name), field]));
  const fields: Field[] = [];
  const edited: string[] = [];
  for (const byFile of noted) {
    const notes = [...byFile.values()];
    const stepless = notes.every((note) => note.steps.length === 0);
    if (stepless && notes[0].stepCount > 0) continue;
    const views = stepless ? [] : viewsOf(notes, unclaimed);
    const field = views && (await restorer.restore(byFile, views));
    if (!field) edited.push(notes[0].name);
    else {
      fields.push(field);
      for (const view of views) unclaimed.delete(keyOf(view.location, view.name));
    }
  }
  for (const field of unclaimed.values()) {
    const taken = new Set(fields.filter((other) => other.location === field.location).map((other) => other.name));
    fields.push({ ...restorer.moved(field), name: claimName(field.name, taken) });
  }
  // Fields that are gone without a trace were deleted, or their mesh was saved alone.
  return { fields, edited: unclaimed.size ? edited : [] };
}

/** As `withAnnex`, for files of which at least one has entries. */
export async function restore(plain: Part, files: AnnexedFile[], context: Context): Promise<Part> {
  const first = files.find((file) => file.entries.size > 0) as AnnexedFile;
  const note = await decodeRecord(first, MESH_RECORD, meshNote);
  if (!isCoherent(note)) throw damaged(first, MESH_RECORD, "its counts and its lists disagree");
  const shown = await plain.mesh();
  const placement = hasCountsOf(shown, note) ? new Placement(shown, note) : undefined;
  const mesh = placement && restoreMesh(placement, note);
  const noted = mesh && (await readFieldNotes(files, note.fingerprint));
  const warn = (what: string, outcome: string): void =>
    context.warn({
      code: "annex-dropped",
      message: `${what} changed since meshferry wrote ${basename(first.path)}, so its annex no longer fits. ${outcome}`,
    });
  if (!placement || !mesh || !noted) {
    warn("The mesh has", "The file is read as it shows, without the names, numbers and Gauss-point values kept there.");
    return plain;
  }
  const { fields, edited } = await restoreFields(plain.fields, noted, new FieldRestorer(mesh, placement, files));
  if (edited.length) warn(`The values of ${listNames(edited)} have`, "They are read as the file shows them.");
  return partOf(note.name, mesh, fields);
}
