// The pairs of a cell and a point that are still to be tried. They are worked on two at a time, in rounds, so that
// no branch depends on one of them.
import { Doubles, Integers } from "../arrays";
import { reserve } from "../workspace";

export const MOST_PAIRS = 1024;

@unmanaged
export class Pairs {
  count: i32;
  /** The cell's place in its batch. */
  cells: Integers;
  points: Integers;
  r: Doubles;
  s: Doubles;
  t: Doubles;
  /** How far r, s and t are inside the reference cell, and how far off they may still be. */
  depths: Doubles;
  doubts: Doubles;
  /** Room for a list of places among them. */
  chosen: Integers;

  /** Makes the count even, by a copy of the last pair beyond it. */
  @inline
  pad(): void {
    const last = this.count - 1;
    this.copy(last, last + 1);
  }

  @inline
  copy(from: i32, to: i32): void {
    this.cells[to] = this.cells[from];
    this.points[to] = this.points[from];
    this.r[to] = this.r[from];
    this.s[to] = this.s[from];
    this.t[to] = this.t[from];
  }

  @inline
  store(at: i32, r: v128, s: v128, t: v128): void {
    v128.store(this.r.address(at), r);
    v128.store(this.s.address(at), s);
    v128.store(this.t.address(at), t);
  }
}

export function newPairs(): Pairs {
  const pairs = changetype<Pairs>(reserve<u8>(offsetof<Pairs>()));
  const room = MOST_PAIRS + 8;
  pairs.count = 0;
  pairs.cells = reserve<i32>(room);
  pairs.points = reserve<i32>(room);
  pairs.r = reserve<f64>(room);
  pairs.s = reserve<f64>(room);
  pairs.t = reserve<f64>(room);
  pairs.depths = reserve<f64>(room);
  pairs.doubts = reserve<f64>(room);
  pairs.chosen = reserve<i32>(room);
  return pairs;
}

/** One number of each of two arrays. */
// @inline
export function both(first: Doubles, second: Doubles, index: i32): v128 {
  return v128.load_lane<f64>(second.address(index), v128.load_zero<f64>(first.address(index)), 1);
}

// @inline
export function least(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b);
}

// @inline
export function greatest(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b);
}
