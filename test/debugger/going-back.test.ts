import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { FakeTab } from "../viewer/viewed.js";
import { debug, Editor, lua } from "./editor.js";

const COUNTING = lua(
  "local function add(a, b)",
  "  return a + b",
  "end",
  "local total = 0",
  "for i = 1, 5 do",
  "  total = add(total, math.random(100))",
  "  print(i, total)",
  "  wait(0.5)",
  "end",
);

test("stepping back undoes stepping over, across waits and out of calls", async () => {
  const [editor] = await debug(COUNTING, { breakpoints: [{ line: 6, condition: "i == 3" }] });
  const state = (): Promise<string> =>
    editor.value("world.tick, i, total").then((values) => `${editor.frames[0].line}: ${values}`);
  const forward = [await state()];
  for (let steps = 0; steps < 5; steps++) forward.push(await editor.go("next").then(state));
  const backward = [await state()];
  for (let steps = 0; steps < 5; steps++) backward.unshift(await editor.go("stepBack").then(state));
  expect(backward).toEqual(forward);
  expect(await editor.walk("stepIn", "stepBack", "continue")).toEqual(["2", "6", "ended"]);
  expect(editor.printed.stdout).toBe((await editor.project.run(["main.lua"])).stdout);
});

test("reverse continue visits earlier breakpoints, and then the start", async () => {
  const [editor] = await debug(COUNTING, { breakpoints: [{ line: 8, hitCondition: "4" }] });
  await editor.breakAt([{ line: 7, condition: "i % 2 == 1" }]);
  expect([(await editor.go("reverseContinue")).reason, await editor.value("i")]).toEqual(["breakpoint", "3"]);
  expect([(await editor.go("reverseContinue")).at, await editor.value("i")]).toEqual(["main.lua:7", "1"]);
  expect(await editor.go("reverseContinue")).toMatchObject({ reason: "entry", at: "main.lua:1" });
  expect(await editor.go("stepBack")).toMatchObject({ reason: "entry", at: "main.lua:1" });
  expect(editor.printed.stdout.split("\n")).toHaveLength(5);
});

test("from a system's first line it goes to whatever ran before", async () => {
  const script = lua(
    "for i = 1, 2 do spawnEntity({ transform = {} }) end",
    'registerSystem("walk", { query = { "transform" }, each = function(e, t)',
    "  t.x = t.x + 1",
    "end })",
  );
  const [editor] = await debug(script, { breakpoints: [{ line: 3, condition: "world.tick == 2000" }] });
  await editor.breakAt([]);
  expect([await editor.walk("stepBack"), await editor.value("world.tick, e.id, t.x")]).toEqual([
    ["4"],
    "1999, 2, 1999.0",
  ]);
  expect([await editor.walk("stepBack"), await editor.value("t.x")]).toEqual([["3"], "1998.0"]);
});

test("the replay finds the saves and the clock as they were, and writes nothing", async () => {
  const script = lua(
    'local found, began = loadGame("one"), os.clock()',
    'saveGame("one")',
    "wait(1)",
    "local last = true",
    "error('late')",
  );
  const [editor, stop] = await debug(script);
  const before = await editor.value("found, began");
  rmSync(editor.project.path("saves"), { recursive: true });
  expect([stop.reason, await editor.walk("stepBack", "stepBack")]).toEqual(["exception", ["5", "4"]]);
  expect([await editor.value("found, began"), editor.project.has("saves")]).toEqual([before, false]);
  expect(editor.printed.console).toContain("the script reads the real clock");
});

test("what the editor changed is changed again, until the run goes back past it", async () => {
  const script = lua("local a, t = 1, { n = 1 }", "a = a + 1", "wait(1)", "print(a, t.n)", "a = 0", "a = 0");
  const [editor] = await debug(script, { breakpoints: [3, 6] });
  await editor.set(["Locals", "t", "n"], "5");
  await editor.value("a = 10", "repl");
  await editor.walk("continue", "stepBack");
  expect(await editor.value("a, t.n")).toBe("10, 5");
  expect([await editor.walk("reverseContinue", "stepBack"), await editor.value("a, t.n")]).toEqual([
    ["3", "2"],
    "1, 1",
  ]);
  await editor.walk("continue", "continue");
  expect(editor.printed.stdout).toBe("10\t5\n2\t1\n");
});

test("it refuses to go back through an edited file, and stays where it is", async () => {
  const [editor] = await debug(COUNTING, { breakpoints: [7] });
  editor.project.write("main.lua", `print('new')\n${COUNTING}`);
  await expect(editor.go("stepBack")).rejects.toThrow("cannot go back: a file has changed since this run read it");
  expect(await editor.walk("next")).toEqual(["8"]);
});

test("it says so when a replay has gone another way", async () => {
  const script = lua("local n = 0", "function bump() n = n + 1 end", "n = n", "n = n", "n = n");
  const [editor] = await debug(script, { breakpoints: [{ line: 3, condition: "bump()" }, 5] });
  expect((await editor.go("stepBack")).text).toContain("this is not the world that you left");
});

const KEYS = lua(
  "local pressed = ''",
  "input.sig_keyDown:connect(function(key)",
  "  pressed = pressed .. key",
  "  print(pressed)",
  "end)",
  "every(1, function() end)",
);

test("a player's input is replayed, and the viewer shows that the run is held", async () => {
  const editor = new Editor(KEYS);
  await editor.begin({ args: ["--view", "--no-open"], breakpoints: [{ line: 4, condition: "key == 'c'" }] });
  await editor.until(() => editor.printed.stderr.includes("token="));
  const tab = await FakeTab.open(new URL(/http:\S+/.exec(editor.printed.stderr)?.[0] ?? ""));
  for (const key of "abc") await tab.ticks(2).then(() => tab.send({ type: "key", key, down: true }));
  await editor.nextStop();
  await tab.until(({ status }) => status.held);
  await editor.breakAt([4]);
  expect([(await editor.go("reverseContinue")).at, await editor.value("pressed")]).toEqual(["main.lua:4", '"ab"']);
  expect([(await editor.go()).at, await editor.value("pressed")]).toEqual(["main.lua:4", '"abc"']);
  expect(editor.printed.stdout).toBe("a\nab\n");
});

test("a recording is debugged in both directions", async () => {
  const recording = [
    { format: "ecs-run recording", version: 1, args: [] },
    ...[..."abc"].map((key, index) => ({ tick: 10 * index, type: "press", key })),
    { tick: 40, type: "end", cause: "finished", sha256: null },
  ];
  const files = { "main.lua": KEYS, "bug.jsonl": recording.map((entry) => JSON.stringify(entry)).join("\n") };
  const [editor] = await debug(files, { breakpoints: [4], args: ["--replay", "bug.jsonl"] });
  await editor.walk("continue", "continue", "reverseContinue");
  expect(await editor.value("world.tick, pressed")).toBe('10, "ab"');
  expect(await editor.walk("continue", "continue")).toEqual(["4", "ended"]);
  expect(editor.printed.stdout).toBe("a\nab\nabc\n");
});

test("an editor that can show progress is told when the replay starts and ends", async () => {
  const editor = new Editor(COUNTING);
  const events: string[] = [];
  for (const event of ["progressStart", "progressEnd"]) editor.on(event, () => events.push(event));
  await editor.initializeRequest({ adapterID: "ecs-run", supportsProgressReporting: true });
  await editor.customRequest("launch", { program: "main.lua", stopOnEntry: true });
  await editor.configurationDoneRequest();
  await editor.nextStop();
  expect([await editor.walk("next", "stepBack"), events]).toEqual([
    ["4", "1"],
    ["progressStart", "progressEnd"],
  ]);
});
