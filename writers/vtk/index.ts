import type { Context } from "../../src/base/context.ts";
import { badOption } from "../../src/base/errors.ts";
import type { Encoding, Writer } from "../../src/formats/contract.ts";
import { chooseEncoding } from "../../src/formats/encoding.ts";
import { vtkConventions } from "../../src/formats/grid/writing/conventions.ts";
import { gridPieces, Pieces } from "../../src/formats/grid/writing/piece.ts";
import { VtkRelease } from "../../src/formats/grid/writing/vtk-release.ts";
import { printable } from "../../src/formats/shown/conventions.ts";
import { simplifyCells } from "../../src/formats/simplify.ts";
import { dimensionOf, topDimension } from "../../src/model/mesh.ts";
import { pagesOfPart } from "../../src/model/paged.ts";
import { withLayerCompanions } from "../../src/model/physics/layers.ts";
import type { PagedBlock } from "../../src/model/types.ts";
import { spellInLegacy, suitsText, writeLegacy } from "./legacy.ts";
import { PVD, VTK_SERIES, writeFiles } from "./series.ts";
import { writeXml, type XmlEncoding } from "./xml.ts";
import { loadCodec } from "./xml-data.ts";

async function xmlEncoding(encoding: Encoding, format: string, context: Context): Promise<XmlEncoding> {
  const { ascii, codec } = chooseEncoding(encoding, { format, codecs: ["zlib", "lz4"] });
  const release = new VtkRelease(encoding.forVtk);
  if (codec === "lz4") release.require(8, 0, "LZ4", "Use --compress zlib.");
  return { ascii, codec, compress: codec && (await loadCodec(codec, context)), release };
}

/** In a `.vtp`, a polygon of three or four corners is a triangle or a quadrangle. */
function staysPolygons(block: PagedBlock): boolean {
  return (
    block.shape !== "polygon" ||
    block.order > 1 ||
    block.cellEnds.every((end, cell, ends) => end - (ends[cell - 1] ?? 0) > 4)
  );
}

function gridWriter(listed: boolean): Writer {
  return {
    async write([part], output, encoding, context) {
      const chosen = await xmlEncoding(encoding, "a .vtu file", context);
      const pieces = await gridPieces(part, vtkConventions(printable), chosen.release, context);
      await writeFiles(output, pieces.frames, {
        extension: ".vtu",
        listing: PVD,
        listed,
        write: (sink, frame) => writeXml(sink, pieces, frame, "UnstructuredGrid", chosen),
      });
    },
  };
}

export const vtuWriter = gridWriter(false);
export const pvdWriter = gridWriter(true);

export const vtpWriter: Writer = {
  async write([given], output, encoding, context) {
    const chosen = await xmlEncoding(encoding, "a .vtp file", context);
    const whole = (await pagesOfPart(given)).mesh;
    if (topDimension(whole) === 3)
      throw badOption(
        "a .vtp file cannot hold solids",
        "Write a .vtu, or choose the mesh's faces with --dim 2 or --group.",
      );
    const held = ["point1", "seg2", "tria3", "quad4", ...(whole.blocks.every(staysPolygons) ? ["polygon"] : [])];
    const part = await simplifyCells(
      await withLayerCompanions(given),
      "A .vtp file",
      (name) => held.includes(name),
      context,
    );
    const pages = await pagesOfPart(part);
    const blocks = pages.mesh.blocks.toSorted((a, b) => dimensionOf(a) - dimensionOf(b));
    const pieces = new Pieces(part, pages, { conventions: vtkConventions(printable), blocks });
    await writeFiles(output, pieces.frames, {
      extension: ".vtp",
      listing: PVD,
      write: (sink, frame) => writeXml(sink, pieces, frame, "PolyData", chosen),
    });
  },
};

export const legacyWriter: Writer = {
  async write([part], output, encoding, context) {
    const { ascii, version } = chooseEncoding(encoding, { format: "a .vtk file", versions: ["4.2", "5.1"] });
    const release = new VtkRelease(encoding.forVtk);
    if (version === "5.1") release.require(9, 0, "version 5.1 of a .vtk file", "Leave out --format-version.");
    const pieces = await gridPieces(part, vtkConventions(spellInLegacy), release, context);
    await writeFiles(output, pieces.frames, {
      extension: ".vtk",
      listing: VTK_SERIES,
      async write(sink, frame) {
        const piece = await pieces.load(frame);
        writeLegacy(sink, piece, { version, ascii: ascii && suitsText(piece, release, context) });
      },
    });
  },
};
