import { expect, test } from "vitest";
import { partOf } from "../../src/model/mesh.ts";
import { meshferry, scratch } from "../support/files.ts";
import { grid } from "../support/meshes.ts";
import { fieldFrom } from "../support/showpieces.ts";
import { BACKGROUND, expectColour, MIDDLE, useChromium } from "./driver.ts";

const open = useChromium();

/**
 * T = x² on the unit square goes onto a square of 4 × 4 cells that starts at x = ⅖ and is 1.6 wide. Its columns of nodes
 * lie at 0.4, 0.8, 1.2, 1.6 and 2: two inside, two outside, and one beyond the largest distance.
 */
async function report(...options: string[]) {
  const path = scratch();
  const { write } = await import("../../dist/index.js");
  const source = grid("quad9", 2);
  await write(path("a.vtu"), [partOf("", source, [fieldFrom(source, "T", "nodes", ["TEMP"], ([x]) => [x * x])])]);
  await write(path("b.vtu"), [partOf("", grid("quad4", 4, { map: ([x, y]) => [0.4 + 1.6 * x, y, 0] }))]);
  const { status, stderr } = meshferry(
    "project",
    path("a.vtu"),
    path("b.vtu"),
    "-o",
    path("c.vtu"),
    "--report",
    path("report.html"),
    ...options,
  );
  expect(status, stderr).toBe(0);
  return open(path("report.html"), { viewport: { width: 1200, height: 500 } });
}

test("shows both meshes on one scale and under one camera, with the points in trouble", async () => {
  const { page, texts, rows, type, toggle, colourAt } = await report("--max-distance", "0.7");
  const { width, height } = await page
    .locator(".pane")
    .first()
    .evaluate((pane) => pane.getBoundingClientRect().toJSON());
  // The two meshes together span 2 by 1, which the pane's width limits.
  const unit = (0.86 * width) / 2 / height;
  const at = (x: number, y: number, pane: number) => colourAt((x - 1) * unit, (y - 0.5) * unit, pane);
  expect(await texts(".overlay text")).toEqual(
    expect.arrayContaining(["Source", "Target", "Points outside", "Points without a value"]),
  );

  await type("Maximum", "0.8");
  expectColour(await at(Math.sqrt(0.4), 0.35, 0), MIDDLE);
  expectColour(await at(0.6, 0.35, 1), MIDDLE);
  expectColour(await at(1.2, 0.5, 1), [255, 138, 30], 20);
  expectColour(await at(2, 0.5, 1), [224, 33, 138], 20);
  expectColour(await at(1.2, 0.5, 0), BACKGROUND);
  expect(await rows(".figures")).toEqual(
    expect.arrayContaining([
      "T | collocation | nodes | nodes | 10 | 10 | 5 | 0.6 | 0.4",
      "0 to 0.05 | 0 | ",
      "0.55 to 0.6 | 5 | ",
    ]),
  );
  await toggle("Points outside");
  expect(await texts(".keys text")).not.toContain("Points outside");

  await page.locator(".pane").first().focus();
  for (let times = 0; times < 8; times++) await page.keyboard.press("Shift+ArrowRight");
  await type("Minimum", "0");
  expectColour(await at(0.6, 0.35, 1), BACKGROUND);
});

test("offers the round-trip error and the distances as fields", async () => {
  const { choose, texts, rows } = await report();
  await choose("Field", "T, round-trip error");
  // At x = 1 the way back interpolates between 0.8² and 1, the value that the point outside took from the border.
  expect(await texts(".legend text")).toContain("0.18");
  expect(await rows(".figures")).toContainEqual(expect.stringMatching(/^T \| TEMP \| 0.18 \| /));
  await choose("Field", "T, distance");
  expect((await texts(".legend text")).at(-1)).toBe("1");
});
