import type { Format, Reader } from "../formats/contract.ts";

/** Matches the start of a file, past any byte order mark and white space. */
function startsWith(pattern: RegExp): (head: Uint8Array) => boolean {
  return (head) => pattern.test(String.fromCharCode(...head).replace(/^(\xef\xbb\xbf)?\s*/, ""));
}

const readVtk = async (): Promise<Reader> => (await import("../../readers/vtk/index.ts")).reader;

/** The built-in plugins. A third party's are passed in `Options.formats`, and come first. */
export const BUILT_IN_FORMATS: Format[] = [
  {
    name: "med",
    extensions: [".med", ".rmed", ".mmed"],
    severalMeshes: true,
    recognises: startsWith(/^\x89HDF/),
    reader: async () => (await import("../../readers/med/index.ts")).reader,
    writer: async () => (await import("../../writers/med/index.ts")).writer,
  },
  {
    name: "msh",
    extensions: [".msh", ".msh2", ".msh4"],
    recognises: startsWith(/^\$(MeshFormat|NOD|Comments)/),
    reader: async () => (await import("../../readers/msh/index.ts")).reader,
    writer: async () => (await import("../../writers/msh/index.ts")).writer,
  },
  {
    name: "vtu",
    extensions: [".vtu"],
    recognises: startsWith(/^(<[\s\S]*)?<VTKFile/),
    reader: readVtk,
    writer: async () => (await import("../../writers/vtk/index.ts")).vtuWriter,
  },
  {
    name: "pvd",
    extensions: [".pvd"],
    reader: readVtk,
    writer: async () => (await import("../../writers/vtk/index.ts")).pvdWriter,
  },
  {
    name: "vtp",
    extensions: [".vtp"],
    reader: readVtk,
    writer: async () => (await import("../../writers/vtk/index.ts")).vtpWriter,
  },
  {
    name: "vtk",
    extensions: [".vtk"],
    recognises: startsWith(/^(#\s*vtk DataFile|\{[\s\S]*"file-series-version")/i),
    reader: readVtk,
    writer: async () => (await import("../../writers/vtk/index.ts")).legacyWriter,
  },
  {
    name: "csv",
    extensions: [".csv", ".tsv", ".txt"],
    reader: async () => (await import("../../readers/csv/index.ts")).reader,
    writer: async () => (await import("../../writers/csv/index.ts")).writer,
  },
  {
    name: "html",
    extensions: [".html", ".htm"],
    severalMeshes: true,
    writer: async () => (await import("../../writers/html/index.ts")).writer,
  },
];
