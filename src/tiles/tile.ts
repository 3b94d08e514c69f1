// The ordinary projection, on one tile: the target's nodes in a box, and the cells whose first node is one of those.
import { collectGarbage } from "#platform";
import type { Context, Warning } from "../base/context.ts";
import { MeshferryError } from "../base/errors.ts";
import { brief } from "../base/names.ts";
import { blockStarts, cellCount, nodesStart } from "../model/mesh.ts";
import type { Field, Mesh, Part, Patch } from "../model/types.ts";
import { pause } from "../parallel/pause.ts";
import { endIdleWorkers } from "../parallel/pool.ts";
import type { Mapper } from "../projection/mapper.ts";
import type { Transfer } from "../projection/method.ts";
import { METHODS } from "../projection/methods/index.ts";
import type { Projection } from "../projection/project.ts";
import { withHoles } from "../projection/report/values.ts";
import { patchesOf } from "../projection/sites/rows.ts";
import type { ScratchArchive } from "./archive.ts";
import { type Extract, shardsOf } from "./bins.ts";
import { type Box, boxAround, diagonal, paddedBoxes, union } from "./boxes.ts";
import { type BoundedContext, silent } from "./context.ts";
import { TileFigures } from "./figures.ts";
import type { Near } from "./halo.ts";
import { placedTarget, projectionOf, withOutputEdits } from "./job.ts";
import { halves, longestAxis, pointsIn } from "./kd-tree.ts";
import type { Partition } from "./partition.ts";
import { type Need, needsOf } from "./reach.ts";
import { changesValues, putResult } from "./result.ts";

/** A need grows by this factor when it is met, since it is only known to be at least so large. */
const SPARE = 1.05;

/** These need a view of the whole meshes, which the partition has or nobody has. */
const NOT_OF_A_TILE = ["units-differ", "gradient-left-out"];

interface Tile {
  extract: Extract;
  own: NonNullable<Mapper["tile"]>;
  /** Around its own nodes, and around all that gets values. */
  nodeBox: Box;
  box: Box;
  largestCell: number;
}

function ownCells(mesh: Mesh, nodes: Uint8Array): Uint8Array {
  const [cells, starts] = [new Uint8Array(cellCount(mesh)), blockStarts(mesh)];
  for (const [index, block] of mesh.blocks.entries()) {
    for (let cell = 0; cell < block.count; cell++)
      cells[starts[index] + cell] = nodes[block.nodes[nodesStart(block, cell)]];
  }
  return cells;
}

async function loadTile({ job, layout }: Partition, near: Near, territory: Box, context: Context): Promise<Tile> {
  const extract = near.load();
  const mesh = await (await placedTarget(extract.part, job, context)).mesh();
  const nodes = pointsIn(territory, mesh.coordinates);
  const cells = ownCells(mesh, nodes);
  const nodeBox = boxAround(mesh.coordinates, 3, nodes);
  const tile = { extract, own: { nodes, cells, near: extract.isNear }, nodeBox, box: nodeBox, largestCell: 0 };
  if (!layout.fillsCells) return tile;
  const boxes = paddedBoxes(mesh);
  const largestCell = cells.reduce(
    (most, isOwn, cell) => (isOwn ? Math.max(most, diagonal(boxes, 6 * cell)) : most),
    0,
  );
  return { ...tile, box: union([nodeBox, boxAround(boxes, 6, cells)]), largestCell };
}

/** Such means can leave the range of their values. What clipping takes from the integral is spread over all the target. */
function warnOfClipping({ method, source }: Transfer, context: Context): void {
  if (!METHODS[method].integrates || !source.layouts.some(({ rule }) => rule?.weights.some((w) => w < 0))) return;
  const message = `The source's Gauss rule has a negative weight, so ${method} clips some means. Each tile makes up for that by itself: the integral is kept, but values differ slightly from those of a run in memory.`;
  context.warn({ code: "clipped-by-tiles", message });
}

/** Projects every step, unless one shows that the halo is too narrow. Returns the needs that it does not meet. */
async function projectWith(
  partition: Partition,
  tile: Tile,
  { near, meets }: { near: Near; meets(need: Need): boolean },
  to: ScratchArchive,
  context: BoundedContext,
): Promise<Need[]> {
  const { job, layout } = partition;
  const warnings: Warning[] = [];
  const own: Context = { ...silent(context), warn: (one) => NOT_OF_A_TILE.includes(one.code) || warnings.push(one) };
  const halo = { ...near.load(), box: tile.box, largestCell: tile.largestCell };
  context.tidy();
  const projection = await projectionOf(halo.part, tile.extract.part, job, own);
  const { mapper, fields } = projection;
  mapper.tile = tile.own;
  const figures = new TileFigures(partition, projection, tile.extract, to);
  const put = (name: string, patches: Patch[]): void => putResult(to, name, shardsOf(tile.extract, patches), partition);
  const unmet: Need[] = [];

  const read = async (index: number, position: number): Promise<Patch[]> => {
    const field = fields[index];
    const projected = await field.project(field.plan.field.steps[position]);
    figures.add(index, position, projected, (transfer) => {
      const needs = needsOf(transfer, mapper, halo);
      warnOfClipping(transfer, own);
      if (!layout.needsWholeSource) unmet.push(...needs.filter((need) => !meets(need)));
      return needs;
    });
    if (changesValues(job))
      put(`projected/${index}:${position}`, patchesOf(withHoles(projected), field.components.length));
    return field.patches(projected);
  };
  const { result: edited } = await withOutputEdits(withReads(projection, read), job, own);
  for (const [index, { steps }] of edited.fields.entries()) {
    for (const [position, step] of steps.entries()) {
      put(`${index}:${position}`, await step.read());
      if (unmet.length) return unmet;
      context.tidy();
      await pause(context);
    }
  }
  figures.put(warnings);
  return [];
}

/** The result, with the steps of the projected fields read by a function of their positions. */
function withReads({ result, fields }: Projection, read: (index: number, position: number) => Promise<Patch[]>): Part {
  const reading = (field: Field, index: number): Field => ({
    ...field,
    steps: field.steps.map((step, position) => ({ ...step, read: () => read(index, position) })),
  });
  return { ...result, fields: result.fields.map((field, at) => (at < fields.length ? reading(field, at) : field)) };
}

/** Returns nothing once the tile is done, or else the box to halve, as it does not fit. */
async function attempt(
  partition: Partition,
  territory: Box,
  to: ScratchArchive,
  context: BoundedContext,
): Promise<Box | undefined> {
  const { source, target, layout } = partition;
  const touching = target.near(territory, () => 0, layout.capacity.target);
  if (touching.limit < Infinity) {
    const around = union(target.survey.bins.map(({ box }) => box));
    return territory.map((side, at) => (at < 3 ? Math.max : Math.min)(side, around[at]));
  }
  const tile = await loadTile(partition, touching, territory, context);
  if (!tile.own.nodes.includes(1)) return undefined;

  const width = layout.haloWidth * source.sizeAt(tile.box) + (layout.averagesNodes ? tile.largestCell : 0);
  const usual = layout.needsWholeSource ? Infinity : width;
  const wider = new Map<number, number>();
  const reachOf = (name: number): number => wider.get(name) ?? usual;
  const forget = to.checkpoint();
  for (;;) {
    context.tidy();
    const near = source.near(tile.box, reachOf, layout.capacity.source);
    if (near.limit === 0) return tile.nodeBox;
    const meets = ({ classes, reach }: Need): boolean =>
      [...classes].every((name) => reach <= reachOf(name) && reach < near.limit);
    const unmet = await projectWith(partition, tile, { near, meets }, to, context);
    if (unmet.length === 0) return undefined;
    forget();
    if (unmet.some(({ reach }) => reach >= near.limit)) return tile.nodeBox;
    for (const { classes, reach } of unmet)
      for (const name of classes) wider.set(name, Math.max(reachOf(name), SPARE * reach));
  }
}

/** Puts the values and the figures of a box of space in an archive. What does not fit is halved until it does. */
async function projectTile(
  partition: Partition,
  territory: Box,
  to: ScratchArchive,
  context: BoundedContext,
): Promise<void> {
  await pause(context);
  const box = await attempt(partition, territory, to, context);
  // `tidy` could miss this tile: it may have measured its level before the last worker freed the one before.
  endIdleWorkers();
  collectGarbage();
  if (!box) return;
  const axis = longestAxis(box);
  const cut = (box[axis] + box[3 + axis]) / 2;
  if (!(box[axis] < cut && cut < box[3 + axis])) {
    const place = `the target near (${[...box.subarray(0, 3)].map((x) => brief(x)).join(", ")})`;
    throw new MeshferryError("too-large", "one node and its cells need more cells than fit in memory", {
      place,
      remedy: "Give more --memory, or a smaller --max-distance.",
    });
  }
  for (const half of halves(territory, axis, cut)) await projectTile(partition, half, to, context);
}

export async function projectTiles(
  partition: Partition,
  tiles: Box[],
  to: ScratchArchive,
  context: BoundedContext,
): Promise<void> {
  const start = performance.now();
  for (const [done, tile] of tiles.entries()) {
    const secondsLeft = done ? (((performance.now() - start) / done) * (tiles.length - done)) / 1000 : undefined;
    context.progress?.({ task: `Tile ${done + 1} of ${tiles.length}`, done, total: tiles.length, secondsLeft });
    await projectTile(partition, tile, to, context);
  }
}
