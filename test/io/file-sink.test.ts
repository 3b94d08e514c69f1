import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FileSink, writeAt } from "../../src/platform/node/file-sink.ts";
import { scratch } from "../support/files.ts";
import { seeded } from "../support/random.ts";

/** Writes each parcel as late as it may, and lets every third one fail. */
function tardyCourier() {
  const counts = { taken: 0, ended: 0 };
  const courier = ({ descriptor, bytes, position }) => {
    const succeeds = ++counts.taken % 3 !== 0;
    return () => {
      counts.ended++;
      if (succeeds) writeAt(descriptor, bytes, position);
      return succeeds;
    };
  };
  return { counts, courier };
}

test("a file is the same when another thread writes its buffers, late or not at all", () => {
  const path = scratch();
  const { counts, courier } = tardyCourier();
  const [behind, plain] = [courier, undefined].map((given, index) => {
    const sink = new FileSink(path(`${index}`), "shown", undefined, given);
    const [random, reused] = [seeded(1), new Uint8Array(10e6)];
    for (const [turn, size] of [3, 1e5, 3e6, 7, 2 ** 20, 9e6, 1e6, 5e6, 0, 4e6, 11, 6e6].entries()) {
      sink.write(reused.fill(256 * random()).subarray(0, size));
      sink.write(turn % 4 ? "é" : "text".repeat(1e5));
      if (turn === 7) sink.overwrite(sink.position - 2e6, Uint8Array.of(1, 2, 3));
    }
    sink.close();
    return readFileSync(path(`${index}`));
  });
  expect(counts.taken).toBeGreaterThan(16);
  expect(behind.length).toBe(30_348_615);
  expect(behind.equals(plain)).toBe(true);
});

test("a sink that is abandoned first sees every parcel ended, and then takes no more", () => {
  const { counts, courier } = tardyCourier();
  const sink = new FileSink(scratch()("file"), "shown", undefined, courier);
  for (let turn = 0; turn < 6; turn++) sink.write(new Uint8Array(2 ** 20));
  expect(counts.ended).toBeLessThan(counts.taken);
  sink.abandon();
  expect(counts.ended).toBe(counts.taken);
  expect(() => sink.write("more")).toThrow();
});
