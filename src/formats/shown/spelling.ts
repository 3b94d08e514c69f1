/** A name without what XML or a line of text cannot hold, and without the outer spaces that readers drop. */
export function printable(name: string): string {
  return name.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").trim();
}
