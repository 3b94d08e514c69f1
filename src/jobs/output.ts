// The last stage of `convert` and `project`.
import { type Adjustment, adjustFields } from "../edit/adjust.ts";
import type { GaussView } from "../edit/gauss-as.ts";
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
  /** How fields at Gauss points show. By default MED keeps them, and other formats show each cell's mean. */
  gaussAs?: GaussView;
}

function isMed(session: Session, path: string, { to }: WriteOptions): boolean {
  return formatToWrite(session.formats, path, to).name === "med";
}

/** Fails now, before any long work, if the outputs cannot be written. Call it once the inputs are open. */
export function checkResult(session: Session, path: string, options: OutputOptions): void {
  formatToWrite(session.formats, path, options.to);
  session.checkOutput(path);
}

/** A format without Gauss points shows the mean by itself, and keeps the points' values aside as it does. */
async function withGaussView(session: Session, path: string, parts: Part[], options: OutputOptions): Promise<Part[]> {
  const view = options.gaussAs;
  if (view === undefined || (view === "mean" && !isMed(session, path, options))) return parts;
  const { gaussAs } = await import("../edit/gauss-as.ts");
  return Promise.all(parts.map((part) => gaussAs(part, view, session)));
}

/** Writes the parts with their last changes. The caller commits. */
export async function writeResult(
  session: Session,
  path: string,
  parts: Part[],
  options: OutputOptions,
): Promise<void> {
  const renamed = renameFields(adjustFields(parts, options.adjust ?? []), options.rename ?? []);
  const grouped = await renameGroups(renamed, options.renameGroups ?? [], session);
  await session.write(path, await withGaussView(session, path, grouped, options), options);
}
