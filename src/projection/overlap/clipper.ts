import { withRoom } from "../../model/arrays.ts";
import type { Frame } from "./frame.ts";
import type { Tiling } from "./tiling.ts";

/** A vertex has four barycentric coordinates in the target's tile, then four in the source's. */
export const STRIDE = 8;
/** A plane leaves at most three tetrahedra of one, by at most five cuts. */
const MOST_PARTS = 3 ** 4;
const MOST_CUTS = 5 * (1 + 3 + 9 + 27);
/** In the signs of a simplex, the bits of its first corner. */
const FIRST_CORNER = 0x11111111;

/** Bit 4p is set where coordinate p is positive, and bit 16 + 4p where it is negative. */
function signsOf(a: number, b: number, c: number, d: number): number {
  const positive = +(a > 0) | (+(b > 0) << 4) | (+(c > 0) << 8) | (+(d > 0) << 12);
  return positive | (+(a < 0) << 16) | (+(b < 0) << 20) | (+(c < 0) << 24) | (+(d < 0) << 28);
}

/** Whether each coordinate is positive at some corner of a simplex. If not, it at most touches the target's tile. */
function mayOverlap(signs: number, planes: number): boolean {
  const pairs = signs | (signs >> 2);
  return ((pairs | (pairs >> 1)) & planes) === planes;
}

/**
 * Clips tiles of the source by one tile of the target, in any dimension. An edge that crosses a side of the target
 * is cut there, which splits its simplex in two, until each part is wholly inside or outside. The share of a part is
 * a product of ratios of lengths, so it is never negative, and is as precise for a sliver as for any other.
 */
export class Clipper {
  /** The vertices of the source's cell, then those that cuts have made. */
  vertices: Float64Array = new Float64Array(STRIDE * 256);
  /** After `trace`: the four vertices of each part that is inside, and its share of the source's tile. */
  readonly parts = new Int32Array(4 * MOST_PARTS);
  readonly partShares = new Float64Array(MOST_PARTS);
  partCount = 0;
  /** The sum of those shares. */
  share = 0.5;
  private readonly frame: Frame;
  private readonly corners: number;
  /** The bits of the coordinates that the dimension has. */
  private readonly planes: number;
  private signs: Int32Array = new Int32Array(256);
  /** Simplices that wait: four vertices, then the signs of corner c shifted by c. */
  private readonly waiting = new Int32Array(5 * MOST_PARTS);
  private readonly waitingShares = new Float64Array(MOST_PARTS);

  constructor(frame: Frame, dimension: number) {
    this.frame = frame;
    this.corners = dimension + 1;
    this.planes = 0x1111 >> (4 * (3 - dimension));
  }

  /** Takes up a cell of the source, for the frame's present tile. False if it lies beyond one side of it. */
  load(source: Tiling): boolean {
    const { vertexCount, vertices: xyz } = source;
    if (vertexCount + MOST_CUTS > this.signs.length) {
      this.signs = withRoom(this.signs, vertexCount + MOST_CUTS);
      this.vertices = withRoom(this.vertices, STRIDE * this.signs.length);
    }
    const { vertices, signs } = this;
    const { tiling, start, gradients: g, tolerance } = this.frame;
    const dx = source.x - tiling.x - start[0];
    const dy = source.y - tiling.y - start[1];
    const dz = source.z - tiling.z - start[2];
    let seen = 0;
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      const x = xyz[3 * vertex] + dx;
      const y = xyz[3 * vertex + 1] + dy;
      const z = xyz[3 * vertex + 2] + dz;
      let b = g[0] * x + g[1] * y + g[2] * z;
      let c = g[3] * x + g[4] * y + g[5] * z;
      let d = g[6] * x + g[7] * y + g[8] * z;
      let a = 1 - b - c - d;
      if (Math.abs(a) < tolerance) a = 0;
      if (Math.abs(b) < tolerance) b = 0;
      if (Math.abs(c) < tolerance) c = 0;
      if (Math.abs(d) < tolerance) d = 0;
      vertices[STRIDE * vertex] = a;
      vertices[STRIDE * vertex + 1] = b;
      vertices[STRIDE * vertex + 2] = c;
      vertices[STRIDE * vertex + 3] = d;
      signs[vertex] = signsOf(a, b, c, d);
      seen |= signs[vertex];
    }
    return (seen & this.planes) === this.planes;
  }

  /** Finds the `share` of a tile of the loaded cell that is inside. False if there is none. */
  measure(source: Tiling, tile: number): boolean {
    return this.begin(source, tile) && this.clip(source.vertexCount, false);
  }

  /** As `measure`, and also finds the parts. */
  trace(source: Tiling, tile: number): boolean {
    if (!this.begin(source, tile)) return false;
    for (let corner = 0; corner < this.corners; corner++) {
      for (let other = 0; other < 4; other++)
        this.vertices[STRIDE * this.waiting[corner] + 4 + other] = +(other === corner);
    }
    return this.clip(source.vertexCount, true);
  }

  private begin({ simplices }: Tiling, tile: number): boolean {
    const { waiting, corners } = this;
    let signs = 0;
    for (let corner = 0; corner < corners; corner++) {
      waiting[corner] = simplices[corners * tile + corner];
      signs |= this.signs[waiting[corner]] << corner;
    }
    waiting[4] = signs;
    return mayOverlap(signs, this.planes);
  }

  private clip(firstFree: number, tracing: boolean): boolean {
    const { vertices: v, waiting, waitingShares, planes } = this;
    let total = 0;
    let found = 0;
    waitingShares[0] = 1;
    for (let top = 0, cut = firstFree; top >= 0; ) {
      const at = 5 * top;
      const signs = waiting[at + 4];
      const share = waitingShares[top];
      if (signs >>> 16 === 0) {
        for (let corner = 0; tracing && corner < 4; corner++) this.parts[4 * found + corner] = waiting[at + corner];
        this.partShares[found++] = share;
        total += share;
        top--;
        continue;
      }
      // The last coordinate that is negative somewhere, a corner at which it is, and one at which it is positive.
      const bit = 15 - Math.clz32(signs);
      const plane = bit >> 2;
      const outer = bit & 3;
      const inner = 31 - Math.clz32((signs >> (4 * plane)) & 15);
      const from = STRIDE * waiting[at + inner];
      const to = STRIDE * waiting[at + outer];
      const inverse = 1 / (v[from + plane] - v[to + plane]);
      const near = v[from + plane] * inverse;
      const far = -v[to + plane] * inverse;
      const a = far * v[from] + near * v[to];
      const b = far * v[from + 1] + near * v[to + 1];
      const c = far * v[from + 2] + near * v[to + 2];
      const d = far * v[from + 3] + near * v[to + 3];
      const made = STRIDE * cut;
      v[made] = a;
      v[made + 1] = b;
      v[made + 2] = c;
      v[made + 3] = d;
      v[made + plane] = 0;
      for (let k = 4; tracing && k < STRIDE; k++) v[made + k] = far * v[from + k] + near * v[to + k];
      const cutSigns = signsOf(a, b, c, d) & ~(0x10001 << (4 * plane));
      const nearSigns = (signs & ~(FIRST_CORNER << outer)) | (cutSigns << outer);
      const farSigns = (signs & ~(FIRST_CORNER << inner)) | (cutSigns << inner);

      // Both halves are written, and the stack grows over those that may overlap: a branch would be mispredicted.
      // biome-ignore format: a simplex
      const p = waiting[at], q = waiting[at + 1], r = waiting[at + 2], s = waiting[at + 3];
      waiting[at + inner] = cut;
      waiting[at + 4] = farSigns;
      waitingShares[top] = share * far;
      top += +mayOverlap(farSigns, planes);
      const next = 5 * top;
      waiting[next] = p;
      waiting[next + 1] = q;
      waiting[next + 2] = r;
      waiting[next + 3] = s;
      waiting[next + outer] = cut++;
      waiting[next + 4] = nearSigns;
      waitingShares[top] = share * near;
      top += +mayOverlap(nearSigns, planes) - 1;
    }
    this.share = total;
    this.partCount = found;
    return total > 0;
  }
}
