import type { Command } from "commander";
import { addExamples, addSelectionOptions, type SelectionFlags, selectionOf } from "./options.ts";
import { run } from "./run.ts";
import { print, printJson } from "./terminal.ts";

interface Flags extends SelectionFlags {
  ranges?: boolean;
  all?: boolean;
  json?: boolean;
}

export function addInfo(program: Command): void {
  const command = program
    .command("info")
    .summary("list the meshes, groups, fields and steps of a file")
    .description("Lists the meshes, cells, groups, fields and steps of a file, reading no more of it than that takes.")
    .usage("FILE [options]")
    .argument("<file>")
    .optionsGroup("What to show:")
    .option("--ranges", "the lowest and the highest value of each component; reads every chosen step")
    .option("--all", "every group, component and step, however many")
    .option("--json", "everything, as JSON")
    .helpOption("-h, --help", "show this help")
    .action(info);
  addSelectionOptions(command);
  addExamples(command, "info result.rmed", "info result.rmed --ranges --field '*DEPL' --step last");
}

async function info(path: string, flags: Flags): Promise<void> {
  const { describeFile } = await import("../src/jobs/info.ts");
  await run(flags, async (session) => {
    const summary = await describeFile(session, path, { ...selectionOf(flags), ranges: flags.ranges });
    if (flags.json) printJson({ ...summary, warnings: session.warnings });
    else print((await import("./info-text.ts")).summaryLines(summary, flags.all ?? false));
  });
}
