import { reader } from "../../../readers/msh/index.ts";
import { openedContent } from "../../support/reading.ts";

export function section(name: string, ...lines: (string | number)[]): string {
  return `$${name}\n${lines.map((line) => `${line}\n`).join("")}$End${name}\n`;
}

/** A section that starts with the count of its lines. */
export function listed(name: string, ...lines: string[]): string {
  return section(name, lines.length, ...lines);
}

export function format(version: string): string {
  return section("MeshFormat", `${version} 0 8`);
}

/** The corners of the unit square, in version 2.2. */
export const CORNERS = format("2.2") + listed("Nodes", "1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0");
export const SQUARE = CORNERS + listed("Elements", "1 2 2 0 1 1 2 3", "2 2 2 0 1 1 3 4");

export function view(
  kind: string,
  rows: string[],
  { name = "T", time = 0, index = 0, width = 1, partition = 0, scheme = "" } = {},
) {
  const strings = [name, scheme].filter((text, at) => text || at === 0).map((text) => `"${text}"`);
  return section(kind, strings.length, ...strings, 1, time, 4, index, width, rows.length, partition, ...rows);
}

export function read(content: string | Uint8Array) {
  return openedContent(reader, "sample.msh", content);
}
