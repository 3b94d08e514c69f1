// The last stage of `convert` and `project`.
import { type Adjustment, adjustFields } from "../edit/adjust.ts";
import { type FieldRenaming, renameFields } from "../edit/rename.ts";
import { type GroupRenaming, renameGroups } from "../edit/rename-groups.ts";
import { formatToWrite } from "../formats/registry.ts";
import type { Part } from "../model/types.ts";
import type { Session, WriteOptions } from "./session.ts";

export type { Placement } from "../edit/placement.ts";

/** Fields and groups are named as in the source. */
export interface OutputOptions extends WriteOptions {
  rename?: FieldRenaming[];
  renameGroups?: GroupRenaming[];
  adjust?: Adjustment[];
}

/** Fails now, before any long work, if the outputs cannot be written. Call it once the inputs are open. */
export function checkResult(session: Session, path: string, options: OutputOptions): void {
  formatToWrite(session.formats, path, options.to);
  session.checkOutput(path);
}

/** Writes the parts with their last changes. The caller commits. */
export async function writeResult(
  session: Session,
  path: string,
  parts: Part[],
  options: OutputOptions,
): Promise<void> {
  const renamed = renameFields(adjustFields(parts, options.adjust ?? []), options.rename ?? []);
  await session.write(path, await renameGroups(renamed, options.renameGroups ?? [], session), options);
}
