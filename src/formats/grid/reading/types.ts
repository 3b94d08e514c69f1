// What a parser makes of a file: pieces with VTK's cells and arrays, whose bulk data is still on disk.
import type { Stretch } from "../../../io/stretch.ts";
import type { DataArray, DataType } from "../../vtk/data-types.ts";

/** The numbers of an array, from its start on. */
export interface Items {
  /** The most that the file has room for. */
  capacity: number;
  /** Whether all have been taken. */
  finished(): boolean;
  /** The next so many, in an array of any type that the following call may reuse. */
  next(count: number): DataArray | Promise<DataArray>;
}

export interface StoredArray {
  name: string;
  type: DataType;
  /** The count of components. */
  width: number;
  /** Those that the file names, by position. */
  componentNames: Map<number, string>;
  /** The count of rows, where the array itself tells it. */
  rows?: number;
  unit?: string;
  /** What the file tells filters to take it for, such as `Vectors`. */
  role?: string;
  /** The file that holds it, and where. Two arrays of one place start with the same numbers. */
  path: string;
  place: string;
  /** Its bytes, if they lie together. */
  stretch?: Stretch;
  /** Whether it is compressed. */
  packed?: boolean;
  /** `count` is how many numbers will be taken. */
  open(count: number): Items;
  /** Has all threads read all its reals, or all its indices below `limit`. False where it takes `open` to do that. */
  readAll?(target: Float64Array | Int32Array, limit?: number): Promise<boolean>;
}

/** Receives the face `nodes[start…end]`. */
export type FaceVisitor = (nodes: Int32Array, start: number, end: number) => void;

/** Cells in the order of the file. Their nodes are known to exist. */
export interface CellList {
  /** The file to name in errors. */
  path: string;
  /** Where it starts among the cells of its piece, if it is only a page of them. */
  start?: number;
  codes: Uint8Array;
  /** In shared memory, so that it can become a block as it is. */
  nodes: Int32Array;
  /** Where each cell ends in `nodes`, or the size that they all have. */
  ends: Int32Array | number;
  /** Whether the file is from before XML 2.1 or legacy 5.1, which renumbered Lagrange hexahedra. */
  oldHexahedra?: boolean;
  /** Visits the faces of a polyhedron. */
  faces?(cell: number, visit: FaceVisitor): void;
}

/** The lowest and the highest i, then j, then k of a structured piece. */
export type Extent = number[];

/** The points and cells of a piece. */
export interface Geometry {
  counts: { nodes: number; cells: number };
  /** All that the points and cells are made from: equal definitions give equal geometries. */
  definition: (StoredArray | number)[];
  extent?: Extent;
  /** The arrays of an unstructured grid, which can be read a page at a time. */
  unstructured?: { points?: StoredArray; lists: StoredArray[] };
  /** The first and the last point of an image. */
  corners?: [number[], number[]];
  /** Fails unless the file can hold that many points. */
  checkPoints(): void;
  readPoints(coordinates: Float64Array): Promise<void>;
  readCells(): Promise<CellList[]>;
}

export interface Piece extends Geometry {
  arrays: { nodes: StoredArray[]; cells: StoredArray[] };
  /** Names the structured grid in whose i, j and k the `extent` counts, if it has other pieces. */
  lattice?: string;
  /** The names of the blocks that hold it, which become groups. */
  blocks?: string[];
  /** The index of an earlier piece on whose points its cells lie. It then has none of its own. */
  pointsOf?: number;
  /** In adaptive refinement, the pieces of the next level stand for the cells that they cover. */
  level?: number;
  /** The file's own numbers. Points of several pieces that have one number and one place are one node. */
  numbers?: { nodes?: StoredArray; cells?: StoredArray };
  /** The orders of each Lagrange or Bézier cell along its axes. */
  degrees?: StoredArray;
  /** The weight of each point of rational Bézier cells. */
  weights?: StoredArray;
}

/** What one or several files hold for one time. */
export interface Grid {
  pieces: Piece[];
  fieldData: StoredArray[];
  /** The names of what is not numbers: arrays of text, tables of colours. */
  leftOut: string[];
  /** With the pieces that a restart has replaced, if there are any. */
  asListed?: Grid;
}

/** What a dataset holds for one time. */
export interface Frame {
  /** What errors call it: its file, where it has its own. */
  name: string;
  time?: number;
  /** The arrays of its pieces, for a format that knows them without `load`. */
  arrays?: Piece["arrays"];
  load(): Grid | Promise<Grid>;
}
