// The shape functions of src/cells/shape-values.ts, term for term, so that they round alike.
import { Doubles } from "../arrays";

/** In the order of `SERVED` in src/projection/sites/wasm-values.ts. */
export enum Type {
  Tria3,
  Quad4,
  Tetra4,
  Tetra10,
  Pyra5,
  Penta6,
  Hexa8,
}

// @inline
function tetra10(r: f64, s: f64, t: f64, N: Doubles): void {
  const l = 1 - r - s - t;
  N[0] = l * (2 * l - 1);
  N[1] = r * (2 * r - 1);
  N[2] = s * (2 * s - 1);
  N[3] = t * (2 * t - 1);
  N[4] = 4 * l * r;
  N[5] = 4 * r * s;
  N[6] = 4 * s * l;
  N[7] = 4 * l * t;
  N[8] = 4 * r * t;
  N[9] = 4 * s * t;
}

// @inline
function pyra5(r: f64, s: f64, t: f64, N: Doubles): void {
  const twist = t < 1 ? (r * s) / (1 - t) : 0;
  N[0] = 1 - r - s - t + twist;
  N[1] = r - twist;
  N[2] = twist;
  N[3] = s - twist;
  N[4] = t;
}

// @inline
function triangle(r: f64, s: f64, height: f64, N: Doubles): void {
  N[0] = (1 - r - s) * height;
  N[1] = r * height;
  N[2] = s * height;
}

// @inline
function quadrangle(r: f64, s: f64, height: f64, N: Doubles): void {
  N[0] = (1 - r) * (1 - s) * height;
  N[1] = r * (1 - s) * height;
  N[2] = r * s * height;
  N[3] = (1 - r) * s * height;
}

// @inline
export function shapeValues(type: Type, r: f64, s: f64, t: f64, N: Doubles): void {
  if (type === Type.Tetra4) {
    N[0] = 1 - r - s - t;
    N[1] = r;
    N[2] = s;
    N[3] = t;
  } else if (type === Type.Hexa8) {
    quadrangle(r, s, 1 - t, N);
    quadrangle(r, s, t, N.from(4));
  } else if (type === Type.Penta6) {
    triangle(r, s, 1 - t, N);
    triangle(r, s, t, N.from(3));
  } else if (type === Type.Tetra10) tetra10(r, s, t, N);
  else if (type === Type.Pyra5) pyra5(r, s, t, N);
  else if (type === Type.Quad4) quadrangle(r, s, 1, N);
  else triangle(r, s, 1, N);
}
