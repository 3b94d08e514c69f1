// The messages of a version 1 object header: HDF5 File Format Specification 3.0, section IV.A.2. All is little-endian.

/** A bare number is a 32-bit integer. A text has a fixed length, and ends with a NUL. */
export type Attribute = number | string | { float64: number } | { bits: number };

export type Attributes = Record<string, Attribute>;

/** A number stands for arrays of so many signed bytes, which is how MED stores lists of names. */
export type ItemType = "float64" | "float32" | "int32" | "int64" | "uint8" | number;

export interface Message {
  type: number;
  body: Buffer;
}

/** The address of nothing. */
export const NOWHERE = Buffer.alloc(8, 0xff);

export function hex(digits: string): Buffer {
  return Buffer.from(digits.replaceAll(" ", ""), "hex");
}

export function unsigned(value: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size).fill(0);
  bytes.writeUIntLE(value, 0, Math.min(size, 6));
  return bytes;
}

export function aligned(size: number): number {
  return Math.ceil(size / 8) * 8;
}

function padded(bytes: Buffer): Buffer {
  return Buffer.concat([bytes], aligned(bytes.length));
}

const DATATYPES = {
  float64: hex("11203f00 08000000 00004000 340b0034 ff030000"),
  float32: hex("11201f00 04000000 00002000 17080017 7f000000"),
  int8: hex("10080000 01000000 00000800"),
  int32: hex("10080000 04000000 00002000"),
  int64: hex("10080000 08000000 00004000"),
  uint8: hex("10000000 01000000 00000800"),
  bits: hex("14000000 04000000 00002000"),
};
const STRING_CLASS = hex("13000000");
const ARRAY_CLASS = hex("2a000000");
const SCALAR_SPACE = hex("01000000 00000000");
const LINEAR_SPACE = hex("01010000 00000000");
const NO_FILL_VALUE = hex("02020200");

function datatypeOf(type: ItemType): Buffer {
  if (typeof type === "string") return DATATYPES[type];
  const size = unsigned(type, 4);
  return Buffer.concat([ARRAY_CLASS, size, unsigned(1, 4), size, unsigned(0, 4), DATATYPES.int8]);
}

function encoded(value: Attribute): [datatype: Buffer, data: Buffer] {
  if (typeof value === "number") return [DATATYPES.int32, unsigned(value >>> 0, 4)];
  if (typeof value === "string") {
    const text = Buffer.from(`${value}\0`);
    return [Buffer.concat([STRING_CLASS, unsigned(text.length, 4)]), text];
  }
  if ("bits" in value) return [DATATYPES.bits, unsigned(value.bits, 4)];
  const data = Buffer.alloc(8);
  data.writeDoubleLE(value.float64);
  return [DATATYPES.float64, data];
}

export function attributeMessages(attributes: Attributes): Message[] {
  return Object.entries(attributes).map(([name, value]) => {
    const [datatype, data] = encoded(value);
    const pieces = [Buffer.from(`${name}\0`), datatype, SCALAR_SPACE];
    const sizes = pieces.map((piece) => unsigned(piece.length, 2));
    return { type: 12, body: Buffer.concat([unsigned(1, 2), ...sizes, ...pieces.map(padded), data]) };
  });
}

/** For contiguous items that take `size` bytes from `address` on. */
export function datasetMessages(type: ItemType, address: number, size: number): Message[] {
  const datatype = datatypeOf(type);
  return [
    { type: 1, body: Buffer.concat([LINEAR_SPACE, unsigned(size / datatype.readUInt32LE(4), 8)]) },
    { type: 3, body: datatype },
    { type: 5, body: NO_FILL_VALUE },
    { type: 8, body: Buffer.concat([unsigned(0x0103, 2), size ? unsigned(address, 8) : NOWHERE, unsigned(size, 8)]) },
  ];
}

/** A hard link, with its rank in the order of creation. The name takes at most 255 bytes. */
export function linkMessage(name: string, address: number, rank: number): Message {
  const text = Buffer.from(name);
  const pieces = [unsigned(0x0401, 2), unsigned(rank, 8), unsigned(text.length, 1), text, unsigned(address, 8)];
  return { type: 6, body: Buffer.concat(pieces) };
}

/**
 * For a group that tracks and indexes the order in which its links were made. `index` holds the addresses of its heap
 * and of its two B-trees, unless its links are in its header.
 */
export function groupMessages(links: number, index?: number[]): Message[] {
  const addresses = index?.map((address) => unsigned(address, 8)) ?? [NOWHERE, NOWHERE, NOWHERE];
  return [
    { type: 2, body: Buffer.concat([unsigned(0x0300, 2), unsigned(links, 8), ...addresses]) },
    { type: 10, body: unsigned(0, 2) },
  ];
}

export function objectHeader(messages: Message[]): Buffer {
  const size = messages.reduce((sum, { body }) => sum + 8 + aligned(body.length), 0);
  const header = Buffer.alloc(16 + size);
  header[0] = 1;
  header.writeUInt16LE(messages.length, 2);
  header.writeUInt32LE(1, 4);
  header.writeUInt32LE(size, 8);
  let at = 16;
  for (const { type, body } of messages) {
    header.writeUInt16LE(type, at);
    header.writeUInt16LE(aligned(body.length), at + 2);
    header.set(body, at + 8);
    at += 8 + aligned(body.length);
  }
  return header;
}
