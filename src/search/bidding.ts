// The passes in which cells bid for points: see claims.ts.
import { takeRows } from "../base/arrays.ts";
import type { Context } from "../base/context.ts";
import { allocate, bringTo } from "../base/heap.ts";
import { blockOf, blockStarts, dimensionOf } from "../model/mesh.ts";
import { runKernel } from "../parallel/pool.ts";
import { roundingAt } from "./cell-boxes.ts";
import { type CellSet, GROUP_BITS, smallSize, usualSize } from "./cell-set.ts";
import { claimKernel } from "./claims.ts";
import { settleDraws } from "./draws.ts";
import { copyHit, type Hits, newHits, pointsWithoutCell } from "./hits.ts";
import { withoutFarGroups } from "./near-cells.ts";
import { indexPoints, regionOf } from "./point-index.ts";
import { heapForClaims, isServed } from "./wasm-claims.ts";

/** As fractions of the size of the small cells: a shell or a beam bids for the points this near, and a solid, in a second pass… */
const MARGIN = { ofShells: 0.06, ofSolids: 0.125 };
/** …and bids draw within this, which is well above the `Locator`'s own doubt. */
const TIE = 1e-7;
/** The second pass pays with more points outside than this for each cell. */
const MANY_OUTSIDE = 0.005;
/** Cells have no extent along an axis if their boxes are thinner than this fraction of their length. */
const FLAT = 1e-6;
/** WebAssembly serves from so many cells and points on. */
const WORTH_A_HEAP = 2 ** 12;

interface Bids {
  hits: Hits;
  /** The box of each group of cells. */
  groups: Float64Array;
  inWasm: boolean;
}

function dimensionOfSet({ geometry, cells }: CellSet): number {
  return dimensionOf(geometry.blocks[blockOf(blockStarts(geometry), cells?.[0] ?? 0)]);
}

/** Whether the cells have as many dimensions as their box: solids, or a mesh in a plane of the axes. */
function fillsSpace(set: CellSet): boolean {
  const sizes = usualSize(set);
  return dimensionOfSet(set) >= sizes.filter((size) => size > FLAT * Math.max(...sizes)).length;
}

/** `earlier` has the boxes of the groups of cells, if a pass has found them. */
async function pass(
  whole: CellSet,
  given: Float64Array,
  margin: number,
  rivals: Uint8Array,
  context: Context,
  earlier?: Float64Array,
): Promise<Bids> {
  const count = given.length / 3;
  const tie = TIE * (smallSize(whole) || 0) + roundingAt(Float64Array.from(whole.origin));
  const heap = whole.count + count < WORTH_A_HEAP ? undefined : heapForClaims(whole, count);
  const [points, hits] = [heap ? bringTo(heap, given) : given, newHits(count, whole.geometry, heap)];
  const region = regionOf(given, whole.origin);
  const index = await indexPoints(given, whole, margin, context, heap && { heap, points });
  const set = earlier ? withoutFarGroups(whole, earlier, { region, index, margin }) : whole;
  const groups = allocate(heap, Float64Array, 6 * (1 + (set.count >> GROUP_BITS)));
  const input = { set, points, index, region, margin, tie, hits, groups, heap };
  if (set.count > 0)
    settleDraws(set.geometry, hits, await runKernel(claimKernel, input, set.count, context), tie, rivals);
  return { hits, groups, inWasm: Boolean(heap) };
}

/** Locates the points that cells hold, or nearly touch within `reach`. For `rivals`, see `settleDraws`. */
export async function bidForPoints(
  set: CellSet,
  points: Float64Array,
  reach: number,
  rivals: Uint8Array,
  context: Context,
): Promise<Bids> {
  const marginOf = (share: number): number => Math.min(reach, share * smallSize(set) || 0);
  if (!fillsSpace(set)) return pass(set, points, marginOf(MARGIN.ofShells), rivals, context);
  const first = await pass(set, points, 0, rivals, context);
  // JavaScript finds closest points faster by the tree.
  const allServed = set.geometry.blocks.every((block) => isServed(block) || dimensionOf(block) !== dimensionOfSet(set));
  const outside = first.inWasm && allServed && marginOf(MARGIN.ofSolids) > 0 ? pointsWithoutCell(first.hits) : [];
  if (outside.length > MANY_OUTSIDE * set.count) {
    const { hits } = await pass(
      set,
      takeRows(points, 3, outside),
      marginOf(MARGIN.ofSolids),
      rivals,
      context,
      first.groups,
    );
    for (let place = 0; place < outside.length; place++) copyHit(hits, place, first.hits, outside[place]);
  }
  return first;
}
