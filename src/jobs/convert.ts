import { formatToWrite } from "../formats/registry.ts";
import { choosePart } from "../model/selection.ts";
import { type InputOptions, selectAndWarn } from "./inputs.ts";
import type { Session, WriteOptions } from "./session.ts";

export interface ConvertOptions extends InputOptions, WriteOptions {}

/** Rewrites files in the format of `output`, and returns the files written. */
export async function convertFiles(
  session: Session,
  inputs: string[],
  output: string,
  options: ConvertOptions,
): Promise<string[]> {
  const format = formatToWrite(session.formats, output, options.to);
  const { parts } = await session.open(inputs[0]);
  session.checkOutput(output);
  const chosen =
    format.severalMeshes && options.mesh === undefined ? parts : [choosePart(parts, options.mesh, inputs[0])];
  await session.write(output, await Promise.all(chosen.map((part) => selectAndWarn(session, part, options))), options);
  return session.commit();
}
