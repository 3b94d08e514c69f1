import { MeshferryError } from "../model/errors.ts";
import { type Selection, select } from "../model/selection.ts";
import { isConstant } from "../model/timeline.ts";
import type { Part } from "../model/types.ts";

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
