import { Hits } from "./task";

const TIED: u8 = 1;
const LOCKED: u8 = 2;

/** As `Bidder.bid` in src/search/claims.ts. */
// @inline
export function bid(hits: Hits, tie: f64, point: i32, cell: i32, distance: f64, r: f64, s: f64, t: f64): void {
  const flag = hits.ambiguities.address(point);
  let tied = LOCKED;
  while (tied & LOCKED) tied = atomic.or<u8>(flag, LOCKED);
  const best = hits.cells[point] < 0 ? Infinity : hits.distances[point];
  const ties = abs(distance - best) <= tie;
  if (ties) {
    tied = TIED;
    hits.rivals[cell] = 1;
    hits.rivals[hits.cells[point]] = 1;
  }
  if (distance < best) {
    tied = u8(ties);
    // In this order, a thread without the lock never sees a cell before its distance.
    if (distance !== hits.distances[point]) hits.distances[point] = distance;
    atomic.store<i32>(hits.cells.address(point), cell);
    hits.references[3 * point] = r;
    hits.references[3 * point + 1] = s;
    hits.references[3 * point + 2] = t;
  }
  atomic.store<u8>(flag, tied);
}

/** As `Bidder.bidInside`. */
// @inline
export function bidInside(hits: Hits, point: i32, cell: i32, r: f64, s: f64, t: f64): void {
  const first = atomic.cmpxchg<i32>(hits.cells.address(point), -1, cell);
  if (first < 0) {
    v128.store(hits.references.address(3 * point), f64x2(r, s));
    hits.references[3 * point + 2] = t;
  } else {
    hits.ambiguities[point] = TIED;
    hits.rivals[cell] = 1;
    hits.rivals[first] = 1;
  }
}
