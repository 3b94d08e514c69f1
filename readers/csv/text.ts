import { decodeText } from "../../src/io/bytes.ts";
import type { InputFile } from "../../src/io/input-file.ts";

const CHUNK_BYTES = 2 ** 18;

/** UTF-16 shows by its byte order mark, or else by the zero byte of its first character. */
function utf16Of([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return undefined;
}

/** Where to cut bytes so that no UTF-8 character is split. */
function lastBoundary(bytes: Uint8Array): number {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] >= 0x80) end--;
  return end || bytes.length;
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252, piece by piece, without byte order marks. */
export function* textChunks(file: InputFile): Generator<string> {
  const utf16 = utf16Of(file.read(0, 2));
  const decoder = utf16 && new TextDecoder(utf16);
  for (let position = 0; position < file.size; ) {
    let bytes = file.read(position, CHUNK_BYTES);
    if (!decoder && position + bytes.length < file.size) bytes = bytes.subarray(0, lastBoundary(bytes));
    position += bytes.length;
    const text = decoder ? decoder.decode(bytes, { stream: true }) : decodeText(bytes);
    yield text.replaceAll("\ufeff", "");
  }
}
