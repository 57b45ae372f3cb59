import { expect, test } from "vitest";
import { holds, play, start } from "../support/script.js";

test("handlers run in order; changes during an emit follow the rules; nil arguments arrive", () => {
  const { printed } = holds(`
    local sig, second = newSignal()
    local first = sig:connect(function(...)
      print("first", select("#", ...))
      second:disconnect()
      sig:once(function() print("late") end)
    end)
    second = sig:connect(function() print("second") end)
    sig:connect(print)
    sig:emit(nil, 2.0, nil)
    first:disconnect()
    sig:disconnect(print)
    sig:emit() sig:emit()
    same(second.connected, false) same(event("a"), event("a"))`);
  expect(printed).toEqual(["first\t3", "nil\t2.0\tnil", "late"]);
});

test("an emit from the signal's own handler waits for the current one", () => {
  const { printed } = holds(`
    local sig = newSignal()
    sig:connect(function(n) if n == 1 then sig:emit(2) end print("a" .. n) end)
    sig:connect(function(n) print("b" .. n) end)
    sig:emit(1)`);
  expect(printed).toEqual(["a1", "b1", "a2", "b2"]);
});

test("a broken handler is reported with its traceback, and the rest go on", () => {
  const { errors, printed } = play(`local sig = newSignal()
    sig:connect(function() local t; return t.x end)
    sig:connect(function() print("next") end)
    print(pcall(sig.emit, sig))`);
  expect(printed).toEqual(["next", "true"]);
  expect(errors).toMatchObject([{ file: "game.lua", line: 2, traceback: expect.stringContaining("game.lua:4") }]);
});

test.each([
  ["one signal", 'event("a"):connect(function() event("a"):emit() end)'],
  [
    "two signals",
    'event("a"):connect(function() event("b"):emit() end) event("b"):connect(function() event("a"):emit() end)',
  ],
  ["a branching loop", 'event("a"):connect(function() event("a"):emit() event("a"):emit() end)'],
  [
    "ever new signals under pcall",
    'local function go() local s = newSignal() s:connect(go) pcall(s.emit, s) pcall(s.emit, s) end event("a"):connect(function() event("b"):emit() end) event("b"):connect(go)',
  ],
  [
    "onSpawn",
    'registerEntityBluePrint("R", { onSpawn = function() spawnEntity("R") spawnEntity("R") end }) event("a"):connect(function() spawnEntity("R") end)',
  ],
  [
    "spawns",
    'world.sig_spawned:connect(function() spawnEntity({}) end) event("a"):connect(function() spawnEntity({}) end)',
  ],
])("a loop through %s is cut once, and signals work afterwards", (_, code) => {
  const { messages, printed } = play(`${code}\nevent("a"):emit() event("c"):connect(print) event("c"):emit("fine")`);
  expect(messages()).toEqual([expect.stringMatching(/^game\.lua:1: signal loop: /)]);
  expect(printed).toEqual(["fine"]);
});

test("a chain of exactly 100 is no loop", () => {
  holds(`local sig, last = newSignal()
    sig:connect(function(n) last = n if n < 100 then sig:emit(n + 1) end end)
    sig:emit(1) same(last, 100)`);
});

test("wait on a signal returns its arguments, or nothing at the timeout, or ends with the owner", () => {
  holds(`
    local sig, e, reached = newSignal(), spawnEntity({ health = {} }), false
    after(0.5, function() sig:emit("a", 2) end)
    same(table.concat({ sig:wait(1) }), "a2")
    same(select("#", sig:wait(1)), 0) same(world.tick, 90)
    local task = startTask(function() e.health.sig_died:wait(1) reached = true end)
    local connection = e.health.sig_died:connect(print)
    e:destroy()
    wait(2)
    same(reached, false) same(task.active, false) same(connection.connected, false)`);
});

test("a tick runs systems, timers, sig_tick and then destroyLater", () => {
  const { printed, engine } = start(`
    local e = spawnEntity({})
    e.sig_destroyed:connect(function() print("destroyed") end)
    e:destroyLater()
    world.sig_tick:connect(function(dt) print("tick", dt == world.dt) end)
    after(0, function() print("timer") end)
    registerSystem("s", { update = function() print("system") end })
    wait() print("woke")`);
  engine.step();
  expect(printed).toEqual(["system", "timer", "woke", "tick\ttrue", "destroyed"]);
});

test.each([30, 60, 144])("timers keep time at %i ticks a second", (tickRate) => {
  holds(
    `local count = 0
    local timer = every(0.07, function() count = count + 1 end)
    wait(7.01) same(count, 100)
    timer:cancel() timer:cancel()
    local before = world.time
    local waited = wait(1)
    same(waited, 1) assert(math.abs(world.time - before - 1) < 1e-9) same(count, 100)`,
    { tickRate },
  );
});

test("a repeating timer fires before a wait that began after it and is due with it", () => {
  holds(`
    local tenths, ticks = 0, 0
    every(0.1, function() tenths = tenths + 1 end)
    every(0, function() ticks = ticks + 1 end)
    wait(1) same(tenths, 10) same(ticks, 60)
    wait() same(ticks, 61)`);
});

test("an entity's tasks and timers end with it, also in the middle of a wait", () => {
  const { engine } = holds(`
    local e, count = spawnEntity({}), 0
    local function bump() count = count + 1 end
    e:startTask(function(n) count = n while true do wait(1) bump() end end, 10)
    e:after(0.5, function() wait(1) bump() end)
    e:every(0.4, bump)
    wait(1.1) same(count, 13)
    e:destroy() wait(3) same(count, 13)`);
  expect(engine.idle).toBe(true);
});

test("a timer storm is cancelled at the limit, and other timers live", () => {
  const { messages, printed, engine } = start(`
    after(1, function() print("alive") end)
    local function storm() for _ = 1, 2000 do after(0, storm) end end
    storm()`);
  engine.step(60);
  expect(messages()[0]).toMatch(/^game\.lua:3: past the limit of 1000000 pending timers/);
  expect([printed, engine.idle]).toEqual([["alive"], true]);
});

test("quit ends everything at once, even under pcall", () => {
  const { engine, printed, messages } = play(`
    after(0.1, function() pcall(quit, 3) print("after quit") end)
    after(0.1, function() print("same tick") end)
    wait(1)`);
  expect([engine.exitCode, printed, messages()]).toEqual([3, [], []]);
});

test("input has one name for a key, and signals only changes", () => {
  const { printed } = holds(`
    input.sig_keyDown:connect(print) input.sig_keyUp:connect(function(key) print("up " .. key) end)
    input:press("A") input:press("a") same(input:isDown("a"), true)
    input:release("a") input:release("a") input:press("ArrowLeft")
    hud:set("score", 3) camera:follow(spawnEntity({}))`);
  expect(printed).toEqual(["a", "up a", "left"]);
});
