import { edit, join } from "../api/edit.ts";
import { CONVERT_JOB } from "../api/options.ts";
import type { Session } from "../api/session.ts";
import { EDIT_OPTIONS, INPUT_EDIT_OPTIONS, MESH_EDIT_OPTIONS, OUTPUT_EDIT_OPTIONS } from "../edit/edits.ts";
import { formatToWrite } from "../formats/registry.ts";
import { COMPUTE_OPTIONS } from "../formula/options.ts";
import { dirname } from "../io/paths.ts";
import { choosePart } from "../model/selection.ts";
import type { Dataset, Part } from "../model/types.ts";
import { flagName, givenKeys, type OptionTable, type ValuesOf, valuesIn } from "../options/option.ts";
import { fieldsToRead, withoutBorrowed } from "./borrowed-fields.ts";
import { selectAcross } from "./inputs.ts";
import { checkResult, writeResult } from "./output.ts";
import { fitInMemory, openPaged, scratchFor, wholeFor, writePaged } from "./streams.ts";

export type ConvertOptions = ValuesOf<typeof CONVERT_JOB>;

export interface Conversion {
  /** The files written, first the one to open. */
  files: string[];
  /** For each mesh written. */
  edits: { mesh: string; figures: Record<string, number>; summary: string[] }[];
}

/** One mesh of each input; or all those of a single one, where the output can hold them. */
function chooseParts(inputs: string[], datasets: Dataset[], name: string | undefined, holdsSeveral?: boolean): Part[] {
  const all = datasets.flatMap((dataset) => dataset.parts);
  if (inputs.length === 1 && holdsSeveral && name === undefined && all.length > 0) return all;
  const known = all.some((part) => part.name === name);
  return datasets.map(({ parts }, input) =>
    choosePart(parts, known && parts.length === 1 ? undefined : name, inputs[input]),
  );
}

/** What is asked for beside a plain copy. */
function editsAmong(inputs: string[], options: ConvertOptions): string[] {
  const table: OptionTable = { ...EDIT_OPTIONS, ...OUTPUT_EDIT_OPTIONS, comm: CONVERT_JOB.comm };
  const flags = givenKeys(table, options).map((key) => flagName(table[key]) ?? key);
  return inputs.length > 1 ? ["joining files", ...flags] : flags;
}

async function copyPaged(
  session: Session,
  parts: Part[],
  output: string,
  options: ConvertOptions,
): Promise<Conversion> {
  session.note("The input may not fit in memory, so it was copied a range at a time.");
  await writePaged(session, output, parts, options);
  const edits = parts.map(({ name }) => ({ mesh: name, figures: {}, summary: [] }));
  return { files: await session.commit(), edits };
}

/** Rewrites files in the format of `output`. Several inputs are joined into one mesh. */
export async function convertFiles(
  session: Session,
  inputs: string[],
  output: string,
  options: ConvertOptions,
): Promise<Conversion> {
  const format = formatToWrite(session.formats, output, options.to);
  const datasets: Dataset[] = [];
  const scratch = (await fitInMemory(session, inputs, options))
    ? undefined
    : scratchFor(session, options, dirname(output));
  for (const input of inputs) datasets.push(await (scratch ? openPaged(session, input, scratch) : session.open(input)));
  checkResult(session, output, options);

  const chosen = chooseParts(inputs, datasets, options.mesh, format.severalMeshes);
  const fields = await fieldsToRead(
    chosen.flatMap((part) => part.fields),
    options,
  );
  let selected = await selectAcross(session, chosen, { ...options, fields });
  if (selected.some((part) => part.paged)) {
    const asked = editsAmong(inputs, options);
    if (asked.length === 0) return copyPaged(session, selected, output, options);
    selected = await wholeFor(asked.join(", "), selected, options, "Convert without that, or with more memory.");
  }
  const joined = inputs.length > 1 ? [await join(selected, { session })] : selected;
  const edited = await edit(joined, {
    ...valuesIn({ ...INPUT_EDIT_OPTIONS, ...MESH_EDIT_OPTIONS, ...COMPUTE_OPTIONS }, options),
    session,
  });
  const parts = await Promise.all(edited.map(({ result }) => withoutBorrowed(result, options)));
  const written = await writeResult(session, output, parts, { ...options, compute: undefined });
  const edits = written.map(({ result, figures, summary }, index) => ({
    mesh: result.name,
    figures: { ...edited[index].figures, ...figures },
    summary: [...edited[index].summary, ...summary],
  }));
  return { files: await session.commit(), edits };
}
