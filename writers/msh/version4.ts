import { boundsOf, nodeCount } from "../../src/model/mesh.ts";
import type { Entity, Run } from "./entities.ts";
import type { Layout } from "./layout.ts";
import { lowestOf, numbersFrom } from "./numbering.ts";
import type { MshOutput } from "./output.ts";

/** Every entity gets the box of the whole mesh: Gmsh computes its own, and exact ones would cost a pass over the cells. */
function writeEntities(out: MshOutput, { mesh, entities, runs }: Layout): void {
  const box = boundsOf(mesh.coordinates).flatMap((corner) => corner.map((x) => (Number.isFinite(x) ? x : 0)));
  const firstNodes = new Map(runs.map(({ entity, firstNode }) => [entity, firstNode]));
  const placeOf = (entity: Entity): Float64Array => {
    const node = firstNodes.get(entity) ?? entity.node ?? 0;
    return mesh.coordinates.subarray(3 * node, 3 * node + 3);
  };
  const counts = [0, 1, 2, 3].map((dimension) => entities.filter((entity) => entity.dimension === dimension).length);
  out.record(["size", ...counts]);
  for (const entity of entities) {
    const { dimension, tag, physicals } = entity;
    const boundaries = dimension ? [0] : [];
    out.record(
      ["int", tag],
      ["double", ...(dimension ? box : placeOf(entity))],
      ["size", physicals.length],
      ["int", ...physicals],
      ["size", ...boundaries],
    );
  }
}

/** All nodes lie in one entity of the highest dimension. */
async function writeNodes(out: MshOutput, { mesh, entities, nodeNumbering }: Layout): Promise<void> {
  const count = nodeCount(mesh);
  const { dimension, tag } = entities[entities.length - 1];
  out.record(["size", 1, count, count && lowestOf(nodeNumbering, 0, count), nodeNumbering.highest]);
  out.record(["int", dimension, tag, 0], ["size", count]);
  await out.integers(count, 1, true, (words, stride, from, to) => {
    const numbers = numbersFrom(nodeNumbering, from, to - from).subarray(0, to - from);
    for (let node = 0; node < numbers.length; node++) words[node * stride] = numbers[node];
  });
  await out.doubles(mesh.coordinates, 3);
}

function fillCells(run: Run, shift: number, words: Int32Array, stride: number, from: number, to: number): void {
  const order = run.element.neutralNodes;
  const size = order.length;
  const [nodes, numbers] = [run.nodes.subarray(from * size, to * size), run.numbers.subarray(from, to)];
  const row = (1 + size) * stride;
  for (let cell = 0; cell < numbers.length; cell++) words[cell * row] = numbers[cell];
  for (let place = 0; place < size; place++) {
    for (let node = order[place], at = (1 + place) * stride; node < nodes.length; node += size, at += row)
      words[at] = nodes[node] + shift;
  }
}

async function writeElements(
  out: MshOutput,
  { runs, nodeNumbering, cellNumbering, addedPoints }: Layout,
): Promise<void> {
  const count = runs.reduce((sum, run) => sum + run.count, 0);
  const lowest = count && lowestOf(cellNumbering, 0, count);
  out.record(["size", runs.length, count, lowest, cellNumbering.highest + addedPoints]);
  for (const run of runs) {
    const { entity, element } = run;
    out.record(["int", entity.dimension, entity.tag, element.code], ["size", run.count]);
    await out.integers(run.count, 1 + element.type.nodesPerCell, true, (...rows) =>
      fillCells(run, nodeNumbering.numbers ? 0 : 1, ...rows),
    );
  }
}

export async function writeVersion4(out: MshOutput, layout: Layout): Promise<void> {
  await out.section("Entities", () => writeEntities(out, layout));
  await out.section("Nodes", () => writeNodes(out, layout));
  await out.section("Elements", () => writeElements(out, layout));
}
