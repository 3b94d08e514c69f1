import { expect, test } from "vitest";
import { partOf } from "../../src/model/mesh.ts";
import { grid } from "../support/meshes.ts";
import { pageOf, useChromium } from "./driver.ts";

const open = useChromium("--disable-3d-apis");

test("without WebGL the page says so, and shows its tables", async () => {
  const { texts, rows } = await open(await pageOf(partOf("", grid("tetra4", 1))));
  expect(await texts(".notice")).toEqual([expect.stringContaining("WebGL")]);
  expect(await rows(".figures")).toContain("tetra4 | 6");
});
