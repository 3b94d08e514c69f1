// Needs bash and zsh.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch, succeeds } from "../support/files.ts";

/** What is typed after `meshferry`, with its Tab, and what the line becomes. */
const LINES = [
  ["proj\t", "project"],
  ["--vers\t", "--version"],
  ["help sub\t", "help submit"],
  ["completion z\t", "completion zsh"],
  ["info my\t", "info my result.rmed"],
  ["info --ran\t my\t", "info --ranges my result.rmed"],
  ["info --keep-m\t", "info --keep-m"],
  ["project --keep-m\t", "project --keep-moment"],
  ["project a b -o my\t", "project a b -o my result.rmed"],
  ["project --fill my\t", "project --fill my"],
  ["project --method cons\t", "project --method conservative"],
  ["project --method=cons\t", "project --method=conservative"],
  ["project --method TEMP=hy\t", "project --method TEMP=hybrid"],
  ["project --at ga\t --load tr\t", "project --at gauss --load traction"],
  ["project --source-unit f\t", "project --source-unit ft"],
  ["convert --to ms\t --gauss-as s\t", "convert --to msh --gauss-as sub-cells"],
];

test.each([
  ["bash", "bash --norc -i", ":"],
  ["zsh", "zsh -f -i", "autoload compinit; compinit -D -u"],
])("Tab completes commands, options, values and files in %s", (shell, command, setup) => {
  const at = scratch();
  writeFileSync(at("script"), succeeds("completion", shell));
  writeFileSync(at("my result.rmed"), "");
  const typed = LINES.map(([line]) => `meshferry ${line}`);
  const words = ["-f", join(ROOT, "test/shells/type.zsh"), command, `${setup}; eval "$(cat script)"`, ...typed];
  const env = { PATH: process.env.PATH, HOME: at(), TERM: "xterm" };
  const answers = execFileSync("zsh", words, { cwd: at(), env, encoding: "utf8", timeout: 60_000 });
  expect(answers.trimEnd().split("\n")).toEqual(LINES.map(([, completed]) => completed));
});
