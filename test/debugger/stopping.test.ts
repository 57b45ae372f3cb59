import { expect, test } from "vitest";
import { debug, Editor, lua, placeOf } from "./editor.js";

const CALLS = lua(
  "local function double(n)",
  "  local twice = n * 2",
  "  return twice",
  "end",
  "local total = 0",
  "for i = 1, 2 do",
  "  total = total + double(i)",
  "end",
  "print(total)",
);

test("the client's own scenario hits a breakpoint", async () => {
  const editor = new Editor(CALLS);
  const path = editor.project.path("main.lua");
  await editor.hitBreakpoint({ program: path }, { path, line: 2 });
  expect((await editor.stackOf(1)).map((frame) => `${frame.name} ${placeOf(frame)}`)).toEqual([
    "double main.lua:2",
    "main chunk main.lua:7",
  ]);
});

test("stepping in, over and out", async () => {
  const [editor, entry] = await debug(CALLS, { stopOnEntry: true });
  expect(entry).toMatchObject({ reason: "entry", at: "main.lua:1" });
  expect(
    await editor.walk("next", "next", "next", "stepIn", "next", "stepOut", "next", "next", "next", "next"),
  ).toEqual(["5", "6", "7", "2", "3", "6", "7", "6", "9", "ended"]);
  expect([editor.printed.stdout, editor.exitCode]).toEqual(["6\n", 0]);
});

test("conditions, hit counts and log messages", async () => {
  const script = lua("for i = 1, 9 do", "  local a = i", "  local b = i", "  local c = { i }", "  local d", "end");
  const breakpoints = [
    { line: 2, condition: "i == 7" },
    { line: 3, hitCondition: "% 4" },
    { line: 5, condition: "i > 7", logMessage: "{i}: {c} {nope.x}" },
  ];
  const [editor, first] = await debug(script, { breakpoints });
  const seen = [`${first.at} ${await editor.value("i")}`];
  for (let stop = await editor.go(); stop.at !== "ended"; stop = await editor.go())
    seen.push(`${stop.at} ${await editor.value("i")}`);
  expect(seen).toEqual(["main.lua:3 4", "main.lua:2 7", "main.lua:3 8"]);
  expect(editor.printed.console).toMatch(/^8: { 8 } {attempt to index a nil value \(global 'nope'\).*}\n9: /);
});

test("a breakpoint moves to the next line with code, or says what is wrong with it", async () => {
  const script = lua("-- one", "", "local x = 1", "for i = 1, 3 do x = x + i end", "-- five");
  const [editor] = await debug(script, { stopOnEntry: true });
  const placed = await editor.breakAt([1, 5, { line: 3, condition: "x ==" }, { line: 3, hitCondition: "often" }]);
  expect(placed).toMatchObject([
    { verified: true, line: 3 },
    { verified: false, message: "there is no code on or after this line" },
    { verified: false, message: expect.stringContaining("unexpected symbol") },
    { verified: false, message: expect.stringContaining("a hit count is written as") },
  ]);
  await editor.breakAt([{ line: 4, condition: "i == 3" }]);
  expect([(await editor.go()).at, await editor.value("x")]).toEqual(["main.lua:4", "4"]);
});

test("a condition that fails stops the run and says why", async () => {
  const [, stop] = await debug(CALLS, { breakpoints: [{ line: 9, condition: "total.x" }] });
  expect(stop).toMatchObject({ at: "main.lua:9", text: expect.stringContaining("condition failed: attempt to index") });
});

test("it stops in definition files, systems, handlers, tasks and coroutines", async () => {
  const files = {
    "blueprints/rat.lua": lua(
      "local speed = 2",
      'registerEntityBluePrint("Rat", { transform = {}, health = {}, onSpawn = function(self)',
      "  self.transform.x = speed",
      "end })",
    ),
    "main.lua": lua(
      'local rat = spawnEntity("Rat")',
      'registerSystem("walk", { query = { "transform" }, each = function(e, t)',
      "  t.x = t.x + 1",
      "end })",
      "rat.health.sig_damaged:connect(function(amount)",
      "  print(amount)",
      "end)",
      "startTask(coroutine.wrap(function()",
      "  wait()",
      "  rat.health:damage(3)",
      "end))",
    ),
  };
  const breakpoints = { "blueprints/rat.lua": [1, 3], "main.lua": [3, 6, 10] };
  const [editor, first] = await debug(files, { breakpoints, args: ["--ticks", "1"] });
  expect([first.at, ...(await editor.walk("continue", "continue"))]).toEqual(["rat.lua:1", "rat.lua:3", "3"]);
  expect(await editor.open(["Locals"])).toMatchObject({ e: "entity 1 (Rat)" });
  expect(await editor.walk("continue", "continue")).toEqual(["10", "6"]);
  expect(editor.frames.map(placeOf)).toEqual(["main.lua:6", "main.lua:10"]);
  expect(await editor.walk("stepOut", "continue")).toEqual(["11", "ended"]);
});

test("a step stays with its task through a wait, and leaves a handler for whatever runs next", async () => {
  const script = lua(
    "world.sig_tick:connect(function()",
    "  ticks = (ticks or 0) + 1",
    "end)",
    "startTask(function()",
    "  wait(0.5)",
    "  print(ticks)",
    "end)",
    "print('main')",
  );
  const [editor] = await debug(script, { breakpoints: [5], args: ["--ticks", "40"] });
  expect(await editor.walk("next", "next", "next", "next", "next")).toEqual(["6", "7", "2", "3", "2"]);
  expect(editor.printed.stdout).toBe("main\n29\n");
});

test("waiting tasks are threads, with stacks that can be read and stepped", async () => {
  const script = lua(
    "local function nap(seconds)",
    "  wait(seconds)",
    "  print(seconds)",
    "end",
    "startTask(function() coroutine.wrap(nap)(1) end)",
    "startTask(nap, 2)",
    "print('go')",
  );
  const [editor] = await debug(script, { breakpoints: [7] });
  const { threads } = (await editor.threadsRequest()).body;
  expect(threads.map(({ name }) => name)).toEqual([
    "main script (tick 0)",
    "task, waiting at main.lua:2",
    "task, waiting at main.lua:2",
  ]);
  expect((await editor.stackOf(threads[1].id)).map(placeOf)).toEqual(["main.lua:2", "main.lua:5"]);
  const [frame] = await editor.stackOf(threads[2].id);
  expect(await editor.set(["Locals", "seconds"], "seconds * 10", frame)).toBe("20");
  expect((await editor.go("next", threads[2].id)).at).toBe("main.lua:3");
  expect([await editor.value("seconds"), editor.printed.stdout]).toEqual(["20", "go\n1\n"]);
});

test("an error stops once, with its frames alive, unless a script catches it", async () => {
  const script = lua(
    "pcall(error, 'caught'); coroutine.resume(coroutine.create(error), 'caught')",
    "local function inner(thing)",
    "  return thing.size.x",
    "end",
    "startTask(function() coroutine.wrap(function() local r = inner({ name = 'a' }) end)() end)",
    "startTask(function() table.sort({ 1, 2 }, function(a, b) error({ code = 7 }) end) end)",
    "local rounds = 0",
    "while true do rounds = rounds + 1 end",
  );
  const [editor, stop] = await debug(script, { args: ["--max-instructions", "100000"] });
  expect(stop).toMatchObject({
    reason: "exception",
    at: "main.lua:3",
    text: expect.stringContaining("(field 'size')"),
  });
  expect(await editor.open(["Locals"])).toEqual({ thing: '{ name = "a" }' });
  expect((await editor.exceptionInfoRequest({ threadId: 1 })).body.details?.stackTrace).toContain("main.lua:5");
  expect(await editor.walk("continue")).toEqual(["6"]);
  expect(await editor.go()).toMatchObject({ at: "main.lua:8", text: expect.stringContaining("instruction limit") });
  expect(await editor.value("rounds > 1000")).toBe("true");
  expect([(await editor.go()).at, editor.exitCode]).toEqual(["ended", 1]);
  expect(editor.printed.stderr).toContain("main.lua:3: attempt to index");
});

test("pause stops a busy game, a waiting one, and an endless loop", async () => {
  const scripts = {
    "main.lua:2": lua("world.sig_tick:connect(function()", "  ticks = (ticks or 0) + 1", "end) print('go')"),
    "main.lua:3": lua("local ticks = 1", "print('go')", "wait(1e6)"),
    "main.lua:4": lua("local ticks = 1", "print('go')", "", "while true do ticks = ticks + 1 end"),
  };
  for (const [at, script] of Object.entries(scripts)) {
    const editor = new Editor(script);
    await editor.begin({ args: ["--realtime", "--max-instructions", "1e15"] });
    await editor.until(() => editor.printed.stdout);
    expect(await editor.go("pause")).toMatchObject({ reason: "pause", at });
    expect(await editor.value("(ticks or 1) > 0")).toBe("true");
    editor.adapter.child.kill();
  }
});

test("code that has been compiled stops, shows its locals and takes new values", async () => {
  const script = lua(
    "local factor = 1",
    "local function leaf(n)",
    "  if n == 50000 then",
    "    marked = true",
    "  end",
    "  return n * factor",
    "end",
    "local function rare() print('rare') end",
    "local function middle(n)",
    "  local unused, bonus = n + 0.5, 0",
    "  if n == 40000 then rare() end",
    "  return leaf(n) + bonus",
    "end",
    "local sum = 0",
    "for i = 1, 60000 do sum = sum + middle(i) - i end",
    "print(sum)",
  );
  const [editor] = await debug(script, { breakpoints: [{ line: 8, hitCondition: "2" }] });
  expect(await editor.open(["Locals"], editor.frames[1])).toEqual({ n: "40000", unused: "40000.5", bonus: "0" });
  await editor.set(["Locals", "bonus"], "7", editor.frames[1]);
  await editor.breakAt([4]);
  expect([(await editor.go()).at, await editor.value("sum", "watch", editor.frames[2])]).toEqual(["main.lua:4", "7"]);
  await editor.breakAt([]);
  await editor.set(["Upvalues", "factor"], "0");
  await editor.go();
  expect(editor.printed.stdout).toBe(`rare\n${7 - 55000 * 10001}\n`);
});

test("breakpoints follow a reload and a restart", async () => {
  const system = (...head: string[]): string =>
    lua('registerSystem("count", { update = function()', ...head, "  count = (count or 0) + 1", "end })");
  const files = { "blueprints/count.lua": system(), "main.lua": "wait(1e6)" };
  const [editor, first] = await debug(files, { breakpoints: { "blueprints/count.lua": [2] }, args: ["--watch"] });
  expect(first.at).toBe("count.lua:2");
  await editor.breakAt([{ line: 2, condition: "fresh" }], "blueprints/count.lua");
  const moved = editor.waitForEvent("breakpoint", 20_000);
  await editor.continueRequest({ threadId: 1 });
  editor.project.write("blueprints/count.lua", `local fresh = true ${system("", "", "  local _ = fresh")}`);
  expect((await moved).body.breakpoint).toMatchObject({ line: 4, verified: true });
  expect((await editor.nextStop()).at).toBe("count.lua:4");
  await expect(editor.go("stepBack")).rejects.toThrow("cannot go back: a file was reloaded");
  editor.project.write("main.lua", "wait(1e6) -- again");
  await editor.breakAt([], "blueprints/count.lua");
  await editor.breakAt([1]);
  expect((await editor.go()).at).toBe("main.lua:1");
});

const MOVES = lua(
  'local rat = spawnEntity({ id = "rat", transform = {}, health = {} })',
  'registerSystem("push", { query = { "transform" }, each = function(e, t)',
  "  if world.tick == 900 then t.y = 5 end",
  "end })",
  "wait(16)",
  "rat.transform:setPosition(1, 2, 3)",
  'rat:add("velocity", { z = 60 })',
  "wait()",
  "rat:destroy()",
  "quit()",
);

test("a data breakpoint says who changed a field", async () => {
  const [editor] = await debug(MOVES, { breakpoints: [5] });
  expect(await editor.watchData(["Locals", "rat", "transform", "position"])).toBe(
    'transform.position of entity "rat" changes',
  );
  expect(await editor.go()).toMatchObject({
    reason: "data breakpoint",
    at: "main.lua:3",
    text: 'transform of entity "rat" changed at main.lua:3: y from 0.0 to 5.0',
  });
  expect((await editor.go()).text).toMatch(/at main.lua:6: x from 0.0 to 1.0, y from 5.0 to 2.0, z from 0.0 to 3.0$/);
  expect(await editor.go()).toMatchObject({
    at: "the velocity system",
    text: expect.stringMatching(/z from 3.0 to 4.0$/),
  });
  expect(await editor.watchData("getEntity('rat')")).toBe('entity "rat" is destroyed');
  expect(await editor.go()).toMatchObject({ at: "main.lua:9", text: 'entity "rat" was destroyed at main.lua:9' });
  expect(await editor.watchData("math")).toMatch(/^only an entity/);
  expect(await editor.walk("continue")).toEqual(["ended"]);
});

test("a data breakpoint that is set too late finds the writer in the past", async () => {
  const [editor] = await debug(MOVES, { breakpoints: [6] });
  await editor.watchData("rat.transform.y");
  expect(await editor.go("reverseContinue")).toMatchObject({ reason: "data breakpoint", at: "main.lua:3" });
  expect(await editor.value("world.tick, t.y")).toBe("900, 5.0");
  expect([await editor.walk("stepBack"), await editor.value("world.tick, t.y")]).toEqual([["3"], "900, 0.0"]);
});

test("the entry is the main script's first line, and noDebug stops nowhere", async () => {
  const files = { "blueprints/first.lua": "local x = 1", "main.lua": "\nprint('ran')" };
  expect((await debug(files, { stopOnEntry: true }))[1]).toMatchObject({ reason: "entry", at: "main.lua:2" });
  const editor = new Editor(files);
  await editor.initializeRequest();
  await editor.breakAt([2]);
  await editor.customRequest("launch", { program: "main.lua", stopOnEntry: true, noDebug: true });
  await editor.configurationDoneRequest();
  expect([(await editor.nextStop()).at, editor.printed.stdout]).toEqual(["ended", "ran\n"]);
});
