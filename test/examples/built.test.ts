// The two games that are made to be given away, built and played in a browser.
import { cpSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { built, host, PATIENTLY, play, replayed } from "../site/hosting.js";
import { describeInBrowser, findColor, type OpenTab } from "../support/browser.js";
import { TempProject } from "../support/command.js";

async function begin(open: OpenTab, game: string) {
  const project = new TempProject();
  cpSync(`lua/examples/${game}`, project.folder, { recursive: true });
  const { origin, asked } = await host((await built(project)).folder);
  const { page, faults } = await open("about:blank");
  page.on("console", (message) => /^(cannot|\S+ has no)|\.lua:/.test(message.text()) && faults.push(message.text()));
  // Drawing in software is slow, and a small window keeps the game near its pace.
  await page.setViewportSize({ width: 480, height: 270 });
  await play(page, `${origin}/build/`);
  const ends = async () => {
    expect(await replayed(page, project)).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(faults).toEqual([]);
  };
  return { page, ends, hasRapier: asked.some((path) => path.endsWith(".wasm")) };
}

const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const shows = (page: Page, text: RegExp) => expect.poll(() => page.textContent("#ui"), PATIENTLY).toMatch(text);

describeInBrowser("the built examples", (open) => {
  it("Skyhop: runs, jumps and collects, and Node replays that to the same world", async () => {
    const { page, ends, hasRapier } = await begin(open, "platformer");
    await press(page, "Play");
    await page.keyboard.down("d");
    await shows(page, /[1-9] of 20 coins/);
    await page.keyboard.press("Space");
    await shows(page, /coins[2-9] s/);
    await page.keyboard.press("Escape");
    await shows(page, /Paused/);
    expect(hasRapier).toBe(true);
    await ends();
  });

  it("Beetle Siege: builds by pointer, and goes on from a save in mid-wave after the page is reloaded", async () => {
    const { page, ends, hasRapier } = await begin(open, "towers");
    await press(page, "Play");
    await page.mouse.move(135, 145);
    await expect.poll(() => page.textContent("#labels"), PATIENTLY).toBe("-20 gold");
    await page.mouse.click(135, 145);
    await shows(page, /80 gold/);
    await press(page, "Start");
    await shows(page, /83 gold/);
    await press(page, "Menu");
    await press(page, "Save");
    await shows(page, /Saved/);
    await ends();

    await page.reload();
    await press(page, "Continue");
    await press(page, "Resume");
    await shows(page, /Wave 1 of 12/);
    await shows(page, /8[69] gold|9\d gold|1\d\d gold/);
    expect([(await findColor(page.locator("#canvas"), "red")).pixels > 50, hasRapier]).toEqual([true, false]);
    await ends();
  });
});
