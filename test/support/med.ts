import { reader } from "../../readers/med/index.ts";
import type { Encoding } from "../../src/formats/contract.ts";
import { FileSink } from "../../src/io/file-sink.ts";
import { asValues } from "../../src/model/arrays.ts";
import type { Field, Location, Part, Patch, Step } from "../../src/model/types.ts";
import { writer } from "../../writers/med/index.ts";
import { listening } from "./files.ts";

type StepSketch = Omit<Step, "read"> & { patches: (Omit<Patch, "values"> & { values: ArrayLike<number> })[] };

/** A field whose values are in memory. `components` holds their names, apart by spaces. */
export function fieldOf(
  name: string,
  location: Location,
  components: string,
  steps: StepSketch[],
  more: Partial<Field> = {},
): Field {
  const { valueType = "float64" } = more;
  return {
    name,
    location,
    valueType,
    components: components.split(" ").map((name) => ({ name })),
    steps: steps.map(({ patches, ...stamp }) => ({
      ...stamp,
      read: async () =>
        patches.map((patch) => ({ ...patch, values: asValues(Float64Array.from(patch.values), valueType) })),
    })),
    ...more,
  };
}

/** Returns the warnings. */
export async function writeMed(path: string, parts: Part[], encoding: Encoding = {}) {
  const context = listening();
  const sink = new FileSink(path, path);
  try {
    await writer.write(parts, { name: path, create: () => sink }, encoding, context);
  } finally {
    sink.close();
  }
  return context.warnings;
}

/** A part with all its values in memory, for comparisons. */
export async function loaded(part: Part) {
  const fields = [];
  for (const { steps: stored, ...field } of part.fields) {
    const steps = [];
    for (const { read, ...stamp } of stored) steps.push({ ...stamp, patches: await read() });
    fields.push({ ...field, steps });
  }
  return { name: part.name, mesh: await part.mesh(), fields };
}

/** All that a MED file holds. */
export async function readMed(path: string) {
  const context = listening();
  const dataset = await reader.open(path, context);
  try {
    const parts = [];
    for (const part of dataset.parts) parts.push({ ...(await loaded(part)), outline: await part.outline?.() });
    return { parts, ...parts[0], description: dataset.description, warnings: context.warnings };
  } finally {
    await dataset.close();
  }
}
