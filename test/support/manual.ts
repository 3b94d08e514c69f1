import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./files.ts";

/** The README and every page of docs/, from the project's root. */
export const PAGES = [
  "README.md",
  ...(readdirSync(join(ROOT, "docs"), { recursive: true }) as string[])
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name.replaceAll("\\", "/")}`),
];

export function textOf(page: string): string {
  return readFileSync(join(ROOT, page), "utf8");
}

/** The code of each block of a page that is fenced as this language. */
export function examplesIn(page: string, language: string): string[] {
  return [...textOf(page).matchAll(/^ *```(\w*)\n(.*?)^ *```/gms)].flatMap(([, fenced, code]) =>
    fenced === language ? [code] : [],
  );
}
