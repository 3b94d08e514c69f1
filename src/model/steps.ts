import type { Field, Patch } from "./types.ts";

/** The field with each step's patches passed through `change`, when that step is read. */
export function mapSteps(field: Field, change: (patches: Patch[]) => Patch[] | Promise<Patch[]>): Field {
  return { ...field, steps: field.steps.map((step) => ({ ...step, read: async () => change(await step.read()) })) };
}

/** `mapSteps`, patch by patch. A patch may become none, or several. */
export function mapPatches(field: Field, change: (patch: Patch) => Patch | Patch[]): Field {
  return mapSteps(field, (patches) => patches.flatMap(change));
}
