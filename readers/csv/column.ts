import { unitIn } from "../../src/formats/csv/headings.ts";
import { type Mark, readNumber } from "./numbers.ts";

/** A cell to show in a message. */
export interface Sample {
  line: number;
  text: string;
}

/** The numbers under one heading, and what was odd about them. */
export class Column {
  readonly heading: string;
  readonly unit?: string;
  /** The decimal marks that its cells prove. */
  readonly marks = new Set<Mark>();
  /** The cells such as 1,234 or 1.234. */
  readonly doubts = new Map<Mark, Sample & { rows: number[] }>();
  numberCount = 0;
  textCount = 0;
  firstText?: Sample;
  private store = new Float64Array(16);
  private length = 0;

  constructor(heading: string, unit?: string) {
    this.heading = heading;
    this.unit = unitIn(unit);
  }

  /** One for each row; NaN where it has no number. */
  get values(): Float64Array {
    return this.store.subarray(0, this.length);
  }

  /** Adds the cell of the next row, and returns its value. */
  add(text: string, line: number): number {
    const { value = Number.NaN, proves, doubtful } = readNumber(text) ?? this.noteText(text, line);
    if (proves) this.marks.add(proves);
    if (doubtful && !this.doubts.get(doubtful)?.rows.push(this.length)) {
      this.doubts.set(doubtful, { line, text, rows: [this.length] });
    }
    if (!Number.isNaN(value)) this.numberCount++;
    if (this.length === this.store.length) {
      const { store } = this;
      this.store = new Float64Array(2 * store.length);
      this.store.set(store);
    }
    this.store[this.length++] = value;
    return value;
  }

  /** Reads the doubtful cells with this mark as whole thousands. */
  takeAsThousands(mark: Mark): void {
    for (const row of this.doubts.get(mark)?.rows ?? []) this.store[row] = Math.round(1000 * this.store[row]);
  }

  private noteText(text: string, line: number): { value?: number; proves?: Mark; doubtful?: Mark } {
    this.textCount++;
    this.firstText ??= { line, text: text.slice(0, 40) };
    return {};
  }
}
