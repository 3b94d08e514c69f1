import { indicesOf, mark, sharedFloat64, takeRows } from "../model/arrays.ts";
import type { Context } from "../model/context.ts";
import { boundsOf, diagonalOf, nodeCount } from "../model/mesh.ts";
import type { FixedBlock } from "../model/types.ts";
import { CellIndex, copyHit, type Hits, newHits } from "../search/locate.ts";
import { LEANING } from "../search/locator.ts";
import type { Settings } from "./method.ts";
import { servingCells } from "./serving-cells.ts";
import { layoutOfRow, rowsPerMember, type Sites, sitePoints, sitesOf } from "./sites.ts";

/** A point on a border between source cells is moved this share of the way to its own cell's centre… */
const INWARDS = 1e-4;
/** …and this share of the source's size along `LEANING`. */
const ASIDE = 1e-8;

/** The node at each site of `cell-nodes`. */
function nodesOfSites({ mesh, layouts, starts, count }: Sites): Int32Array {
  const nodes = new Int32Array(count);
  layouts.forEach(({ block, members }, index) => {
    const own = mesh.blocks[block ?? 0] as FixedBlock;
    nodes.set(members ? takeRows(own.nodes, own.nodesPerCell, members) : own.nodes, starts[index]);
  });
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

function nudgedPoints(target: Sites, points: Float64Array, rows: Int32Array, sourceSize: number): Float64Array {
  const nudged = sharedFloat64(3 * rows.length);
  const sizes = target.layouts.map((layout) => rowsPerMember(target, layout));
  rows.forEach((row, place) => {
    const layout = layoutOfRow(target, row);
    const size = sizes[layout];
    const first = row - ((row - target.starts[layout]) % size);
    for (let axis = 0; axis < 3; axis++) {
      const x = points[3 * row + axis];
      let inwards = 0;
      for (let other = first; other < first + size; other++) inwards += points[3 * other + axis] - x;
      nudged[3 * place + axis] = x + (INWARDS * inwards) / size + ASIDE * LEANING[axis] * sourceSize;
    }
  });
  return nudged;
}

/**
 * Locates the target's sites among the cells that carry the source's. Where the source's values jump between cells,
 * a point on a border takes the cell on the side of its own.
 */
export async function locateSites(source: Sites, target: Sites, settings: Settings, context: Context): Promise<Hits> {
  const { maxDistance } = settings;
  const index = await CellIndex.of(source.mesh, servingCells(source, settings.sourceDim), context);
  const shared = target.location === "cell-nodes" && !target.move;
  const hits = await (shared
    ? locateCellNodes(index, source, target, maxDistance)
    : index.locate(sitePoints(target), maxDistance));
  const tied = source.location === "nodes" ? undefined : indicesOf(hits.ties);
  if (tied?.length) {
    const points = sitePoints(target);
    const nudged = nudgedPoints(target, points, tied, diagonalOf(boundsOf(source.mesh.coordinates)));
    const settled = await index.locate(takeRows(points, 3, tied), maxDistance, nudged);
    for (let place = 0; place < tied.length; place++) copyHit(settled, place, hits, tied[place]);
  }
  return hits;
}
