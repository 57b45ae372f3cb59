import { expect, it } from "vitest";
import { fieldOf, view } from "./viewed.js";

const RAT = `
registerComponent("mind", {
  fields = { mood = field.enum{"calm", "wild"}, age = field.integer(1), prey = field.entity(), bag = {}, tricks = {} },
  signals = { "sig_idea" },
})
registerEntityBluePrint("Rat", { health = { max = 20 }, render = {}, mind = {} })
rat = spawnEntity("Rat", { id = "rat", transform = { x = 3 }, velocity = {} })
rat.mind.tricks.jump = print
spawnEntity({ id = "cheese" })
`;

async function selectRat(more = "") {
  const run = await view(RAT + more);
  const tab = await run.connect();
  tab.look({ selected: 1 });
  return { ...run, tab, first: await tab.until(({ selection }) => selection) };
}

it("marks what differs from the blueprint", async () => {
  const { first } = await selectRat();
  expect(fieldOf(first, "transform.position")).toMatchObject({ texts: ["3", "0", "0"], blueprint: "{0, 0, 0}" });
  for (const path of ["health.max", "health.current", "render.color", "mind.prey", "mind.bag", "transform.scale"]) {
    expect(fieldOf(first, path)).not.toHaveProperty("blueprint");
  }
  expect(first.selection?.components.filter(({ added }) => added).map(({ name }) => name)).toEqual(["velocity"]);
  expect(fieldOf(first, "mind.tricks")).toMatchObject({
    control: "fixed",
    texts: [expect.stringContaining("function")],
  });
});

it("edits each kind of field, and the script sees it", async () => {
  const { tab, command } = await selectRat(`
    rat.health.sig_died:connect(function()
      local m = rat.mind
      print(rat.transform.position, rat.transform.scale, rat.render.color, rat.render.visible, rat.render.mesh)
      print(m.mood, m.age, m.prey.id, m.bag[1], m.bag[2], m.bag.at, m.bag.who.id)
    end)`);
  tab.edit("transform.position", "2.5", 1);
  tab.edit("transform.scale", "4.0", 2);
  tab.edit("render.color", "{1, 0.5, 0.0}");
  tab.edit("render.visible", "false");
  tab.edit("render.mesh", "12");
  tab.edit("mind.mood", "wild");
  tab.edit("mind.age", "7");
  tab.edit("mind.prey", "cheese");
  tab.edit("mind.bag", "{1, 2.0, at = vec3(1, 2, 3), who = getEntity(2)}");
  tab.edit("health.current", "0");
  await command.waitFor("wild");
  expect(
    command.stdout
      .replaceAll(".0,", ",")
      .replaceAll(".0)", ")")
      .split(/[\t\n]/),
  ).toEqual([
    ...["vec3(3, 2.5, 0)", "vec3(1, 1, 4)", "vec3(1, 0.5, 0)", "false", "12"],
    ...["wild", "7", "cheese", "1", "2.0", "vec3(1, 2, 3)", "cheese", ""],
  ]);
});

it("shows the engine's reason beside a refused edit, and changes nothing", async () => {
  const { tab, first, command } = await selectRat();
  for (const [path, text, message, axis] of [
    ["health.max", "lots", 'health.max must be a number, got the string "lots"'],
    ["health.max", "-1", "at least 0"],
    ["health.max", "1e999", "finite"],
    ["mind.age", "1.5", "an integer"],
    ["render.color", "rde", "did you mean 'red'?"],
    ["mind.prey", "nobody", "a live entity"],
    ["mind.bag", "{1,", "expected a value"],
    ["mind.bag", "5", "must be a table"],
    ["transform.position", "up", "transform.y must be a number", 1],
    ["transform.scale", "", "transform.scale.x must be a number", 0],
  ] as const) {
    tab.edit(path, text, axis);
    const field = fieldOf(await tab.until((update) => fieldOf(update, path)?.refused?.text === text), path);
    expect(field?.refused?.message).toContain(message);
    expect(field?.texts).toEqual(fieldOf(first, path)?.texts);
  }
  expect((await command.stop()).status).toBe(0);
});

it("lists the selection's signals, though nothing is connected to them", async () => {
  const { tab } = await selectRat(`
    input.sig_keyDown:connect(function()
      rat.health:damage(25)
      rat.mind.sig_idea:emit("run", 2)
      for i = 1, 50 do rat.transform.x = 10 + i end
    end)`);
  tab.send({ type: "key", key: "a", down: true });
  const { selection } = await tab.until((update) => update.selection?.signals.length);
  expect(selection?.signals.map(({ name, args, count }) => `${name}(${args}) ${count}`).sort()).toEqual([
    'health.sig_changed("current", 0.0) 1',
    "health.sig_damaged(20) 1",
    "health.sig_died() 1",
    'mind.sig_idea("run", 2) 1',
    'transform.sig_changed("x", 60.0) 50',
    "transform.sig_moved(vec3(60, 0, 0)) 50",
  ]);
});

it("pauses, steps and changes speed for every tab", async () => {
  const { tab, connect } = await selectRat();
  const other = await connect();
  tab.send({ type: "pause", paused: true });
  const { tick } = (await other.until(({ status }) => status.paused)).status;
  tab.send({ type: "step" });
  tab.send({ type: "speed", speed: 4 });
  expect((await other.until(({ status }) => status.speed === 4)).status).toMatchObject({
    tick: tick + 1,
    paused: true,
  });
});

it("keeps output, errors and the profile for a tab that comes late, and errors outlast a flood", async () => {
  const { connect, command } = await view(`registerSystem("broken", { update = function() error("boom") end })
    wait(0.1)
    for i = 1, 3000 do print(i) end`);
  await command.waitFor("3000");
  const tab = await connect();
  tab.look({ profile: true });
  const { profile } = await tab.until((update) => update.profile);
  const [error, ...printed] = tab.log.values();
  expect(error).toMatchObject({
    kind: "error",
    text: "main.lua:1: boom",
    source: expect.stringContaining("1 | registerSystem"),
  });
  expect(error.traceback).toContain("main.lua:1");
  expect(error.count).toBeGreaterThan(5);
  expect([printed.length, printed.at(-1)?.text]).toEqual([500, "3000"]);
  expect(profile).toContainEqual(expect.objectContaining({ name: "system broken", place: "main.lua:1" }));
});

it("holds a key while any tab does, and releases it when the last one goes", async () => {
  const { connect, command } = await view(`
    input.sig_keyDown:connect(function(key) print("down " .. key) end)
    input.sig_keyUp:connect(function(key) print("up " .. key) end)`);
  const [first, second] = [await connect(), await connect()];
  first.send({ type: "key", key: "ArrowLeft", down: true });
  await command.waitFor("down left");
  for (const [key, down] of [
    ["left", true],
    ["left", false],
    ["AudioVolumeUp", true],
    ["X", true],
  ] as const) {
    second.send({ type: "key", key, down });
  }
  await command.waitFor("down x");
  first.socket.terminate();
  await command.waitFor("up left");
  expect(command.stdout).toBe("down left\ndown x\nup left\n");
});

it("shows named timers, and a table that holds itself", async () => {
  const { first } = await selectRat('rat:setTimer("bite", 1000, true) rat.mind.bag.again = rat.mind.bag');
  expect(fieldOf(first, "sig_timer.bite")?.texts).toEqual([expect.stringMatching(/^in [\d.]+ s, then every 1000 s$/)]);
  expect(fieldOf(first, "mind.bag")).toMatchObject({ control: "fixed", texts: [expect.stringContaining("again = ")] });
});
