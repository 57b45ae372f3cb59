// Chromium for the tests of pages: the one that CHROMIUM names, or else one on PATH.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, onTestFinished } from "vitest";
import { missingTool } from "./tools.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

// WebGL in software, and none of the browser's own calls to the network.
const FLAGS = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM || onPath.find((path) => existsSync(path));
}

export interface Tab {
  page: Page;
  /** Uncaught exceptions, and what the content security policy refused. */
  faults: string[];
}

export type OpenTab = (address: string) => Promise<Tab>;

/** A suite with a browser of its own. */
export function describeInBrowser(title: string, suite: (open: OpenTab) => void): void {
  const executablePath = findChromium();
  if (!executablePath) {
    missingTool(title, "Chromium is not on PATH, and CHROMIUM does not name it");
    return;
  }
  describe(title, { timeout: 120_000 }, () => {
    let browser: Browser;
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath, args: FLAGS });
    });
    afterAll(() => browser?.close());
    suite(async (address) => {
      const page = await browser.newPage({ viewport: { width: 1000, height: 640 } });
      onTestFinished(() => page.context().close());
      const faults: string[] = [];
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("console", (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()));
      await page.goto(address);
      return { page, faults };
    });
  });
}

export interface Patch {
  pixels: number;
  /** Its centre, from the element's top left corner. */
  x: number;
  y: number;
}

/** The pixels of an element, as they are on screen, that are plainly of one colour. */
export async function findColor(element: Locator, color: "red" | "green" | "blue" | "pink"): Promise<Patch> {
  const picture = await element.page().screenshot({ clip: (await element.boundingBox()) ?? undefined });
  const strong = { red: [0], green: [1], blue: [2], pink: [0, 2] }[color];
  return element.page().evaluate(
    async ([base64, channels]) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d", { willReadFrequently: true });
      context?.drawImage(image, 0, 0);
      const data = context?.getImageData(0, 0, image.width, image.height).data ?? [];
      const weak = [0, 1, 2].filter((channel) => !channels.includes(channel));
      const sum = { pixels: 0, x: 0, y: 0 };
      for (let at = 0; at < data.length; at += 4) {
        if (!channels.every((high) => weak.every((low) => data[at + high] > data[at + low] * 2 + 40))) continue;
        sum.pixels++;
        sum.x += (at / 4) % image.width;
        sum.y += Math.floor(at / 4 / image.width);
      }
      return { pixels: sum.pixels, x: sum.x / sum.pixels, y: sum.y / sum.pixels };
    },
    [picture.toString("base64"), strong] as const,
  );
}
