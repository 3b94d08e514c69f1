import type { Command } from "commander";

export function addTies(_program: Command): void {}
