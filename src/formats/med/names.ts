import { cutToBytes } from "../../io/bytes.ts";

/** The text as MED can hold it: at most so many bytes, without a NUL or trailing spaces. */
export function fitted(text: string, bytes: number): string {
  return cutToBytes(text.replaceAll("\0", "_"), bytes).replace(/ +$/, "");
}

/** The same for a name that becomes an HDF5 link, where a slash or a lone dot would mean a path. */
export function fittedLink(text: string, bytes: number): string {
  return fitted(text.replace(/\/|^\. *$/g, "_"), bytes);
}

/**
 * A distinct name for each of the wanted ones. Those that need no change come first, so that a shortened name never
 * displaces one. An empty name becomes `unnamed`.
 */
export function distinctNames(wanted: string[], bytes: number, fit: typeof fitted, unnamed: string): string[] {
  const taken = new Set<string>();
  const copies = new Map<string, number>();
  const take = (name: string): boolean => !taken.has(name) && Boolean(taken.add(name));
  const stays = wanted.map((name) => name !== "" && fit(name, bytes) === name && take(name));
  return wanted.map((name, index) => {
    if (stays[index]) return name;
    const stem = fit(name, bytes) || unnamed;
    let free = stem;
    while (!take(free)) {
      const copy = (copies.get(stem) ?? 1) + 1;
      copies.set(stem, copy);
      free = `${fit(stem, bytes - `_${copy}`.length)}_${copy}`;
    }
    return free;
  });
}
