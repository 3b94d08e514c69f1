import { badFile } from "../../model/errors.ts";
import type { Field, Mesh, Patch, Step, Values } from "../../model/types.ts";
import { patchesOf, rowRanges, rowsFingerprint } from "../shown/rows.ts";
import { type AnnexedFile, ENTRY_PREFIX } from "./entries.ts";
import { type FieldNote, type StepNote, valuesNote, valuesRecord } from "./notes.ts";
import type { Placement } from "./placement.ts";
import { damaged, decodeRecord } from "./records.ts";
import { gather, isValidPatch, movedRows, patchesOfRows, showsEachOnce } from "./restore-values.ts";

/** One step of a field: its note, if its file has one, and the steps of the views that show it. */
interface Source {
  file: AnnexedFile;
  note?: StepNote;
  shown: Step[];
}

/** Opening a file checks the first and the last step of a field, and as many others as hold this many values. */
const CHECKED_ON_OPENING = 2 ** 22;

/** The user's time prevails, if it is not the one that was written. */
function stampOf({ note, shown: [{ time }] }: Source): Omit<Step, "read"> {
  if (!note) return { time };
  const edited = time !== undefined && time !== note.shownTime && !note.inEveryFile;
  return { number: note.number, order: note.order, time: edited ? time : note.time };
}

/** Rebuilds fields from the views of a plain part. */
export class FieldRestorer {
  private readonly mesh: Mesh;
  private readonly placement: Placement;
  private readonly files: AnnexedFile[];
  private readonly fileOf = new Map<Step, AnnexedFile>();

  constructor(mesh: Mesh, placement: Placement, files: AnnexedFile[]) {
    this.mesh = mesh;
    this.placement = placement;
    this.files = files;
    for (const file of files) for (const step of file.steps) this.fileOf.set(step, file);
  }

  /** A plain field as it is, on the restored mesh. */
  moved(field: Field): Field {
    if (this.placement.trivial) return field;
    const read = async (step: Step): Promise<Patch[]> =>
      patchesOf(
        this.mesh,
        field.location,
        await movedRows(this.mesh, this.placement, field, step),
        field.components.length,
      );
    return { ...field, steps: field.steps.map((step) => ({ ...step, read: () => read(step) })) };
  }

  /** The field that some files describe alike; undefined if its views no longer fit them. */
  async restore(notes: Map<AnnexedFile, FieldNote>, views: Field[]): Promise<Field | undefined> {
    const [note] = notes.values();
    let sources = this.sourcesOf(notes, views);
    if (!sources) return undefined;
    if (sources.length > 1 && sources.every((source) => source.note?.inEveryFile)) {
      const copies = new Set<string | undefined>();
      for (const source of sources)
        copies.add(await this.rows(note, views, source).then((rows) => rows && rowsFingerprint(rows)));
      if (copies.size > 1) return undefined;
      sources = sources.slice(0, 1);
    }
    for (const source of this.toCheck(note, views, sources))
      if (!(await this.loader(note, views, source))) return undefined;
    const { name, location, valueType, components, timeUnit } = note;
    const steps = sources.map((source) => ({ ...stampOf(source), read: () => this.read(note, views, source) }));
    return { name, location, valueType, components, timeUnit, steps };
  }

  /** Within a file, the nth step of each view belongs to the nth note. */
  private sourcesOf(notes: Map<AnnexedFile, FieldNote>, views: Field[]): Source[] | undefined {
    const stepsByFile = views.map((view) => {
      const steps = new Map(this.files.map((file) => [file, [] as Step[]]));
      for (const step of view.steps) steps.get(this.fileOf.get(step) as AnnexedFile)?.push(step);
      return steps;
    });
    const sources: Source[] = [];
    for (const file of this.files) {
      const shown = stepsByFile.map((steps) => steps.get(file) ?? []);
      const noted = notes.get(file)?.steps;
      const count = (noted ?? shown[0] ?? []).length;
      if (shown.some((steps) => steps.length !== count)) return undefined;
      for (let at = 0; at < count; at++)
        sources.push({ file, note: noted?.[at], shown: shown.map((steps) => steps[at]) });
    }
    // A series that the user put together from several may repeat positions: its own order then stands.
    const positions = new Set(sources.flatMap(({ note }) => note?.position ?? []));
    if (positions.size < sources.length) return sources;
    return sources.sort((a, b) => (a.note?.position ?? 0) - (b.note?.position ?? 0));
  }

  private toCheck(note: FieldNote, views: Field[], sources: Source[]): Source[] {
    const takesAny =
      note.location === note.shownLocation &&
      showsEachOnce(note) &&
      views.every((view) => view.valueType === note.valueType);
    const doubtful = sources.filter((source) => !takesAny || source.note?.values);
    const size = note.components.length * (rowRanges(this.mesh, note.shownLocation).at(-1)?.end ?? 0);
    return doubtful.filter((_, index) => index * size <= CHECKED_ON_OPENING || index === doubtful.length - 1);
  }

  private async rows(note: FieldNote, views: Field[], { shown }: Source): Promise<Values | undefined> {
    const viewRows = [];
    for (const [index, view] of views.entries())
      viewRows.push(await movedRows(this.mesh, this.placement, view, shown[index]));
    return gather(note, viewRows);
  }

  /** Reads what a step shows. If that still fits the annex, returns what gives its patches. */
  private async loader(note: FieldNote, views: Field[], source: Source): Promise<(() => Promise<Patch[]>) | undefined> {
    const rows = await this.rows(note, views, source);
    const stored = source.note?.values;
    if (!rows) return undefined;
    if (stored) {
      const fits = rowsFingerprint(rows) === stored.shownFingerprint;
      return fits ? () => this.storedPatches(note, source.file, valuesRecord(stored.record)) : undefined;
    }
    const patches = patchesOfRows(this.mesh, note, rows);
    return patches && (async () => patches);
  }

  private async storedPatches(note: FieldNote, file: AnnexedFile, record: string): Promise<Patch[]> {
    const { patches } = await decodeRecord(file, record, valuesNote);
    if (patches.every((patch) => isValidPatch(this.mesh, note, patch))) return patches;
    throw damaged(file, record, `the values of "${note.name}" do not fit the mesh`);
  }

  private async read(note: FieldNote, views: Field[], source: Source): Promise<Patch[]> {
    const load = await this.loader(note, views, source);
    if (load) return load();
    const problem = `this step of "${note.name}" was edited and no longer fits meshferry's annex, unlike the first`;
    const remedy = `Leave that step out, or delete from the file all that is named ${ENTRY_PREFIX}…`;
    throw badFile(source.file.path, `time ${source.shown[0].time}`, problem, remedy);
  }
}
