// R7.20.01 §2, on the true curved cells: the source's own interpolation, read at the target's points.

import { positionsOf } from "../../base/arrays.ts";
import type { Context } from "../../base/context.ts";
import { cellCount, isFixed } from "../../model/mesh.ts";
import { meshIndices } from "../../model/patches.ts";
import { AMBIGUITY, type Hits } from "../../search/hits.ts";
import { RowBuilder } from "../algebra/sparse.ts";
import { type Correspondence, pointStatusOf, STATUS } from "../correspondence.ts";
import type { Method } from "../method.ts";
import type { Settings } from "../settings.ts";
import { withWeights } from "../sites/interpolated-values.ts";
import { locateSites } from "../sites/locate.ts";
import { firstRows, restrictSites, rowsPerMember, type Sites, sitesOf } from "../sites/sites.ts";

async function atPoints(source: Sites, target: Sites, settings: Settings, context: Context): Promise<Correspondence> {
  const hits = await locateSites(source, target, settings, context);
  const fallbacks =
    source.location === "nodes"
      ? { "coincident-lips": positionsOf(hits.ambiguities, AMBIGUITY.disconnected).length }
      : undefined;
  return withWeights({ ...pointStatusOf(hits), fallbacks: { ...fallbacks } }, source, hits, context);
}

/**
 * Where the centre of each target cell is. A cell whose nodes are all on the source counts as on it, which spares the
 * search, unless a largest distance makes that matter.
 */
async function centreHits(
  source: Sites,
  target: Sites,
  corners: Sites,
  atNodes: Hits,
  settings: Settings,
  context: Context,
) {
  const sought = new Uint8Array(cellCount(target.mesh)).fill(Number(settings.maxDistance !== undefined));
  corners.layouts.forEach((layout, index) => {
    const [cells, size] = [meshIndices(target.mesh, layout), rowsPerMember(corners, layout)];
    for (let at = corners.starts[index], own = 0; at < corners.starts[index + 1]; at++, own++)
      if (atNodes.cells[at] < 0 || atNodes.distances[at] > 0) sought[cells[Math.floor(own / size)]] = 1;
  });
  const centres = { cells: new Int32Array(target.count), distances: new Float64Array(target.count) };
  if (!sought.includes(1)) return centres;
  const { sites, rows } = restrictSites(target, sought);
  const hits = await locateSites(source, sites, settings, context);
  for (let at = 0; at < sites.count; at++) {
    centres.cells[rows?.[at] ?? at] = hits.cells[at];
    centres.distances[rows?.[at] ?? at] = hits.distances[at];
  }
  return centres;
}

/**
 * Each target cell takes the plain mean of the source cells at its nodes, as in Code_Aster. It is as far from the
 * source as its centre is, and takes the cell there if none of its nodes is within reach.
 */
async function meanOverNodes(
  source: Sites,
  target: Sites,
  settings: Settings,
  context: Context,
): Promise<Correspondence> {
  const corners = { ...sitesOf(target.mesh, "cell-nodes", target.layouts), move: target.move };
  const atNodes = await locateSites(source, corners, settings, context);
  const centres = await centreHits(source, target, corners, atNodes, settings, context);
  const { cells } = atNodes;
  const columnOf = firstRows(source);
  const rows = new RowBuilder();
  const status = new Uint8Array(target.count);
  let row = 0;
  corners.layouts.forEach((layout, index) => {
    const size = rowsPerMember(corners, layout);
    for (let first = corners.starts[index]; first < corners.starts[index + 1]; first += size, row++) {
      if (centres.cells[row] < 0) {
        status[row] = STATUS.missing;
        rows.endRow();
        continue;
      }
      if (centres.distances[row] > 0) status[row] = STATUS.outside;
      let known = 0;
      for (let at = first; at < first + size; at++) if (cells[at] >= 0) known++;
      if (known === 0) rows.add(columnOf[centres.cells[row]], 1);
      for (let at = first; at < first + size; at++) {
        if (cells[at] < 0 || cells.indexOf(cells[at], first) < at) continue;
        let share = 0;
        for (let other = at; other < first + size; other++) if (cells[other] === cells[at]) share++;
        rows.add(columnOf[cells[at]], share / known);
      }
      rows.endRow();
    }
  });
  return { matrix: rows.take(), status, distances: centres.distances, fallbacks: {} };
}

export const collocation: Method = {
  correspond(source, target, settings, context) {
    const cellToCell = source.location === "cells" && target.location === "cells" && !settings.labels;
    return (cellToCell && target.mesh.blocks.every(isFixed) ? meanOverNodes : atPoints)(
      source,
      target,
      settings,
      context,
    );
  },
};
