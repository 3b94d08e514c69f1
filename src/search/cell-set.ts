import { sharedCopy, sharedInt32 } from "../base/arrays.ts";
import { medianPoint, scatteredIndices } from "../model/geometry/outliers.ts";
import { blockOf, blockStarts, cellCount, isFixed, nodesStart } from "../model/mesh.ts";
import type { Block, Geometry } from "../model/types.ts";
import { type Boxer, cellBoxer } from "./cell-boxes.ts";

/** The cells that a search goes through, in that order. It is plain data. */
export interface CellSet {
  geometry: Geometry;
  /** Absent for all the cells in their own order. */
  cells?: Int32Array;
  count: number;
  /** Where their boxes count from. */
  origin: number[];
  /** The boxes of a few, from all over the list. */
  sample: Float64Array[];
  /** The axes, from the one along which their order runs fastest. Points that are sorted alike stay in cache. */
  axes: number[];
}

/** So many cells in a row, as a power of two, make a group. Its box lets later passes skip them all. */
export const GROUP_BITS = 5;

const SAMPLE = 200;
/** Zones along each axis. The cells of one zone, with their nodes and their points, fit in a processor's cache. */
const ZONES = 32;
/** Keeps of a zone's number what it shares with seven neighbours. */
const DISTRICT = (ZONES - 2) * (1 + ZONES + ZONES ** 2);
/** So many cells in a row are looked at to tell whether a mesh's own order stays in one place. */
const RUN = 1024;
const RUNS = 4;

/** Returns a function that tells the zone of a node. */
function zoner({ geometry: { coordinates }, origin, sample }: CellSet): (node: number) => number {
  const along = (side: number): number[] => sample.map((box) => origin[side % 3] + box[side]);
  const lows = Float64Array.from([0, 1, 2], (axis) => Math.min(...along(axis)));
  const scales = lows.map((low, axis) => (ZONES - 1e-3) / (Math.max(...along(3 + axis)) - low));
  return (node) => {
    let zone = 0;
    for (let axis = 0; axis < 3; axis++)
      zone = zone * ZONES + (((coordinates[3 * node + axis] - lows[axis]) * scales[axis]) & (ZONES - 1));
    return zone;
  };
}

/** Whether the order of the cells wanders all over the mesh, as an unstructured mesher's does. */
function wanders({ geometry, cells, count }: CellSet, zoneOf: (node: number) => number): boolean {
  const starts = blockStarts(geometry);
  const zoneAt = (place: number): number => {
    const cell = cells ? cells[place] : place;
    const index = blockOf(starts, cell);
    const block = geometry.blocks[index];
    return zoneOf(block.nodes[nodesStart(block, cell - starts[index])]);
  };
  const runs = Array.from({ length: RUNS }, (_, run) => {
    const first = Math.floor((run * count) / RUNS);
    return new Set(Array.from({ length: RUN }, (_, step) => zoneAt(first + step) & DISTRICT)).size;
  });
  return runs.reduce((a, b) => a + b) / RUNS > RUN / 4;
}

function writeZones(block: Block, ofNodes: Uint16Array, ofCells: Uint16Array): void {
  const { nodes, count } = block;
  const size = isFixed(block) ? block.nodesPerCell : 0;
  for (let cell = 0; cell < count; cell++) ofCells[cell] = ofNodes[nodes[size ? size * cell : nodesStart(block, cell)]];
}

function sortedByZone({ cells, count }: CellSet, zones: Uint16Array): Int32Array {
  const starts = new Int32Array(ZONES ** 3 + 1);
  for (let place = 0; place < count; place++) starts[zones[cells ? cells[place] : place] + 1]++;
  for (let zone = 1; zone < starts.length; zone++) starts[zone] += starts[zone - 1];
  const order = sharedInt32(count);
  for (let place = 0; place < count; place++) {
    const cell = cells ? cells[place] : place;
    order[starts[zones[cell]]++] = cell;
  }
  return order;
}

/** The cells zone by zone, unless their own order will do. A pass over them then waits far less for memory. */
function inLocalOrder(set: CellSet): Int32Array | undefined {
  const { geometry, count } = set;
  const zoneOf = zoner(set);
  if (count < 32 * RUNS * RUN || !wanders(set, zoneOf)) return undefined;
  const ofNodes = new Uint16Array(geometry.coordinates.length / 3);
  for (let node = 0; node < ofNodes.length; node++) ofNodes[node] = zoneOf(node);
  const [zones, starts] = [new Uint16Array(cellCount(geometry)), blockStarts(geometry)];
  for (const [index, block] of geometry.blocks.entries()) writeZones(block, ofNodes, zones.subarray(starts[index]));
  return sortedByZone(set, zones);
}

/** By how far a cell is, along each, from the one that comes about a row of cells later. */
function axesOfOrder({ cells, count }: CellSet, boxer: Boxer): number[] {
  const [box, later] = [new Float64Array(6), new Float64Array(6)];
  const travels = [0, 0, 0];
  for (const [draw, place] of scatteredIndices(count, SAMPLE).entries()) {
    const other = Math.min(count - 1, place + 1 + ((37 * draw) % Math.ceil(4 * Math.cbrt(count))));
    boxer(cells?.[place] ?? place, box);
    boxer(cells?.[other] ?? other, later);
    for (let axis = 0; axis < 3; axis++)
      travels[axis] += Math.log1p(Math.abs(later[axis] - box[axis]) / (box[3 + axis] - box[axis])) || 0;
  }
  return [0, 1, 2].sort((a, b) => travels[b] - travels[a]);
}

/** Of all the cells by default. */
export function cellSetOf({ coordinates, blocks }: Geometry, cells?: Int32Array): CellSet {
  const geometry = { coordinates, blocks };
  const [count, origin] = [cells?.length ?? cellCount(geometry), medianPoint(coordinates)];
  const boxer = cellBoxer(geometry, origin);
  const sample = scatteredIndices(count, SAMPLE).map((place) => {
    const box = new Float64Array(6);
    boxer(cells?.[place] ?? place, box);
    return box;
  });
  const set = { geometry, cells: cells && sharedCopy(cells), count, origin, sample, axes: [2, 1, 0] };
  const zoned = inLocalOrder(set);
  return zoned ? { ...set, cells: zoned } : { ...set, axes: axesOfOrder(set, boxer) };
}

/** The median size of the boxes along each axis. */
export function usualSize({ sample }: CellSet): number[] {
  return [0, 1, 2].map(
    (axis) => Float64Array.from(sample, (box) => box[3 + axis] - box[axis]).sort()[sample.length >> 1] ?? 0,
  );
}

/** The length that nine cells in ten exceed. */
export function smallSize({ sample }: CellSet): number {
  const lengths = Float64Array.from(sample, (box) => Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]));
  return lengths.sort()[Math.floor(sample.length / 10)];
}

/** Widens the box of a group, among those of all, to hold that of one of its cells. */
export function widenGroup(groups: Float64Array, place: number, box: Float64Array): void {
  for (let axis = 0, at = 6 * (place >> GROUP_BITS); axis < 3; axis++, at++) {
    if (box[axis] < groups[at]) groups[at] = box[axis];
    if (box[3 + axis] > groups[at + 3]) groups[at + 3] = box[3 + axis];
  }
}

/** Empties the boxes of the groups of a range of cells, which starts with a group. */
export function clearGroups(groups: Float64Array, start: number, end: number): void {
  for (let at = 6 * (start >> GROUP_BITS), last = 6 * ((end - 1) >> GROUP_BITS); at <= last; at += 6) {
    groups[at] = groups[at + 1] = groups[at + 2] = Infinity;
    groups[at + 3] = groups[at + 4] = groups[at + 5] = -Infinity;
  }
}
