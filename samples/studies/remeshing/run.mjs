// A plastic plate with a hole, remeshed as it yields: docs/studies/remeshing.md.
import { readFileSync, writeFileSync } from "node:fs";
import { aster, gmsh, meshferry, stop } from "../common/programs.mjs";
import { begin, conclude, relativeGap, sum, upTo } from "../common/study.mjs";

/** How far the top edge has moved, in millimetres, at the end of the first stage and at each later one. */
const [FIRST_PULL, FURTHER_PULL] = [0.12, 0.02];
/** The reference run reads every mesh, on the units from 20 up. */
const MOST_REMESHINGS = 50;

const options = begin(import.meta.url, { defaults: { remeshings: "10", method: "gauss-split" } });
const remeshings = Number(options.remeshings);
if (!Number.isInteger(remeshings) || remeshings < 1 || remeshings > MOST_REMESHINGS)
  stop(`--remeshings takes a whole number from 1 to ${MOST_REMESHINGS}.`);

/** The steps of a stage, as [time, pull]. A restart first holds the pull still, to restore equilibrium. */
function stepsOf(stage) {
  const pull = FIRST_PULL + (stage - 1) * FURTHER_PULL;
  const pulls = stage === 0 ? [0, FIRST_PULL / 2, FIRST_PULL] : [pull, pull, pull + FURTHER_PULL];
  return pulls.map((millimetres, step) => [2 * stage + step, millimetres]);
}

/** Runs a command file that knows the schedule up to `stage`, and returns what it reports. */
function solve(commands, stage, { name, read, write }) {
  writeFileSync(`${name}-schedule.json`, JSON.stringify(upTo(stage + 1).map(stepsOf)));
  aster(commands, {
    name,
    read: { ...read, 90: `${name}-schedule.json`, 93: "plate.comm" },
    write: { ...write, 91: `${name}.json` },
  });
  return JSON.parse(readFileSync(`${name}.json`, "utf8"));
}

function solveStage(stage) {
  const [last, name] = [`stage-${stage - 1}.rmed`, `stage-${stage}`];
  const write = { 80: `${name}.rmed` };
  if (stage > 0) meshferry(`convert ${last} guide.msh --field PLASTIC --step last`);
  gmsh(`plate.geo -2 ${stage > 0 ? "-setstring guide guide.msh" : ""} -o mesh.msh`);
  meshferry(`convert mesh.msh mesh-${stage}.med --space-dim 2`);
  if (stage === 0) return solve("stage.comm", stage, { name, read: { 81: "mesh-0.med" }, write });

  meshferry(`project ${last} mesh-${stage}.med -o state-${stage}.med --field RESU* --step last
    --method *_ELGA=${options.method} --comm state-${stage}.comm`);
  return solve("stage.comm", stage, { name, read: { 81: `state-${stage}.med`, 92: `state-${stage}.comm` }, write });
}

function printIterations(ours, theirs) {
  const print = (...cells) => console.log(cells.map((cell) => String(cell).padStart(12)).join(""));
  const rows = upTo(remeshings).map((at) =>
    [0, 1].flatMap((step) => [ours, theirs].map((stages) => stages[at + 1].iterations[step])),
  );
  console.log(`\n${"Newton's iterations".padEnd(24)}${"to balance".padStart(24)}${"to pull further".padStart(24)}`);
  print("restart", "cells", "meshferry", "PROJ_CHAMP", "meshferry", "PROJ_CHAMP");
  for (const [at, row] of rows.entries()) print(at + 1, ours[at + 1].cells, ...row);
  print("all", "", ...upTo(4).map((column) => sum(rows.map((row) => row[column]))));
}

const ours = upTo(remeshings + 1).map(solveStage);
const meshes = Object.fromEntries(ours.map((_, stage) => [20 + stage, `mesh-${stage}.med`]));
const { stages: theirs, unbroken } = solve("reference.comm", remeshings, { name: "reference", read: meshes });
printIterations(ours, theirs);

const iterations = (stages) => sum(stages.flatMap((stage) => stage.iterations));
const forceGap = (stages) => relativeGap([stages.at(-1).force], [unbroken.force]);
/** In the Euclidean norm, over the Gauss points of the last mesh. */
function strainGap(stages) {
  const norm = (numbers) => Math.sqrt(sum(numbers.map((number) => number ** 2)));
  const gaps = stages.at(-1).plasticStrain.map((strain, point) => strain - unbroken.plasticStrain[point]);
  return norm(gaps) / norm(unbroken.plasticStrain);
}
console.log(`\nAfter PROJ_CHAMP, the force ends ${forceGap(theirs).toExponential(1)} from an unbroken run's,`);
console.log(`and the plastic strain ${strainGap(theirs).toExponential(1)}.`);
conclude([
  ["Last force, from an unbroken run's", forceGap(ours), 1e-3],
  ["Last plastic strain, from an unbroken run's", strainGap(ours), 1.2 * strainGap(theirs)],
  ["Iterations, beyond those after PROJ_CHAMP", iterations(ours) / iterations(theirs) - 1, 0.2],
]);
