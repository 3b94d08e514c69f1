import { Command } from "commander";
import { addCheck } from "./check.ts";
import { addMerge, addSubmit } from "./cluster.ts";
import { addConvert } from "./convert.ts";
import { addDiff } from "./diff.ts";
import { addInfo } from "./info.ts";
import { addMap } from "./map.ts";
import { addProject } from "./project.ts";
import { plain } from "./terminal.ts";
import { addTies } from "./ties.ts";
import { addView } from "./view.ts";

/** Set by the build. */
declare const MESHFERRY_VERSION: string | undefined;

// biome-ignore format: one a line, in the order of the help
const COMMANDS = [
  addInfo,
  addView,
  addConvert,
  addProject,
  addMap,
  addTies,
  addCheck,
  addDiff,
  addSubmit,
  addMerge,
];

export function createProgram(): Command {
  const program = new Command("meshferry")
    .description("Carries finite-element meshes and results between MED, Gmsh and VTK, and projects fields.")
    .version(typeof MESHFERRY_VERSION === "string" ? MESHFERRY_VERSION : "unbuilt", "-V, --version", "show the version")
    .helpOption("-h, --help", "show this help")
    .helpCommand("help [command]", "show the help of a command")
    .configureOutput({ outputError: (text, write) => write(text.split("\n").map(plain).join("\n")) })
    .exitOverride();
  for (const add of COMMANDS) add(program);
  return program;
}
