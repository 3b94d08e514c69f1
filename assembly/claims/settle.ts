// Turns the pairs of a cell and a point into bids.
import { Doubles, Span } from "../arrays";
import { prefetch } from "../prefetch";
import { reserve } from "../workspace";
import { bid } from "./bids";
import { Closest } from "./closest";
import { expand, step, TERMS } from "./newton";
import { Pairs } from "./pairs";
import { closestOnTriangles, FRAME, invertTetrahedron, isOutOfReach, solveOnCorners } from "./simplices";
import { CellType, PYRAMID, Task, TETRAHEDRON } from "./task";

const MAX_ITERATIONS = 30;

let task = changetype<Task>(0);
let pairs = changetype<Pairs>(0);
/** For each cell of the batch: its `FRAME`, its `TERMS` and its tolerance. */
let frames = changetype<Doubles>(0);
let terms = changetype<Doubles>(0);
let tolerances = changetype<Doubles>(0);
let jacobian = changetype<Span<v128>>(0);
let closest = changetype<Closest>(0);

export function startSettling(givenTask: Task, givenPairs: Pairs, givenTolerances: Doubles): void {
  task = givenTask;
  pairs = givenPairs;
  tolerances = givenTolerances;
  frames = reserve<f64>(FRAME * task.batchSize);
  terms = reserve<f64>(TERMS * task.batchSize);
  jacobian = reserve<v128>(12);
  closest = Closest.create();
}

/** Bids with a pair's closest point, if that is within the margin. */
// @inline
function bidAt(at: i32, distance: f64, r: f64, s: f64, t: f64): void {
  // biome-ignore format: a pair
  const cell = task.cells[pairs.cells[at]], point = pairs.points[at], tolerance = tolerances[pairs.cells[at]];
  if (!(distance <= task.limits.margin + tolerance / 2)) return;
  bid(task.hits, task.limits.tie, point, cell, distance <= tolerance ? 0 : distance, r, s, t);
}

/** Works out the terms of the cells that have a pair. */
function expandCells(type: CellType): void {
  for (let at = 0, last = -1; at < pairs.count; at++) {
    const cell = pairs.cells[at];
    if (cell !== last) expand(type, task.nodes.from(3 * type.nodeCount * cell), terms.from(TERMS * cell));
    last = cell;
  }
}

function solveTetrahedra(type: CellType): void {
  for (let cell = pairs.cells[0], last = pairs.cells[pairs.count - 1]; cell <= last; cell++)
    invertTetrahedron(type, task.nodes.from(3 * type.nodeCount * cell), frames.from(FRAME * cell));
  solveOnCorners(pairs, task.points, frames);
}

/** Beyond this distance, a pair's cell can neither win nor tie. Another thread may lower it, which only spares work. */
// @inline
function reachOf(at: i32): f64 {
  const point = pairs.points[at];
  const best = atomic.load<i32>(task.hits.cells.address(point)) < 0 ? Infinity : task.hits.distances[point];
  return min(task.limits.margin, best + task.limits.tie) + tolerances[pairs.cells[at]];
}

function bidClosest(type: CellType, at: i32): void {
  const point = task.points.from(3 * pairs.points[at]);
  const distance = closest.find(type, terms.from(TERMS * pairs.cells[at]), point, reachOf(at), task.limits);
  bidAt(at, distance, closest.r, closest.s, closest.t);
}

function settleClosest(type: CellType): void {
  if (type.dimension === 3 && type.cornerCount === TETRAHEDRON) {
    solveTetrahedra(type);
    let kept = 0;
    for (let at = 0; at < pairs.count; at++) {
      const isNear = !isOutOfReach(pairs, at, frames.from(FRAME * pairs.cells[at]), reachOf(at));
      pairs.copy(at, kept);
      kept += i32(isNear);
    }
    pairs.count = kept;
  }
  expandCells(type);
  for (let at = 0; at < pairs.count; at++) bidClosest(type, at);
}

function settleTriangles(): void {
  closestOnTriangles(pairs, task);
  for (let at = 0; at < pairs.count; at++) bidAt(at, pairs.depths[at], pairs.r[at], pairs.s[at], 0);
}

/** Bids for the pairs that are settled inside their cells, and keeps those that may still be. */
function sift(lastStep: f64): void {
  // biome-ignore format: kept in registers
  const hits = task.hits, batch = task.cells, border = -task.limits.border, cells = pairs.cells, points = pairs.points,
    r = pairs.r, s = pairs.s, t = pairs.t, depths = pairs.depths, doubts = pairs.doubts, chosen = pairs.chosen;
  // Two lists of places, made without a branch: the settled from the front, and the others from the back.
  const count = pairs.count;
  let settled = 0;
  let open = count + 1;
  for (let at = 0; at < count; at++) {
    const depth = depths[at];
    const doubt = doubts[at];
    chosen[settled] = at;
    chosen[open] = at;
    settled += i32(doubt <= lastStep) & i32(depth >= border);
    open -= i32(doubt > lastStep) & i32(depth >= border - doubt);
  }
  for (let place = 0; place < settled; place++) {
    const at = chosen[place];
    bid(hits, 0, points[at], batch[cells[at]], 0, r[at], s[at], t[at]);
  }
  pairs.count = count + 1 - open;
  for (let kept = 0; kept < pairs.count && pairs.count < count; kept++) pairs.copy(chosen[count + 1 - kept], kept);
}

/** A pyramid's map is singular all over the plane of its apex, which free steps would cross. */
function settleNearApex(type: CellType): void {
  for (let at = 0; at < pairs.count; at++) {
    if (!(pairs.t[at] > task.limits.nearApex)) continue;
    bidClosest(type, at);
    pairs.depths[at] = NaN;
  }
}

function settleInside(type: CellType): void {
  const solid = type.cornerCount;
  if (solid === TETRAHEDRON) {
    solveTetrahedra(type);
    sift(0);
  } else {
    const centre = type.centre;
    for (let at = 0; at < pairs.count; at += 2)
      pairs.store(at, f64x2.splat(centre[0]), f64x2.splat(centre[1]), f64x2.splat(centre[2]));
  }
  expandCells(type);
  for (let iteration = 0; pairs.count > 0 && iteration < MAX_ITERATIONS; iteration++) {
    pairs.pad();
    step(solid, pairs, task.points, terms, task.limits, jacobian);
    if (solid === PYRAMID) settleNearApex(type);
    sift(task.limits.lastStepInSolid);
  }
}

/** Empties the list of pairs. */
export function settle(type: CellType): void {
  if (pairs.count === 0) return;
  pairs.pad();
  prefetch(task.points.address(0), 24, pairs.points, pairs.count);
  if (type.nodeCount === 3) settleTriangles();
  else if (type.dimension === 3 && task.limits.margin === 0) settleInside(type);
  else settleClosest(type);
  pairs.count = 0;
}
