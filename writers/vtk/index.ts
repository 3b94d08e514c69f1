import type { Output, Writer } from "../../src/formats/contract.ts";
import { chooseEncoding } from "../../src/formats/encoding.ts";
import { printable } from "../../src/formats/shown/spelling.ts";
import { printNumber } from "../../src/io/decimal.ts";
import { framesOf } from "./frames.ts";
import { Pieces } from "./piece.ts";
import { attributes, writeXml } from "./xml.ts";

function stemOf(output: Output): string {
  return output.name.replace(/\.(vtu|pvd)$/i, "");
}

function xmlWriter(series: boolean): Writer {
  return {
    async write([part], output, encoding) {
      const chosen = chooseEncoding(encoding, { format: "a .vtu file", codecs: ["zlib", "lz4"] });
      const mesh = await part.mesh();
      const pieces = new Pieces(mesh, mesh.blocks, part.fields, printable);
      const frames = framesOf(part.fields);
      let names = [output.name];
      if (series || frames.length > 1) {
        names = frames.map((_, index) => `${stemOf(output)}_${String(index).padStart(4, "0")}.vtu`);
        const entries = frames.map(
          ({ time = 0 }, i) => `<DataSet${attributes({ timestep: printNumber(time), file: names[i] })}/>\n`,
        );
        output
          .create(series ? output.name : `${stemOf(output)}.pvd`)
          .write(
            `<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n${entries.join("")}</Collection>\n</VTKFile>\n`,
          );
      }
      for (const [index, frame] of frames.entries()) {
        const sink = output.create(names[index]);
        await writeXml(sink, await pieces.load(frame), "UnstructuredGrid", chosen);
        sink.close();
      }
    },
  };
}

export const vtuWriter = xmlWriter(false);
export const pvdWriter = xmlWriter(true);
export const vtpWriter: Writer = { write: () => Promise.reject(new Error("not written yet")) };
export const legacyWriter: Writer = { write: () => Promise.reject(new Error("not written yet")) };
