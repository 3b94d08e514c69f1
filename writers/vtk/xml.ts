import type { Sink } from "../../src/formats/contract.ts";
import { arrayOf, hasFloat, type VtkArray, writeAsText } from "../../src/formats/grid/writing/arrays.ts";
import {
  type CellList,
  cellCodes,
  connectivity,
  countCells,
  faceStreams,
  nodeLists,
  offsets,
} from "../../src/formats/grid/writing/cell-lists.ts";
import type { Frame } from "../../src/formats/grid/writing/frames.ts";
import type { Piece, Pieces } from "../../src/formats/grid/writing/piece.ts";
import type { VtkRelease } from "../../src/formats/grid/writing/vtk-release.ts";
import type { XmlAttributes } from "../../src/formats/grid/writing/xml-text.ts";
import { xmlAttributes } from "../../src/formats/grid/writing/xml-text.ts";
import { LAGRANGE_HEXAHEDRON } from "../../src/formats/vtk/cells.ts";
import { COMPRESSORS } from "../../src/formats/vtk/conventions.ts";
import { encodeText } from "../../src/io/bytes.ts";
import { cellCount, dimensionOf, nodeCount } from "../../src/model/mesh.ts";
import { type Codec, type Compress, writeBinary } from "./xml-data.ts";

type XmlType = "UnstructuredGrid" | "PolyData";

export interface XmlEncoding {
  ascii: boolean;
  codec?: Codec;
  compress?: Compress;
  release: VtkRelease;
}

/** Lines of markup, and the arrays that stand between them. */
type Markup = (string | VtkArray)[];

/** Room for any offset, so that the markup keeps its length when the true ones replace the zeros. */
const OFFSET_WIDTH = 16;
const APPENDED = '<AppendedData encoding="raw">\n_';
/**
 * With many long fields in one file, each is written as it is read, so that memory does not grow with their count.
 * The markup then gets bytes for each name, for each of its letters as XML may escape it, and for the annex.
 */
const AHEAD = { leastSteps: 4, leastRows: 2 ** 20, perName: 512, perLetter: 6, spare: 2 ** 17 };
const POLY_DATA_SECTIONS = ["Verts", "Lines", "Polys"];

const noChunks = (): [] => [];

function element(name: string, values: XmlAttributes, content: Markup): Markup {
  return [`<${name}${xmlAttributes(values)}>\n`, ...content, `</${name}>\n`];
}

function dataSection(name: string, arrays: VtkArray[]): Markup {
  const active = ["Scalars", "Vectors", "Tensors"].map((role) => [role, arrays.find((a) => a.role === role)?.name]);
  return arrays.length ? element(name, Object.fromEntries(active), arrays) : [];
}

const listArrays = (lists: CellList[]): VtkArray[] => [connectivity("connectivity", lists), offsets("offsets", lists)];

function unstructuredCells({ blocks }: Piece, lists: CellList[]): Markup {
  const arrays = [...listArrays(lists), cellCodes("types", lists, "UInt8")];
  if (blocks.some((block) => block.shape === "polyhedron")) {
    // The encoding from before VTK 9.4, which every release reads.
    const streams = blocks.map((block, index) =>
      block.shape === "polyhedron" ? faceStreams(block) : { ...lists[index], ids: new Int32Array(0) },
    );
    arrays.push(connectivity("faces", streams), offsets("faceoffsets", streams));
  }
  return element("Cells", {}, arrays);
}

function pieceMarkup(piece: Piece, lists: CellList[], polyData: boolean): Markup {
  const counts: XmlAttributes = { NumberOfPoints: nodeCount(piece.mesh) };
  let cells: Markup;
  if (polyData) {
    cells = POLY_DATA_SECTIONS.flatMap((name, dimension) => {
      const own = lists.filter((_, index) => dimensionOf(piece.blocks[index]) === dimension);
      counts[`NumberOf${name}`] = countCells(own);
      return element(name, {}, listArrays(own));
    });
  } else {
    counts.NumberOfCells = cellCount(piece);
    cells = unstructuredCells(piece, lists);
  }
  return element("Piece", counts, [
    ...dataSection("PointData", piece.pointData),
    ...dataSection("CellData", piece.cellData),
    ...element("Points", {}, [arrayOf("Points", piece.mesh.coordinates, 3)]),
    ...cells,
  ]);
}

function openingTag(array: VtkArray, format: string): string {
  return `<DataArray${xmlAttributes({
    type: array.type,
    Name: array.name,
    NumberOfComponents: array.width > 1 ? array.width : undefined,
    ...Object.fromEntries(array.componentNames?.map((name, i) => [`ComponentName${i}`, name || undefined]) ?? []),
    NumberOfTuples: array.length / array.width,
    format,
  })}`;
}

async function writeInline(sink: Sink, markup: Markup, compress?: Compress): Promise<void> {
  for (const item of markup) {
    if (typeof item === "string") sink.write(item);
    // VTK reads the text -inf as +∞.
    else if (compress || item.opaque || hasFloat(item, (value) => value === -Infinity)) {
      sink.write(`${openingTag(item, "binary")}>\n`);
      await writeBinary(sink, item, true, compress);
      sink.write("\n</DataArray>\n");
    } else {
      sink.write(`${openingTag(item, "ascii")}>\n`);
      writeAsText(sink, item);
      sink.write("</DataArray>\n");
    }
  }
}

/** The arrays that follow the markup of a file, which tells where each starts. */
class Appendix {
  private readonly sink: Sink;
  private readonly compress?: Compress;
  private readonly starts = new Map<VtkArray, number>();
  private origin?: number;

  constructor(sink: Sink, compress?: Compress) {
    this.sink = sink;
    this.compress = compress;
  }

  /** Leaves so many bytes for the markup. */
  begin(room: number): void {
    this.sink.write(`${" ".repeat(room)}${APPENDED}`);
    this.origin = this.sink.position;
  }

  /** Writes an array, and gives what describes it, without its values. */
  readonly store = async (array: VtkArray): Promise<VtkArray> => {
    const stored = { ...array, chunks: noChunks };
    await this.append(array, stored);
    return stored;
  };

  /** Writes the arrays that are left, and the markup. */
  async finish(markup: Markup): Promise<void> {
    const tagOf = (array: VtkArray): string =>
      `${openingTag(array, "appended")} offset=${`"${this.starts.get(array) ?? 0}"`.padEnd(OFFSET_WIDTH)}/>\n`;
    const head = () => encodeText(markup.map((item) => (typeof item === "string" ? item : tagOf(item))).join(""));
    if (this.origin === undefined) this.begin(head().length);
    else if (head().length + APPENDED.length > this.origin) throw new RangeError("The markup is longer than foreseen.");
    for (const item of markup) if (typeof item !== "string" && !this.starts.has(item)) await this.append(item, item);
    this.sink.write("\n</AppendedData>\n");
    this.sink.overwrite(0, head());
  }

  private async append(array: VtkArray, key: VtkArray): Promise<void> {
    this.starts.set(key, this.sink.position - (this.origin as number));
    await writeBinary(this.sink, array, false, this.compress);
  }
}

/** More than the markup of a frame takes, if its arrays are worth writing before that is known. */
function roomAhead(pieces: Pieces, frame: Frame): number | undefined {
  const size = nodeCount(pieces.mesh) + cellCount(pieces.mesh);
  if (frame.steps.size < AHEAD.leastSteps || frame.steps.size * size < AHEAD.leastRows) return undefined;
  const ofName = (name: string): number => AHEAD.perName + AHEAD.perLetter * name.length;
  return pieces.namesIn(frame).reduce((sum, name) => sum + ofName(name), AHEAD.spare);
}

/** Writes a `.vtu` or a `.vtp` file. */
export async function writeXml(
  sink: Sink,
  pieces: Pieces,
  frame: Frame,
  type: XmlType,
  { ascii, codec, compress, release }: XmlEncoding,
): Promise<void> {
  const appendix = new Appendix(sink, compress);
  const room = ascii ? undefined : roomAhead(pieces, frame);
  if (room) appendix.begin(room);
  const piece = await pieces.load(frame, room ? appendix.store : undefined);
  const oldHexahedra = release.isBefore(9, 0);
  const lists = nodeLists(piece.blocks, nodeCount(piece.mesh), { oldHexahedra, oldWedges: piece.oldWedges });
  const root = xmlAttributes({
    type,
    // meshio refuses 2.1, but below it VTK renumbers the nodes of Lagrange hexahedra.
    version: !oldHexahedra && lists.some((list) => list.code === LAGRANGE_HEXAHEDRON) ? "2.1" : "1.0",
    byte_order: "LittleEndian",
    header_type: "UInt64",
    compressor: codec && COMPRESSORS[codec],
  });
  const content = [...dataSection("FieldData", piece.fieldData), ...pieceMarkup(piece, lists, type === "PolyData")];
  const markup = [`<?xml version="1.0"?>\n<VTKFile${root}>\n`, ...element(type, {}, content)];
  await (ascii ? writeInline(sink, markup, compress) : appendix.finish(markup));
  sink.write("</VTKFile>\n");
}
