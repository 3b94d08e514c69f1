import { describe, expect, test } from "vitest";
import { cross } from "../../src/cells/vectors.ts";
import type { Mesh } from "../../src/model/types.ts";
import { type TieOptions, type Ties, tie } from "../../src/projection/ties/index.ts";
import { listening } from "../support/files.ts";
import { ASTER_TYPES, asPolytopes, cloud, grid, mapped, type Point, pointOf, typeNamed } from "../support/meshes.ts";
import { assembly, relativeGap, withNodes } from "../support/structures.ts";

const MOVES = ["DX", "DY", "DZ"];
const ALL = [...MOVES, "DRX", "DRY", "DRZ"];
type Motion = (point: Point) => number[];

const TURN = [0.3, -0.5, 0.7];
const rigid: Motion = (point) => [...cross(TURN, point).map((x, axis) => x + axis - 0.4), ...TURN];
/** For the nodes of solids: a relation that takes a rotation of theirs gives NaN. */
const movesOnly =
  (motion: Motion): Motion =>
  (point) =>
    motion(point).slice(0, 3);

const tied = (source: Mesh, target: Mesh, options: TieOptions) => tie(source, target, options, listening());

/** The largest error of a relation, where masters and slaves move so. */
function errorOf({ dofs, slaves, masters, transfer }: Ties, ofMasters: Motion, ofSlaves: Motion): number {
  const valueAt = ({ coordinates }: Mesh, motion: Motion, column: number) =>
    motion(pointOf(coordinates, Math.floor(column / dofs.length)))[column % dofs.length];
  const sums = slaves.map((_, row) => {
    let sum = 0;
    for (let at = masters.starts[row]; at < masters.starts[row + 1]; at++)
      sum += masters.weights[at] * valueAt(transfer.source.mesh, ofMasters, masters.columns[at]);
    return sum;
  });
  return relativeGap(
    sums,
    slaves.map((column) => valueAt(transfer.target.mesh, ofSlaves, column)),
  );
}

const ofDimension = (dimension: number) => ASTER_TYPES.filter((name) => typeNamed(name).dimension === dimension);
const bent = ([x, y, z]: Point): Point => [x + 0.1 * y * y, y + 0.05 * z * x, z + 0.1 * x * x];
/** Partly inside the unit cube, and partly beyond it. */
const astride = ([x, y, z]: Point): Point => [0.4 + x, 0.2 + 0.3 * x + 0.6 * y, 0.3 + 0.2 * y + 0.5 * z];
const SLAVES = { solid: grid("tetra4", 1), shell: grid("quad8", 1), beam: grid("seg3", 2) };

describe.each([...ofDimension(3), "polyhedron"])("masters of %s", (name) => {
  const masters = name === "polyhedron" ? asPolytopes(grid("hexa8", 2, { map: bent })) : grid(name, 2, { map: bent });

  test.each([
    ["solid", undefined, 8 * 3],
    ["shell", undefined, 8 * 6],
    ["shell", 0.3, 8 * 6],
    ["beam", undefined, 5 * 6],
    ["beam", 0.3, 5 * 6],
  ])("carry a %s of thickness %s along in a rigid motion", async (kind, thickness, count) => {
    const ties = await tied(masters, mapped(SLAVES[kind], astride), { dofs: ALL, thickness });
    expect(ties.slaves).toHaveLength(count);
    expect(errorOf(ties, movesOnly(rigid), rigid)).toBeLessThan(1e-12);
  });

  test("do so from their very nodes", async () => {
    const ties = await tied(masters, cloud([0, 4, 7].map((node) => pointOf(masters.coordinates, node))), { dofs: ALL });
    expect(errorOf(ties, movesOnly(rigid), rigid)).toBeLessThan(1e-12);
  });
});

test.each([...ofDimension(2), ...ofDimension(1)])(
  "a shell or a beam of %s carries slaves by its own rotations",
  async (name) => {
    const ties = await tied(grid(name, 2, { map: bent }), mapped(SLAVES.shell, astride), { dofs: ALL });
    expect(ties.slaves).toHaveLength(8 * 6);
    expect(errorOf(ties, rigid, rigid)).toBeLessThan(1e-12);
  },
);

test.each(ofDimension(2))("in a plane study, %s is a solid that has no DZ", async (name) => {
  const inPlane: Motion = ([x, y]) => [1 - y, 2 + x, Number.NaN, Number.NaN, Number.NaN, 1];
  const beam = grid("seg2", 3, { map: ([x]) => [0.5 + x, 0.3 + 0.2 * x, 0] });
  for (const thickness of [undefined, 0.2]) {
    const ties = await tied(grid(name, 2, { jitter: 0.3 }), beam, { dofs: ["dx", "dy", "drz"], thickness });
    expect(ties.slaves).toHaveLength(4 * 3);
    expect(errorOf(ties, movesOnly(inPlane), inPlane)).toBeLessThan(1e-12);
  }
});

/** A cube with a face on its top, and an edge of that face. */
function skinned(): Mesh {
  const mesh = assembly({ CUBE: grid("hexa8", 1), TOP: grid("quad4", 1), EDGE: grid("seg2", 1) });
  const [cube, top, edge] = mesh.blocks;
  const blocks = [cube, { ...top, nodes: Int32Array.of(4, 5, 6, 7) }, { ...edge, nodes: Int32Array.of(4, 5) }];
  return { ...mesh, blocks };
}

test("the skin of a solid has no rotations of its own, and an edge of it tells too few", async () => {
  const above = mapped(SLAVES.beam, ([x]) => [0.3, 0.4, 1.1 + x]);
  const onto = (name: string) => tied(skinned(), above, { dofs: ALL, pairs: [{ source: [name], target: ["*"] }] });
  expect(errorOf(await onto("TOP"), movesOnly(rigid), rigid)).toBeLessThan(1e-12);
  await expect(onto("EDGE")).rejects.toMatchObject({ code: "bad-option" });
});

test.each(["nearest", "linear", "hybrid", "cloud0", "cloud1", "cloud2"])(
  "a rigid motion satisfies the ties of %s",
  async (method) => {
    const ties = await tied(grid("hexa8", 3, { map: bent }), mapped(SLAVES.shell, astride), { dofs: ALL, method });
    expect(errorOf(ties, movesOnly(rigid), rigid)).toBeLessThan(1e-10);
  },
);

test.each(ofDimension(3))("in sheared %s, a shell turns with its normal and a beam with its section", async (name) => {
  const sheared =
    (rotation: number): Motion =>
    ([, , z]) => [z, 0, 0, 0, rotation, 0];
  const inside = (slave: Mesh, upright = false) =>
    mapped(slave, ([x, y]) => (upright ? [0.4, 0.2 + 0.6 * y, 0.2 + 0.6 * x] : [0.2 + 0.6 * x, 0.2 + 0.6 * y, 0.4]));
  const cases = [
    [inside(SLAVES.shell), 1, undefined],
    [inside(SLAVES.shell), 1, 0.3],
    [inside(SLAVES.shell, true), 0, undefined],
    [inside(SLAVES.beam), 1, undefined],
    [inside(SLAVES.beam), 1, 0.3],
    [inside(SLAVES.beam, true), 0, undefined],
  ] as const;
  for (const [slave, rotation, thickness] of cases) {
    const ties = await tied(grid(name, 1), slave, { dofs: ALL, thickness });
    expect(errorOf(ties, movesOnly(sheared(0)), sheared(rotation))).toBeLessThan(1e-12);
  }
});

test("without a gap, each degree of freedom takes only its own kind, even far from the origin", async () => {
  const far = (point: Point) => point.map((x) => x / 7 + 1000) as Point;
  const { dofs, slaves, masters } = await tied(grid("tetra10", 2, { map: far }), grid("hexa8", 3, { map: far }), {
    dofs: ["DY", "TEMP"],
  });
  const kinds = slaves.map((slave, row) => {
    const own = masters.columns.subarray(masters.starts[row], masters.starts[row + 1]);
    return [...new Set([slave, ...own].map((column) => dofs[column % dofs.length]))].join();
  });
  expect(new Set(kinds)).toEqual(new Set(["DY", "TEMP"]));
});

test("a slave that is a node of its master keeps only the relations of its rotations", async () => {
  const apart = assembly({ CUBE: grid("hexa8", 1), BEAM: grid("seg2", 1, { map: ([x]) => [1 + x, 1, 1] }) });
  const mesh = withNodes(
    { ...apart, blocks: [apart.blocks[0], { ...apart.blocks[1], nodes: Int32Array.of(6, 9) }] },
    "ROOT",
    "BEAM",
    ([x]) => x === 1,
  );
  const ties = await tied(mesh, mesh, { dofs: ALL, pairs: [{ source: ["CUBE"], target: ["ROOT"] }] });
  expect([ties.slaves.map((slave) => ties.dofs[slave % 6]), ties.shared]).toEqual([["DRX", "DRY", "DRZ"], 1]);
  expect(errorOf(ties, movesOnly(rigid), rigid)).toBeLessThan(1e-12);
});

test("rotations of solid slaves get a warning", async () => {
  const context = listening();
  await tie(grid("hexa8", 1), grid("tetra4", 1), { dofs: ALL }, context);
  expect(context.warnings.map(({ code }) => code)).toEqual(["option-unused"]);
});

test.each(["l2", "least-squares", "coupling", "conservative", "gauss-split", "sub-points"])(
  "%s gives no ties",
  async (method) => {
    await expect(tied(SLAVES.solid, SLAVES.solid, { dofs: MOVES, method })).rejects.toThrow(`${method} gives no ties`);
  },
);

test.each([[['DX"']], [["DX", ""]], [[]]])("the degrees of freedom %j are refused", async (dofs) => {
  await expect(tied(SLAVES.solid, SLAVES.solid, { dofs })).rejects.toMatchObject({ code: "bad-option" });
});
