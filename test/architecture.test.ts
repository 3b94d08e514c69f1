import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/files.ts";

const CORE = ["src/cells", "src/model"];
const PLUGIN = [...CORE, "src/formats", "src/io", "src/parallel"];
const ALGORITHMS = ["src/parallel", "src/search", "src/projection", "src/inspect", "src/edit"];
const EVERYTHING = [...PLUGIN, ...ALGORITHMS, "src/jobs", "readers", "writers"];

/** What each folder may import beside itself. docs/architecture.md shows the same table. */
const MAY_IMPORT: Record<string, string[]> = {
  "src/cells": [],
  "src/model": ["src/cells"],
  "src/parallel": ["src/model"],
  "src/search": [...CORE, "src/parallel"],
  "src/edit": [...CORE, "src/search"],
  "src/inspect": [...CORE, "src/search"],
  "src/projection": [...CORE, "src/parallel", "src/search", "src/edit"],
  "src/io": ["src/model", "src/parallel"],
  "src/formats": [...CORE, "src/io"],
  readers: PLUGIN,
  writers: PLUGIN,
  "src/jobs": EVERYTHING,
  "src/index.ts": EVERYTHING,
  cli: ["src/jobs", "src/model", "src/index.ts"],
};

const sources = ["src", "readers", "writers", "cli"].flatMap((top) =>
  (readdirSync(join(ROOT, top), { recursive: true }) as string[])
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${top}/${name.replaceAll("\\", "/")}`),
);
const within = (path: string, folder: string) => path === folder || path.startsWith(`${folder}/`);

test("each folder imports only what the architecture allows", () => {
  const breaches = sources.flatMap((file) => {
    const folder = Object.keys(MAY_IMPORT).find((name) => within(file, name));
    if (!folder) return [`${file} is in no known folder`];
    const own = MAY_IMPORT[folder] === PLUGIN ? file.split("/", 2).join("/") : folder;
    return [...readFileSync(join(ROOT, file), "utf8").matchAll(/(?:from |import\(\s*|import )"(\.[^"]*)"/g)]
      .map(([, specifier]) => posix.join(posix.dirname(file), specifier))
      .filter((imported) => ![own, ...MAY_IMPORT[folder]].some((allowed) => within(imported, allowed)))
      .map((imported) => `${file} imports ${imported}`);
  });
  expect(sources.length).toBeGreaterThan(20);
  expect(breaches).toEqual([]);
});

test("only the command line prints or exits", () => {
  const speaks = /console\.(log|warn|error)|process\.(exit\b|exitCode|stdout|stderr)/;
  expect(sources.filter((file) => !within(file, "cli") && speaks.test(readFileSync(join(ROOT, file), "utf8")))).toEqual(
    [],
  );
});
