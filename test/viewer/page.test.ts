import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { describeInBrowser, findColor } from "../support/browser.js";
import { GREEN_PNG, quadFiles } from "./assets.js";
import { view } from "./viewed.js";

const PATIENTLY = { timeout: 30_000, interval: 100 };
const pixels = (page: Page, color: Parameters<typeof findColor>[1]) =>
  expect.poll(async () => (await findColor(page.locator("#canvas"), color)).pixels, PATIENTLY);
const textOf = (page: Page, selector: string) => expect.poll(() => page.textContent(selector), PATIENTLY);

const GAME = {
  "ecs-run.json": '{ "title": "Crates" }',
  "blueprints/crate.json": '{ "Crate": { "render": { "color": "red" }, "health": { "max": 20 } } }',
  "main.lua": `
    local crate = spawnEntity("Crate", { id = "crate", transform = { x = -1, y = 0.5 } })
    spawnEntity({ id = "<img src=x>", transform = { x = 1, y = 0.5 }, render = { mesh = "sphere" } })
    input.sig_keyDown:connect(function(key) print("down " .. key) end)
    input.sig_keyUp:connect(function(key) print("up " .. key) end)
    input.sig_click:connect(function(id, point) print("click", id, point.x < 0) end)
    hud:set("<i>score</i>", "<b>1</b>")
    print("<script>hello</script>")
    after(0, function() error("<u>oops</u>") end)`,
};

describeInBrowser("the viewer's page", (open) => {
  it("draws the world, and lets one select, edit and play", async () => {
    const { address, command } = await view(GAME);
    const { page, faults } = await open(address.href);
    await pixels(page, "red").toBeGreaterThan(1000);
    expect(await page.title()).toBe("Crates · ecs-run");
    await page.click("#pause");
    await textOf(page, "#link").toBe("Paused");

    await textOf(page, "#hud").toBe("<i>score</i><b>1</b>");
    await textOf(page, "#output").toContain("<script>hello</script>");
    await textOf(page, "#errors").toMatch(/main\.lua:9: <u>oops<\/u>9 \| after.*stack traceback/);
    await textOf(page, "#tree").toContain("<img src=x>");

    const { x, y } = await findColor(page.locator("#canvas"), "red");
    await page.click("#canvas", { position: { x, y } });
    await textOf(page, "#details h3").toBe("crate");
    await command.waitFor("click\tcrate\ttrue");

    const color = page.getByLabel("render.color", { exact: true });
    await color.fill("");
    await color.pressSequentially("lme");
    await color.press("Enter");
    await textOf(page, '[data-field="render.color"] .fault').toContain("did you mean 'lime'?");
    await color.fill("lime");
    await color.press("Enter");
    await pixels(page, "green").toBeGreaterThan(1000);
    await textOf(page, "#signals").toContain('render.sig_changed("color", "lime")');
    await page.click('[data-field="render.color"].differs .mark');
    await pixels(page, "green").toBe(0);

    // The button that was clicked last must not take the space.
    const tick = Number((await page.textContent("#tick"))?.replaceAll(",", ""));
    await page.click("#step");
    await page.keyboard.press("Space");
    await page.keyboard.down("ArrowLeft");
    await page.evaluate(() => dispatchEvent(new Event("blur")));
    await command.waitFor("up left");
    expect(command.stdout.match(/^(down|up) .*/gm)).toEqual(["down space", "up space", "down left", "up left"]);
    await textOf(page, "#tick").toBe((tick + 1).toLocaleString("en"));

    await page.fill("#search", "img");
    await textOf(page, "#entity-count").toBe("1 / 2");
    await page.click(".row");
    await textOf(page, "#details h3").toBe("<img src=x>");
    expect(faults).toEqual([]);
  });

  it("draws mesh files and textures, and a placeholder with one warning for what is missing", async () => {
    const { address, command } = await view({
      ...quadFiles(),
      "art/my grass.png": GREEN_PNG,
      "art/broken.glb": "not a mesh",
      "main.lua": `
        spawnEntity({ transform = { x = -2 }, render = { mesh = "art/quad.obj", color = "red" } })
        spawnEntity({ transform = { x = -0.7 }, render = { mesh = "art/quad.gltf" } })
        spawnEntity({ transform = { x = 0.7 }, render = { texture = "art/my grass.png" } })
        for y = 0, 1 do spawnEntity({ transform = { x = 2, y = y }, render = { texture = "gone.png" } }) end
        spawnEntity({ transform = { y = 2 }, render = { mesh = "art/broken.glb" } })`,
    });
    const { page, faults } = await open(address.href);
    for (const color of ["red", "blue", "green", "pink"] as const) await pixels(page, color).toBeGreaterThan(300);
    await page.reload();
    await pixels(page, "pink").toBeGreaterThan(300);
    expect(command.stderr.match(/warning: .*/g)?.sort()).toEqual([
      expect.stringContaining("cannot read gone.png: there is no such file"),
      expect.stringContaining("cannot show art/broken.glb: it is damaged"),
    ]);
    expect(faults).toEqual([]);
  });

  it("shows a saved blueprint or texture at once, and follows a restart", async () => {
    const { address, project } = await view(GAME, "--watch");
    const { page } = await open(address.href);
    await pixels(page, "red").toBeGreaterThan(1000);
    project.write("blueprints/crate.json", GAME["blueprints/crate.json"].replace("red", "lime"));
    await pixels(page, "green").toBeGreaterThan(1000);
    project.write("main.lua", 'spawnEntity({ id = "fresh", render = { texture = "new.png" } })');
    await textOf(page, "#tree").toContain("fresh");
    await pixels(page, "pink").toBeGreaterThan(500);
    project.write("new.png", GREEN_PNG);
    await pixels(page, "pink").toBe(0);
    await pixels(page, "green").toBeGreaterThan(1000);
  });

  it("reconnects after a break, and says when the run has ended or the token is wrong", async () => {
    const { address, command } = await view(GAME);
    const { page } = await open(`${address.origin}/?token=wrong`);
    await textOf(page, "#offline").toContain("no valid token");

    await page.addInitScript(() => {
      globalThis.WebSocket = class extends WebSocket {
        constructor(url: string) {
          super(url);
          addEventListener("cut", () => this.close());
        }
      } as typeof WebSocket;
    });
    await page.goto(address.href);
    await page.click(".row");
    await textOf(page, "#details h3").toBe("crate");
    await page.keyboard.down("w");
    await page.route("**/check*", (route) => route.abort());
    await page.evaluate(() => dispatchEvent(new Event("cut")));
    await command.waitFor("up w");
    await textOf(page, "#link").toBe("Offline");
    await page.unrouteAll();
    await textOf(page, "#link").toBe("Running");
    await page.keyboard.press("r");
    await command.waitFor("up r");
    expect(await page.textContent("#details h3")).toBe("crate");

    await command.stop();
    await textOf(page, "#offline").toContain("The run has ended");
  });
});
