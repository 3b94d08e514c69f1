import { boundAt, REFERENCE_CELLS } from "./shapes.ts";
import { type CellType, cellType } from "./types.ts";

/**
 * Evaluates a type's shape functions at the reference point `at` (r, s, t), without allocating.
 * `values[node]` and `gradients[3 * node + axis]` receive them and their derivatives.
 */
export type ShapeFunctions = (at: Float64Array, values: Float64Array, gradients: Float64Array) => void;

/** A product of affine functions `[k, a, b, c]` of r, s and t, divided by (1 − t) to some power. */
interface Product {
  factors: number[][];
  poles: number;
}

/** A pyramid's rational functions are 0/0 at its apex, so within this gap they are read on its axis, that far below. */
export const APEX_GAP = 2 ** -48;

/** The bounds of the facets that a node is not on: their product vanishes at every node of another edge or face. */
function bubble(type: CellType, node: number): Product {
  const { bounds } = REFERENCE_CELLS[type.shape];
  const factors = bounds.filter((bound) => boundAt(bound, type.nodes, 3 * node) > 1e-12);
  if (type.shape !== "pyramid") return { factors, poles: 0 };
  const [acrossR, acrossS] = [1, 2].map((axis) => factors.filter((bound) => bound[axis] !== 0).length);
  return { factors, poles: Math.min(acrossR, acrossS) };
}

/** Silvester's form: one factor for each lattice plane between a facet and the node. */
function lagrange(type: CellType, node: number): Product {
  const factors = REFERENCE_CELLS[type.shape].bounds.flatMap(([k, a, b, c]) => {
    const planes = Math.round(type.order * boundAt([k, a, b, c], type.nodes, 3 * node));
    return Array.from({ length: planes }, (_, plane) => [k - plane / type.order, a, b, c]);
  });
  return { factors, poles: 0 };
}

/** Evaluates each product, scaled to equal one at its own node. Nodes beyond the products get zero. */
function productEvaluator(type: CellType, products: Product[]): ShapeFunctions {
  const factors = Float64Array.from(products.flatMap((product) => product.factors.flat()));
  const sizes = Int32Array.from(products, (product) => product.factors.length);
  const poles = Int32Array.from(products, (product) => product.poles);
  const scales = Float64Array.from(products, (product, node) => {
    const own = product.factors.reduce((value, factor) => value * boundAt(factor, type.nodes, 3 * node), 1);
    return (1 - type.nodes[3 * node + 2]) ** product.poles / own;
  });
  return (at, values, gradients) => {
    const atApex = type.shape === "pyramid" && Math.abs(1 - at[2]) < APEX_GAP;
    const r = atApex ? APEX_GAP / 2 : at[0];
    const s = atApex ? APEX_GAP / 2 : at[1];
    const t = atApex ? 1 - APEX_GAP : at[2];
    let next = 0;
    for (let node = 0; node < type.nodesPerCell; node++) {
      const known = node < sizes.length;
      let value = known ? scales[node] : 0;
      let byR = 0;
      let byS = 0;
      let byT = 0;
      for (let left = known ? sizes[node] : 0; left > 0; left--, next += 4) {
        const factor = factors[next] + factors[next + 1] * r + factors[next + 2] * s + factors[next + 3] * t;
        byR = byR * factor + value * factors[next + 1];
        byS = byS * factor + value * factors[next + 2];
        byT = byT * factor + value * factors[next + 3];
        value *= factor;
      }
      for (let left = known ? poles[node] : 0; left > 0; left--) {
        const inverse = 1 / (1 - t);
        value *= inverse;
        byR *= inverse;
        byS *= inverse;
        byT = (byT + value) * inverse;
      }
      values[node] = value;
      gradients[3 * node] = byR;
      gradients[3 * node + 1] = byS;
      gradients[3 * node + 2] = byT;
    }
  };
}

/**
 * Up to order 2, the function of a node is its bubble Bᵢ less its part at the later nodes: Nᵢ = Bᵢ − Σⱼ Bᵢ(xⱼ)·Nⱼ.
 * A corner of a tetra10, for one, gets λᵢ − ½·Σ 4·λᵢ·λⱼ = λᵢ·(2·λᵢ − 1). This gives the isoparametric elements of
 * Code_Aster's R3.01.01, the serendipity ones and the rational pyramids among them.
 */
function hierarchical(type: CellType, nodeCount: number): ShapeFunctions {
  const bubbles = productEvaluator(
    type,
    Array.from({ length: nodeCount }, (_, node) => bubble(type, node)),
  );
  const terms: { node: number; later: number; coefficient: number }[] = [];
  const atLater = new Float64Array(type.nodesPerCell);
  for (let later = nodeCount - 1; later >= type.cornerCount; later--) {
    bubbles(type.nodes.slice(3 * later, 3 * later + 3), atLater, new Float64Array(3 * type.nodesPerCell));
    for (let node = 0; node < later; node++) {
      if (Math.abs(atLater[node]) > 1e-12) terms.push({ node, later, coefficient: atLater[node] });
    }
  }
  if (terms.length === 0) return bubbles;
  const pairs = Int32Array.from(terms.flatMap((term) => [term.node, term.later]));
  const coefficients = Float64Array.from(terms, (term) => term.coefficient);
  return (at, values, gradients) => {
    bubbles(at, values, gradients);
    for (let term = 0; term < coefficients.length; term++) {
      const node = pairs[2 * term];
      const later = pairs[2 * term + 1];
      const coefficient = coefficients[term];
      values[node] -= coefficient * values[later];
      gradients[3 * node] -= coefficient * gradients[3 * later];
      gradients[3 * node + 1] -= coefficient * gradients[3 * later + 1];
      gradients[3 * node + 2] -= coefficient * gradients[3 * later + 2];
    }
  };
}

/** Whether all the nodes of a type have a function. The others, all above order 2, interpolate between corners. */
export function interpolatesAllNodes(type: CellType): boolean {
  return type.order <= 2 || (type.complete && type.shape !== "pyramid");
}

const known = new Map<CellType, ShapeFunctions>();

export function shapeFunctions(type: CellType): ShapeFunctions {
  let functions = known.get(type);
  if (!functions) {
    if (!interpolatesAllNodes(type)) functions = hierarchical(type, type.cornerCount);
    else if (type.order <= 2) functions = hierarchical(type, type.nodesPerCell);
    else {
      const products = Array.from({ length: type.nodesPerCell }, (_, node) => lagrange(type, node));
      functions = productEvaluator(type, products);
    }
    known.set(type, functions);
  }
  return functions;
}

/** Shape functions are this close to 0 or 1 at nodes. */
export const ROUNDING = 1e-12;

/** Shape functions at fixed points: `values[point][node]` and `gradients[point][node][axis]`, both flat. */
export interface ShapeTable {
  values: Float64Array;
  gradients: Float64Array;
}

/** Tabulates a type's shape functions at reference points (r, s, t interleaved). */
export function tabulate(type: CellType, points: ArrayLike<number>): ShapeTable {
  const evaluate = shapeFunctions(type);
  const size = type.nodesPerCell;
  const count = points.length / 3;
  const table = { values: new Float64Array(count * size), gradients: new Float64Array(3 * count * size) };
  for (let point = 0; point < count; point++) {
    const at = Float64Array.of(points[3 * point], points[3 * point + 1], points[3 * point + 2]);
    evaluate(at, table.values.subarray(point * size), table.gradients.subarray(3 * point * size));
  }
  return table;
}

/** The type that has the corners of this one and no other node. */
export function linearType(type: CellType): CellType {
  return cellType(type.shape, 1);
}
