import { parseNumber } from "../../src/io/decimal.ts";

export type Mark = "." | ",";

/** A cell that holds a number. */
export interface Reading {
  value: number;
  /** The decimal mark that the cell proves the table to use. */
  proves?: Mark;
  /** The mark of a cell such as 1,234, which `value` takes as decimal though it may separate thousands. */
  doubtful?: Mark;
}

/** How people, spreadsheets, R and Code_Aster write "no value". */
const NO_VALUE = /^(|-+|[–—.?]|#?n\/?a|null|none|#[\p{L}/0]+[!?])$/iu;
/** Nearly every cell: no decimal comma, and not just three decimals. */
const PLAIN = /^-?\d+(\.(\d\d?|\d{4,}))?(e[-+]?\d+)?$/i;
const DOUBTFUL = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = /^([-+]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d*))?$/;

function otherThan(mark: string): Mark | undefined {
  return mark === "." ? "," : mark === "," ? "." : undefined;
}

/** Undoes typography, the apostrophe of a number kept as text, and the accountants' (1.5) and 1.5- for −1.5. */
function plainly(cell: string): string {
  const word = cell
    .trim()
    .replace(/[０-９．－]/g, (wide) => wide.normalize("NFKC"))
    .replaceAll("−", "-");
  return word.replace(/^'/, "").replace(/^\((\d[^()]*)\)$|^(\d[^-]*)-$/, "-$1$2");
}

/** Reads a number with either decimal mark. Gives NaN for "no value", and undefined for text. */
export function readNumber(cell: string): Reading | undefined {
  if (PLAIN.test(cell)) return { value: Number(cell), proves: cell.includes(".") ? "." : undefined };
  const word = plainly(cell);
  if (NO_VALUE.test(word)) return { value: Number.NaN };
  const mark = word.includes(",") ? "," : word.includes(".") ? "." : undefined;
  const value = parseNumber(word.replace(",", "."));
  if (value !== undefined) return DOUBTFUL.test(word) ? { value, doubtful: mark } : { value, proves: mark };
  const [, whole, separator, decimal, fraction = ""] = GROUPED.exec(word) ?? [];
  if (!whole) return undefined;
  const proves = (decimal as Mark | undefined) ?? otherThan(separator);
  return { value: Number(`${whole.replaceAll(separator, "")}.${fraction}`), proves };
}

export function holdsNumber(cell: string | undefined): boolean {
  return !Number.isNaN(readNumber(cell ?? "")?.value ?? Number.NaN);
}
