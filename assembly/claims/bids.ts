import { Hits } from "./task";

/** Stands for a point's cell while a thread bids for it. */
const LOCKED = -2;

/** `Draws.add` of src/search/draws.ts. */
declare function addDraw(point: i32, loser: i32, distance: f64): void;

/** As `Bidder.bid` in src/search/claims.ts. */
// @inline
export function bid(hits: Hits, tie: f64, point: i32, cell: i32, distance: f64, r: f64, s: f64, t: f64): void {
  const lock = hits.cells.address(point);
  let holder = LOCKED;
  while (holder === LOCKED) holder = atomic.xchg<i32>(lock, LOCKED);
  const best = holder < 0 ? Infinity : hits.distances[point];
  const wins = distance < best || (distance === best && cell < holder);
  if (wins) {
    if (distance > 0 || holder >= 0) hits.distances[point] = distance;
    v128.store(hits.references.address(3 * point), f64x2(r, s));
    hits.references[3 * point + 2] = t;
  }
  atomic.store<i32>(lock, wins ? cell : holder);
  if (abs(distance - best) <= tie) addDraw(point, wins ? holder : cell, max(distance, best));
}
