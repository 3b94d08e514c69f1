// Builds dist/. The code is bundled because Node spends about a millisecond on each module that it loads;
// every dynamic import stays a chunk of its own, so plugins still load on first use.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { buildViewer } from "./build-viewer.mjs";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: { "cli/main": "cli/main.ts", index: "src/index.ts", worker: "src/jobs/worker.ts" },
  outdir: "dist",
  bundle: true,
  splitting: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
  define: { MESHFERRY_VERSION: JSON.stringify(version) },
  logLevel: "warning",
});
await buildViewer();
chmodSync("dist/cli/main.js", 0o755);
if (!process.argv.includes("--no-types")) {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
}
