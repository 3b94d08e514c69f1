// The tube of tube.geo, and how its results compare with a closed form.
import { relativeGap } from "../common/study.mjs";

export const TUBE = { inner: 0.1, outer: 0.2, length: 0.04, young: 2e11, poisson: 0.3 };

/** The gaps between rows of Code_Aster's nodal results and `exact(radius, row)`, which gives { radial, hoop }. */
export function gapsFrom(rows, exact) {
  const nodes = rows.map((row) => {
    const radius = Math.hypot(row.x, row.y);
    const [cos, sin] = [row.x / radius, row.y / radius];
    const [xx, yy, xy] = ["SIXX", "SIYY", "SIXY"].map((name) => row[`RESU____SIGM_NOEU:${name}`]);
    const { radial, hoop } = exact(radius, row);
    return {
      moved: ["DX", "DY", "DZ"].map((name) => row[`RESU____DEPL:${name}`]),
      exactlyMoved: [radial * cos, radial * sin, 0],
      hoop: xx * sin ** 2 + yy * cos ** 2 - 2 * xy * sin * cos,
      exactHoop: hoop,
    };
  });
  const all = (key) => nodes.flatMap((node) => node[key]);
  return {
    displacement: relativeGap(all("moved"), all("exactlyMoved")),
    hoop: relativeGap(all("hoop"), all("exactHoop")),
  };
}
