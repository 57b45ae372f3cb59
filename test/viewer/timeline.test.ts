import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import type { Update } from "../../src/viewer/protocol.js";
import { TempProject } from "../support/command.js";
import { type FakeTab, fieldOf, view } from "./viewed.js";

const WALKER = `
local walker = spawnEntity({ id = "walker", transform = { y = os.clock() } })
print("started")
saveGame("auto")
world.sig_tick:connect(function()
  if input:isDown("right") then walker.transform.x = walker.transform.x + 1 end
  walker.transform.z = math.random()
end)`;

const positionIn = (update: Update): string[] | undefined => fieldOf(update, "transform.position")?.texts;

function arrival(tab: FakeTab, tick: number): Promise<Update> {
  return tab.until(({ status }) => status.tick === tick && status.timeline.progress === undefined);
}

async function pause(tab: FakeTab): Promise<Update> {
  tab.send({ type: "pause", paused: true });
  return tab.until(({ status }) => status.paused);
}

test("the timeline goes back and forth exactly, and play goes on from there with no key held", async () => {
  const { connect, command, project } = await view(WALKER);
  const tab = await connect();
  tab.look({ selected: 1 });
  tab.send({ type: "key", key: "right", down: true });
  await tab.ticks(5);
  const early = await pause(tab);
  tab.send({ type: "pause", paused: false });
  await tab.ticks(20);
  const late = await pause(tab);
  rmSync(project.path("saves"), { recursive: true });
  for (const moment of [early, late, early]) {
    tab.send({ type: "visit", tick: moment.status.tick });
    const shown = await arrival(tab, moment.status.tick);
    expect([positionIn(shown), shown.status.timeline.furthest]).toEqual([positionIn(moment), late.status.tick]);
    tab.send({ type: "key", key: "left", down: true });
  }
  tab.send({ type: "step" });
  const next = await arrival(tab, early.status.tick + 1);
  expect([positionIn(next)?.[0], next.status.timeline.furthest]).toEqual([positionIn(early)?.[0], next.status.tick]);
  expect([command.stdout, project.has("saves")]).toEqual(["started\n", false]);
});

test("after a reload the timeline says why it cannot go back", async () => {
  const rat = (max: number): string => `registerEntityBluePrint("Rat", { health = { max = ${max} } })`;
  const { connect, project } = await view({ "main.lua": WALKER, "blueprints/rat.lua": rat(1) }, "--watch");
  const tab = await connect();
  await tab.ticks(2);
  project.write("blueprints/rat.lua", rat(22));
  const { status } = await tab.until(({ status }) => status.timeline.obstacle);
  tab.send({ type: "visit", tick: 1 });
  await tab.until(() => [...tab.log.values()].some(({ text }) => text.includes("cannot go back: a file was reloaded")));
  expect((await tab.until()).status.tick).toBeGreaterThanOrEqual(status.tick);
});

const game = (before: string, speed: number): string => `${before}
local start = spawnEntity({ ui = { text = "Start", button = true } })
local walker = spawnEntity({ id = "walker", transform = {} })
start.ui.sig_pressed:wait()
start:destroy()
world.sig_tick:connect(function() walker.transform.x = walker.transform.x + ${speed} end)`;

test("catching up brings new code past the menu to the same tick, even by way of code that ends early", async () => {
  const { connect, command, project } = await view(game("", 1), "--watch");
  const tab = await connect();
  tab.send({ type: "catchUp", on: true });
  await tab.ticks(3);
  tab.send({ type: "button", entity: 1 });
  tab.look({ selected: 2 });
  await tab.ticks(10);
  const before = await pause(tab);
  project.write("main.lua", game("after(0, quit)", 1));
  await command.waitFor(`the next save will catch up to tick ${before.status.tick}`);
  project.write("main.lua", game("spawnEntity({ health = {} })", 2));
  await command.waitFor(`caught up to tick ${before.status.tick}`);
  tab.look({ selected: 3 });
  const after = await tab.until(({ selection, status }) => selection?.entity === 3 && status.tick > 3);
  expect(after.status.tick).toBe(before.status.tick);
  expect(Number(positionIn(after)?.[0])).toBe(2 * Number(positionIn(before)?.[0]));
});

test("--catch-up needs no viewer, but it needs --watch", async () => {
  const project = new TempProject({ "main.lua": "wait(0.2) print('old') wait(1e6)" });
  expect(await project.run(["main.lua", "--catch-up"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("add --watch"),
  });
  const run = project.start(["main.lua", "--watch", "--catch-up"]);
  await run.waitFor("old\n");
  project.write("main.lua", "wait(0.2) print('newer') wait(1e6)");
  await run.waitFor("caught up to tick");
  expect(await run.stop()).toMatchObject({ status: 0, stdout: "old\nnewer\n" });
});
