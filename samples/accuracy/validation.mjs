// Redraws the validation of Code_Aster's R7.20.01 §6: node samples/accuracy/validation.mjs docs/images
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createPart, project, readValues } from "meshferry";
import { plot } from "./plot.mjs";

const temperature = (x) => Math.sin(3 * x) + (Math.sign(x - 1) + 1) / 2;
const spaced = (from, to, cells) => Array.from({ length: cells + 1 }, (_, node) => from + ((to - from) * node) / cells);
const sampled = (places) => places.map((x) => [x, temperature(x)]);

/** Segments between consecutive places; of order 2, every other place is a middle node. */
function bar(places, order) {
  const firsts = places.map((_, node) => node).filter((node) => node % order === 0 && node < places.length - 1);
  return createPart({
    coordinates: places.flatMap((x) => [x, 0, 0]),
    cells: {
      [`seg${order + 1}`]: firsts.flatMap((node) => (order === 1 ? [node, node + 1] : [node, node + 2, node + 1])),
    },
    fields: [{ name: "T", location: "nodes", values: places.map(temperature) }],
  });
}

// Fourteen linear cells or seven quadratic ones. The step lies between the nodes at 0.99 and 1.01.
const coarse = [...spaced(0, 0.99, 7), ...spaced(1.01, 2, 6)];
const quadratic = [...spaced(0, 0.99, 6), 1, ...spaced(1.01, 2, 6)];
const fine = spaced(0, 2, 300);

async function curve(order, options) {
  const { result } = await project(bar(order === 1 ? coarse : quadratic, order), bar(fine, 1), options);
  const values = await readValues(result, "T");
  return fine.map((x, node) => [x, values[node]]);
}

async function atThreeReaches(method) {
  const scaled = (factor) => curve(1, { method, c1: factor * Math.sqrt(0.2) });
  return { dref: await scaled(1), "half dref": await scaled(0.5), "twice dref": await scaled(2) };
}

const figures = {
  collocation: { "linear cells": await curve(1), "quadratic cells": await curve(2) },
  cloud0: await atThreeReaches("cloud0"),
  cloud1: await atThreeReaches("cloud1"),
};
for (const [title, curves] of Object.entries(figures)) {
  const svg = plot({ title, exact: sampled(fine), nodes: sampled(coarse), curves });
  writeFileSync(join(process.argv[2] ?? ".", `validation-${title}.svg`), svg);
}
