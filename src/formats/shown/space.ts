import { dimensionOf } from "../../model/mesh.ts";
import type { Mesh } from "../../model/types.ts";

/** Gmsh and VTK always store three coordinates: a mesh without solids that lies in z = 0 is taken to be plane. */
export function impliedSpaceDimension({ coordinates, blocks }: Pick<Mesh, "coordinates" | "blocks">): 2 | 3 {
  if (blocks.some((block) => dimensionOf(block) === 3)) return 3;
  for (let z = 2; z < coordinates.length; z += 3) if (coordinates[z] !== 0) return 3;
  return 2;
}
