import { writeFileSync } from "node:fs";
import { onTestFinished } from "vitest";
import type { Reader } from "../../src/formats/contract.ts";
import { denseValues } from "../../src/model/patches.ts";
import { listening, scratch } from "./files.ts";

/** Opens a file of one mesh for as long as the test lasts, and loads that mesh. */
export async function opened(reader: Reader, path: string) {
  const context = listening();
  const dataset = await reader.open(path, context);
  onTestFinished(() => dataset.close());
  const [part] = dataset.parts;
  const mesh = await part.mesh();
  const field = (name: string) => {
    const found = part.fields.find((candidate) => candidate.name === name);
    if (!found) throw new Error(`no field ${name} among ${part.fields.map((other) => other.name)}`);
    return found;
  };
  /** A row for every node or cell, with NaN for no value. */
  const values = async (name: string, step = 0) => [
    ...denseValues(mesh, field(name), await field(name).steps[step].read()),
  ];
  const groups = Object.fromEntries(mesh.groups.map(({ name, members }) => [name, [...members]]));
  return { dataset, part, mesh, groups, field, values, warnings: context.warnings };
}

/** `opened`, for a file with that content. */
export function openedContent(reader: Reader, name: string, content: string | Uint8Array) {
  const path = scratch()(name);
  writeFileSync(path, content);
  return opened(reader, path);
}
