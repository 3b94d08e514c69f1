// Another code's temperatures as a thermal load: docs/studies/thermal.md.
import { aster, gmsh, meshferry } from "../common/programs.mjs";
import { begin, conclude, readTable } from "../common/study.mjs";
import { gapsFrom, TUBE } from "../tube/tube.mjs";
import { HISTORY, profile, writeTemperatures } from "./heat-code.mjs";

/** As in thermal.comm. */
const EXPANSION = 1.2e-5;

/** The radial displacement and hoop stress of a tube with free walls, in plane strain. */
function closedForm(radius, { time }) {
  const { inner, outer, young, poisson } = TUBE;
  const primitive = (r) => (r ** 2 / 2) * (profile(r) + 0.5 / Math.log(outer / inner));
  const within = primitive(radius) - primitive(inner);
  const overall = (primitive(outer) - primitive(inner)) / (outer ** 2 - inner ** 2);
  const strain = (EXPANSION * HISTORY.get(time)) / (1 - poisson);
  return {
    radial: ((strain * (1 + poisson)) / radius) * (within + ((1 - 2 * poisson) * radius ** 2 + inner ** 2) * overall),
    hoop: strain * young * ((within + (radius ** 2 + inner ** 2) * overall) / radius ** 2 - profile(radius)),
  };
}

begin(import.meta.url, { borrows: ["../tube/tube.geo"] });
writeTemperatures("heat");
gmsh("tube.geo -3 -o tube.msh");

meshferry("info heat.pvd --ranges");
meshferry(`project heat.pvd tube.msh -o heat.med --source-unit mm --target-unit m
  --rename Temperature=TEMP:TEMP --adjust Temperature=1,-273.15 --comm heat.comm --report report.html`);

aster("thermal.comm", { read: { 81: "heat.med", 92: "heat.comm" }, write: { 80: "result.rmed" } });

meshferry("convert result.rmed nodes.csv --field *DEPL --field *SIGM_NOEU");
const gaps = gapsFrom(readTable("nodes.csv"), closedForm);
conclude([
  ["Displacement at all times, from the closed form", gaps.displacement, 2e-3],
  ["Hoop stress at all times, from the closed form", gaps.hoop, 2e-2],
]);
