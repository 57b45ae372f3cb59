// A static host as plain as they come, and a built game in a tab.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import type { Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { type Files, TempProject } from "../support/command.js";

const TYPES: Record<string, string> = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

export const PATIENTLY = { timeout: 60_000, interval: 100 };

/** Serves a folder on the loopback address. `asked` gets each path. */
export async function host(folder: string): Promise<{ origin: string; asked: string[] }> {
  const asked: string[] = [];
  const server = createServer(async ({ url = "" }, response) => {
    asked.push(url);
    const path = join(folder, url.replace(/\/$/, "/index.html"));
    const content = await readFile(path).catch(() => undefined);
    response.writeHead(content ? 200 : 404, { "Content-Type": TYPES[extname(path)] ?? "text/plain" }).end(content);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, asked };
}

export async function built(files: Files | TempProject, ...flags: string[]): Promise<TempProject> {
  const project = files instanceof TempProject ? files : new TempProject(files);
  const { status, stdout, stderr } = await project.run(["build", "main.lua", ...flags]);
  expect({ status, said: status === 0 ? stderr : stdout + stderr }).toEqual({ status: 0, said: "" });
  return project;
}

/** Goes to a game and waits for its first frame. Returns what it prints. */
export async function play(page: Page, address: string): Promise<string[]> {
  const printed: string[] = [];
  page.on("console", (message) => message.type() === "log" && printed.push(message.text()));
  await page.goto(address);
  await page.locator("#loading").waitFor({ state: "hidden", timeout: PATIENTLY.timeout });
  return printed;
}

/** Replays in Node what has been played so far. It warns unless it ends with the very same world. */
export async function replayed(page: Page, project: TempProject) {
  project.write("played.jsonl", await page.evaluate<string>("ecsRun.recording()"));
  return project.run(["main.lua", "--replay", "played.jsonl"]);
}
