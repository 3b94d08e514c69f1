// The two methods that give a target point the value of one Gauss point of the source cell that holds it.
import { gaussPieces } from "../../cells/gauss-pieces.ts";
import { once } from "../../model/mesh.ts";
import type { FixedBlock } from "../../model/types.ts";
import { LEANING } from "../../search/locator.ts";
import { whereaboutsOf } from "../correspondence.ts";
import { locateSites } from "../locate-sites.ts";
import type { Method } from "../method.ts";
import { firstRows, layoutOfRow, rowsPerMember, sitePoints } from "../sites.ts";
import { allocateSparse } from "../sparse.ts";

/** Gauss points that are equally near, up to rounding, are told apart by this much. */
const ASIDE = LEANING.map((x) => 1e-9 * x);

/** Which of `count` points, from `first` on, is nearest to `places[3 * place…]`. */
function nearestOf(points: Float64Array, first: number, count: number, places: Float64Array, place: number): number {
  let best = 0;
  let least = Infinity;
  for (let point = 0; point < count; point++) {
    const x = points[3 * (first + point)] - places[3 * place];
    const y = points[3 * (first + point) + 1] - places[3 * place + 1];
    const z = points[3 * (first + point) + 2] - places[3 * place + 2];
    const distance = Math.sqrt(x * x + y * y + z * z) + x * ASIDE[0] + y * ASIDE[1] + z * ASIDE[2];
    if (distance < least) {
      best = point;
      least = distance;
    }
  }
  return best;
}

/** The point of a rule that is at these very reference coordinates; −1 if none is. */
function coincidentPoint(points: Float64Array, at: Float64Array): number {
  for (let first = 0; first < points.length; first += 3) {
    const gap =
      Math.abs(points[first] - at[0]) + Math.abs(points[first + 1] - at[1]) + Math.abs(points[first + 2] - at[2]);
    if (gap < 1e-7) return first / 3;
  }
  return -1;
}

function gaussPointMethod(split: boolean): Method {
  return {
    async correspond(source, target, settings, context) {
      const hits = await locateSites(source, target, settings, context);
      const firstColumns = firstRows(source);
      const [sourcePoints, targetPoints] = [source, target].map((sites) => once(() => sitePoints(sites)));
      const layouts = source.layouts.map((layout) => {
        const { shape } = source.mesh.blocks[layout.block ?? 0] as FixedBlock;
        const pieces = split && layout.rule ? gaussPieces(shape, layout.rule) : undefined;
        return { pieces, points: layout.rule?.points ?? new Float64Array(0), size: rowsPerMember(source, layout) };
      });
      const matrix = allocateSparse(target.count, (row) => Number(hits.cells[row] >= 0));
      matrix.weights.fill(1);
      const at = new Float64Array(3);
      let unsplit = 0;
      for (let row = 0; row < target.count; row++) {
        if (hits.cells[row] < 0) continue;
        const first = firstColumns[hits.cells[row]];
        const { pieces, points, size } = layouts[layoutOfRow(source, first)];
        let point: number;
        if (pieces) {
          for (let axis = 0; axis < 3; axis++) at[axis] = hits.references[3 * row + axis];
          // Some points of a pyramid own no piece, yet a mesh projected onto itself must keep their values.
          point = coincidentPoint(points, at);
          if (point < 0) point = pieces.pointAt(at);
        } else {
          point = nearestOf(sourcePoints(), first, size, targetPoints(), row);
          unsplit += Number(split);
        }
        matrix.columns[matrix.starts[row]] = first + point;
      }
      return { matrix, ...whereaboutsOf(hits), fallbacks: { "rule-not-split": unsplit } };
    },
  };
}

/** R7.20.01 §4, Code_Aster's ECLA_PG: the point whose sub-cell holds the target. */
export const gaussSplit = gaussPointMethod(true);

/** Bérard §3.2: the nearest point of the cell. */
export const gaussInCell = gaussPointMethod(false);
