// Just enough of VTK's XML for the scripts that stand in for other codes, so that meshferry does not write its own input.

export function vtkFile(type, contents) {
  return `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian"><${type}>\n${contents}\n</${type}></VTKFile>\n`;
}

export function dataArray(name, type, values, components = 1) {
  const attributes = `Name="${name}" type="${type}" NumberOfComponents="${components}" format="ascii"`;
  return `<DataArray ${attributes}>${values.flat().join(" ")}</DataArray>`;
}

export function points(places) {
  return `<Points>${dataArray("Points", "Float64", places, 3)}</Points>`;
}

/** For cells that all have the same count of nodes. */
export function connectivity(cells) {
  const offsets = cells.map((nodes, cell) => (cell + 1) * nodes.length);
  return dataArray("connectivity", "Int32", cells) + dataArray("offsets", "Int32", offsets);
}
