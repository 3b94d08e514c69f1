import { isUtf8 } from "node:buffer";

/** Node 20 reads, writes and hashes less than 2 GiB at a time, and no byte view spans more than 4 GiB. */
const CHUNK_BYTES = 2 ** 30;

/** The bytes of an array of any size, in pieces that Node's calls accept. */
export function* byteChunks(data: ArrayBufferView, size = CHUNK_BYTES): Generator<Buffer> {
  for (let start = 0; start < data.byteLength; start += size) {
    yield Buffer.from(data.buffer, data.byteOffset + start, Math.min(size, data.byteLength - start));
  }
}

/** Turns big-endian items into little-endian ones, or back, in place. */
export function swapBytes(data: ArrayBufferView & { BYTES_PER_ELEMENT: number }): void {
  for (const chunk of byteChunks(data)) {
    if (data.BYTES_PER_ELEMENT === 2) chunk.swap16();
    else if (data.BYTES_PER_ELEMENT === 4) chunk.swap32();
    else if (data.BYTES_PER_ELEMENT === 8) chunk.swap64();
  }
}

/** Where Windows-1252 differs from Latin-1: the characters from 0x80 to 0x9f. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Text of unknown encoding: UTF-8 where it is valid, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (isUtf8(buffer)) return buffer.toString("utf8");
  return buffer.toString("latin1").replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
}

/** The longest start of a text that takes at most so many bytes in UTF-8. */
export function cutToBytes(text: string, limit: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(limit)).read);
}

/** The bytes of some chunks again, in blocks of `size`; the last may be shorter. Each holds until the next. */
export function* inBlocks(chunks: Iterable<ArrayBufferView>, size: number): Generator<Buffer> {
  const block = Buffer.allocUnsafe(size);
  let filled = 0;
  for (const chunk of chunks) {
    for (const bytes of byteChunks(chunk)) {
      for (let from = 0; from < bytes.length; ) {
        const copied = bytes.copy(block, filled, from);
        from += copied;
        filled = (filled + copied) % size;
        if (filled === 0) yield block;
      }
    }
  }
  if (filled) yield block.subarray(0, filled);
}
