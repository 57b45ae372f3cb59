import { expect, onTestFinished, test, vi } from "vitest";
import { bothWays, startHot } from "./both-ways.js";
import { script } from "./scripts.js";

const crowd = (count: number, system: string): string => `
  registerComponent("mob", { fields = { a = 0 } })
  for i = 1, ${count} do spawnEntity({ mob = { a = i } }) end
  ${system}`;

function countCompilations(): () => number {
  const spy = vi.spyOn(globalThis, "Function");
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.length;
}

test("a rare branch that calls out leaves the other entities in the kernel", () => {
  const run = bothWays(
    crowd(
      10,
      'registerSystem("subject", { query = "mob", each = function(e, m)\nif m.a == 3 then print(m.a) end end })',
    ),
  );
  expect(run).toMatchObject({ compiled: true, singleVisits: 1, printed: ["3.0", "3.0", "3.0", "3.0"] });
});

test("writes and random numbers before an exit happen once", () => {
  const writes =
    "m.a = m.a + math.random() total = total + 1 list[m.n % 2 + 1] = list[1] + 1 playerMob.b = playerMob.b + 1";
  expect(bothWays(script(`${writes} if m.on then print(m.a) end`)).compiled).toBe(true);
});

test.each([
  "m.a = 0 / 0",
  "m.unit = 2",
  "m.n = 0.5",
  "m.mood = 'sad'",
  "m.a = 1 // 0",
  "m.a = m.typo",
  "t.position.x = 1",
  "e:destroy() m.a = 1",
])("the error of %s is the interpreter's, and earlier writes stay", (mistake) => {
  const run = bothWays(script(`t.y = 7 if e == player then ${mistake} end`), {}, 1);
  expect(run.errors).toHaveLength(1);
  expect(run.compiled).toBe(true);
});

test("worldPosition keeps the sign of a zero", () => {
  const run = bothWays(script("t.x = -0.0 t.scale = m.a m.on = 1 / t.worldPosition.x < 0 print(m.on)"), {}, 1);
  expect(new Set(run.printed.slice(0, 8))).toEqual(new Set(["true", "false"]));
  bothWays(script("t.x = -0.0 t.scale = m.a m.aim = t.worldPosition"));
});

test("a handle says where compiled code destroyed its entity", () => {
  const run = bothWays(script("if e == player then e:destroy() end", "after(0.02, function() print(playerMob.a) end)"));
  expect(run.errors[0]).toMatch(/destroyed at game.lua:\d+ \(tick 1\)/);
});

test("a listener hears a change that is then undone", () => {
  const run = bothWays(script("m.a = m.a + 1 m.a = m.a - 1", "playerMob.sig_changed:connect(print)"), {}, 1);
  expect(run.printed.slice(0, 2)).toEqual(["a\t-0.25", "a\t-1.25"]);
});

test("sig_died fires from compiled code, once", () => {
  const run = bothWays(
    script(
      "if e == player then e.health:damage(8) end",
      "player.health.sig_died:connect(function() print('died') end)",
    ),
  );
  expect(run.printed.filter((line) => line === "died")).toHaveLength(1);
});

test("only real changes count as changes", () => {
  const run = bothWays(script("m.b = m.b if e == player then m.a = m.a + 1 end"), {}, 2);
  expect(run.printed.filter((line) => line.startsWith("changed")).slice(8)).toEqual(["changed\tplayer"]);
  const { engine } = startHot(script("m.b = m.b"));
  const { writes } = engine.world.stores.get("mob");
  engine.step();
  expect(engine.world.stores.get("mob").writes).toBe(writes);
});

test("what one entity changes is seen by the next", () => {
  const change =
    "cfg = { speed = tostring(m.n) + 0 } math.sin = math.cos if mobs[6]:isValid() then mobs[6]:destroy() end";
  const run = bothWays(
    script(`m.a = math.sin(cfg.speed) if e == player then ${change} spawnEntity({ transform = {}, mob = {} }) end`),
  );
  expect(run).toMatchObject({ errors: [], compiled: true });
});

test("it follows columns that grow, a component that is registered again and a load", () => {
  const run = bothWays(
    crowd(
      3,
      `registerSystem("subject", { query = "mob", each = function(e, m) m.a = m.a + 0.5 end })
      wait() local save = world:save()
      for i = 1, 200 do spawnEntity({ mob = {} }) end
      wait() registerComponent("mob", { fields = { b = "new", a = 0 } })
      wait() world:load(save)`,
    ),
  );
  expect(run).toMatchObject({ errors: [], compiled: true });
});

test("sorted and reactive queries keep their order and their members", () => {
  const run = bothWays(
    crowd(
      6,
      `local n = 0
      local sorted = query({ "mob", changed = { "mob" } }):sortBy(function(a, b) return a.mob.a > b.mob.a end)
      registerSystem("subject", { query = sorted, each = function(e, m) n = n + 1 m.a = n end })
      wait() getEntity(2).mob.a = 50`,
    ),
  );
  expect(run).toMatchObject({ errors: [], compiled: true });
});

test("--strict refuses an undefined global", () => {
  const run = bothWays(script("if e == player then m.a = nowhere or 1 end"), { strict: true }, 1);
  expect(run.errors).toEqual([expect.stringContaining("undefined global 'nowhere'")]);
});

test("an endless loop ends with the interpreter's error", () => {
  const run = bothWays(script("while e == player do\nm.a = m.a + 1\nend"), { maxInstructions: 100_000 });
  expect(run.errors).toEqual([expect.stringContaining("instruction limit reached")]);
  expect(run.compiled).toBe(true);
});

test("any instruction limit gives the same result", () => {
  const source = crowd(
    12,
    `wait() registerSystem("subject", { query = "mob", each = function(e, m)
    for i = 1, e.id * 100 do m.a = m.a + math.max(i, 2) end end })`,
  );
  for (let limit = 3000; limit < 20_000; limit += 1433) bothWays(source, { maxInstructions: limit }, 3);
});

test("names and strings from a script never reach generated code", () => {
  const spy = vi.spyOn(globalThis, "Function");
  onTestFinished(() => spy.mockRestore());
  const run = bothWays(`local odd = { ["'); marker("] = 2, __proto__ = 3 }
    registerComponent("marker'", { fields = { ["marker\\n*/"] = 0, constructor = "marker" } })
    spawnEntity({ ["marker'"] = {} })
    registerSystem("subject", { query = "marker'", each = function(e, m)
      m["marker\\n*/"] = odd["'); marker("] + odd.__proto__ m.constructor = "\`\${marker}\`" end })`);
  expect(run).toMatchObject({ errors: [], compiled: true });
  expect(spy.mock.calls.length).toBeGreaterThan(0);
  expect(spy.mock.calls.join()).not.toContain("marker");
});

test("numbers that change are inputs, and functions that keep changing end the recompiling", () => {
  const compilations = countCompilations();
  const { engine } = startHot(
    crowd(
      2,
      `local gain, fn = 0.5, nil
      registerSystem("numbers", { query = "mob", update = function() gain = gain + 1 end, each = function(e, m) m.a = gain end })
      registerSystem("functions", { query = "mob", each = function(e, m) m.a = fn() end,
        update = function() local n = gain fn = function() return n end end })`,
    ),
    {},
    400,
  );
  const singleVisits = () => engine.systems.byName.get("numbers")?.loop?.singleVisits;
  engine.step(10);
  const whileWarming = singleVisits();
  engine.step(190);
  expect(compilations()).toBeLessThan(15);
  expect(whileWarming).toBeLessThan(10);
  expect(singleVisits()).toBe(whileWarming);
});

test("where generated code is forbidden, everything is interpreted", () => {
  vi.stubGlobal("Function", function forbidden() {
    throw new EvalError("refused by the content security policy");
  });
  onTestFinished(() => void vi.unstubAllGlobals());
  const run = bothWays(script("m.a = m.a + 1"));
  expect(run).toMatchObject({ errors: [], compiled: false, singleVisits: 32 });
});

test("an interruption ends a long compiled run", () => {
  const { engine } = startHot(
    crowd(
      1000,
      'registerSystem("subject", { query = "mob", each = function(e, m) for i = 1, 1e6 do m.a = i end end })',
    ),
  );
  engine.vm.options.interrupted = () => true;
  engine.step();
  expect(engine.stopped).toBe(true);
  expect(engine.systems.byName.get("subject")?.loop?.cursor.index).toBeLessThan(500);
});
