import { expect, test } from "vitest";
import { TempProject } from "../support/command.js";
import { debug, Editor, lua } from "./editor.js";

const THINGS = lua(
  'local rat = spawnEntity({ id = "rat", transform = { x = 1 }, health = {} })',
  'local bag = { 10, 20, name = "bag", ["odd key"] = { true } }',
  "local many = {} for i = 1, 500 do many[i] = i end",
  "score = 3",
  "local function look(at, ...)",
  "  local at = vec3(at, 0, 0)",
  "  print(at, bag.name, rat.transform.y, rat.health.current)",
  "end",
  "look(4, 'more')",
  "print(bag.name, score)",
);

test("locals, upvalues and globals open down to a vector's axes", async () => {
  const [editor] = await debug(THINGS, { breakpoints: [7] });
  expect(await editor.open(["Locals"])).toEqual({ at: "vec3(4, 0, 0)", "...": '{ "more" }' });
  expect(await editor.open(["Upvalues", "bag"])).toEqual({
    "[1]": "10",
    "[2]": "20",
    name: '"bag"',
    '["odd key"]': "{ true }",
  });
  expect(await editor.open(["Upvalues", "rat"])).toMatchObject({
    id: '"rat"',
    health: "health { max = 100.0, current = 100.0 }",
  });
  expect(await editor.open(["Upvalues", "rat", "transform", "position"])).toEqual({ x: "1.0", y: "0.0", z: "0.0" });
  expect(Object.keys(await editor.open(["Globals"])).sort()).toEqual(["arg", "input", "score", "world"]);
  expect(await editor.open(["Globals", "world"])).toMatchObject({ tick: "0" });
  const variablesReference = await editor.reference(["Locals", "many"], editor.frames[1]);
  const page = await editor.variablesRequest({ variablesReference, filter: "indexed", start: 300, count: 2 });
  expect(page.body.variables).toMatchObject([{ name: "[301]", value: "301" }, { name: "[302]" }]);
});

test("variables are set, and Lua is evaluated, in any frame", async () => {
  const [editor] = await debug(THINGS, { breakpoints: [7] });
  expect(await editor.value("at.x + #bag, ...")).toBe('6.0, "more"');
  expect(await editor.value("#many", "hover", editor.frames[1])).toBe("500");
  await editor.set(["Locals", "at", "z"], "9");
  await editor.set(["Upvalues", "rat", "transform", "position", "y"], "2");
  await editor.set(["Upvalues", "bag"], "{ name = 'sack' }");
  await expect(editor.set(["Upvalues", "rat", "health", "current"], "'full'")).rejects.toThrow("must be a number");
  await editor.value("score = score + at.z; rat.health:damage(10)", "repl");
  await editor.go();
  expect(editor.printed.stdout).toBe("vec3(4, 0, 9)\tsack\t2.0\t90.0\nsack\t12.0\n");
});

test("stopping and looking change nothing", async () => {
  const project = new TempProject({
    "main.lua": lua(
      "local calls = 0",
      "local function count() calls = calls + 1 return calls end",
      "local shy = setmetatable({}, { __tostring = count, __index = count, __len = count })",
      "local function three() return 1, {}, 3 end",
      "local ball = spawnEntity({ transform = { y = 5 }, collision = { body = 'dynamic' } })",
      "for i = 1, 3 do",
      "  print(math.random(1000), calls, (function(...)",
      "    return ... end)(three()))",
      "  wait(0.1)",
      "end",
    ),
  });
  const plain = await project.run(["main.lua", "--ticks", "30", "--dump", "-"]);
  const breakpoints = [{ line: 8, condition: "math.random() < 2 and tostring({})" }];
  const [editor, first] = await debug(project, { breakpoints, args: ["--ticks", "30", "--dump", "-"] });
  for (let stop = first; stop.at !== "ended"; stop = await editor.go()) {
    const main = editor.frames[1];
    for (const path of [
      ["Locals", "shy"],
      ["Locals", "ball", "collision"],
      ["Globals", "world", "data"],
    ])
      await editor.open(path, main);
    await editor.value("math.random(), tostring({}), three()", "repl", main);
    await editor.value("count(), after(0, print)", "watch", main);
    await expect(editor.value("ball:destroy()", "hover", main)).rejects.toThrow("a watch may not change the world");
  }
  expect(editor.printed.stdout).toBe(plain.stdout);
});

test("a bad expression or request gets an error answer, and an endless one meets the budget", async () => {
  const [editor] = await debug(THINGS, { breakpoints: [7], args: ["--max-instructions", "200000"] });
  const refusals: [string, object | undefined, string][] = [
    ["evaluate", { expression: "1 +" }, "unexpected symbol"],
    ["evaluate", { expression: "nope.x" }, "attempt to index a nil value (global 'nope')"],
    ["evaluate", { expression: "wait(1)" }, "cannot wait while the run is stopped"],
    ["evaluate", { expression: "while true do end" }, "instruction limit reached"],
    ["evaluate", { expression: "(function() local function f() return 1 + f() end f() end)()" }, "instruction limit"],
    ["evaluate", { expression: "1", frameId: 999 }, "there is no frame 999"],
    ["evaluate", undefined, "evaluate has no 'expression'"],
    ["variables", { variablesReference: 999 }, "there is no variable 999"],
    ["stackTrace", { threadId: 9 }, "there is no thread 9"],
    ["setBreakpoints", { source: {}, breakpoints: [] }, "setBreakpoints has a wrong 'source'"],
    ["launch", { program: "main.lua" }, "a run has been launched already"],
    ["attach", {}, "has no request 'attach'"],
  ];
  for (const [command, args, message] of refusals)
    await expect(editor.customRequest(command, args)).rejects.toThrow(message);
  editor.adapter.child.stdin.write("Content-Length: 3\r\n\r\n{{{");
  expect([(await editor.go()).at, editor.exitCode]).toEqual(["ended", 0]);
});

test("a wrong launch is refused as the command would refuse it", async () => {
  const editor = new Editor(THINGS);
  await editor.initializeRequest();
  const launch = (args: object) => editor.customRequest("launch", args);
  await expect(launch({ program: "mian.lua" })).rejects.toThrow("did you mean 'main.lua'?");
  await expect(launch({ program: "main.lua", args: ["--tikcs", "3"] })).rejects.toThrow("unknown option '--tikcs'");
  await expect(launch({ program: "main.lua", args: ["--load", "-"] })).rejects.toThrow("stdin is the editor's");
  await expect(launch({})).rejects.toThrow("launch has no 'program'");
  await launch({ program: "main.lua", args: ["--ticks", 1, "--", "hard"], stopOnEntry: true });
  await editor.configurationDoneRequest();
  await editor.nextStop();
  expect(await editor.value("arg[1]")).toBe('"hard"');
});

test.each([
  ["stopped", "local x = 1", { stopOnEntry: true }],
  ["running", "print('go') every(1, function() end)", { args: ["--view", "--no-open", "--watch"] }],
  ["in an endless loop", "print('go') while true do end", { args: ["--max-instructions", "1e15"] }],
])("a closed editor leaves no process behind: %s", async (_, script, launch) => {
  const editor = new Editor(script);
  await editor.begin(launch);
  await ("stopOnEntry" in launch ? editor.nextStop() : editor.until(() => editor.printed.stdout));
  editor.adapter.child.stdin.end();
  expect((await editor.adapter.ended).status).toBe(0);
});

test("disconnecting ends the run in good order, even from an endless expression", async () => {
  const args = ["--max-instructions", "1e15", "--dump", "end.json"];
  const [editor] = await debug(THINGS, { breakpoints: [7], args });
  editor.value("while true do end", "repl").catch(() => {});
  await editor.disconnectRequest();
  expect([(await editor.adapter.ended).status, editor.project.has("end.json")]).toEqual([0, true]);
});
