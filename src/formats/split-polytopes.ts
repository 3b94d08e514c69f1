// Polygons into triangles and polyhedra into tetrahedra, on the corners that they have.
import { nodesStart } from "../model/mesh.ts";
import type { PolygonBlock, PolyhedronBlock } from "../model/types.ts";

type Vector = [number, number, number];

/** A tetrahedron with less than this share of its polyhedron's volume is flat. */
const FLAT = 1e-12;

function edge(xyz: Float64Array, from: number, to: number): Vector {
  return [xyz[3 * to] - xyz[3 * from], xyz[3 * to + 1] - xyz[3 * from + 1], xyz[3 * to + 2] - xyz[3 * from + 2]];
}

/** Twice the area of a triangle, along its normal. */
function areaVector(xyz: Float64Array, a: number, b: number, c: number): Vector {
  const [u, v] = [edge(xyz, a, b), edge(xyz, a, c)];
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
}

function dot(u: Vector, v: Vector): number {
  return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}

/** Triangles that cover a loop of nodes, convex or not, and turn as it does. It clips one ear after another. */
function triangulate(xyz: Float64Array, nodes: number[]): number[][] {
  const loop = [...nodes];
  const normal: Vector = [0, 0, 0];
  for (let at = 2; at < loop.length; at++) {
    for (const [axis, part] of areaVector(xyz, loop[0], loop[at - 1], loop[at]).entries()) normal[axis] += part;
  }
  const noise = FLAT * dot(normal, normal);
  const turn = (a: number, b: number, c: number): number => dot(areaVector(xyz, a, b, c), normal);
  const cornerAt = (at: number): number[] => [loop.at(at - 1) as number, loop[at], loop[(at + 1) % loop.length]];
  const isEar = ([a, b, c]: number[]): boolean =>
    turn(a, b, c) > noise &&
    loop.every((p) => p === a || p === b || p === c || Math.min(turn(a, b, p), turn(b, c, p), turn(c, a, p)) < -noise);
  const triangles: number[][] = [];
  while (loop.length > 2) {
    const ear = Math.max(
      0,
      loop.findIndex((_, at) => isEar(cornerAt(at))),
    );
    triangles.push(cornerAt(ear));
    loop.splice(ear, 1);
  }
  return triangles;
}

/** Cones from one node over the faces: from the first node that sees them all, or else the one that misses least. */
function tetrahedralise(xyz: Float64Array, faces: number[][]): number[][] {
  const triangles = faces.flatMap((face) => triangulate(xyz, face));
  const normals = triangles.map(([a, b, c]) => areaVector(xyz, a, b, c));
  let best = { overlap: Infinity, cones: [] as number[][] };
  for (const apex of new Set(faces.flat())) {
    const volumes = triangles.map(([corner], index) => dot(normals[index], edge(xyz, apex, corner)));
    const whole = Math.abs(volumes.reduce((sum, volume) => sum + volume, 0));
    const overlap = volumes.reduce((sum, volume) => sum + Math.abs(volume), -whole);
    if (overlap >= best.overlap) continue;
    const solid = triangles.filter((_, index) => Math.abs(volumes[index]) > FLAT * whole);
    best = { overlap, cones: solid.map((triangle) => [apex, ...triangle]) };
    if (overlap <= FLAT * whole) break;
  }
  return best.cones;
}

/** The nodes of each simplex of one cell. */
export function splitPolytope(xyz: Float64Array, block: PolygonBlock | PolyhedronBlock, cell: number): number[][] {
  if (block.shape === "polygon") {
    const nodes = block.nodes.subarray(nodesStart(block, cell), nodesStart(block, cell + 1));
    return triangulate(xyz, Array.from(nodes.subarray(0, nodes.length / block.order)));
  }
  const faces: number[][] = [];
  for (let face = block.cellEnds[cell - 1] ?? 0; face < block.cellEnds[cell]; face++) {
    faces.push(Array.from(block.nodes.subarray(block.faceEnds[face - 1] ?? 0, block.faceEnds[face])));
  }
  return tetrahedralise(xyz, faces);
}
