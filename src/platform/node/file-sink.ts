import { closeSync, openSync, writeSync } from "node:fs";
import { attempt } from "../../base/system-errors.ts";
import { byteChunks, isShared } from "../chunks.ts";
import type { Courier, Parcel } from "../files.ts";

const BUFFER_BYTES = 2 ** 18;
/** Beyond its first so many bytes, a file is written by another thread, through so many buffers of this size. */
const BEHIND = { after: 2 ** 21, buffers: 8, bytes: 2 ** 20 };

/** They serve file after file, as Node is slow to free shared memory. */
const spareBuffers: ArrayBufferLike[] = [];

export function writeAt(descriptor: number, data: ArrayBufferView, position: number): void {
  let at = position;
  for (const chunk of byteChunks(data)) {
    for (let done = 0; done < chunk.length; ) {
      const written = writeSync(descriptor, chunk, done, chunk.length - done, at);
      done += written;
      at += written;
    }
  }
}

/** A new file, written through a buffer. Failures name `shownPath`, the file that the user asked for. */
export class FileSink {
  private readonly shownPath: string;
  private courier?: Courier;
  private descriptor: number;
  private buffer: Buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  private buffered = 0;
  private flushed = 0;
  /** The buffers that another thread may still be writing, the oldest first. */
  private readonly sent: { parcel: Parcel; wasWritten(): boolean }[] = [];

  constructor(path: string, shownPath: string, mode?: number, courier?: Courier) {
    this.shownPath = shownPath;
    this.courier = courier;
    this.descriptor = attempt("write", shownPath, () => openSync(path, "wx", mode));
  }

  get position(): number {
    return this.flushed + this.buffered;
  }

  write(data: ArrayBufferView | string): void {
    // A UTF-16 unit takes at most three bytes.
    const most = typeof data === "string" ? 3 * data.length : data.byteLength;
    if (most > this.buffer.length - this.buffered) this.flush();
    if (typeof data === "string") {
      if (most > this.buffer.length) this.write(Buffer.from(data));
      else this.buffered += this.buffer.write(data, this.buffered);
    } else if (most > (isShared(this.buffer) ? BEHIND.buffers * BEHIND.bytes : this.buffer.length)) {
      this.put(data, this.flushed);
      this.flushed += most;
    } else for (const chunk of byteChunks(data, this.buffer.length)) this.add(chunk);
  }

  overwrite(position: number, data: Uint8Array): void {
    this.drain();
    this.put(data, position);
  }

  close(): void {
    if (this.descriptor < 0) return;
    this.drain();
    attempt("write", this.shownPath, () => this.abandon());
  }

  /** Closes the file without writing what is buffered. */
  abandon(): void {
    const { descriptor } = this;
    for (const { wasWritten } of this.sent.splice(0)) wasWritten();
    this.descriptor = -1;
    this.courier = undefined;
    if (isShared(this.buffer)) spareBuffers.push(this.buffer.buffer);
    this.buffer = Buffer.alloc(0);
    if (descriptor >= 0) closeSync(descriptor);
  }

  private add(chunk: Uint8Array): void {
    if (chunk.length > this.buffer.length - this.buffered) this.flush();
    // `set` goes byte by byte, at an odd place in shared memory.
    if (isShared(this.buffer)) this.buffer.fill(chunk, this.buffered, this.buffered + chunk.length);
    else this.buffer.set(chunk, this.buffered);
    this.buffered += chunk.length;
  }

  private flush(): void {
    const parcel = {
      descriptor: this.descriptor,
      bytes: this.buffer.subarray(0, this.buffered),
      position: this.flushed,
    };
    const wasWritten = isShared(this.buffer) && this.buffered > 0 ? this.courier?.(parcel) : undefined;
    if (wasWritten) this.sent.push({ parcel, wasWritten });
    else this.put(parcel.bytes, parcel.position);
    this.flushed += this.buffered;
    this.buffered = 0;
    if (wasWritten && this.sent.length >= BEHIND.buffers) this.settleOldest();
    if (wasWritten || (this.courier && this.flushed >= BEHIND.after && !isShared(this.buffer)))
      this.buffer = Buffer.from(spareBuffers.pop() ?? new SharedArrayBuffer(BEHIND.bytes));
  }

  /** Sees to it that a parcel is written. If that fails here too, it tells why. */
  private settleOldest(): void {
    const [{ parcel, wasWritten }] = this.sent.splice(0, 1);
    if (!wasWritten()) this.put(parcel.bytes, parcel.position);
    spareBuffers.push(parcel.bytes.buffer);
  }

  private drain(): void {
    this.flush();
    while (this.sent.length > 0) this.settleOldest();
  }

  private put(data: ArrayBufferView, position: number): void {
    attempt("write", this.shownPath, () => writeAt(this.descriptor, data, position));
  }
}
