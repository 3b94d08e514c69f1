// Stands in for another code: writes a whole tube's temperatures, in millimetres and kelvins, as a VTK series.
import { writeFileSync } from "node:fs";
import { upTo } from "../common/study.mjs";
import { connectivity, dataArray, points, vtkFile } from "../common/vtk.mjs";
import { TUBE } from "../tube/tube.mjs";

const [AROUND, ACROSS] = [180, 24];
const AMBIENT = 293.15;

/** By how many kelvins the bore is warmer than the outside, at each time in seconds. */
export const HISTORY = new Map([
  [0, 0],
  [1800, 40],
  [3600, 100],
]);

/** The steady profile: 1 at the bore and 0 outside. The radius is in metres. */
export const profile = (radius) => Math.log(TUBE.outer / radius) / Math.log(TUBE.outer / TUBE.inner);

/** One layer of hexahedra. Their faces are flat, so the tube's curved skin lies partly outside them. */
function ring() {
  const nodes = upTo(AROUND).flatMap((spoke) =>
    upTo(ACROSS + 1).flatMap((layer) => {
      const radius = TUBE.inner + ((TUBE.outer - TUBE.inner) * layer) / ACROSS;
      const angle = (2 * Math.PI * spoke) / AROUND;
      return [0, TUBE.length].map((z) => ({ radius, place: [radius * Math.cos(angle), radius * Math.sin(angle), z] }));
    }),
  );
  const node = (spoke, layer) => 2 * ((spoke % AROUND) * (ACROSS + 1) + layer);
  const cells = upTo(AROUND).flatMap((spoke) =>
    upTo(ACROSS).map((layer) => {
      const base = [node(spoke, layer), node(spoke, layer + 1), node(spoke + 1, layer + 1), node(spoke + 1, layer)];
      return [...base, ...base.map((corner) => corner + 1)];
    }),
  );
  return { nodes, cells };
}

/** Writes NAME.pvd, and NAME-TIME.vtu for each time. */
export function writeTemperatures(name) {
  const { nodes, cells } = ring();
  const millimetres = nodes.map(({ place }) => place.map((metres) => 1000 * metres));
  const hexahedra = cells.map(() => 12);
  for (const [time, rise] of HISTORY) {
    const kelvins = nodes.map(({ radius }) => AMBIENT + rise * profile(radius));
    const piece = `<Piece NumberOfPoints="${nodes.length}" NumberOfCells="${cells.length}">
      ${points(millimetres)}
      <Cells>${connectivity(cells)}${dataArray("types", "UInt8", hexahedra)}</Cells>
      <PointData>${dataArray("Temperature", "Float64", kelvins)}</PointData>
    </Piece>`;
    writeFileSync(`${name}-${time}.vtu`, vtkFile("UnstructuredGrid", piece));
  }
  const entries = [...HISTORY.keys()].map((time) => `<DataSet timestep="${time}" file="${name}-${time}.vtu"/>`);
  writeFileSync(`${name}.pvd`, vtkFile("Collection", entries.join("\n")));
}
