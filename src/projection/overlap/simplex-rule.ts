/** Points of a simplex, by four barycentric coordinates each, and weights that sum to one. */
export interface SimplexRule {
  points: Float64Array;
  weights: Float64Array;
}

function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

/** The ways to write `sum` as so many whole numbers. */
function compositions(sum: number, count: number): number[][] {
  if (count === 1) return [[sum]];
  return Array.from({ length: sum + 1 }, (_, first) =>
    compositions(sum - first, count - 1).map((rest) => [first, ...rest]),
  ).flat();
}

/**
 * Grundmann and Möller's rule (1978) that is exact up to a degree. In a tetrahedron it has about half the points of
 * `quadrature`, at the price of negative weights.
 */
export function simplexRule(dimension: number, degree: number): SimplexRule {
  const s = Math.floor(degree / 2);
  const points: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i <= s; i++) {
    const spread = 2 * (s - i) + 1 + dimension;
    const weight =
      ((-1) ** i * spread ** (2 * s + 1) * factorial(dimension)) / (4 ** s * factorial(i) * factorial(spread + i));
    for (const parts of compositions(s - i, dimension + 1)) {
      points.push(...[0, 1, 2, 3].map((corner) => (corner > dimension ? 0 : (2 * parts[corner] + 1) / spread)));
      weights.push(weight);
    }
  }
  return { points: Float64Array.from(points), weights: Float64Array.from(weights) };
}
