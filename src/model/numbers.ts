/** A number to a few significant digits. */
export function brief(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && Number.isFinite(size) && (size < 1e-3 || size >= 1e6)
    ? rounded.toExponential()
    : String(rounded);
}
