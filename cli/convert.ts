import type { Command } from "commander";
import type { WriteOptions } from "../src/jobs/session.ts";
import { badOption } from "../src/model/errors.ts";
import {
  addEncodingOptions,
  addExamples,
  addRunOptions,
  addSelectionOptions,
  type SelectionFlags,
  selectionOf,
} from "./options.ts";
import { type RunFlags, run, wrote } from "./run.ts";
import { print, printJson } from "./terminal.ts";

type Flags = SelectionFlags & WriteOptions & RunFlags;

export function addConvert(program: Command): void {
  const command = program
    .command("convert")
    .summary("rewrite meshes, groups and fields in another format")
    .description("Rewrites meshes, groups and fields in the format of OUTPUT's extension.")
    .usage("INPUT... OUTPUT [options]")
    .argument("<files...>")
    .action(convert);
  addSelectionOptions(command);
  addEncodingOptions(command);
  addRunOptions(command);
  addExamples(command, "convert part.msh part.med", "convert result.rmed result.vtu --step last");
}

async function convert(paths: string[], flags: Flags): Promise<void> {
  if (paths.length < 2)
    throw badOption("convert needs an input and an output", "Try: meshferry convert in.msh out.med");
  const { convertFiles } = await import("../src/jobs/convert.ts");
  await run(flags, async (session) => {
    const files = await convertFiles(session, paths.slice(0, -1), paths[paths.length - 1], {
      ...flags,
      ...selectionOf(flags),
    });
    if (flags.json) printJson({ files, warnings: session.warnings });
    else if (!flags.quiet) print([wrote(files)]);
  });
}
