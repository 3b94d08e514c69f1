#!/usr/bin/env node
// Starts entry.ts from V8's compiled form of it, which the build saves. Each worker thread starts here too.
import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type { Worker } from "node:worker_threads";

const AS_WORKER = "\0worker";
/** Inputs of so many bytes are worth a worker, which takes longer to start than the program itself. */
const WORTH_A_WORKER = 2 ** 22;

function newWorker(): Worker {
  const threads: typeof import("node:worker_threads") = require("node:worker_threads");
  return new threads.Worker(__filename, { argv: [AS_WORKER], execArgv: [] });
}

function isCompressedVtu(path = ""): boolean {
  if (!path.endsWith(".vtu") || !statSync(path).isFile()) return false;
  const [head, descriptor] = [Buffer.alloc(256), openSync(path, "r")];
  readSync(descriptor, head);
  closeSync(descriptor);
  return head.includes("compressor");
}

/** A guess, before the command is parsed. A worker that gets no work ends with the program. */
function willWantWorker([command, ...words]: string[]): boolean {
  const inflates = command === "convert" && isCompressedVtu(words[0]);
  if ((command !== "project" && !inflates) || words.some((word) => /^--(threads|memory)/.test(word))) return false;
  const bytes = words.reduce((sum, word) => sum + (existsSync(word) ? statSync(word).size : 0), 0);
  return bytes >= WORTH_A_WORKER && require("node:os").availableParallelism() > 1;
}

function earlyWorker(): Worker | undefined {
  try {
    const worker = willWantWorker(process.argv.slice(2)) ? newWorker().on("error", () => {}) : undefined;
    worker?.unref();
    return worker;
  } catch {
    return undefined;
  }
}

let early = earlyWorker();

function startWorker(): Worker {
  const worker = early ?? newWorker();
  early = undefined;
  return worker;
}

const filename = join(__dirname, "program.js");

/** Node 20 accepts the compiled form from any of its patches, and then crashes. So its name tells the very binary. */
export const cache = join(__dirname, `program-${process.version}-${statSync(process.execPath).size}.cache`);

// The build leaves nothing but ASCII, which is read fastest as Latin-1.
export const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
// A script that was compiled this way cannot import by itself.
const importModule = (url: string): Promise<unknown> => import(url);
script.runInThisContext()(require, filename, importModule, process.argv[2] === AS_WORKER ? undefined : startWorker);
