import type { ByteSource } from "../../../src/io/input-file.ts";
import type { Content, Listing } from "../types.ts";
import { DataArrays } from "./data-arrays.ts";
import { childOf, childrenOf, descendantsOf, type Element, elementError, numbersOf, readMarkup } from "./markup.ts";
import { GEOMETRIES, pieceOf } from "./pieces.ts";

const COLLECTIONS = ["Collection", "vtkMultiBlockDataSet", "vtkPartitionedDataSet", "vtkPartitionedDataSetCollection"];

/** The files that some elements name. VTK leaves the name out for an empty piece or block. */
function entriesOf(elements: Element[], attribute: string): Listing["entries"] {
  return elements.flatMap((element) => {
    const { [attribute]: file, timestep } = element.attributes;
    return file ? [{ file, time: timestep?.trim() ? numbersOf(element, "timestep", [0])[0] : undefined }] : [];
  });
}

/** Reads the markup of any of VTK's XML files. */
export function readXml(source: ByteSource): Content {
  const root = readMarkup(source);
  const { type = "", version = "0.1" } = root.attributes;
  const dataSet = root.name === "VTKFile" ? childOf(root, type) : undefined;
  const geometryOf = GEOMETRIES.get(type);
  const parallel = type.startsWith("P") && GEOMETRIES.has(type.slice(1));
  if (!geometryOf && !parallel && !COLLECTIONS.includes(type)) {
    const remedy = "Save it as an unstructured grid (.vtu), with ParaView's Merge Blocks if need be.";
    throw elementError(root, `<${root.name} type="${type}"> is not a data set that meshferry reads`, remedy);
  }
  if (!dataSet) throw elementError(root, `it has no <${type}> within <VTKFile>`);

  const description = `VTK XML ${type} ${version}`;
  const arrays = new DataArrays(root);
  const fieldData = [root, dataSet].flatMap((parent) => arrays.within(childOf(parent, "FieldData")));
  if (!geometryOf) {
    const entries = parallel
      ? entriesOf(childrenOf(dataSet, "Piece"), "Source")
      : entriesOf(descendantsOf(dataSet, "DataSet"), "file");
    return { description, entries, parallel, fieldData };
  }
  const oldHexahedra = !(Number.parseFloat(version) >= 2.1);
  const pieces = childrenOf(dataSet, "Piece").map((piece) => {
    const markup = { piece, dataSet, arrays, oldHexahedra };
    return pieceOf(markup, geometryOf(markup));
  });
  return { description, pieces, fieldData, leftOut: arrays.leftOut };
}
