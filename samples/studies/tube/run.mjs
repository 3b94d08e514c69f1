// From Gmsh to Code_Aster to ParaView: docs/studies/tube.md.
import { aster, gmsh, meshferry } from "../common/programs.mjs";
import { begin, conclude, readTable } from "../common/study.mjs";
import { gapsFrom, TUBE } from "./tube.mjs";

/** As in tube.comm. */
const PRESSURE = 1e7;

/** Lamé's radial displacement and hoop stress, in plane strain. */
function lame(radius) {
  const { inner, outer, young, poisson } = TUBE;
  const mean = (PRESSURE * inner ** 2) / (outer ** 2 - inner ** 2);
  const swing = mean * (outer / radius) ** 2;
  return { radial: ((radius * (1 + poisson)) / young) * ((1 - 2 * poisson) * mean + swing), hoop: mean + swing };
}

begin(import.meta.url);
gmsh("tube.geo -3 -o tube.msh");

// Some of Gmsh's faces point inwards, and Code_Aster refuses a pressure on those.
meshferry("check tube.msh --for aster", { status: 1 });
meshferry("convert tube.msh tube.med --orient");
meshferry("check tube.med --for aster");

aster("tube.comm", { read: { 20: "tube.med" }, write: { 80: "result.rmed" } });
meshferry("convert result.rmed result.vtu");

meshferry("convert result.vtu nodes.csv --field *DEPL --field *SIGM_NOEU");
const gaps = gapsFrom(readTable("nodes.csv"), lame);
conclude([
  ["Displacement in result.vtu, from Lamé's", gaps.displacement, 1e-3],
  ["Hoop stress in result.vtu, from Lamé's", gaps.hoop, 2e-2],
]);
