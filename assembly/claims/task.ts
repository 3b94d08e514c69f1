// What JavaScript hands over. It writes the fields of each class in this order: see src/search/wasm-claims.ts.
import { Doubles, Floats, Integers, Span } from "../arrays";

/** As `PointGrid` in src/search/point-grid.ts. */
@unmanaged
export class Grid {
  axes: Doubles;
  knots: Floats;
  order: Integers;
  starts: Integers;
  ticks: Integers;
  indices: Integers;
  intervals: i32;
  perRow: i32;
  rows: i32;
}

/** As `Hits` in src/search/hits.ts. */
@unmanaged
export class Hits {
  cells: Integers;
  references: Doubles;
  distances: Doubles;
}

/** As `Entity` in src/cells/affine-closest.ts: a reference cell, or one of its faces, edges or corners. */
@unmanaged
export class Entity {
  dimension: i32;
  span: Doubles;
  sideCount: i32;
  sides: Span<Entity>;
  /** It is where these affine functions, of four numbers for each side, are positive. */
  bounds: Doubles;
}

/** A type of cell. Its map is a sum of the terms of `polynomialOf` in src/cells/cell-map.ts. */
@unmanaged
export class CellType {
  dimension: i32;
  cornerCount: i32;
  nodeCount: i32;
  /** The two corners beside each further node. */
  midSides: Integers;
  /** For each term, where it ends in `sources` and `coefficients`: how much it takes of which node. */
  ends: Integers;
  sources: Integers;
  coefficients: Doubles;
  centre: Doubles;
  whole: Entity;
}

/** The solids, by their count of corners. */
export const TETRAHEDRON = 4;
export const PYRAMID = 5;
export const WEDGE = 6;
export const HEXAHEDRON = 8;

/** The lengths of a search, and its tolerances, which src/search names and explains. */
@unmanaged
export class Limits {
  margin: f64;
  tie: f64;
  rounding: f64;
  onCell: f64;
  border: f64;
  lastStepInSolid: f64;
  lastStep: f64;
  nearApex: f64;
  apexGap: f64;
}

@unmanaged
export class Task {
  grid: Grid;
  points: Doubles;
  hits: Hits;
  limits: Limits;
  origin: Doubles;
  /** The box of the points, and that of each group of cells, from the origin. */
  region: Doubles;
  groups: Doubles;
  groupBits: i32;
  /** One thread's batch of cells: their indices in the mesh, and x, y and z of their nodes. */
  batchSize: i32;
  cells: Integers;
  nodes: Doubles;
}
