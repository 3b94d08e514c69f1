// Runs the built library, which has the workers' script beside it.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { partOf } from "../../src/model/mesh.ts";
import { scratch } from "../support/files.ts";
import { grid } from "../support/meshes.ts";
import { sampled, wavy } from "../support/projection.ts";
import { declared, favourWorkers } from "../support/workers.ts";

test("workers run every kernel, and the results are those of one thread, bit for bit", async () => {
  const { open, project, write } = await import("../../dist/index.js");
  const [fine, coarse] = [grid("tria3", 190, { jitter: 0.2 }), grid("quad4", 30, { jitter: 0.2 })];
  const target = grid("quad4", 190, { jitter: 0.2, seed: 2, map: ([x, y, z]) => [1.2 * x, y, z] });
  const large = grid("tria3", 300, { jitter: 0.2 });
  // The first job is long enough to start a worker, and the others to use it.
  const jobs = [
    [coarse, "nodes", grid("quad4", 80), { method: "cloud1" }],
    [fine, "cell-nodes", target, {}],
    [fine, "cells", grid("quad4", 20), { method: "conservative" }],
    [grid("quad4", 80), "nodes", grid("quad4", 70), { method: "rbf" }],
    [fine, "nodes", large, {}],
    [coarse, "gauss", grid("quad4", 100), {}],
    [coarse, "cells", grid("quad4", 120), { method: "conservative" }],
    [coarse, "cells", grid("quad4", 70), { method: "conservative2" }],
  ] as const;
  const answered = favourWorkers();
  for (const [mesh, location, onto, options] of jobs) {
    const bytesWith = async (threads: number) => {
      const source = partOf("source", mesh, [sampled(mesh, location, wavy)]);
      const { result } = await project(source, partOf("target", onto), { ...options, threads, onWarning() {} });
      const [{ values }] = await result.fields[0].steps[0].read();
      return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
    };
    expect((await bytesWith(3)).equals(await bytesWith(1))).toBe(true);
  }
  const path = scratch();
  const filesWith = async (threads: number) => {
    const file = path(`${threads}.vtu`);
    await write(file, [partOf("", large, [sampled(large, "nodes", wavy)])], { threads, compress: "zlib" });
    const dataset = await open(file, { threads });
    const { result } = await project(dataset.parts[0], partOf("", target), { threads, onWarning() {} });
    const [[{ values }], [again]] = [await result.fields[0].steps[0].read(), await result.fields[0].steps[0].read()];
    await dataset.close();
    // The first reading takes no matrix, and the second has WebAssembly apply one.
    expect(values.every((value, at) => value === again.values[at])).toBe(true);
    return Buffer.concat([readFileSync(file), new Uint8Array(values.buffer, values.byteOffset, values.byteLength)]);
  };
  expect((await filesWith(3)).equals(await filesWith(1))).toBe(true);
  expect([...answered].sort()).toEqual(declared("Kernel").sort());
  expect(answered).toContain("locate");
});
