import { allocateStep } from "../../src/base/common-heap.ts";
import { loaded, type Paged } from "../../src/base/paged.ts";
import { type Scratch, type Spool, spooled } from "../../src/base/scratch.ts";
import type { Finder } from "../../src/formats/reading/numbers.ts";
import { sortPaged, takePaged } from "../../src/formats/reordering.ts";

/** The values of one step on some nodes or cells, gathered in the order of the file. */
export class Rows {
  readonly width: number;
  values: Float64Array = new Float64Array(0);
  private indices = new Int32Array(0);
  private count = 0;
  private readonly scratch: Scratch;
  /** The rows before those in memory. */
  private readonly earlier: { indices: Spool<Int32Array>; values: Spool<Float64Array> };

  constructor(width: number, scratch: Scratch) {
    this.width = width;
    this.scratch = scratch;
    this.earlier = {
      indices: scratch.spool<Int32Array>(this.indices),
      values: scratch.spool<Float64Array>(this.values),
    };
  }

  /** Where the next row goes in `values`. */
  get next(): number {
    return this.count * this.width;
  }

  /** Tells how many further rows may come. */
  expect(count: number): void {
    if (!this.scratch.onDisk) this.reserve(count);
  }

  /** Makes room for so many further rows. */
  reserve(count: number): void {
    if (this.next >= this.scratch.pageLength) this.flush();
    if (this.count + count <= this.indices.length) return;
    const { values, indices } = this;
    this.indices = new Int32Array(Math.max(this.count + count, 2 * indices.length));
    const length = this.indices.length * this.width;
    this.values = allocateStep(length) ?? new Float64Array(length);
    this.indices.set(indices);
    this.values.set(values);
  }

  /** Keeps what was written at `next`, as the row of a node or a cell. */
  keep(index: number): void {
    this.indices[this.count++] = index;
  }

  /** Keeps those of the `count` rows written from `next` on whose numbers are found, and tells how many. */
  keepFound(numbers: Float64Array, count: number, finder: Finder): number {
    const { indices, values, width, count: first } = this;
    let kept = first;
    for (let row = first; row < first + count; row++) {
      const index = finder.indexOf(numbers[row - first]);
      if (index < 0) continue;
      if (kept < row) values.copyWithin(kept * width, row * width, (row + 1) * width);
      indices[kept++] = index;
    }
    this.count = kept;
    return kept - first;
  }

  /** The rows by increasing index. Of several with one index, the last counts, as in Gmsh. */
  sorted(): { indices: Paged<Int32Array>; values: Paged<Float64Array> } {
    const { scratch, earlier } = this;
    this.flush();
    const [indices, values] = [earlier.indices.close(), earlier.values.close()];
    const { sorted, order } = sortPaged(scratch, indices);
    if (!order) return { indices, values };
    const last = spooled(scratch, order.length, (from, to) => {
      const page = sorted.subarray(from, to + 1);
      return order.subarray(from, to).filter((_, rank) => page[rank] !== page[rank + 1]);
    });
    const kept = takePaged(scratch, indices, 1, last);
    return { indices: scratch.onDisk ? kept : loaded(kept), values: takePaged(scratch, values, this.width, last) };
  }

  /** On disk the buffers are then free for more rows. */
  private flush(): void {
    this.earlier.indices.add(this.indices.subarray(0, this.count));
    this.earlier.values.add(this.values.subarray(0, this.next));
    this.count = 0;
  }
}
