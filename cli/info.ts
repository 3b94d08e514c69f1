import type { Command } from "commander";

export function addInfo(_program: Command): void {}
