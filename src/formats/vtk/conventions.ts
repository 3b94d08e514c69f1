/** A 0/1 array whose name starts so is a group. */
export const GROUP_PREFIX = "group:";

/** The array of field data that holds the time of a file. */
export const TIME_ARRAY = "TimeValue";

/** What VTK takes the components of an array to be, by their count. */
export const DEFAULT_COMPONENTS: Record<number, string[] | undefined> = {
  3: ["X", "Y", "Z"],
  6: ["XX", "YY", "ZZ", "XY", "YZ", "XZ"],
  9: ["XX", "XY", "XZ", "YX", "YY", "YZ", "ZX", "ZY", "ZZ"],
};

/** The `compressor` attribute of an XML file, for each codec. */
export const COMPRESSORS = {
  zlib: "vtkZLibDataCompressor",
  lz4: "vtkLZ4DataCompressor",
  lzma: "vtkLZMADataCompressor",
} as const;
