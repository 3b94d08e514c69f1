// Vectors of three numbers, for code that is not in an inner loop.

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: ArrayLike<number>, b: ArrayLike<number>): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function minus(a: ArrayLike<number>, b: ArrayLike<number>): number[] {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

/** The lesser of two finite numbers, up to their rounding, without the branch that `Math.min` mispredicts. */
export function least(a: number, b: number): number {
  return (a + b - Math.abs(a - b)) * 0.5;
}

/** As `least`. */
export function greatest(a: number, b: number): number {
  return (a + b + Math.abs(a - b)) * 0.5;
}
