import { nodeCount } from "../../src/model/mesh.ts";
import type { Run } from "./entities.ts";
import type { Layout } from "./layout.ts";
import { numberAt } from "./numbering.ts";
import type { MshOutput } from "./output.ts";

/** An element bears two tags: one physical group, or 0, and its entity. */
const TAG_COUNT = 2;

const copiesOf = ({ entity }: Run): number => Math.max(1, entity.physicals.length);

/** A cell comes once for each of its groups. Its further copies take the numbers after `lastNumber`. */
function writeRun(out: MshOutput, { nodeNumbering }: Layout, run: Run, lastNumber: number): void {
  const { entity, element, nodes, cells, numbers, firstNumber } = run;
  const order = element.neutralNodes;
  const copies = copiesOf(run);
  const { binary } = out;
  if (binary) out.record(["int", element.code, run.count * copies, TAG_COUNT]);
  out.integers(run.count * copies, (binary ? 3 : 5) + order.length, false, (words, _, from, to) => {
    for (let row = from, at = 0; row < to; row++) {
      const copy = row % copies;
      const member = (row - copy) / copies;
      const cell = cells ? cells[member] : member;
      words[at++] = copy ? lastNumber + row - member : numbers ? numbers[cell] : firstNumber + cell;
      if (!binary) {
        words[at++] = element.code;
        words[at++] = TAG_COUNT;
      }
      words[at++] = copy < entity.physicals.length ? entity.physicals[copy] : 0;
      words[at++] = entity.tag;
      for (let place = 0; place < order.length; place++)
        words[at++] = numberAt(nodeNumbering, nodes[cell * order.length + order[place]]);
    }
  });
}

export function writeVersion2(out: MshOutput, layout: Layout): void {
  const { mesh, runs, nodeNumbering, cellNumbering, addedPoints } = layout;
  out.section("Nodes", () => {
    out.lines(nodeCount(mesh));
    out.numberedRows(mesh.coordinates, 3, (node) => numberAt(nodeNumbering, node));
  });
  out.section("Elements", () => {
    out.lines(runs.reduce((sum, run) => sum + run.count * copiesOf(run), 0));
    let lastNumber = cellNumbering.highest + addedPoints;
    for (const run of runs) {
      writeRun(out, layout, run, lastNumber);
      lastNumber += run.count * (copiesOf(run) - 1);
    }
  });
}
