// Headless Chromium, for the tests of the viewer and for its picture.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** Starts the Chromium of $CHROMIUM or of the PATH, drawing in software so that any machine gives the same pixels. */
export function launchChromium(...args) {
  const onPath = NAMES.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("Install Chromium, or set CHROMIUM to its path.");
  return chromium.launch({ executablePath, args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", ...args] });
}

/** Waits until a page of the viewer has drawn what it was last asked for. */
export async function drawn(page) {
  await page.locator('body[aria-busy="false"]').waitFor();
}
