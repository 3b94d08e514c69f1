#!/usr/bin/env node
// Starts main.ts from V8's compiled form of it, which the build saves. Another version of Node ignores that form.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const filename = join(__dirname, "program.js");
const cache = join(__dirname, "program.cache");

export const script = new Script(readFileSync(filename, "utf8"), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
script.runInThisContext()(require, filename);
