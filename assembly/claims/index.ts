// What the `Bidder` of src/search/claims.ts does, for the common types of cell and a grid of points.
import { Doubles, Integers, Span } from "../arrays";
import { reserve, startWorkspace } from "../workspace";
import { BUCKET_BITS, packed, SPARES, TICK_MASK, TICKS, ticksOf } from "./grid";
import { greatest, least, MOST_PAIRS, newPairs, Pairs } from "./pairs";
import { settle, startSettling } from "./settle";
import { CellType, Grid, Task } from "./task";

export { accumulate, survey } from "./grid";

let task = changetype<Task>(0);
let pairs = changetype<Pairs>(0);
/** For each cell of the batch: the ticks of its box, and its tolerance. */
let boxes = changetype<Integers>(0);
let listed = changetype<Integers>(0);
let tolerances = changetype<Doubles>(0);
/** For each mask of four lanes, the shuffle that brings the chosen ones to the front. */
let packings = changetype<Span<v128>>(0);

/** More than `start` lays out. */
export function workspaceBytes(given: Task): usize {
  return 1024 * given.batchSize + 64 * MOST_PAIRS;
}

export function start(given: Task, workspace: usize): void {
  task = given;
  startWorkspace(workspace);
  boxes = reserve<i32>(6 * given.batchSize);
  tolerances = reserve<f64>(given.batchSize);
  listed = reserve<i32>(12 * given.batchSize);
  packings = reserve<v128>(16);
  pairs = newPairs();
  startSettling(given, pairs, tolerances);
  for (let mask = 0; mask < 16; mask++) {
    const lanes = changetype<Integers>(packings.address(mask));
    for (let lane = 0, kept = 0; lane < 4; lane++)
      if (mask & (1 << lane)) lanes[kept++] = 0x03020100 + lane * 0x04040404;
  }
}

// @inline
function storeTicks(grid: Grid, axis: i32, ends: v128, to: Integers): void {
  v128.store_lane<u64>(to.address(2 * axis), ticksOf(grid, axis, ends), 0);
}

/** Notes the ticks of a cell's box, which are empty if it misses the points, and widens the box of its group. */
// @inline
function boxCell(type: CellType, cell: i32, group: Doubles): void {
  const nodes = task.nodes.from(3 * type.nodeCount * cell);
  // biome-ignore format: x and y, then y and z
  let lowXY = v128.load(nodes.address(0)), highXY = lowXY, lowYZ = v128.load(nodes.address(1)), highYZ = lowYZ;
  for (let node = 1; node < type.nodeCount; node++) {
    let xy = v128.load(nodes.address(3 * node));
    let yz = v128.load(nodes.address(3 * node + 1));
    if (node >= type.cornerCount) {
      // A curved cell lies in the hull of its corners and of Bézier's control points.
      const ends = type.midSides.from(2 * (node - type.cornerCount));
      // biome-ignore format: the ends of the edge
      const a = nodes.from(3 * ends[0]), b = nodes.from(3 * ends[1]), half = f64x2.splat(0.5);
      xy = xy + xy - half * (v128.load(a.address(0)) + v128.load(b.address(0)));
      yz = yz + yz - half * (v128.load(a.address(1)) + v128.load(b.address(1)));
    }
    lowXY = least(lowXY, xy);
    highXY = greatest(highXY, xy);
    lowYZ = least(lowYZ, yz);
    highYZ = greatest(highYZ, yz);
  }
  const limits = task.limits;
  const sides = f64x2.extract_lane(highXY - lowXY + highYZ - lowYZ, 1) + f64x2.extract_lane(highXY - lowXY, 0);
  tolerances[cell] = (limits.onCell * sides) / 3 + limits.rounding;
  const tolerance = f64x2.splat(limits.onCell * sides + limits.rounding);
  const margin = f64x2.splat(limits.margin);
  const originXY = v128.load(task.origin.address(0));
  const originYZ = v128.load(task.origin.address(1));
  lowXY = lowXY - originXY - tolerance - margin;
  lowYZ = lowYZ - originYZ - tolerance - margin;
  highXY = highXY - originXY + tolerance + margin;
  highYZ = highYZ - originYZ + tolerance + margin;
  // The three pairs in which a box lies in memory.
  const lowZHighX = v128.shuffle<f64>(lowYZ, highXY, 1, 2);
  const known = v128.load(group.address(2));
  v128.store(group.address(0), least(v128.load(group.address(0)), lowXY));
  v128.store(group.address(2), v128.shuffle<f64>(least(known, lowZHighX), greatest(known, lowZHighX), 0, 3));
  v128.store(group.address(4), greatest(v128.load(group.address(4)), highYZ));

  const region = task.region;
  const notAbove = v128.and(
    f64x2.le(lowXY, v128.load(region.address(3))),
    f64x2.le(lowYZ, v128.load(region.address(4))),
  );
  const notBelow = v128.and(
    f64x2.ge(highXY, v128.load(region.address(0))),
    f64x2.ge(highYZ, v128.load(region.address(1))),
  );
  const box = boxes.from(6 * cell);
  box[0] = -1;
  if (!i64x2.all_true(v128.and(notAbove, notBelow))) return;
  storeTicks(task.grid, 0, v128.shuffle<f64>(lowXY, highXY, 0, 2), box);
  storeTicks(task.grid, 1, v128.shuffle<f64>(lowXY, highXY, 1, 3), box);
  storeTicks(task.grid, 2, v128.shuffle<f64>(lowYZ, highYZ, 1, 3), box);
}

/** Pairs a cell with the points in its box, four at a time. */
// @inline
function pairCell(type: CellType, cell: i32): void {
  const grid = task.grid;
  const box = boxes.from(6 * cell);
  // biome-ignore format: a box, along the grid's own axes
  const xs = box.from(2 * grid.order[0]), ys = box.from(2 * grid.order[1]), zs = box.from(2 * grid.order[2]),
    x0 = xs[0], x1 = xs[1], y0 = ys[0], y1 = ys[1], z0 = zs[0], z1 = zs[1];
  const low = i32x4.splat(packed(x0, y0, z0));
  const span = i32x4.splat(packed(min(TICK_MASK, x1 - x0), min(TICK_MASK, y1 - y0), min(TICK_MASK, z1 - z0)) | SPARES);
  let count = pairs.count;
  for (let z = z0 >> BUCKET_BITS; z <= z1 >> BUCKET_BITS; z++) {
    for (let y = y0 >> BUCKET_BITS; y <= y1 >> BUCKET_BITS; y++) {
      const row = grid.starts.from((z * grid.rows + y) * grid.perRow);
      const end = row[(x1 >> BUCKET_BITS) + 1];
      let at = row[x0 >> BUCKET_BITS];
      do {
        const offsets = v128.and(i32x4.sub(v128.load(grid.ticks.address(at)), low), i32x4.splat(TICKS));
        const within = i32x4.eq(v128.and(i32x4.sub(span, offsets), i32x4.splat(SPARES)), i32x4.splat(SPARES));
        const mask = i32x4.bitmask(v128.and(within, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(end - at))));
        v128.store(pairs.points.address(count), v128.swizzle(v128.load(grid.indices.address(at)), packings[mask]));
        v128.store(pairs.cells.address(count), i32x4.splat(cell));
        count += popcnt(mask);
        if (count >= MOST_PAIRS) {
          pairs.count = count;
          settle(type);
          count = 0;
        }
        at += 4;
      } while (at < end);
    }
  }
  pairs.count = count;
}

/** Copies the nodes of the batch's cells, of a block whose first cell is `first`, from a mesh that lies in the heap. */
export function gather(type: CellType, coordinates: Doubles, nodes: Integers, first: i32, count: i32): void {
  const size = type.nodeCount;
  const own = listed;
  for (let cell = 0; cell < count; cell++) {
    const from = nodes.from(size * (task.cells[cell] - first));
    for (let at = 0; at < size; at += 4) v128.store(own.address(size * cell + at), v128.load(from.address(at)));
  }
  // In a loop of its own, so that its reads overlap.
  for (let at = 0, end = size * count, to = task.nodes; at < end; at++, to = to.from(3)) {
    const from = coordinates.from(3 * own[at]);
    v128.store(to.address(0), v128.load(from.address(0)));
    to[2] = from[2];
  }
}

/** Has the cells of the batch bid. The first is at `place` among those of the search. */
export function claim(type: CellType, place: i32, count: i32): void {
  for (let cell = 0; cell < count; cell++)
    boxCell(type, cell, task.groups.from(6 * ((place + cell) >> task.groupBits)));
  for (let cell = 0; cell < count; cell++) if (boxes[6 * cell] >= 0) pairCell(type, cell);
  settle(type);
}
