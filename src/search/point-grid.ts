import { sharedFloat32, sharedInt32, withRoom } from "../model/arrays.ts";

/** Points sorted into the buckets of a regular grid, x running fastest. Lengths are from the origin of some `Boxes`. */
export interface PointGrid {
  /** For each axis: where the grid starts, how many buckets it has per unit, and the index of its last one. */
  axes: Float64Array;
  /** Where each bucket starts in `indices`, then where the last one ends. */
  starts: Int32Array;
  indices: Int32Array;
  /** x, y and z of the points in that order, in single precision. */
  offsets: Float32Array;
}

function bucketAlong(axes: Float64Array, axis: number, x: number): number {
  const bucket = (x - axes[3 * axis]) * axes[3 * axis + 1];
  return (bucket > 0 ? Math.min(bucket, axes[3 * axis + 2]) : 0) | 0;
}

/** Buckets of about the given size along each axis, or as much larger as it takes to have `most` of them at most. */
function axesFor([low, high]: number[][], origin: number[], size: number[], most: number): Float64Array {
  const lengths = low.map((start, axis) => high[axis] - start);
  const countsAt = (scale: number): number[] =>
    lengths.map((length, axis) => Math.ceil(length / (scale * size[axis])) || 1);
  let scale = 1;
  while (countsAt(scale).reduce((a, b) => a * b) > most && scale < 1e30) scale *= 1.1;
  const counts = countsAt(scale).map((count) => (count <= most ? count : 1));
  return Float64Array.from(
    counts.flatMap((count, axis) => [low[axis] - origin[axis], count / lengths[axis], count - 1]),
  );
}

function countBuckets(
  points: Float64Array,
  origin: Float64Array,
  { axes, starts }: PointGrid,
  buckets: Int32Array,
): void {
  const perRow = (axes[2] + 1) | 0;
  const rows = (axes[5] + 1) | 0;
  for (let index = 0; index < buckets.length; index++) {
    const x = bucketAlong(axes, 0, Math.fround(points[3 * index] - origin[0]));
    const y = bucketAlong(axes, 1, Math.fround(points[3 * index + 1] - origin[1]));
    const z = bucketAlong(axes, 2, Math.fround(points[3 * index + 2] - origin[2]));
    buckets[index] = (z * rows + y) * perRow + x;
    starts[buckets[index]]++;
  }
}

/** `starts` holds the size of each bucket, then its end, and at last its start. */
function fillBuckets(
  points: Float64Array,
  origin: Float64Array,
  { starts, indices, offsets }: PointGrid,
  buckets: Int32Array,
): void {
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  for (let index = buckets.length - 1; index >= 0; index--) {
    const place = --starts[buckets[index]];
    indices[place] = index;
    offsets[3 * place] = points[3 * index] - origin[0];
    offsets[3 * place + 1] = points[3 * index + 1] - origin[1];
    offsets[3 * place + 2] = points[3 * index + 2] - origin[2];
  }
}

/** `extent` is the box of the points, and `size` that of the boxes which will be asked about. */
export function pointGrid(
  points: Float64Array,
  extent: number[][],
  origin: number[],
  size: number[],
  mostBuckets: number,
): PointGrid {
  const count = points.length / 3;
  const axes = axesFor(extent, origin, size, mostBuckets);
  const starts = sharedInt32((axes[2] + 1) * (axes[5] + 1) * (axes[8] + 1) + 1);
  const grid = { axes, starts, indices: sharedInt32(count), offsets: sharedFloat32(3 * count) };
  const buckets = new Int32Array(count);
  countBuckets(points, Float64Array.from(origin), grid, buckets);
  fillBuckets(points, Float64Array.from(origin), grid, buckets);
  return grid;
}

/** Finds the points in boxes, without allocation. Each thread needs its own. */
export class GridSearch {
  /** The indices of the points that the last search found. */
  found: Int32Array = new Int32Array(256);
  /** How many points and rows of buckets all the searches have looked at. */
  effort = 0;
  private readonly grid: PointGrid;

  constructor(grid: PointGrid) {
    this.grid = grid;
  }

  /** Finds the points in a box, given as its lowest x, y, z and then its highest, and counts them. */
  within(box: Float64Array): number {
    const { axes, starts, indices, offsets } = this.grid;
    // biome-ignore format: a box
    const x0 = box[0], y0 = box[1], z0 = box[2], x1 = box[3], y1 = box[4], z1 = box[5];
    const perRow = (axes[2] + 1) | 0;
    const rows = (axes[5] + 1) | 0;
    const firstX = bucketAlong(axes, 0, x0);
    const lastX = bucketAlong(axes, 0, x1);
    const firstY = bucketAlong(axes, 1, y0);
    const lastY = bucketAlong(axes, 1, y1);
    let { found } = this;
    let count = 0;
    let effort = 0;
    for (let z = bucketAlong(axes, 2, z0), lastZ = bucketAlong(axes, 2, z1); z <= lastZ; z++) {
      for (let y = firstY; y <= lastY; y++) {
        const row = (z * rows + y) * perRow;
        const start = starts[row + firstX];
        const end = starts[row + lastX + 1];
        effort += 1 + end - start;
        if (count + end - start > found.length) found = this.found = withRoom(found, count + end - start);
        for (let place = start; place < end; place++) {
          const px = offsets[3 * place];
          const py = offsets[3 * place + 1];
          const pz = offsets[3 * place + 2];
          // Without a branch, which would be mispredicted.
          found[count] = indices[place];
          count += +(px >= x0) & +(px <= x1) & +(py >= y0) & +(py <= y1) & +(pz >= z0) & +(pz <= z1);
        }
      }
    }
    this.effort = (this.effort + effort) | 0;
    return count;
  }
}
