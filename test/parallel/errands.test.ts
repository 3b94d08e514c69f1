// The source's jobs, with the workers of the built command line.
import { readFileSync, truncateSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { withSession } from "../../src/api/session.ts";
import { write } from "../../src/index.ts";
import { projectFiles } from "../../src/jobs/project.ts";
import { courierOf } from "../../src/jobs/write-behind.ts";
import { partOf } from "../../src/model/mesh.ts";
import { startWorkersBy } from "../../src/platform/node/threads.ts";
import { listening, MAIN, meshferry, sameBytes, scratch } from "../support/files.ts";
import { grid, mapped } from "../support/meshes.ts";
import { sampled, wavy } from "../support/projection.ts";
import { declared, favourWorkers } from "../support/workers.ts";

startWorkersBy(() => new Worker(MAIN, { argv: ["\0worker"], execArgv: [] }));

const [fine, other] = [grid("hexa8", 40, { jitter: 0.2 }), grid("hexa8", 38, { jitter: 0.2, seed: 2 })];

/** Two fields of so many steps, no two of which are alike. */
function source(count: number) {
  const fields = ["A", "B"].map((name, index) => {
    const at = (time: number) => sampled(fine, "nodes", (point) => wavy(point) + time + 100 * index);
    const steps = Array.from({ length: count }, (_, time) => ({ ...at(time).steps[0], time }));
    return { ...at(0), name, steps };
  });
  return partOf("source", fine, fields);
}

/** Runs a job with the given threads, and gives its warnings. */
async function run(threads: number, job) {
  const { warnings, onWarning } = listening();
  await withSession({ threads, onWarning, courier: courierOf({ threads }) }, job);
  return warnings;
}

test.each([
  ["med", "med", "med"],
  ["msh", "inp", "msh"],
  ["vtkhdf", "vtu", "vtkhdf"],
])(
  "a worker reads %s ahead and %s aside, and writes %s behind, with the result of one thread",
  async (from, onto, to) => {
    const path = scratch();
    const inputs: [string, string] = [path(`source.${from}`), path(`target.${onto}`)];
    const named = { ...other, nodeLabels: { name: (node: number) => `P${node}` } };
    await write(inputs[0], [source(6)], { ...listening(), compress: "none" });
    await write(inputs[1], [partOf("target", onto === "med" ? named : other)], { ...listening(), compress: "none" });
    const answered = favourWorkers();
    const project = (threads: number) =>
      run(threads, (session) => projectFiles(session, inputs, path(`${threads}.${to}`), {}));
    expect(await project(2)).toEqual(await project(1));
    expect([...answered]).toEqual(expect.arrayContaining(declared("Errand")));
    expect(declared("Errand")).toHaveLength(3);
    expect(sameBytes(path(`2.${to}`), path(`1.${to}`))).toBe(true);
    expect(readFileSync(path(`2.${to}`)).includes("P54321")).toBe(onto === "med");
  },
);

test("of some steps, those alone are read ahead, whatever the writer's order", async () => {
  const path = scratch();
  const inputs: [string, string] = [path("source.med"), path("target.med")];
  await write(inputs[0], [source(8)]);
  await write(inputs[1], [partOf("target", grid("hexa8", 3))]);
  const answered = favourWorkers();
  for (const to of ["med", "vtkhdf"]) {
    for (const threads of [2, 1])
      await run(threads, (session) => projectFiles(session, inputs, path(`${threads}.${to}`), { steps: "1-5" }));
    expect(sameBytes(path(`2.${to}`), path(`1.${to}`))).toBe(true);
  }
  expect(answered).toContain("step");
});

test("the warnings and the errors of a target that a worker reads are those of one thread", async () => {
  const path = scratch();
  const inputs: [string, string] = [path("source.med"), path("target.msh")];
  await write(inputs[0], [source(4)]);
  const holed = mapped(other, ([x, y, z]) => [x + y + z === 0 ? Number.NaN : x, y, z]);
  await write(inputs[1], [partOf("target", holed, [sampled(holed, "nodes", () => 1)])], listening());
  const answered = favourWorkers();
  const project = (threads: number, output = path("result.med")) =>
    run(threads, (session) => projectFiles(session, inputs, output, {}));
  const warnings = await project(2);
  expect(answered).toContain("mesh");
  expect(warnings.map(({ code }) => code)).toEqual(
    expect.arrayContaining(["bad-coordinates", "target-fields-left-out"]),
  );
  expect(warnings).toEqual(await project(1));
  await expect(project(2, inputs[1])).rejects.toMatchObject({ code: "output-is-input" });
  truncateSync(inputs[1], 4e6);
  const errors = [await project(2).catch(String), await project(1).catch(String)];
  expect(errors).toEqual([expect.stringContaining("target.msh"), errors[0]]);
});

test("the command line gives one result, with its early worker or without", async () => {
  const path = scratch();
  await write(path("source.med"), [source(5)]);
  await write(path("target.med"), [partOf("target", other)]);
  const project = (name: string, ...flags: string[]) =>
    meshferry("project", path("source.med"), path("target.med"), "-o", path(name), "-q", ...flags);
  expect([project("all.med"), project("one.med", "--threads", "1")]).toEqual(
    Array(2).fill({ status: 0, stdout: "", stderr: "" }),
  );
  expect(sameBytes(path("all.med"), path("one.med"))).toBe(true);
});
