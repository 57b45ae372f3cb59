import { describe, expect, it } from "vitest";
import { Transform } from "../../src/components/transform.js";
import { EASING_NAMES, easingNamed } from "../../src/play/easing.js";
import { tween } from "../../src/play/tween.js";
import { Motion } from "../../src/stage/motion.js";
import { SceneWriter } from "../../src/stage/writing/scene-writer.js";
import { runLua } from "../support/command.js";
import { holds, start } from "../support/script.js";

const sceneOf = ({ engine }: ReturnType<typeof start>) => new SceneWriter().write(engine, false).scene;

describe("the new built-in components", () => {
  it("cost a world nothing until they are used, and read as nil", () => {
    const run = holds('same(spawnEntity({}).ui, nil) fails(function() return spawnEntity({}).lihgt end, "light")');
    sceneOf(run);
    expect(run.engine.world.stores.find("ui")).toBeUndefined();
  });

  it.each(["ui", "label", "light", "sound", "animation"])("give way to a project's own %s", (name) => {
    const uses = `registerEntityBlueprint("Thing", { ${name} = { fuel = 3 } }) local _ = query("${name}")`;
    const registers = `registerComponent("${name}", { fields = { fuel = 1 } })`;
    const check = `same(spawnEntity("Thing").${name}.fuel, 3) same(#query("${name}"), 1)`;
    const files = { "blueprints/a.lua": uses };
    holds(check, { files: { ...files, "blueprints/z.lua": registers } });
    expect(sceneOf(holds(`${registers} ${check}`, { files })).boxes).toEqual([]);
    holds(`${uses} ${registers} ${check}`);
  });

  it("leave a version 1 save's component of such a name to the project", () => {
    const save = `{"format":"ecs-run save","version":1,"tick":0,"time":0,"lastEntity":1,"gravity":[0,0,0],"maxSpeed":9,
      "random":[1,2,3,4],"data":{},"entities":[{"entity":1,"components":{"label":{"text":"mine"}}}]}`;
    const { warnings } = holds(`
      world:load([[${save}]])
      same(getEntity(1).label, nil)
      world:load(world:save())
      registerComponent("label", { fields = { text = "" } })
      same(getEntity(1).label.text, "mine")`);
    expect(warnings[0]).toContain("there is no such component");
  });

  it("follow a reload of their blueprint", () => {
    const file = (text: string) => ({ "blueprints/a.json": `{ "Sign": { "ui": { "text": "${text}" } } }` });
    const run = start('spawnEntity("Sign")', { files: file("old"), source: "" });
    run.engine.reload(file("new"));
    expect(sceneOf(run).boxes).toMatchObject([{ text: "new" }]);
  });
});

describe("ui", () => {
  it("lists what is shown, each box after its parent", () => {
    const run = start(`
      spawnEntity({ ui = { offset = { 3, 4 }, background = "#0008" }, children = {
        { ui = { visible = false }, children = { { ui = {} } } }, { ui = {}, enabled = false },
        { children = { { ui = { color = { 1, 0, 0 } } } } } } })`);
    expect(sceneOf(run).boxes).toMatchObject([
      { entity: 1, parent: 0, offset: [3, 4], background: "#0008" },
      { entity: 6, parent: 1, color: "#ff0000" },
    ]);
  });

  it("presses only a button that is shown, and says why not", () => {
    const { warnings } = holds(`
      local count = 0
      local box = spawnEntity({ ui = {}, children = { { ui = { button = true, sig_pressed = function() count = count + 1 end } } } })
      local button = box:children()[1].ui
      button:press() box.ui:press() box.ui.visible = false button:press()
      same(count, 1)
      fails(function() button.anchor = "centre" end, "did you mean 'center'")
      fails(function() button.offset = 3 end, "ui.offset must be {x, y}")`);
    expect(warnings).toEqual([expect.stringContaining("is no button"), expect.stringContaining("is not shown")]);
  });
});

describe("tween", () => {
  it("moves numbers, vectors and colours, and ends on the very values", () => {
    holds(`
      local e = spawnEntity({ render = { color = "black" } })
      local task = tween(e.transform, { position = { 2, 0, 0 }, scale = 3 }, 1)
      tween(e.render, { color = "hsl(0, 100%, 50%)", opacity = 0 }, 1, function(t) return t * t end)
      wait(0.5)
      same(e.transform.x, 1) same(e.transform.scale, vec3(2, 2, 2)) same(e.render.color, vec3(0.25, 0, 0))
      wait(0.5)
      same(task.active, false) same(e.transform.x, 2) same(e.render.color, "hsl(0, 100%, 50%)")`);
  });

  it("keeps within a field's range, gives a field to a newer one, and ends with the component", () => {
    const { engine } = holds(`
      local e = spawnEntity({ render = { opacity = 0 } })
      local fade = tween(e.render, { opacity = 1 }, 1, "outBack")
      tween(e.transform, { x = 9, y = 9 }, 0.8)
      tween(e.transform, { x = -1 }, 0.1)
      wait(0.8)
      same(e.render.opacity, 1) same(e.transform.position, vec3(-1, 9, 0))
      e:remove("render")
      same(fade.active, false)
      tween(e.transform, { x = 5 }, 1):cancel()
      wait()
      same(e.transform.x, -1)`);
    expect(engine.idle).toBe(true);
  });

  it("refuses what it cannot do", () => {
    holds(`
      local e = spawnEntity({ render = {} })
      fails(function() tween(e, { x = 1 }, 1) end, "e.transform")
      fails(function() tween(e.render, { mesh = "sphere" }, 1) end, "cannot change render.mesh")
      fails(function() tween(e.render, { opacty = 1 }, 1) end, "did you mean 'opacity'")
      fails(function() tween(e.render, { opacity = 2 }, 1) end, "between 0 and 1")
      fails(function() tween(e.render, { opacity = 0 }, 1, "outQuat") end, "did you mean 'outQuad'")`);
  });

  it("has a TypeScript form, and easings that go from 0 to 1", () => {
    const { engine } = start("");
    const transform = engine.world.get(engine.world.spawn(Transform), Transform);
    tween(transform, { x: 4 }, 1, "inQuad");
    engine.step(30);
    expect(transform.x).toBe(1);
    for (const easing of EASING_NAMES.map(easingNamed))
      expect([easing(0), easing(1)]).toEqual([0, 1].map((end) => expect.closeTo(end)));
  });
});

describe("input", () => {
  it("counts a press for exactly the next tick, also when presses come in every tick", () => {
    holds(`
      local seen = ""
      for _, pressed in ipairs({ true, true, false, false }) do
        if pressed then input:press("pada") input:release("pada") end
        seen = seen .. (input:wasPressed("pada") and "y" or "n")
        wait()
      end
      same(seen, "nyyn")`);
  });

  it("has a pointer, a wheel and sticks", () => {
    holds(`
      local e, turned = spawnEntity({}), 0
      input.sig_wheel:connect(function(amount) turned = amount end)
      input:point({ 1, 2, 3 }, e) input:scroll(-2) input:setAxis("lefty", 0.5)
      same(input.pointer.entity, e) same(input.pointer.point.z, 3) same(turned, -2) same(input:axis("lefty"), 0.5)
      e:destroy()
      same(input.pointer.entity, nil)
      fails(function() input:axis("left") end, "leftx")`);
  });
});

describe("the pace and the view", () => {
  it("stands still while paused, but for input", () => {
    const { engine } = start(`
      world.paused, world.timeScale = true, 2
      input.sig_keyDown:connect(function() world.paused = false end)`);
    engine.step(5);
    expect([engine.advance(1), engine.world.time, engine.idle]).toEqual([0, 0, true]);
    engine.input.press("a");
    expect([engine.advance(0.5), engine.world.time]).toEqual([60, 1]);
  });

  it("ends a run that nothing can unpause, and says why", async () => {
    const { stdout, stderr } = await runLua("wait(0.5) world.paused = true wait(1)", "--seconds", "9", "--dump", "-");
    expect([JSON.parse(stdout).tick, stderr]).toEqual([30, expect.stringContaining("world.paused is true")]);
  });

  it("is saved, and put back by a reload that fails", () => {
    const run = start(
      `
      camera:follow(spawnEntity({ transform = {} }), { distance = 5, yaw = 90 })
      camera.fov, world.background, world.timeScale, world.paused = 60, { 0, 0, 1 }, 3, true
      local save = world:save()
      camera:place({ 0, 1, 0 }, { 0, 0, 0 })
      camera.orthographic, world.background, world.timeScale, world.paused = true, nil, 1, false
      world:load(save)`,
      { source: "" },
    );
    run.engine.reload({
      "blueprints/a.lua": 'camera.fov, world.background, world.paused = 9, "red", false error("oops")',
    });
    expect(run.messages()).toEqual([expect.stringContaining("oops")]);
    expect(run.engine.world).toMatchObject({ paused: true, timeScale: 3 });
    expect(sceneOf(run)).toMatchObject({
      followed: { entity: 1 },
      camera: { distance: 5, yaw: 90, fov: 60, orthographic: false, placed: undefined },
      background: "#0000ff",
    });
    const damaged = run.engine.save().replace('"fov":60', '"fov":600');
    expect(() => run.engine.load(damaged)).toThrow(/section "display".*camera.fov/);
  });

  it("is drawn between two ticks, but for what has jumped", () => {
    const { engine } = start(`
      spawnEntity({ render = {}, velocity = { x = 60 }, label = { text = "a" } })
      after(0, spawnEntity({ render = {} }).transform.setX, getEntity(2).transform, 50)`);
    const picture = () => ({ ...new SceneWriter().write(engine, false), time: engine.world.time });
    const before = picture();
    engine.step();
    const { instances, scene } = new Motion(before, picture()).at(0.25);
    const floats = new Float32Array(instances.buffer);
    expect([floats[0], floats[10], scene.labels[0].position[0]]).toEqual([0.25, 50, 0.25]);
  });
});

describe("sound", () => {
  it("is checked with no page, and tells a page of each start", () => {
    const run = holds(`
      playSound("a.ogg", { at = { 1, 2, 3 }, pitch = 2 })
      local sound = spawnEntity({ sound = { file = "b.mp3" } }).sound
      sound.playing = false sound.playing = true
      fails(function() playSound("a.flac") end, ".wav, .ogg or .mp3")
      fails(function() playSound("a.wav", { volum = 1 }) end, "did you mean 'volume'")
      fails(function() playSound("a.wav", { pitch = 0 }) end, "'pitch'")`);
    expect(sceneOf(run)).toMatchObject({
      played: [{ file: "a.ogg", at: [1, 2, 3], volume: 1, pitch: 2 }],
      sounds: [{ file: "b.mp3", at: undefined, restarts: 1 }],
    });
  });

  it("warns once of a missing file", async () => {
    const { status, stderr } = await runLua('for _ = 1, 3 do playSound("gone.wav") end');
    expect([status, stderr]).toEqual([
      0,
      "ecs-run: warning: main.lua:1: cannot read gone.wav: there is no such file\n",
    ]);
  });
});
