import { withRoom } from "../../model/arrays.ts";
import type { Boxes } from "../../search/box-tree.ts";
import { type Lie, REACH } from "./candidates.ts";
import { Clipper } from "./clipper.ts";
import { Facing } from "./facing.ts";
import { Frame } from "./frame.ts";
import type { Tiler } from "./tiler.ts";
import type { Tiling } from "./tiling.ts";

/** Tiles face each other if the cosine of the angle between them is above this, whichever way each is turned. */
const FACING = 0.49;

/** Finds the overlaps of one tile of the target with the tiles of the source. */
export class Intersector {
  count = 0;
  /** For each overlap: the source's cell, its tile, and the measure on the target, which is zero for a hidden one. */
  cells: Int32Array = new Int32Array(64);
  tiles: Int32Array = new Int32Array(64);
  measures: Float64Array = new Float64Array(64);
  /** The widest gap among them. */
  gap = 0.5;
  readonly clipper: Clipper;
  private readonly frame = new Frame();
  private readonly facing: Facing | undefined;
  private readonly sources: Tiler;
  private readonly boxes: Boxes;
  private readonly maxDistance: number | undefined;

  constructor(sources: Tiler, boxes: Boxes, dimension: number, { apart, maxDistance }: Lie) {
    this.sources = sources;
    this.boxes = boxes;
    this.maxDistance = maxDistance;
    this.clipper = new Clipper(this.frame, dimension);
    this.facing = apart ? new Facing(this.frame, this.clipper) : undefined;
  }

  intersect(target: Tiling, tile: number, candidates: Int32Array): void {
    const { frame, clipper, facing } = this;
    this.count = 0;
    this.gap = 0;
    if (!frame.set(target, tile)) return;
    for (let at = 0; at < candidates.length; at++) {
      if (target.count > 1 && !this.isNear(candidates[at])) continue;
      const source = this.sources.tilingOf(candidates[at]);
      if (!clipper.load(source)) continue;
      for (let own = 0; own < source.count; own++) {
        if (facing) this.addFacing(facing, source, own);
        else if (clipper.measure(source, own)) this.add(source, own);
      }
    }
    if (!facing) return;
    facing.dropHidden(this.measures, this.count);
    for (let overlap = 0; overlap < this.count; overlap++)
      if (this.measures[overlap] !== 0) this.gap = Math.max(this.gap, facing.gapOf(overlap));
  }

  /** Whether a candidate of the target's cell is also one of this tile. */
  private isNear(cell: number): boolean {
    const { bounds, origin } = this.boxes;
    const { tiling, start, box } = this.frame;
    const reach = this.facing ? (this.maxDistance ?? REACH * tiling.size) : 0;
    for (let axis = 0; axis < 3; axis++) {
      const at = (axis === 0 ? tiling.x : axis === 1 ? tiling.y : tiling.z) - origin[axis] + start[axis];
      if (bounds[6 * cell + axis] > at + box[3 + axis] + reach) return false;
      if (bounds[6 * cell + 3 + axis] < at + box[axis] - reach) return false;
    }
    return true;
  }

  private addFacing(facing: Facing, source: Tiling, own: number): void {
    const { tiling, tile } = this.frame;
    let cosine = 0;
    for (let axis = 0; axis < 3; axis++)
      cosine += source.directions[3 * own + axis] * tiling.directions[3 * tile + axis];
    if (Math.abs(cosine) < FACING || !this.clipper.trace(source, own)) return;
    facing.record(this.count, source, own);
    if (facing.gapOf(this.count) > (this.maxDistance ?? REACH * Math.max(source.size, tiling.size))) return;
    this.add(source, own);
    this.measures[this.count - 1] *= Math.abs(cosine);
  }

  private add(source: Tiling, own: number): void {
    const { tiling, tile } = this.frame;
    const overlap = this.count++;
    if (overlap === this.cells.length) {
      this.cells = withRoom(this.cells, this.count);
      this.tiles = withRoom(this.tiles, this.count);
      this.measures = withRoom(this.measures, this.count);
    }
    this.cells[overlap] = source.cell;
    this.tiles[overlap] = own;
    this.measures[overlap] = this.clipper.share * source.measures[own] * Math.sign(tiling.measures[tile]);
  }
}
