import { InverseMap } from "../cells/inverse-map.ts";
import { cellType } from "../cells/types.ts";
import { isFixed, typeOf } from "../model/mesh.ts";
import { Fan } from "../model/simplices.ts";
import type { Block, FixedBlock, PolygonBlock, PolyhedronBlock } from "../model/types.ts";

/** Asks the cells of one block about a point. The answer is in `map`. */
export interface Probe {
  readonly map: InverseMap;
  /** In a polygon or a polyhedron, the simplex of its `Fan` that `map.at` refers to. */
  readonly piece: number;
  /** See `InverseMap.invert`. */
  holds(cell: number, point: Float64Array): boolean;
  closest(cell: number, point: Float64Array): void;
}

class FixedProbe implements Probe {
  readonly map: InverseMap;
  readonly piece = 0;
  private readonly coordinates: Float64Array;
  private readonly nodes: Int32Array;
  private readonly size: number;

  constructor(coordinates: Float64Array, block: FixedBlock) {
    this.map = new InverseMap(typeOf(block));
    this.coordinates = coordinates;
    this.nodes = block.nodes;
    this.size = block.nodesPerCell;
  }

  holds(cell: number, point: Float64Array): boolean {
    this.map.load(this.coordinates, this.nodes, cell * this.size, point);
    return this.map.invert();
  }

  closest(cell: number, point: Float64Array): void {
    this.map.load(this.coordinates, this.nodes, cell * this.size, point);
    this.map.closest();
  }
}

class FanProbe implements Probe {
  readonly map: InverseMap;
  piece = 0;
  private readonly coordinates: Float64Array;
  private readonly block: PolygonBlock | PolyhedronBlock;
  private readonly fan = new Fan();
  private readonly turn = new Float64Array(3);
  private readonly firstTurn = new Float64Array(3);

  constructor(coordinates: Float64Array, block: PolygonBlock | PolyhedronBlock) {
    this.map = new InverseMap(cellType(block.shape === "polygon" ? "triangle" : "tetrahedron"));
    this.coordinates = coordinates;
    this.block = block;
  }

  /** Counts the simplices that hold the point, with their signs: they cancel in the hollow of a concave cell. */
  holds(cell: number, point: Float64Array): boolean {
    const { map, fan, turn, firstTurn } = this;
    fan.load(this.coordinates, this.block, cell);
    let winding = 0;
    let best = -1;
    let bestDistance = Infinity;
    for (let piece = 0; piece < fan.count; piece++) {
      this.loadPiece(piece, point);
      if (!map.invert()) continue;
      this.measureTurn();
      if (best < 0) firstTurn.set(turn);
      winding += Math.sign(turn[0] * firstTurn[0] + turn[1] * firstTurn[1] + turn[2] * firstTurn[2]);
      if (map.distance >= bestDistance) continue;
      best = piece;
      bestDistance = map.distance;
    }
    if (winding === 0) return false;
    this.loadPiece(best, point);
    return map.invert();
  }

  closest(cell: number, point: Float64Array): void {
    const { map, fan } = this;
    fan.load(this.coordinates, this.block, cell);
    let best = 0;
    let bestDistance = Infinity;
    for (let piece = 0; piece < fan.count; piece++) {
      this.loadPiece(piece, point);
      map.closest();
      if (!(map.distance < bestDistance)) continue;
      best = piece;
      bestDistance = map.distance;
    }
    this.loadPiece(best, point);
    map.closest();
  }

  private loadPiece(piece: number, point: Float64Array): void {
    this.piece = piece;
    this.map.load(this.fan.vertices, this.fan.simplices, piece * (this.map.dimension + 1), point);
  }

  /** A vector that reverses with the loaded simplex: its normal, or its volume. */
  private measureTurn(): void {
    const { turn } = this;
    const { frame } = this.map;
    turn[0] = frame[4] * frame[8] - frame[5] * frame[7];
    turn[1] = frame[5] * frame[6] - frame[3] * frame[8];
    turn[2] = frame[3] * frame[7] - frame[4] * frame[6];
    if (this.map.dimension === 3) turn.fill(turn[0] * frame[9] + turn[1] * frame[10] + turn[2] * frame[11]);
  }
}

export function probeFor(coordinates: Float64Array, block: Block): Probe {
  return isFixed(block) ? new FixedProbe(coordinates, block) : new FanProbe(coordinates, block);
}
