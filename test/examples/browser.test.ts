// The Vite example, on the package as npm would install it, with no Vite configuration.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { Page } from "playwright-core";
import { build, createLogger, createServer, preview } from "vite";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { describeInBrowser, findColor } from "../support/browser.js";
import { COMMAND } from "../support/command.js";

const ROOT = resolve(import.meta.dirname, "../..");
const LOOPBACK = { host: "127.0.0.1", port: 0 };

/** Copies the example, and under it the files that `npm pack` takes. Their dependencies are this checkout's. */
function installExample(folder: string): void {
  const installed = join(folder, "node_modules/ecs-run");
  const { files, dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const filter = (path: string): boolean => !/browser-example[/\\](node_modules|dist)/.test(path);
  for (const name of [...files, "package.json"])
    cpSync(join(ROOT, name), join(installed, name), { recursive: true, filter });
  cpSync(join(installed, "docs/browser-example"), folder, { recursive: true });
  for (const name of Object.keys(dependencies)) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), link, "junction");
  }
}

/** Plays until the game prints. The browser's own coverage tells how often a compiled loop went round. */
async function play(page: Page, address: string): Promise<{ output: string; compiledRuns: number }> {
  await page.coverage.startJSCoverage({ reportAnonymousScripts: true });
  const broken = new Promise<never>((_, reject) => page.on("pageerror", reject));
  const printed = page.goto(address).then(() => page.locator("#output:not(:empty)").textContent({ timeout: 50_000 }));
  const output = (await Promise.race([printed, broken])) ?? "";
  const counts = (await page.coverage.stopJSCoverage())
    .filter(({ source }) => source?.startsWith("(function anonymous(") && source.includes("entities: for ("))
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges.map(({ count }) => count)));
  return { output, compiledRuns: Math.max(0, ...counts) };
}

describeInBrowser("the Vite example", (open) => {
  const warnings: string[] = [];
  const customLogger = { ...createLogger("silent"), warn: (text: string) => void warnings.push(text) };
  let root: string;
  let headless: string;

  beforeAll(async () => {
    root = realpathSync(mkdtempSync(join(tmpdir(), "ecs-run-vite-")));
    installExample(root);
    await build({ root, customLogger, logLevel: "warn" });
    headless = execFileSync(process.execPath, [COMMAND, "game.lua", "--seconds", "3"], { cwd: root, encoding: "utf8" });
  });
  afterAll(() => rmSync(root, { recursive: true, force: true }));

  async function serveBuilt(headers: Record<string, string> = {}): Promise<string> {
    const server = await preview({ root, customLogger, preview: { ...LOOPBACK, headers } });
    onTestFinished(() => server.close());
    return server.resolvedUrls?.local[0] as string;
  }

  it("builds with no module of Node's left out", () => {
    expect(warnings.filter((text) => !/chunks are larger/.test(text))).toEqual([]);
  });

  it("collides bodies as the command does, runs its system compiled, and draws", async () => {
    const { page, faults } = await open("about:blank");
    const { output, compiledRuns } = await play(page, await serveBuilt());
    expect(output).toMatch(/^After 3 s: \d\d+ hits, and \d\d+ sparks/);
    expect(output).toBe(headless);
    // There are 180 ticks, so only a loop over the sparks gets this far.
    expect(compiledRuns).toBeGreaterThan(2000);
    expect((await findColor(page.locator("canvas"), "green")).pixels).toBeGreaterThan(1000);
    expect(faults).toEqual([]);
  });

  it("runs interpreted, with the same result, under a policy without unsafe-eval", async () => {
    const policy = "default-src 'self' data:; script-src 'self' 'wasm-unsafe-eval'";
    const { page, faults } = await open("about:blank");
    const played = await play(page, await serveBuilt({ "Content-Security-Policy": policy }));
    expect(played).toEqual({ output: headless, compiledRuns: 0 });
    expect(faults.filter((text) => !/unsafe-eval/.test(text))).toEqual([]);
  });

  it("runs under the development server, which bundles dependencies in another way", async () => {
    const server = await createServer({ root, customLogger, server: LOOPBACK });
    onTestFinished(() => server.close());
    await server.listen();
    const { page, faults } = await open("about:blank");
    const { output, compiledRuns } = await play(page, server.resolvedUrls?.local[0] as string);
    expect(output).toBe(headless);
    expect(compiledRuns).toBeGreaterThan(2000);
    expect(faults).toEqual([]);
  });
});
