import { indexRange, takeRows } from "../../../../src/model/arrays.ts";
import { MARK_COLOURS, rgb } from "../colours.ts";
import { heightsAbove, type Plane } from "../geometry/sketcher.ts";
import type { Specimen } from "../specimen.ts";
import type { Shapes } from "./layer.ts";

/** The groups of nodes and the marks that show, less what the plane cuts away. */
export function dotsOf(specimen: Specimen, coordinates: Float64Array, plane?: Plane): Shapes {
  const positions: number[] = [];
  const tints: number[] = [];
  for (const dotted of specimen.dotted) {
    const isGroup = "members" in dotted;
    const among = (nodes: Float64Array): Float64Array => (isGroup ? takeRows(nodes, 3, dotted.members) : dotted.points);
    const points = among(coordinates);
    const heights = plane && heightsAbove(plane, among(specimen.mesh.coordinates));
    const colour = rgb(isGroup ? (specimen.colours.get(dotted) ?? "") : MARK_COLOURS[dotted.kind]);
    for (let at = 0; at < points.length; at++) {
      if (heights && heights[Math.floor(at / 3)] > 0) continue;
      positions.push(points[at]);
      tints.push(colour[at % 3]);
    }
  }
  return {
    positions: Float32Array.from(positions),
    simplices: indexRange(positions.length / 3),
    shades: new Float32Array(positions.length),
    tints: Float32Array.from(tints),
  };
}
