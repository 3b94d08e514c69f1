// One pass over the cells, each of which bids for the points in its box. Where there are about as many points as
// cells, that costs less than a tree of the cells: nothing is sorted or stored, and a cell is set up once.

import type { Heap } from "../base/heap.ts";
import { once } from "../base/once.ts";
import { blockOf, blockStarts } from "../model/mesh.ts";
import type { Kernel } from "../parallel/kernel.ts";
import { type Boxer, cellBoxer, toleranceOf } from "./cell-boxes.ts";
import { type CellSet, clearGroups, GROUP_BITS, widenGroup } from "./cell-set.ts";
import { Draws } from "./draws.ts";
import type { Hits } from "./hits.ts";
import { finderOf, meetsRegion, type PointFinder, type PointIndex } from "./point-index.ts";
import { type Probe, probeFor } from "./probes.ts";
import { type Claims, WasmBidder } from "./wasm-claims.ts";

export interface ClaimInput extends Omit<Claims, "grid"> {
  index: PointIndex;
  /** Holds the points, their grid, the hits and the groups, if WebAssembly is to serve. */
  heap?: Heap;
}

/** Stands for a point's cell while a thread bids for it. */
const LOCKED = -2;

/** Serves any cell, and is the oracle of `WasmBidder`. */
class Bidder {
  private readonly input: ClaimInput;
  private readonly draws: Draws;
  private readonly set: CellSet;
  private readonly hits: Hits;
  private readonly boxer: Boxer;
  private readonly finder: PointFinder;
  private readonly probes: Probe[];
  private readonly starts: number[];
  private readonly box = { bounds: new Float64Array(6) };
  private readonly grown = new Float64Array(6);
  private readonly point = new Float64Array(3);

  constructor(input: ClaimInput, draws: Draws) {
    const { geometry, origin } = input.set;
    this.input = input;
    this.draws = draws;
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
        if (distance <= margin + tolerance / 2) this.bid(own, cell, distance <= tolerance ? 0 : distance, probe);
      }
    }
  }

  /** The nearest cell gets the point, or else the first in the mesh. The order of the bids does not matter. */
  private bid(point: number, cell: number, distance: number, { map, piece }: Probe): void {
    const { cells, references, pieces, distances } = this.hits;
    let holder = LOCKED;
    while (holder === LOCKED) holder = Atomics.exchange(cells, point, LOCKED);
    const best = holder < 0 ? Infinity : distances[point];
    const wins = distance < best || (distance === best && cell < holder);
    if (wins) {
      // Pages of memory that stay zero cost nothing.
      if (distance > 0 || holder >= 0) distances[point] = distance;
      for (let axis = 0; axis < 3; axis++) references[3 * point + axis] = map.at[axis];
      if (pieces) pieces[point] = piece;
    }
    Atomics.store(cells, point, wins ? cell : holder);
    if (Math.abs(distance - best) <= this.input.tie)
      this.draws.add(point, wins ? holder : cell, Math.max(distance, best));
  }
}

/** Each range gives its `Draws`. */
export const claimKernel: Kernel<ClaimInput, Int32Array> = {
  name: "claim",
  task: "Locating points",
  rangeSize: ({ points, set }) => Math.ceil((16384 >> GROUP_BITS) / (1 + points.length / 3 / set.count)) << GROUP_BITS,
  prepare(input) {
    const { set, index, heap, groups } = input;
    const { cells } = set;
    const starts = blockStarts(set.geometry);
    const draws = new Draws(input.tie);
    const general = once(() => new Bidder(input, draws));
    const fast = heap && "grid" in index ? new WasmBidder({ ...input, grid: index.grid }, heap, draws) : undefined;
    return (start, end) => {
      clearGroups(groups, start, end);
      for (let first = start, last = start; first < end; first = last) {
        const block = blockOf(starts, cells ? cells[first] : first);
        if (!cells) last = Math.min(end, starts[block + 1]);
        else while (last < end && cells[last] >= starts[block] && cells[last] < starts[block + 1]) last++;
        (fast?.serves(block) ? fast : general()).claim(block, first, last);
      }
      return draws.take();
    };
  },
};
