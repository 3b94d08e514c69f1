import { expect, test } from "vitest";
import { write } from "../../src/index.ts";
import { checkPart } from "../../src/inspect/check/index.ts";
import { partOf, topDimension } from "../../src/model/mesh.ts";
import type { Mesh } from "../../src/model/types.ts";
import { detached, nodesOf, withCells, withNodeAt, withPoints, withSkin } from "../support/defects.ts";
import { listening, scratch } from "../support/files.ts";
import { cloud, grid, inverted, mapped } from "../support/meshes.ts";
import { aster } from "../support/peers.ts";

/** Adds the groups that compression.comm holds and loads. */
function held(mesh: Mesh, skin: string): Mesh {
  const loaded = withSkin(mesh, skin, "P", ([x]) => x > 0.999);
  return [..."XYZ".slice(0, topDimension(mesh))].reduce(
    (sofar, name, axis) => withSkin(sofar, skin, name, (point) => point[axis] < 0.001),
    loaded,
  );
}

const cube = held(grid("hexa8", 3), "quad4");
const square = held(grid("quad4", 3), "seg2");
const curved = held(grid("quad8", 3), "seg3");
const triangles = held(grid("tria3", 3), "seg2");
const insideOut = (mesh: Mesh): Mesh => ({ ...mesh, blocks: mesh.blocks.with(0, inverted(mesh).blocks[0]) });
const middleNodeAt = (share: number) => withNodeAt(curved, nodesOf(curved, 4)[4], [(1 + share) / 3, 1 / 3, 0]);
const corners = cloud([0, 1, 2, 3, 4].map((node) => [[0, 1, 1, 0, 0.5][node], [0, 0, 1, 1, 0.5][node], 0]));

/** Each mesh with the finding that it is built for. */
const CASES: Record<string, [Mesh, string?]> = {
  sound: [cube],
  quarterPoint: [middleNodeAt(0.25)],
  inverted: [insideOut(cube), "inverted-cells"],
  clockwise: [insideOut(square), "clockwise-cells"],
  orphan: [withPoints(cube, [2, 2, 2]), "orphan-nodes"],
  offPlane: [mapped(square, ([x, y]) => [x, y, 2]), "off-plane"],
  concave: [middleNodeAt(0.2), "concave-cells"],
  twisted: [middleNodeAt(0.05), "twisted-cells"],
  folded: [withNodeAt(triangles, nodesOf(triangles, 0)[2], [0.8, 0.4, 0]), "overlapping-cells"],
  flat: [withNodeAt(triangles, nodesOf(triangles, 0)[2], [0.5, 1 / 6, 0]), "flat-cells"],
  hanging: [held(withCells(corners, "tria3", [0, 1, 2, 0, 4, 3, 4, 2, 3]), "seg2"), "hanging-nodes"],
  doubledNode: [detached(cube, 13, 1), "doubled-nodes"],
  linearSkin: [held(grid("hexa20", 2), "quad4"), "skin-order"],
  allClockwise: [{ ...square, blocks: inverted(square).blocks }, "inward-skin"],
  allInverted: [{ ...cube, blocks: inverted(cube).blocks }, "inward-skin"],
};

test("Code_Aster is exact on the meshes that pass, and stops or is wrong on those that fail", async () => {
  const path = scratch();
  const parts = Object.entries(CASES).map(([name, [mesh]]) => partOf(name, mesh));
  await write(path("meshes.med"), parts, listening());
  const axesOf = (mesh: Mesh) => "XYZ".slice(0, topDimension(mesh));
  const request = Object.fromEntries(Object.entries(CASES).map(([name, [mesh]]) => [name, axesOf(mesh)]));
  const { report: errors } = aster(path(), "compression.comm", { read: { 20: "meshes.med" }, request });
  for (const part of parts) {
    const { findings } = (await checkPart(part, "aster", listening())).report;
    const [, code] = CASES[part.name];
    const error = errors[part.name];
    const failures = findings.filter((finding) => finding.severity === "failure");
    expect.soft(findings.find((finding) => !code || finding.code === code)?.code, part.name).toBe(code);
    expect.soft(failures.length === 0, `${part.name}: ${error}`).toBe(error < 1e-9);
  }
});
