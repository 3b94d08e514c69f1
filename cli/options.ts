// The options that several commands share, each declared once. Jobs take the same words, in the plural for lists.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { InputOptions } from "../src/jobs/inputs.ts";

/** Parses an option that may be repeated. */
export function repeated<Item = string>(
  parse: (text: string) => Item = (text) => text as Item,
): (text: string, earlier?: Item[]) => Item[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function finite(text: string): number {
  const value = text.trim() === "" ? Number.NaN : Number(text);
  if (!Number.isFinite(value)) throw new InvalidArgumentError("Give a number, such as 0.5 or 1e-3.");
  return value;
}

export function notNegative(text: string): number {
  if (finite(text) < 0) throw new InvalidArgumentError("Give a number that is not negative.");
  return Number(text);
}

export function positiveInteger(text: string): number {
  if (!/^0*[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 up.");
  return Number(text);
}

/** Parses so many numbers, separated by commas. */
export function numberList(text: string, count: number): number[] {
  const numbers = text.split(",").map(finite);
  if (numbers.length !== count) throw new InvalidArgumentError(`Give ${count} numbers, separated by commas.`);
  return numbers;
}

export interface SelectionFlags {
  mesh?: string;
  field?: string[];
  step?: string;
  time?: string;
}

export function meshOption(): Option {
  return new Option("--mesh <name>", "one mesh of a file that holds several");
}

export function addSelectionOptions(command: Command): void {
  command
    .optionsGroup("What to read:")
    .addOption(meshOption())
    .option("--field <name>", "only this field; * matches any text; repeatable", repeated())
    .option("--step <list>", "only these steps, such as 0,3,5-9 or last")
    .option("--time <list>", "only the steps at these times, such as 0.5,2-10");
}

export function selectionOf({ mesh, field, step, time }: SelectionFlags): InputOptions {
  return { mesh, fields: field, steps: step, times: time };
}

export function addEncodingOptions(command: Command): void {
  command
    .optionsGroup("Encoding of the output:")
    .option("--to <format>", "the output's format, where its extension does not tell")
    .option("--ascii", "text rather than binary")
    .option("--compress <none|zlib|lz4>", "for VTK's XML files")
    .option("--format-version <version>", "such as 2.2 for a .msh file");
}

export function addRunOptions(command: Command): void {
  command
    .optionsGroup("Running:")
    .option("--strict", "fail on any warning, with status 1")
    .option("-q, --quiet", "print no summary and no progress")
    .option("--json", "print the summary as JSON")
    .option("--threads <count>", "how many threads to use (default: all the cores)", positiveInteger)
    .helpOption("-h, --help", "show this help");
}

/** Ends a command's help with calls that show its use. */
export function addExamples(command: Command, ...examples: string[]): void {
  command.addHelpText("after", `\nExamples:\n${examples.map((example) => `  meshferry ${example}`).join("\n")}`);
}
