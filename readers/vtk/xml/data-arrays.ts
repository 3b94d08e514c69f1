import { lowerBound } from "../../../src/base/arrays.ts";
import type { Context } from "../../../src/base/context.ts";
import { MOST_COMPONENTS, storedIn } from "../../../src/formats/grid/reading/arrays.ts";
import { binaryItems, bitItems, rawStream, textItems } from "../../../src/formats/grid/reading/items.ts";
import type { Items, StoredArray } from "../../../src/formats/grid/reading/types.ts";
import { COMPRESSORS, DERIVED_KEYS, UNIT_KEY } from "../../../src/formats/vtk/conventions.ts";
import { bytesOf, DATA_TYPES, type DataType } from "../../../src/formats/vtk/data-types.ts";
import type { Codec } from "../../../src/io/decompress.ts";
import type { Stretch } from "../../../src/io/stretch.ts";
import {
  childOf,
  childrenOf,
  countOf,
  descendantsOf,
  type Element,
  elementError,
  textOf,
} from "../../../src/io/xml.ts";
import { Base64Stream } from "./base64.ts";
import { bulkReader, type Packing, payload } from "./binary.ts";

const TEXT_TYPES = ["String", "Variant"];

function isArray({ name }: Element): boolean {
  return name === "DataArray" || name === "Array";
}

function packingOf(root: Element): Packing {
  const { byte_order: order = "LittleEndian", header_type: header = "UInt32", compressor } = root.attributes;
  const codec = (Object.keys(COMPRESSORS) as Codec[]).find((name) => COMPRESSORS[name] === compressor);
  if (compressor && !codec) {
    throw elementError(root, `the compressor "${compressor}" is unknown`, "Save it with zlib, LZ4, LZMA or none.");
  }
  if (!/^(Little|Big)Endian$/.test(order)) throw elementError(root, `the byte order "${order}" is unknown`);
  if (!/^U?Int(32|64)$/.test(header)) throw elementError(root, `the header type "${header}" is unknown`);
  return { bigEndian: order === "BigEndian", wideHeaders: header.endsWith("64"), codec };
}

function componentNamesOf({ attributes }: Element): Map<number, string> {
  const names = new Map<number, string>();
  for (const [key, name = ""] of Object.entries(attributes)) {
    if (/^ComponentName\d+$/.test(key)) names.set(Number(key.slice("ComponentName".length)), name);
  }
  return names;
}

/** Kept apart from the elements, so that an array does not hold the whole markup in memory. */
function opener(stretch: Stretch, encoding: string, type: DataType, bits: boolean, packing: Packing, context: Context) {
  return (count: number): Items => {
    if (encoding === "ascii") return textItems(stretch, type, context);
    const stream = encoding === "raw" ? rawStream(stretch) : new Base64Stream(stretch);
    const items = binaryItems(payload(stream, stretch, packing, count * bytesOf(type)), type, packing.bigEndian);
    return bits ? bitItems(items) : items;
  };
}

/** Finds the data of the arrays of one file. */
export class DataArrays {
  /** The names of the arrays that were passed over. */
  readonly leftOut: string[] = [];
  private readonly context: Context;
  private readonly packing: Packing;
  private readonly appended?: Element;
  /** Of all appended arrays, in increasing order: each ends where the next starts. */
  private readonly offsets: Float64Array;

  constructor(root: Element, context: Context) {
    this.context = context;
    this.packing = packingOf(root);
    this.appended = childOf(root, "AppendedData");
    const all = this.appended ? [...descendantsOf(root, "DataArray"), ...descendantsOf(root, "Array")] : [];
    this.offsets = Float64Array.from(all, (element) => countOf(element, "offset")).sort();
  }

  /** The arrays of numbers within an element. Of one that the file holds for several times, the first. */
  within(parent: Element | undefined): StoredArray[] {
    return (parent?.children ?? []).filter(isArray).flatMap((element) => {
      const { type = "", TimeStep: steps = "0", Name: name = "" } = element.attributes;
      if (TEXT_TYPES.includes(type)) this.leftOut.push(name);
      else if (Number.parseInt(steps, 10) > 0) this.leftOut.push(`${name} from TimeStep 1 on`);
      else return [this.stored(element)];
      return [];
    });
  }

  private stored(element: Element): StoredArray {
    const { Name: name = "", type: typeName = "", NumberOfTuples: rows } = element.attributes;
    const bits = typeName === "Bit";
    const type = bits ? "UInt8" : DATA_TYPES.find((known) => known.toLowerCase() === typeName.toLowerCase());
    if (!type) throw elementError(element, `the array "${name}" has the unknown type "${typeName}"`);
    const width = countOf(element, "NumberOfComponents") || 1;
    if (width > MOST_COMPONENTS) throw elementError(element, `the array "${name}" claims ${width} components`);
    const [stretch, encoding] = this.locate(element, name);
    return {
      name,
      type,
      width,
      componentNames: componentNamesOf(element),
      rows: rows === undefined ? undefined : countOf(element, "NumberOfTuples"),
      unit: this.unitOf(element),
      ...storedIn(stretch),
      open: opener(stretch, encoding, type, bits, this.packing, this.context),
      packed: this.packing.codec !== undefined,
      readAll:
        encoding === "ascii" ? undefined : bulkReader(stretch, encoding === "base64", type, this.packing, this.context),
    };
  }

  /** Goes through the keys of information that an array bears. */
  private unitOf(element: Element): string | undefined {
    let unit: string | undefined;
    for (const key of childrenOf(element, "InformationKey")) {
      const { name = "" } = key.attributes;
      if (name === UNIT_KEY) unit = textOf(key);
      else if (!DERIVED_KEYS.test(name)) this.leftOut.push(`${name} of ${element.attributes.Name}`);
    }
    return unit;
  }

  private locate(element: Element, name: string): [Stretch, encoding: string] {
    const { source, position, text = { source, start: position, end: position } } = element;
    const format = element.attributes.format?.toLowerCase() ?? (element.attributes.offset ? "appended" : "ascii");
    if (format === "ascii") return [text, "ascii"];
    if (format === "binary") return [text, "base64"];
    if (format !== "appended") throw elementError(element, `the array "${name}" has the unknown format "${format}"`);
    if (!this.appended?.text) throw elementError(element, `the array "${name}" is appended, but nothing is`);
    const { start, end } = this.appended.text;
    const offset = countOf(element, "offset");
    if (start + offset > end) throw elementError(element, `the file ends before the array "${name}" starts`);
    const next = this.offsets[lowerBound(this.offsets, offset + 1)] ?? Infinity;
    const encoding = this.appended.attributes.encoding === "raw" ? "raw" : "base64";
    return [{ source, start: start + offset, end: Math.min(end, start + next) }, encoding];
  }
}
