// One pass over the cells, each of which bids for the points in its box. Where there are about as many points as
// cells, that costs less than a tree of the cells: nothing is sorted or stored, and a cell is set up once.

import type { Heap } from "../base/heap.ts";
import { once } from "../base/once.ts";
import { blockOf, blockStarts } from "../model/mesh.ts";
import type { Kernel } from "../parallel/kernel.ts";
import { type Boxer, cellBoxer, toleranceOf } from "./cell-boxes.ts";
import { type CellSet, clearGroups, GROUP_BITS, widenGroup } from "./cell-set.ts";
import type { Hits } from "./hits.ts";
import { finderOf, meetsRegion, type PointFinder, type PointIndex } from "./point-index.ts";
import { type Probe, probeFor } from "./probes.ts";
import { type Claims, WasmBidder } from "./wasm-claims.ts";

export interface ClaimInput extends Omit<Claims, "grid"> {
  index: PointIndex;
  /** Holds the points, their grid, the hits and the groups, if WebAssembly is to serve. */
  heap?: Heap;
}

// A point's ambiguity is also its lock, for as long as cells bid.
const TIED = 1;
const LOCKED = 2;

/** Serves any cell, and is the oracle of `WasmBidder`. */
class Bidder {
  private readonly input: ClaimInput;
  private readonly set: CellSet;
  private readonly hits: Hits;
  private readonly boxer: Boxer;
  private readonly finder: PointFinder;
  private readonly probes: Probe[];
  private readonly starts: number[];
  private readonly box = { bounds: new Float64Array(6) };
  private readonly grown = new Float64Array(6);
  private readonly point = new Float64Array(3);

  constructor(input: ClaimInput) {
    const { geometry, origin } = input.set;
    this.input = input;
    this.set = input.set;
    this.hits = input.hits;
    this.boxer = cellBoxer(geometry, origin);
    this.finder = finderOf(input.index, origin);
    this.probes = geometry.blocks.map((block) => probeFor(geometry.coordinates, block));
    this.starts = blockStarts(geometry);
  }

  /** The cells from `start` to before `end` are of one block. */
  claim(block: number, start: number, end: number): void {
    const { box, grown, point, finder } = this;
    const { points, margin, region, groups } = this.input;
    const { cells } = this.set;
    const probe = this.probes[block];
    for (let place = start; place < end; place++) {
      const cell = cells ? cells[place] : place;
      this.boxer(cell, box.bounds);
      widenGroup(groups, place, box.bounds);
      for (let side = 0; side < 6; side++) grown[side] = box.bounds[side] + (side < 3 ? -margin : margin);
      const count = meetsRegion(grown, region) ? finder.within(grown) : 0;
      if (count > 0) probe.enter(cell - this.starts[block]);
      for (let at = 0; at < count; at++) {
        const own = finder.found[at];
        for (let axis = 0; axis < 3; axis++) point[axis] = points[3 * own + axis];
        const holds = probe.holds(point);
        if (!holds && margin === 0) continue;
        const tolerance = toleranceOf(box, 0, point);
        if (!holds) probe.closest(point, margin + tolerance);
        const { distance } = probe.map;
        if (!(distance <= margin + tolerance / 2)) continue;
        if (margin === 0) this.bidInside(own, cell, probe);
        else this.bid(own, cell, distance <= tolerance ? 0 : distance, probe);
      }
    }
  }

  /** The nearest cell gets the point, which is tied if another is about as near. The order of the bids does not matter. */
  private bid(point: number, cell: number, distance: number, probe: Probe): void {
    const { cells, distances, ambiguities } = this.hits;
    const { tie, rivals } = this.input;
    let tied = LOCKED;
    while (tied & LOCKED) tied = Atomics.or(ambiguities, point, LOCKED);
    const best = cells[point] < 0 ? Infinity : distances[point];
    const ties = Math.abs(distance - best) <= tie;
    if (ties) tied = rivals[cell] = rivals[cells[point]] = TIED;
    if (distance < best) {
      tied = Number(ties);
      // Pages of memory that stay zero cost nothing.
      if (distance !== distances[point]) distances[point] = distance;
      Atomics.store(cells, point, cell);
      this.keep(point, probe);
    }
    Atomics.store(ambiguities, point, tied);
  }

  /** `bid`, where every distance is zero. The first bid then stands, and any other ties: that takes no lock. */
  private bidInside(point: number, cell: number, probe: Probe): void {
    const { rivals } = this.input;
    const first = Atomics.compareExchange(this.hits.cells, point, -1, cell);
    if (first < 0) this.keep(point, probe);
    else this.hits.ambiguities[point] = rivals[cell] = rivals[first] = TIED;
  }

  private keep(point: number, { map, piece }: Probe): void {
    const { references, pieces } = this.hits;
    for (let axis = 0; axis < 3; axis++) references[3 * point + axis] = map.at[axis];
    if (pieces) pieces[point] = piece;
  }
}

/** A point that ends up tied is marked as ambiguous, and its hit means nothing yet. */
export const claimKernel: Kernel<ClaimInput> = {
  name: "claim",
  task: "Locating points",
  rangeSize: ({ points, set }) => Math.ceil((16384 >> GROUP_BITS) / (1 + points.length / 3 / set.count)) << GROUP_BITS,
  prepare(input) {
    const { set, index, heap, groups } = input;
    const { cells } = set;
    const starts = blockStarts(set.geometry);
    const general = once(() => new Bidder(input));
    const fast = heap && "grid" in index ? new WasmBidder({ ...input, grid: index.grid }, heap) : undefined;
    return (start, end) => {
      clearGroups(groups, start, end);
      for (let first = start, last = start; first < end; first = last) {
        const block = blockOf(starts, cells ? cells[first] : first);
        if (!cells) last = Math.min(end, starts[block + 1]);
        else while (last < end && cells[last] >= starts[block] && cells[last] < starts[block + 1]) last++;
        (fast?.serves(block) ? fast : general()).claim(block, first, last);
      }
    };
  },
};
