// The bids of the common cells, in WebAssembly: see assembly/claims. It works on a batch of cells at a time, whose nodes
// JavaScript gathers for it unless the mesh lies in its heap.
import { heapHolding } from "../base/common-heap.ts";
import { allocate, copyTo, type Heap, liesIn, newHeap, recordOf } from "../base/heap.ts";
import { type Entity, wholeCell } from "../cells/affine-closest.ts";
import { polynomialOf } from "../cells/cell-map.ts";
import { BORDER, LAST_STEP, LAST_STEP_IN_SOLID, NEAR_APEX } from "../cells/inverse-map.ts";
import { APEX_GAP } from "../cells/shape-functions.ts";
import { meanOfCorners, REFERENCE_CELLS } from "../cells/shapes.ts";
import type { CellType } from "../cells/types.ts";
import { blockStarts, cellCount, isFixed, typeName, typeOf } from "../model/mesh.ts";
import type { Block, FixedBlock } from "../model/types.ts";
import { ON_CELL, roundingAt } from "./cell-boxes.ts";
import { type CellSet, GROUP_BITS } from "./cell-set.ts";
import { type ClaimsExports, claimsIn, claimsModule } from "./claims-module.ts";
import type { Draws } from "./draws.ts";
import type { Hits } from "./hits.ts";
import { gridRecord, type PointGrid } from "./point-grid.ts";

/** Cells bid for points. */
export interface Claims {
  set: CellSet;
  points: Float64Array;
  grid: PointGrid;
  /** The box of the points, from the set's origin. */
  region: Float64Array;
  /** A cell bids for the points that it holds, and for those within this distance. */
  margin: number;
  /** Bids that differ by no more draw. */
  tie: number;
  hits: Hits;
  /** Gets the box of each group of cells. */
  groups: Float64Array;
}

const SERVED = ["tria3", "tria6", "quad4", "tetra4", "tetra10", "pyra5", "penta6", "hexa8"];
const MOST_NODES = 10;
const BATCH = 64;
/** More than the heap needs for each point and each cell. */
const BYTES = { perPoint: 96, perCell: 8 };

export function isServed(block: Block): block is FixedBlock {
  return isFixed(block) && SERVED.includes(typeName(block));
}

/** Undefined where the kernel has nothing to do, or cannot run. */
export function heapForClaims({ geometry }: CellSet, points: number): Heap | undefined {
  if (!geometry.blocks.some(isServed) || !claimsModule.runs()) return undefined;
  const bytes = BYTES.perPoint * points + BYTES.perCell * cellCount(geometry);
  return heapHolding([geometry.coordinates], bytes) ?? newHeap(bytes);
}

function entityIn(heap: Heap, { dimension, span, sides, bounds }: Entity): number {
  const records = sides.map((side) => entityIn(heap, side));
  return recordOf(heap, [dimension, copyTo(heap, span), sides.length, recordOf(heap, records), copyTo(heap, bounds)]);
}

function typeIn(heap: Heap, type: CellType, findsClosest: boolean): number {
  const { edges } = REFERENCE_CELLS[type.shape];
  const { ends, sources, coefficients } = polynomialOf(type);
  return recordOf(heap, [
    type.dimension,
    type.cornerCount,
    type.nodesPerCell,
    ...[Int32Array.from(edges.flat()), ends, sources, coefficients].map((array) => copyTo(heap, array)),
    copyTo(heap, Float64Array.from(meanOfCorners(type.shape))),
    findsClosest || type.dimension === 2 || type.shape === "pyramid" ? entityIn(heap, wholeCell(type.shape)) : 0,
  ]);
}

/** Lists the nodes of so many cells, which count from `first`. In a loop of its own, so that its reads overlap. */
function listNodes(
  { nodes, nodesPerCell }: FixedBlock,
  cells: Int32Array,
  first: number,
  count: number,
  to: Int32Array,
): void {
  for (let node = 0; node < nodesPerCell; node++)
    for (let place = 0; place < count; place++)
      to[place * nodesPerCell + node] = nodes[(cells[place] - first) * nodesPerCell + node];
}

function gather(coordinates: Float64Array, nodes: Int32Array, start: number, end: number, to: Float64Array): void {
  for (let at = start, next = 0; at < end; at++, next += 3) {
    const from = 3 * nodes[at];
    to[next] = coordinates[from];
    to[next + 1] = coordinates[from + 1];
    to[next + 2] = coordinates[from + 2];
  }
}

export class WasmBidder {
  private readonly set: CellSet;
  private readonly starts: number[];
  /** The address of each block's type; 0 for those that the kernel does not serve. */
  private readonly types: number[];
  private readonly inHeap: boolean[];
  private readonly cells: Int32Array;
  private readonly listed = new Int32Array(MOST_NODES * BATCH);
  private readonly nodes: Float64Array;
  private readonly kernel: ClaimsExports;

  constructor({ set, points, grid, region, margin, tie, hits, groups }: Claims, heap: Heap, draws: Draws) {
    this.set = set;
    this.starts = blockStarts(set.geometry);
    this.types = set.geometry.blocks.map((block) => (isServed(block) ? typeIn(heap, typeOf(block), margin > 0) : 0));
    this.inHeap = set.geometry.blocks.map(({ nodes }) => liesIn(heap, nodes) && liesIn(heap, set.geometry.coordinates));
    this.cells = allocate(heap, Int32Array, BATCH);
    this.nodes = allocate(heap, Float64Array, 3 * MOST_NODES * BATCH);
    const origin = Float64Array.from(set.origin);
    const task = recordOf(heap, [
      gridRecord(grid, heap),
      points,
      recordOf(heap, [hits.cells, hits.references, hits.distances]),
      copyTo(
        heap,
        Float64Array.of(
          margin,
          tie,
          roundingAt(origin),
          ON_CELL,
          BORDER,
          LAST_STEP_IN_SOLID,
          LAST_STEP,
          NEAR_APEX,
          APEX_GAP,
        ),
      ),
      copyTo(heap, origin),
      copyTo(heap, region),
      groups,
      GROUP_BITS,
      BATCH,
      this.cells,
      this.nodes,
    ]);
    this.kernel = claimsIn(heap, draws);
    this.kernel.start(task, allocate(heap, Uint8Array, this.kernel.workspaceBytes(task)).byteOffset);
  }

  serves(block: number): boolean {
    return this.types[block] !== 0;
  }

  /** The cells from `start` to before `end` are of one block. */
  claim(block: number, start: number, end: number): void {
    const { cells } = this.set;
    for (let first = start; first < end; first += BATCH) {
      const count = Math.min(BATCH, end - first);
      for (let at = 0; at < count; at++) this.cells[at] = cells ? cells[first + at] : first + at;
      this.gather(block, first, count);
      this.kernel.claim(this.types[block], first, count);
    }
  }

  private gather(block: number, first: number, count: number): void {
    const { geometry, cells } = this.set;
    const { coordinates } = geometry;
    const own = geometry.blocks[block] as FixedBlock;
    const { nodes, nodesPerCell } = own;
    const start = this.starts[block];
    if (this.inHeap[block])
      this.kernel.gather(this.types[block], coordinates.byteOffset, nodes.byteOffset, start, count);
    else if (cells) {
      listNodes(own, this.cells, start, count, this.listed);
      gather(coordinates, this.listed, 0, count * nodesPerCell, this.nodes);
    } else
      gather(coordinates, nodes, (first - start) * nodesPerCell, (first - start + count) * nodesPerCell, this.nodes);
  }
}
