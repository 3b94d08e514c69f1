// The options that `project`, `map`, `ties` and `submit` share.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Bound, MapOptions, Pair, PairOptions, ProjectionOptions } from "../src/jobs/project.ts";
import { addPlacementOptions } from "./edit-options.ts";
import {
  finite,
  notNegative,
  numberList,
  positiveInteger,
  repeated,
  type SelectionFlags,
  selectionOf,
} from "./options.ts";

/** `[FIELD=]CHOICE`, repeated. A choice without a field serves those that have none of their own. */
function perField(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.lastIndexOf("=");
  if (at === 0 || at === text.length - 1) throw new InvalidArgumentError("Write it as NAME or as FIELD=NAME.");
  const { "*": _replaced, ...named } = earlier;
  return at < 0 ? { "*": text, ...named } : { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}

export function pair(text: string): Pair {
  const [source, target, ...more] = text.split("=").map((side) => side.split(","));
  if (!target || more.length || [...source, ...target].includes("")) {
    throw new InvalidArgumentError("Write it as in STEEL,WELD=PART or '*=WET'.");
  }
  return { source, target };
}

function bound(text: string): Bound {
  const [, of, low, high] = /^(?:(.+)=)?([^=:]*):([^=:]*)$/s.exec(text) ?? [];
  if (!low && !high) throw new InvalidArgumentError("Write it as in 0:1, VARI.V1=0: or DAMAGE=:1.");
  return { of, low: low ? finite(low) : undefined, high: high ? finite(high) : undefined };
}

export function positive(text: string): number {
  if (!(finite(text) > 0)) throw new InvalidArgumentError("Give a positive number.");
  return Number(text);
}

function fibres(text: string): number[][] {
  return text.split(":").map((fibre) => numberList(fibre, 2));
}

function choice(flags: string, description: string, choices: string[]): Option {
  return new Option(flags, description).choices(choices);
}

export interface MapFlags extends SelectionFlags, Omit<MapOptions, "pairs"> {
  targetMesh?: string;
  pair?: Pair[];
}

export type ProjectionFlags = MapFlags & Omit<ProjectionOptions, keyof MapOptions>;

export function addOutputFile(command: Command, description: string): void {
  command.optionsGroup("Common options:").requiredOption("-o, --output <file>", description);
}

/** The first group of the help, and then the options that decide a correspondence. */
export function addMatchingOptions(command: Command): void {
  command
    .optionsGroup("Common options:")
    .option("--method <[field=]name>", "see below; repeatable (default: by each field's location)", perField)
    .option(
      "--pair <sources=targets>",
      "source groups onto target groups; * is the whole mesh; repeatable",
      repeated(pair),
    )
    .option("--max-distance <distance>", "points farther from the source get no value", notNegative)
    .option(
      "--source-dim <1|2|3|all>",
      "which source cells serve; all for solids, shells and beams together (default: the highest that has the field)",
      (text) => (text === "all" ? text : positiveInteger(text)),
    )
    .option("--target-mesh <name>", "one mesh of a target file that holds several");
}

export function addMapOptions(command: Command): void {
  addPlacementOptions(command, "Placing the source on the target");
  command
    .option("--source-unit <unit>", "m, cm, mm, um, in or ft; units apply first")
    .option("--target-unit <unit>", "the same, for the target")
    .addOption(choice("--revolve <axis>", "a plane source serves a solid around this axis", ["x", "y"]))
    .addOption(choice("--extrude <axis>", "a plane source serves a solid along this axis", ["x", "y", "z"]))
    .optionsGroup("Where the result lives:")
    .option(
      "--at <[field=]location>",
      "nodes, cells, cell-nodes or gauss; repeatable (default: as in the source)",
      perField,
    )
    .option("--gauss-rule <rule>", "a model of Code_Aster (AXIS), counts (tria6=6,quad8=4), or a field of TARGET")
    .optionsGroup("Settings of methods:")
    .option("--beta <number>", "clouds: the exponent of the weights (default: 0.75)", positive)
    .option("--c1 <number>", "clouds: their reach (default: 0.447)", positive)
    .addOption(choice("--keep <what>", "conservative: what a half-covered cell keeps", ["value", "amount"]))
    .option("--thickness <length>", "sub-points: of a shell", positive)
    .option("--layers <count>", "sub-points: of a shell, each with three sub-points (default: 1)", positiveInteger)
    .option("--fibres <y,z:y,z…>", "sub-points: where a beam's fibres are in its section", fibres)
    .option("--twist <degrees>", "sub-points: the turn of that section about the beam", finite);
}

/** The options that act on values once the correspondence is known. They follow `addMapOptions`. */
export function addValueOptions(command: Command): void {
  command
    .addOption(choice("--load <kind>", "coupling: what the source field is", ["force", "traction", "pressure"]))
    .option("--flip", "coupling: reverse the source's normals")
    .option("--keep-moment", "coupling: restore the moment across a gap")
    .optionsGroup("Values and their quality:")
    .option("--fill <value>", "the value of points that get none", finite)
    .option("--bounds <[field[.component]=]low:high>", "keep values within bounds; repeatable", repeated(bound))
    .addOption(
      choice("--bounds-by <way>", "how (default: lagrange, which keeps the integral)", ["clip", "penalty", "lagrange"]),
    )
    .option("--report <file>", "write the whole quality report, as .json or .html")
    .option("--round-trip", "also measure the error of a trip to the target and back")
    .option("--quality-fields", "also write each point's distance, status and round-trip error as fields");
}

export function addMethodHelp(command: Command): void {
  command.addHelpText(
    "after",
    `
Methods:
  collocation                 the source's own interpolation; default for nodes and cells
  gauss-split                 the Gauss point whose sub-cell holds the target; default for Gauss fields
  gauss-in-cell, via-nodes    other ways for Gauss fields
  cloud0, cloud1, cloud2      weighted fits on any points; cloud1 is the default without cells
  nearest, linear, hybrid     the nearest point, a simplex of near points, or Delaunay's
  conservative, l2            keep the integral
  least-squares               the target field that best fits the source's points
  coupling                    loads onto nodes, keeping resultant and work
  sub-points                  a solid's field in the layers of shells or the fibres of beams`,
  );
}

/** The options of a job, from the flags of a command. */
export function jobOf<Flags extends MapFlags>(flags: Flags): Flags & PairOptions & MapOptions {
  return { ...flags, ...selectionOf(flags), pairs: flags.pair };
}
