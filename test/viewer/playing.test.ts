import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { PATIENTLY } from "../site/hosting.js";
import { describeInBrowser, findColor } from "../support/browser.js";
import { TempProject } from "../support/command.js";
import { view } from "./viewed.js";

const fixture = (name: string) => readFileSync(new URL(`../fixtures/recordings/${name}`, import.meta.url));

const PLAYED = "wheel\t-1.0\npressed\t0.25\t1.0\t0.5\tfalse\n";

it("records the pointer, the wheel, sticks and buttons, also while the game is paused", async () => {
  const { project, command, connect } = await view({ "main.lua": fixture("menu.lua") }, "--record", "run.jsonl");
  const tab = await connect();
  tab.send({ type: "point", x: 0.25, y: 1, entity: 0, point: [1, 0, -0] });
  tab.send({ type: "wheel", amount: -1 });
  tab.send({ type: "axis", axis: "leftx", value: 0.5 });
  for (const entity of [99, 1, 1]) tab.send({ type: "button", entity });
  await tab.until(({ status }) => status.tick > 3 && !status.gamePaused);
  expect((await command.stop()).stdout).toBe(PLAYED.replace("false", "true"));
  const { stdout, stderr } = await project.run(["main.lua", "--replay", "run.jsonl"]);
  expect([stdout, stderr]).toEqual([PLAYED.replace("false", "true"), ""]);
});

it("replays a stored recording of those, and of a save that was refused", async () => {
  const project = new TempProject({ "menu.lua": fixture("menu.lua"), "run.jsonl": fixture("version-1-menu.jsonl") });
  expect(await project.run(["menu.lua", "--replay", "run.jsonl"])).toEqual({ status: 0, stdout: PLAYED, stderr: "" });
});

describeInBrowser("playing in the viewer", (open) => {
  it("gives clicks to the game alone in play mode, animates, and shows the real pace", async () => {
    const { address, command } = await view({
      "robot.glb": readFileSync("lua/examples/platformer/assets/robot.glb"),
      "main.lua": `
        spawnEntity({ id = "crate", render = { color = "blue" } })
        spawnEntity({ transform = { x = 2 }, render = { mesh = "robot.glb" }, animation = { clip = "dance" } })
        camera:place({ 0, 2, 6 }, { 0, 0, 0 })
        camera.orthographic = true
        input.sig_keyDown:connect(function(key) print(key) end)
        input.sig_click:connect(function(id)
          print(id)
          world.timeScale = 1000
          world.sig_tick:connect(function() for _ = 1, 1e3 do local _ = tostring({}) end end)
        end)`,
    });
    const { page, faults } = await open(address.href);
    await command.waitFor("robot.glb has no clip 'dance'");
    await page.click("#play-mode");
    await page.click("#canvas", { position: await findColor(page.locator("#canvas"), "blue") });
    await command.waitFor("mouseleft\ncrate");
    await expect.poll(() => page.textContent("#pace"), PATIENTLY).toMatch(/^[\d.]+×: cannot keep up$/);
    expect([await page.textContent("#details"), faults]).toEqual(["", []]);
  });
});
