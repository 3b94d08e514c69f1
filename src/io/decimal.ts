/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from the product a·b (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** How many digits `head` may hold below: as many as a double holds exactly. */
export const HEAD_DIGITS = 15;

/**
 * The double nearest to the digits of `head`, followed by the `tailDigits` digits of `tail`, times 10^exponent.
 * Gives NaN in the few cases where only a full parser can tell.
 */
export function nearestDouble(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (exponent < -22 || exponent > 22 || tailDigits > HEAD_DIGITS) return Number.NaN;
  if (tailDigits === 0) return exponent < 0 ? head / POWERS[-exponent] : head * POWERS[exponent];
  if (exponent > 0) return Number.NaN;
  // The digits are the exact sum high + low; divide it in twice the precision, and check that rounding is settled.
  const high = head * POWERS[tailDigits];
  const low = productError(head, POWERS[tailDigits], high) + tail;
  const power = POWERS[-exponent];
  const quotient = high / power;
  const back = quotient * power;
  const rest = (high - back - productError(quotient, power, back) + low) / power;
  const doubt = quotient * 1e-27;
  const nearest = quotient + (rest + doubt);
  return nearest === quotient + (rest - doubt) ? nearest : Number.NaN;
}

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?$/i;

/** A number as C, Fortran or a Windows runtime prints it; undefined for any other word. */
export function parseNumber(word: string): number | undefined {
  if (DECIMAL.test(word)) return Number(word.replace(/d/i, "e"));
  if (/^[-+]?(nan(\(\w*\))?|1\.#(qnan|snan|ind)0*)$/i.test(word)) return Number.NaN;
  if (/^[-+]?(inf|infinity|1\.#inf0*)$/i.test(word)) return word[0] === "-" ? -Infinity : Infinity;
  return undefined;
}

/** The shortest text that C reads back as the same double. */
export function printNumber(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
  return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
}
