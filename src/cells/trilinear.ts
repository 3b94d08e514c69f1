import { greatest } from "./vectors.ts";

const MAX_ITERATIONS = 30;

/**
 * Newton's method written out for the hexa8, the commonest cell that needs it. With u, v and w from −1 to 1, the map
 * is m + a·u + b·v + c·w + d·uv + e·vw + f·uw + g·uvw, taken from the cell's first node.
 */
export class Trilinear {
  /** After `solve`: how far the answer is inside the reference cell. */
  depth = Number.NaN;
  /** For x, then y, then z: the first node, and m to g. */
  private readonly terms = new Float64Array(27);

  load(coordinates: Float64Array, nodes: Int32Array, start: number): void {
    const { terms } = this;
    // biome-ignore format: the corners
    const n0 = 3 * nodes[start], n1 = 3 * nodes[start + 1], n2 = 3 * nodes[start + 2], n3 = 3 * nodes[start + 3],
      n4 = 3 * nodes[start + 4], n5 = 3 * nodes[start + 5], n6 = 3 * nodes[start + 6], n7 = 3 * nodes[start + 7];
    for (let axis = 0, at = 0; axis < 3; axis++, at += 9) {
      const origin = coordinates[n0 + axis];
      // biome-ignore format: sums and differences along u, then along v
      const x1 = coordinates[n1 + axis] - origin, x2 = coordinates[n2 + axis] - origin,
        x3 = coordinates[n3 + axis] - origin, x4 = coordinates[n4 + axis] - origin,
        x5 = coordinates[n5 + axis] - origin, x6 = coordinates[n6 + axis] - origin,
        x7 = coordinates[n7 + axis] - origin,
        low = x2 + x3 + x1, lowU = x2 - x3 + x1, lowV = x2 + x3 - x1, lowUV = x2 - x3 - x1,
        high = x6 + x7 + (x5 + x4), highU = x6 - x7 + (x5 - x4), highV = x6 + x7 - (x5 + x4), highUV = x6 - x7 - (x5 - x4);
      terms[at] = origin;
      terms[at + 1] = (high + low) * 0.125;
      terms[at + 2] = (highU + lowU) * 0.125;
      terms[at + 3] = (highV + lowV) * 0.125;
      terms[at + 4] = (high - low) * 0.125;
      terms[at + 5] = (highUV + lowUV) * 0.125;
      terms[at + 6] = (highV - lowV) * 0.125;
      terms[at + 7] = (highU - lowU) * 0.125;
      terms[at + 8] = (highUV - lowUV) * 0.125;
    }
  }

  /** As `InverseMap.holds`, whose limits it takes: `[border, last step]`. The answer goes to `at`. */
  solve(point: Float64Array, limits: Float64Array, at: Float64Array): boolean {
    const k = this.terms;
    // biome-ignore format: the centre as seen from the point
    const mx = k[0] - point[0] + k[1], my = k[9] - point[1] + k[10], mz = k[18] - point[2] + k[19];
    // biome-ignore format: the residual and the Jacobian, at the centre first
    let u = 0, v = 0, w = 0, x = mx, y = my, z = mz,
      ax = k[2], ay = k[11], az = k[20], bx = k[3], by = k[12], bz = k[21], cx = k[4], cy = k[13], cz = k[22];
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      // biome-ignore format: Cramer's rule
      const nx = ay * bz - az * by, ny = az * bx - ax * bz, nz = ax * by - ay * bx,
        px = cy * z - cz * y, py = cz * x - cx * z, pz = cx * y - cy * x,
        scale = 1 / (nx * cx + ny * cy + nz * cz),
        du = -scale * (bx * px + by * py + bz * pz), dv = scale * (ax * px + ay * py + az * pz),
        dw = -scale * (nx * x + ny * y + nz * z);
      u += du;
      v += dv;
      w += dw;
      const moved = greatest(greatest(Math.abs(du), Math.abs(dv)), Math.abs(dw)) / 2;
      const depth = (1 - greatest(greatest(Math.abs(u), Math.abs(v)), Math.abs(w))) / 2;
      if (!(depth >= -limits[0] - moved)) return false;
      if (moved <= limits[1]) {
        at[0] = (1 + u) / 2;
        at[1] = (1 + v) / 2;
        at[2] = (1 + w) / 2;
        this.depth = depth;
        return depth >= -limits[0];
      }
      // biome-ignore format: d + g·w, and b + e·w
      const dx = k[5] + k[8] * w, dy = k[14] + k[17] * w, dz = k[23] + k[26] * w,
        ex = k[3] + k[6] * w, ey = k[12] + k[15] * w, ez = k[21] + k[24] * w;
      ax = k[2] + k[7] * w + dx * v;
      ay = k[11] + k[16] * w + dy * v;
      az = k[20] + k[25] * w + dz * v;
      bx = ex + dx * u;
      by = ey + dy * u;
      bz = ez + dz * u;
      cx = k[4] + k[6] * v + (k[7] + k[8] * v) * u;
      cy = k[13] + k[15] * v + (k[16] + k[17] * v) * u;
      cz = k[22] + k[24] * v + (k[25] + k[26] * v) * u;
      x = mx + k[4] * w + ex * v + ax * u;
      y = my + k[13] * w + ey * v + ay * u;
      z = mz + k[22] * w + ez * v + az * u;
    }
    return false;
  }
}
