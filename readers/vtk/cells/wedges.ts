import { mirrorOrder } from "../../../src/cells/node-order.ts";
import { tabulate } from "../../../src/cells/shape-functions.ts";
import { meanOfCorners } from "../../../src/cells/shapes.ts";
import { jacobianAt } from "../../../src/model/measures.ts";
import { typeOf } from "../../../src/model/mesh.ts";
import type { FixedBlock } from "../../../src/model/types.ts";

/**
 * Until 9.7, VTK documented its wedge as the mirror image of today's, and no file says which one it holds.
 * A block of wedges that are all inside out is taken for the old kind, and turned in place.
 */
export function turnOldWedges(coordinates: Float64Array, block: FixedBlock): void {
  const type = typeOf(block);
  const centre = tabulate(type, meanOfCorners("wedge"));
  let inverted = false;
  for (let cell = 0; cell < block.count; cell++) {
    const volume = jacobianAt(coordinates, block, 3, cell, centre, 0);
    if (volume > 0) return;
    inverted ||= volume < 0;
  }
  const { nodes } = block;
  const mirror = mirrorOrder(type);
  for (let start = 0; inverted && start < nodes.length; start += mirror.length) {
    for (let node = 0; node < mirror.length; node++) {
      if (mirror[node] <= node) continue;
      const kept = nodes[start + node];
      nodes[start + node] = nodes[start + mirror[node]];
      nodes[start + mirror[node]] = kept;
    }
  }
}
