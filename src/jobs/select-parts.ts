import { MeshferryError } from "../model/errors.ts";
import { type Selection, select } from "../model/selection.ts";
import type { Part } from "../model/types.ts";

interface SelectedPart {
  whole: Part;
  selected: Part;
}

/** The meshes in which the selection finds something. It must find something in one. */
export async function selectParts(parts: Part[], selection: Selection): Promise<SelectedPart[]> {
  const found: SelectedPart[] = [];
  let refusal: MeshferryError | undefined;
  for (const part of parts) {
    try {
      found.push({ whole: part, selected: await select(part, selection) });
    } catch (error) {
      if (!(error instanceof MeshferryError && error.code === "bad-option")) throw error;
      if (!refusal || part.fields.length) refusal = error;
    }
  }
  if (refusal && found.length === 0) throw refusal;
  return found;
}
