import { linearType, tabulate } from "../../src/cells/shape-functions.ts";
import type { Shape } from "../../src/cells/shapes.ts";
import type { CellType } from "../../src/cells/types.ts";
import { elementOfType, type GmshElement, gmshReferencePoint } from "../../src/formats/msh/elements.ts";
import { type Input, inputOf, readName } from "./input.ts";
import { type MshFile, openSection, sectionsNamed } from "./sections.ts";

/** Basis function i is Σⱼ coefficients[i][j] · u^exponents[j][0] · v^exponents[j][1] · w^exponents[j][2]. */
interface Basis {
  coefficients: Float64Array[];
  exponents: Float64Array[];
}

/** An `$InterpolationScheme`: what the values of a view mean on each shape. */
export type Scheme = Map<Shape | undefined, Basis>;

/** Gmsh counts them from 1. */
const TOPOLOGIES: Shape[] = [
  "point",
  "segment",
  "triangle",
  "quadrangle",
  "tetrahedron",
  "pyramid",
  "wedge",
  "hexahedron",
];

/** How far from 0 and 1 a nodal basis may be at the nodes, given coefficients of a few digits. */
const NODAL_TOLERANCE = 1e-5;

function readMatrix(input: Input): Float64Array[] {
  const [rows, columns] = [input.int(), input.checked(input.int(), "columns")];
  return Array.from({ length: input.checked(rows, "rows", Math.max(1, columns)) }, () => {
    const row = new Float64Array(columns);
    input.reals(row, 0, columns);
    return row;
  });
}

/** The schemes of a file, by name. They are text even in a binary file. */
export function readSchemes(file: MshFile): Map<string | undefined, Scheme> {
  const schemes = new Map<string | undefined, Scheme>();
  for (const section of sectionsNamed(file, "InterpolationScheme")) {
    const input = inputOf(openSection(file, section).scanner, { ...section.dialect, binary: false });
    const name = readName(input.scanner);
    const scheme: Scheme = schemes.get(name) ?? new Map();
    schemes.set(name, scheme);
    for (let left = input.checked(input.int(), "shapes"); left > 0; left--) {
      const shape = TOPOLOGIES[input.int() - 1];
      // Two further matrices may describe the geometry, which the mesh already gives.
      const length = input.checked(input.int(), "matrices", 2);
      const [coefficients, exponents] = Array.from({ length }, () => readMatrix(input));
      if (exponents?.length && coefficients[0]?.length === exponents.length)
        scheme.set(shape, { coefficients, exponents });
    }
  }
  return schemes;
}

/** How to get a cell's values at its nodes from the coefficients that a view gives it. */
export type Evaluation =
  /** The coefficient that is each node's value. */
  | { picks: Int32Array }
  /** `weights[node][coefficient]`. */
  | { weights: Float64Array };

function basisAtNodes(type: CellType, { coefficients, exponents }: Basis): Float64Array {
  const weights = new Float64Array(type.nodesPerCell * coefficients.length);
  for (let node = 0; node < type.nodesPerCell; node++) {
    const [r, s, t] = type.nodes.subarray(3 * node, 3 * node + 3);
    const point = gmshReferencePoint(type.shape, r, s, t);
    const monomials = exponents.map((powers) =>
      point.reduce((product, x, axis) => product * x ** (powers[axis] ?? 0), 1),
    );
    for (const [index, row] of coefficients.entries()) {
      weights[node * coefficients.length + index] = row.reduce((sum, factor, j) => sum + factor * monomials[j], 0);
    }
  }
  return weights;
}

/** A basis that is nodal at the cell's nodes hands its values over exactly. */
function simplified(weights: Float64Array, count: number): Evaluation {
  const picks = Int32Array.from({ length: weights.length / count }, (_, node) => {
    const row = weights.subarray(node * count, (node + 1) * count);
    const pick = row.findIndex((weight) => weight > 0.5);
    return row.every((weight, index) => Math.abs(weight - Number(index === pick)) < NODAL_TOLERANCE) ? pick : -1;
  });
  return picks.includes(-1) ? { weights } : { picks };
}

/** The meaning of `count` coefficients on a type of cell; undefined where neither a scheme nor their count tells. */
export function evaluationOf(type: CellType, count: number, scheme?: Scheme): Evaluation | undefined {
  const basis = scheme?.get(type.shape);
  // Gmsh's own functions on a pyramid are not polynomials, whatever matrices it writes for them.
  if (basis?.coefficients.length === count && type.shape !== "pyramid")
    return simplified(basisAtNodes(type, basis), count);
  if (count === type.nodesPerCell) return { picks: (elementOfType(type) as GmshElement).gmshNodes };
  if (count === type.cornerCount) return { weights: tabulate(linearType(type), type.nodes).values };
  return count === 1 ? { picks: new Int32Array(type.nodesPerCell) } : undefined;
}
