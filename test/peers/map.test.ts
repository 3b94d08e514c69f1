import { copyFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SAMPLE_MESH, SAMPLE_RESULT, scratch, succeeds } from "../support/files.ts";
import { examplesIn } from "../support/manual.ts";
import { python } from "../support/peers.ts";

test("h5py and SciPy make of a saved map, as the manual shows, the matrix that project applies", () => {
  const at = scratch();
  copyFileSync(SAMPLE_RESULT, at("result.rmed"));
  succeeds("map", SAMPLE_RESULT, SAMPLE_MESH, "-o", at("fine.map"));
  succeeds("project", SAMPLE_RESULT, SAMPLE_MESH, "-o", at("fine.med"), "--field", "*DEPL");
  writeFileSync(at("example.py"), examplesIn("docs/formats/map.md", "python")[0]);
  const { shape, error } = python("map.py", at());
  expect(shape).toEqual([8744, 1778]);
  expect(error).toBeLessThan(1e-14);
});
