import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { drawn, launchChromium } from "../../scripts/chromium.mjs";
import type { Part } from "../../src/model/types.ts";
import { scratch } from "../support/files.ts";

export type Colour = [red: number, green: number, blue: number];

/** Writes a page with the built library, which has the viewer's script beside it. */
export async function pageOf(...parts: Part[]): Promise<string> {
  const { write } = await import("../../dist/index.js");
  return (await write(scratch()("page.html"), parts))[0];
}

export function expectColour(found: number[], wanted: Colour, tolerance = 8): void {
  expect(found.map((channel, at) => (Math.abs(channel - wanted[at]) <= tolerance ? wanted[at] : channel))).toEqual(
    wanted,
  );
}

/**
 * Starts Chromium for the tests of a file, and returns a function that opens a page in it.
 * A test fails if its page logs an error, breaks its policy, or asks for anything but itself.
 */
export function useChromium(...args: string[]) {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium(...args);
  });
  afterAll(() => browser.close());

  return async (path: string, options: BrowserContextOptions = {}) => {
    const page = await browser.newPage({ viewport: { width: 900, height: 600 }, ...options });
    const url = pathToFileURL(path).href;
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url().split("#")[0] !== url && faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    await drawn(page);

    const control = (label: string) => page.getByLabel(label, { exact: true });
    const then = async (action: Promise<unknown>) => {
      await action;
      await drawn(page);
    };
    /** Places are given from the centre of a pane, rightwards and upwards, in heights of the pane. */
    const place = async (right: number, up: number, pane = 0) => {
      const { x, y, width, height } = await page
        .locator(".pane")
        .nth(pane)
        .evaluate((box) => box.getBoundingClientRect().toJSON());
      return [x + width / 2 + right * height, y + height / 2 - up * height].map(Math.round) as [number, number];
    };
    const pixelOf = (png: Buffer, x: number, y: number) =>
      page.evaluate(
        async ([bytes, x, y]) => {
          const context = new OffscreenCanvas(1, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
          context.drawImage(
            await createImageBitmap(new Blob([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))])),
            -x,
            -y,
          );
          return [...context.getImageData(0, 0, 1, 1).data.subarray(0, 3)];
        },
        [png.toString("base64"), x, y] as const,
      );
    return {
      page,
      control,
      place,
      pixelOf,
      choose: (label: string, option: string) => then(control(label).selectOption({ label: option })),
      type: (label: string, text: string) =>
        then(
          control(label)
            .fill(text)
            .then(() => control(label).blur()),
        ),
      press: (name: string) => then(page.getByRole("button", { name, exact: true }).click()),
      toggle: (label: string) => then(control(label).click()),
      key: (key: string) => then(page.keyboard.press(key)),
      click: async (right: number, up: number, pane = 0) => then(page.mouse.click(...(await place(right, up, pane)))),
      async colourAt(right: number, up: number, pane = 0) {
        const [x, y] = await place(right, up, pane);
        return pixelOf(await page.screenshot({ clip: { x, y, width: 1, height: 1 } }), 0, 0);
      },
      texts: (selector: string) => page.locator(selector).allTextContents(),
      /** The cells of each row of the tables within an element, joined by " | ". */
      rows: (selector: string) =>
        page
          .locator(`${selector} tr`)
          .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent).join(" | "))),
    };
  };
}

/** The ends and the middle of viridis, and the page's own colours. */
export const LOW: Colour = [68, 1, 84];
export const MIDDLE: Colour = [33, 145, 140];
export const HIGH: Colour = [253, 231, 37];
export const BACKGROUND: Colour = [246, 248, 250];
export const NO_VALUE: Colour = [217, 184, 196];
/** The share of a pane's height that a fitted mesh spans. */
export const FILL = 0.86;
