import { indexRange, indicesOf, mark, takeRows } from "../../base/arrays.ts";
import type { Context } from "../../base/context.ts";
import { meanOfCorners } from "../../cells/shapes.ts";
import { isFixed, nodeCount, nodesOfCells } from "../../model/mesh.ts";
import { meshIndices } from "../../model/patches.ts";
import { jointCells } from "../../model/topology/joints.ts";
import type { FixedBlock } from "../../model/types.ts";
import { AMBIGUITY, copyHit, type Hits, newHits } from "../../search/hits.ts";
import { CellIndex } from "../../search/locate.ts";
import { LEANING } from "../../search/locator.ts";
import type { Settings } from "../settings.ts";
import { cellsOfDimension, servingCells } from "./serving-cells.ts";
import { nodesOfLayout, referencePoints, restrictSites, type Sites, sitePoints, sitesOf } from "./sites.ts";

/** A point on a border between source cells is moved this fraction of the way to its own cell's centre… */
const INWARDS = 1e-4;
/** …and this fraction of the size of the source's cells along `LEANING`. */
const ASIDE = 1e-7;

/** The node at each site of `cell-nodes`. */
function nodesOfSites({ mesh, layouts, starts, count }: Sites): Int32Array {
  const nodes = new Int32Array(count);
  for (const [index, layout] of layouts.entries()) nodes.set(nodesOfLayout(mesh, layout), starts[index]);
  return nodes;
}

/** Cells share their nodes, so each is located once. */
async function locateCellNodes(index: CellIndex, source: Sites, target: Sites, maxDistance?: number): Promise<Hits> {
  const nodes = nodesOfSites(target);
  const used = mark(new Uint8Array(nodeCount(target.mesh)), nodes);
  const members = indicesOf(used);
  const places = new Int32Array(used.length);
  for (let place = 0; place < members.length; place++) places[members[place]] = place;
  const found = await index.locate(sitePoints(sitesOf(target.mesh, "nodes", [{ members }])), maxDistance);
  const hits = newHits(target.count, source.mesh);
  for (let row = 0; row < nodes.length; row++) copyHit(found, places[nodes[row]], hits, row);
  return hits;
}

/** The same sites, a little way towards the centres of their reference cells, so that even a curved cell holds them. */
function inwardSites(sites: Sites): Sites {
  if (sites.location !== "cell-nodes" && sites.location !== "gauss") return sites;
  const layouts = sites.layouts.map((layout) => {
    const block = sites.mesh.blocks[layout.block ?? 0] as FixedBlock;
    const centre = meanOfCorners(block.shape);
    const points = Float64Array.from(
      referencePoints(sites.location, block, layout),
      (x, at) => x + INWARDS * (centre[at % 3] - x),
    );
    return { ...layout, rule: { points, weights: new Float64Array(points.length / 3) } };
  });
  return { ...sites, location: "gauss", layouts };
}

/** The two lips of a joint are in one place. Each of their nodes takes the source's cell on the side of its own body. */
async function settleLips(index: CellIndex, target: Sites, hits: Hits, maxDistance?: number): Promise<Hits> {
  const { mesh, location, layouts } = target;
  const joints = location === "nodes" && hits.ambiguities.includes(AMBIGUITY.disconnected) && jointCells(mesh);
  if (!joints) return hits;
  const onLips = nodesOfCells(mesh, indicesOf(joints));
  const bodies = cellsOfDimension(mesh, indicesOf(joints.map((isJoint) => 1 - isJoint)));
  const blocks = mesh.blocks.flatMap((own, block) => (isFixed(own) ? [{ block }] : []));
  const corners = restrictSites(sitesOf(mesh, "cell-nodes", blocks), mark(new Uint8Array(joints.length), bodies)).sites;
  const cornerOf = new Int32Array(onLips.length).fill(-1);
  for (const [corner, node] of nodesOfSites(corners).entries()) if (onLips[node]) cornerOf[node] = corner;

  const nodes = meshIndices(mesh, layouts[0]);
  const rows = indexRange(nodes.length).filter((row) => cornerOf[nodes[row]] >= 0);
  const inside = takeRows(
    sitePoints(inwardSites(corners)),
    3,
    rows.map((row) => cornerOf[nodes[row]]),
  );
  const nudged = target.move?.(inside, layouts[0]) ?? inside;
  const settled = await index.locate(takeRows(sitePoints(target), 3, rows), maxDistance, nudged);
  settled.ambiguities.fill(0);
  for (const [place, row] of rows.entries()) copyHit(settled, place, hits, row);
  return hits;
}

/**
 * Locates the target's sites among the cells that carry the source's. Where the source's values jump between cells,
 * a point on a border takes the cell on the side of its own.
 */
export async function locateSites(source: Sites, target: Sites, settings: Settings, context: Context): Promise<Hits> {
  const { maxDistance } = settings;
  const index = new CellIndex(source.mesh, servingCells(source, settings.sourceDim), context);
  const shared = target.location === "cell-nodes" && !target.move;
  const hits = await (shared
    ? locateCellNodes(index, source, target, maxDistance)
    : index.locate(sitePoints(target), maxDistance));
  if (source.location === "nodes") return settleLips(index, target, hits, maxDistance);
  const ambiguous = indicesOf(hits.ambiguities);
  if (ambiguous.length) {
    const aside = ASIDE * index.cellSize();
    const nudged = takeRows(sitePoints(inwardSites(target)), 3, ambiguous).map((x, at) => x + aside * LEANING[at % 3]);
    const settled = await index.locate(takeRows(sitePoints(target), 3, ambiguous), maxDistance, nudged);
    for (let place = 0; place < ambiguous.length; place++) copyHit(settled, place, hits, ambiguous[place]);
  }
  return hits;
}
