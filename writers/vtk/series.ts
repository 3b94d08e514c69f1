import type { Output, Sink } from "../../src/formats/contract.ts";
import { companionStem } from "../../src/formats/grid/writing/companions.ts";
import type { Frame } from "../../src/formats/grid/writing/frames.ts";
import { xmlAttributes } from "../../src/formats/grid/writing/xml-text.ts";
import { printNumber } from "../../src/io/decimal.ts";
import { extname } from "../../src/io/paths.ts";

/** A kind of file that lists one file per time. */
export interface Listing {
  /** What replaces the extension of the pieces in its name. */
  extension: string;
  text(files: { name: string; time: number }[]): string;
}

export const PVD: Listing = {
  extension: ".pvd",
  text(files) {
    const lines = files.map(
      ({ name, time }) => `<DataSet${xmlAttributes({ timestep: printNumber(time), file: name })}/>\n`,
    );
    return `<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n${lines.join("")}</Collection>\n</VTKFile>\n`;
  },
};

/** ParaView's list for legacy files, which a `.pvd` cannot name. */
export const VTK_SERIES: Listing = {
  extension: ".vtk.series",
  text: (files) => `${JSON.stringify({ "file-series-version": "1.0", files }, undefined, 2)}\n`,
};

interface FileKind {
  extension: string;
  listing: Listing;
  /** Whether even a lone file is listed. */
  listed?: boolean;
  write(sink: Sink, frame: Frame): Promise<void>;
}

/** Writes one file; or for a series, a listing and beside it a folder with one file per time. */
export async function writeFiles(output: Output, frames: Frame[], kind: FileKind): Promise<void> {
  let names = [output.name];
  if (kind.listed || frames.length > 1) {
    const stem = output.name.slice(0, output.name.length - extname(output.name).length);
    const safe = companionStem(output.name);
    const digits = String(frames.length - 1).length;
    names = frames.map((_, index) => `${safe}_steps/${safe}_${String(index).padStart(digits, "0")}${kind.extension}`);
    const listing = output.create(kind.listed ? output.name : stem + kind.listing.extension);
    listing.write(kind.listing.text(frames.map(({ time = 0 }, index) => ({ name: names[index], time }))));
  }
  for (const [index, frame] of frames.entries()) {
    const sink = output.create(names[index]);
    await kind.write(sink, frame);
    sink.close();
  }
}
