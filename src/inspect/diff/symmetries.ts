import { nodesAt } from "../../cells/node-order.ts";
import type { GaussRule } from "../../cells/quadrature.ts";
import { ruleInFrame } from "../../cells/reference-frames.ts";
import { REFERENCE_CELLS } from "../../cells/shapes.ts";
import type { CellType } from "../../cells/types.ts";
import { neighboursOf } from "../cells.ts";

/** Rules are stored with as few as six digits. */
const SAME_POINT = 1e-5;

/** Another way to list the nodes of the same cell. */
export interface Symmetry {
  /** Where each node stands in that other list. */
  nodes: Int32Array;
  /** Whether the cell then faces the other way. */
  mirrors: boolean;
  /** Where reference points (r, s, t interleaved) then lie. */
  move(points: Float64Array): Float64Array;
}

function permutations(items: number[]): number[][] {
  if (items.length < 2) return [items];
  return items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}

/** Whether the edges from a corner to its neighbours make a left-handed frame. */
function isLeftHanded([origin, ...ends]: number[][]): boolean {
  const [a, b, c] = [0, 1, 2].map((i) => origin.map((x, axis) => (ends[i] ? ends[i][axis] - x : Number(axis === i))));
  return a.reduce((sum, x, i) => sum + x * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]), 0) < 0;
}

/** The symmetries of a type: the identity, the other rotations, then the mirrors. */
export function symmetriesOf(type: CellType): Symmetry[] {
  const { corners, dimension } = REFERENCE_CELLS[type.shape];
  const neighbours = (corner: number): number[] => neighboursOf(type.shape, corner);
  // Corner 0 and its neighbours span the reference cell, and a symmetry sends them to another corner and its own.
  const frame = [0, ...neighbours(0)];
  return [...corners.keys()]
    .filter((corner) => neighbours(corner).length === dimension)
    .flatMap((corner) => permutations(neighbours(corner)).map((ends) => [corner, ...ends].map((at) => corners[at])))
    .map((images) => {
      const moved = corners.flatMap((at, corner) => images[frame.indexOf(corner)] ?? at);
      const move = (points: Float64Array): Float64Array =>
        ruleInFrame(type.shape, moved, { points, weights: new Float64Array(points.length / 3) }).points;
      return { nodes: nodesAt(type, move(type.nodes)), mirrors: isLeftHanded(images), move };
    })
    .filter(({ nodes }) => !nodes.includes(-1))
    .sort((a, b) => Number(a.mirrors) - Number(b.mirrors));
}

/** For each point of a rule, the point of another that lies there after a symmetry; undefined unless all do. */
export function matchPoints(a: GaussRule, b: GaussRule, { move }: Symmetry): Int32Array | undefined {
  if (a.weights.length !== b.weights.length) return undefined;
  const moved = move(a.points);
  const free = new Set(b.weights.keys());
  const order = Int32Array.from(a.weights, (_, point) => {
    const liesThere = (other: number): boolean =>
      [0, 1, 2].every((axis) => Math.abs(moved[3 * point + axis] - b.points[3 * other + axis]) < SAME_POINT);
    const twin = [...free].find(liesThere) ?? -1;
    free.delete(twin);
    return twin;
  });
  return free.size === 0 ? order : undefined;
}
