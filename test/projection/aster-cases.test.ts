import { readdirSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { open } from "../../src/index.ts";
import { select } from "../../src/model/selection.ts";
import { prepareProjection } from "../../src/projection/project.ts";
import { fixture, listening } from "../support/files.ts";
import { contentOf } from "../support/projection.ts";

const cases = readdirSync(fixture("aster")).filter((name) => name !== "README.md");

async function partIn(...path: string[]) {
  const dataset = await open(fixture("aster", ...path));
  onTestFinished(() => dataset.close());
  return dataset.parts[0];
}

async function lastValues(part, name: string) {
  const field = part.fields.find((candidate) => candidate.name === name);
  return contentOf(await part.mesh(), { ...field, steps: field.steps.slice(-1) });
}

test.each(cases)("%s agrees with Code_Aster's PROJ_CHAMP", async (name) => {
  const {
    fields,
    tolerance,
    exactShare = 0,
    sourceDimension,
    ...options
  } = JSON.parse(readFileSync(fixture("aster", name, "case.json"), "utf8"));
  const [all, target, expected] = await Promise.all(
    ["source", "target", "expected"].map((file) => partIn(name, `${file}.med`)),
  );
  const source = await select(all, { fields: fields.map((field) => field.source) });
  const { result } = await prepareProjection(source, target, { ...options, sourceDim: sourceDimension }, listening());

  for (const field of fields) {
    const given = (await lastValues(source, field.source)).values;
    const [ours, theirs] = [await lastValues(result, field.source), await lastValues(expected, field.expected)];
    expect(ours.points.flat()).toEqual(theirs.points.flat().map((x) => expect.closeTo(x, 9)));
    const errors = theirs.values.map(
      (value, at) => Math.abs(ours.values[at] - value) / (Math.max(...given) - Math.min(...given)),
    );
    expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance);
    expect(errors.filter((error) => error <= 1e-6).length / errors.length).toBeGreaterThanOrEqual(exactShare);
  }
});
