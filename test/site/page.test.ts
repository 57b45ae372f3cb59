import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { describeInBrowser, findColor } from "../support/browser.js";
import { GREEN_PNG, quadFiles } from "../viewer/assets.js";
import { built, host, PATIENTLY, play, replayed } from "./hosting.js";

const EDITION_2 = { "ecs-run.json": '{ "edition": 2, "title": "</title><b>Game" }' };
const BEEP = readFileSync("lua/examples/platformer/assets/coin.wav");

/** Counts the sounds that start, and plugs in a gamepad. */
const DEVICES = `
  window.started = 0;
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function () { window.started++; start.call(this); };
  window.pad = { buttons: [{ pressed: false }], axes: [0, 0] };
  navigator.getGamepads = () => [null, window.pad];`;

describeInBrowser("a built game", (open) => {
  it("plays from a sub-path by keys, mouse and gamepad, and asks for nothing else", async () => {
    const project = await built({
      ...EDITION_2,
      ...quadFiles(),
      "sounds/bé ep.wav": BEEP,
      "main.lua": `
        world.background = "black"
        camera:place({ 0, 0, 6 }, { 0, 0, 0 })
        spawnEntity({ id = "quad", transform = { x = -2 }, render = { mesh = "art/quad.gltf" }, label = { text = "<i>me" } })
        spawnEntity({ transform = { x = -2, z = 1 }, render = { opacity = 0.1 } })
        spawnEntity({ render = { color = "red", texture = "gone" .. ".png" }, transform = { y = 99 } })
        spawnEntity({ sound = { file = "sounds/bé ep" .. ".wav", loop = true } })
        local menu = spawnEntity({ ui = { anchor = "bottomRight" }, children = {
          { ui = { text = "</script><img src=x>", button = true } },
          { ui = { text = "Second", button = true, sig_pressed = function() playSound("sounds/bé ep.wav") end } },
          { ui = { width = 200, height = 40, fill = 0.5, color = "red" } } } })
        menu:children()[1].ui.sig_pressed:connect(function() print("first") world.paused = not world.paused end)
        input.sig_keyDown:connect(function(key) print(key, input.pointer.entity and input.pointer.entity.id) end)
        input.sig_wheel:connect(function(amount) print(("wheel %d"):format(amount)) end)
        repeat wait() until input:axis("leftx") == -1
        print("stick")`,
    });
    const { origin, asked } = await host(project.folder);
    const { page, faults } = await open("about:blank");
    await page.addInitScript(DEVICES);
    const printed = await play(page, `${origin}/build/`);
    const prints = (line: string) => expect.poll(() => printed, PATIENTLY).toContain(line);
    expect([await page.title(), await page.textContent("#labels")]).toEqual(["</title><b>Game", "<i>me"]);
    expect(await page.evaluate("started")).toBe(0);

    const quad = await findColor(page.locator("#canvas"), "blue");
    await page.mouse.click(quad.x, quad.y, { button: "right" });
    await prints("mouseright\tquad");
    await expect.poll(() => page.evaluate("started"), PATIENTLY).toBe(1);
    await page.mouse.wheel(0, -200);
    await prints("wheel 2");

    for (const key of ["Tab", "ArrowDown", "Enter"]) await page.keyboard.press(key);
    await expect.poll(() => page.evaluate("started"), PATIENTLY).toBe(2);
    await page.evaluate("pad.buttons[0].pressed = true; pad.axes[0] = -1");
    await prints("stick");
    await prints("pada\tquad");
    await page.getByRole("button", { name: "</script><img src=x>" }).click();
    await prints("first");

    const bar = async () => (await page.locator(".bar").boundingBox()) ?? { x: 0, width: 0 };
    expect((await bar()).width).toBeCloseTo((100 * 640) / 720, 0);
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await bar()).toMatchObject({ width: expect.closeTo(50, 0), height: expect.closeTo(20, 0) });

    expect(asked.filter((path) => !/^\/build\/($|files\/)/.test(path) || /rapier|physics/.test(path))).toEqual([]);
    const { status, stdout, stderr } = await replayed(page, project);
    expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: `${printed.join("\n")}\n`, stderr: "" });
    expect(faults).toEqual([]);
  });

  it("plays from disk as one file, shows an error, and gives a recording that replays to the same world", async () => {
    const files = {
      ...EDITION_2,
      ...quadFiles(),
      "grass.png": GREEN_PNG,
      "lib/fault.lua": "-- <!-- <script>\nreturn function() error('<u>oops') end",
      "main.lua": `
        spawnEntity({ transform = { scale = 4, rotation = { -80, 0, 0 } }, collision = { mesh = "art/quad.obj", body = "static" } })
        local ball = spawnEntity({ transform = { y = 1 }, collision = { mesh = "sphere" }, render = { texture = "grass.png" } })
        camera:follow(ball, { distance = 5, pitch = 20, yaw = 45, smoothing = 0.1 })
        every(0.1, function() world.data.x = math.sin(world.time) ^ 1.7 + (1 << 40) if ball.transform.y < -3 then ball.transform.position = { 0, 1, 0 } end end)
        input.sig_keyDown:connect(function() ball.collision:applyImpulse(math.random(), 2, 0) wait(0.3) require("lib.fault")() end)`,
    };
    const project = await built(files, "--single-file");
    const { page, faults } = await open("about:blank");
    await play(page, pathToFileURL(project.path("build/index.html")).href);
    expect((await findColor(page.locator("#canvas"), "green")).pixels).toBeGreaterThan(1000);
    await page.keyboard.press("x");
    await expect.poll(() => page.textContent("#notice"), PATIENTLY).toContain("lib/fault.lua:2: <u>oops");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByText("Download the recording").click(),
    ]);
    await download.saveAs(project.path("bug.jsonl"));
    expect(project.read("bug.jsonl")).toMatch(/"type":"end","cause":"finished","sha256":"\w+"/);
    const { status, stderr } = await project.run(["main.lua", "--replay", "bug.jsonl"]);
    expect([status, stderr]).toEqual([1, expect.stringContaining("lib/fault.lua:2: <u>oops")]);
    expect(stderr).not.toContain("warning");
    expect(faults).toEqual([]);
  });

  it("keeps each game's saves apart, and the old save when the store is full; a hidden tab pauses", async () => {
    const project = await built({
      ...EDITION_2,
      "main.lua": `
        print("found", loadGame("a"), world.data.note)
        world.data.note = "small"
        saveGame("a")
        world.data.note = ("x"):rep(6e6)
        print(pcall(saveGame, "a"))
        world.data.note = nil
        world.sig_tick:connect(function() hud:set("tick", world.tick) end)`,
    });
    await built(project, "--out", "other");
    const { origin } = await host(project.folder);
    const { page } = await open("about:blank");
    const printed = await play(page, `${origin}/build/`);
    await play(page, `${origin}/other/`);
    await play(page, `${origin}/build/index.html`);
    expect(printed.filter((_, line) => line % 2 === 0)).toEqual([
      "found\tfalse\tnil",
      "found\tfalse\tnil",
      "found\ttrue\tsmall",
    ]);
    expect(printed[1]).toMatch(/^false.*the browser's store is full/);
    expect(await replayed(page, project)).toEqual({
      status: 0,
      stdout: `${printed.slice(4).join("\n")}\n`,
      stderr: "",
    });

    const frames = "new Promise((done) => setTimeout(() => requestAnimationFrame(() => done(hud.textContent)), 200))";
    await page.evaluate("Object.defineProperty(document, 'hidden', { value: true, configurable: true }), 0");
    const tick = await page.evaluate(frames);
    expect(await page.evaluate(frames)).toBe(tick);
    await page.evaluate("delete document.hidden");
    await expect.poll(() => page.textContent("#hud"), PATIENTLY).not.toBe(tick);
  });

  it("takes a finger for the pointer, and a second one on a button", async () => {
    const project = await built({
      "main.lua": `
        spawnEntity({ ui = { anchor = "topLeft", button = true, width = 200, height = 200, sig_pressed = function() print("jump") end } })
        input.sig_keyDown:connect(function(key) print(("%s %.1f %.1f"):format(key, input.pointer.x, input.pointer.y)) end)
        input.sig_keyUp:connect(function(key) print("up " .. key) end)`,
    });
    const { page } = await open("about:blank");
    const device = await page.context().newCDPSession(page);
    await device.send("Emulation.setTouchEmulationEnabled", { enabled: true, maxTouchPoints: 5 });
    const printed = await play(page, `${(await host(project.folder)).origin}/build/`);
    const [first, second] = [
      { x: 800, y: 320, id: 0 },
      { x: 80, y: 80, id: 1 },
    ];
    for (const touchPoints of [[first], [first, second], [], [second], []])
      await device.send("Input.dispatchTouchEvent", {
        type: touchPoints.length > 0 ? "touchStart" : "touchEnd",
        touchPoints,
      });
    await expect.poll(() => printed, PATIENTLY).toEqual(["mouseleft 0.8 0.5", "jump", "up mouseleft", "jump"]);
  });
});
