import { describe, expect, test } from "vitest";
import { MemoryProject } from "../../src/engine/project.js";
import { runTestFile } from "../../src/tools/test/test-file.js";

function run(text: string, files: Record<string, string> = {}) {
  const platform = { project: new MemoryProject(files), physics: undefined };
  const results = runTestFile({ name: "a_test.lua", text }, platform, { seconds: 5, selects: () => true });
  return [...results].map(({ name, errors, output }) => ({
    name,
    output,
    errors: errors.map(({ message }) => message),
  }));
}

const errorsOf = (body: string, files?: Record<string, string>) =>
  run(`test("t", function()\n${body}\nend)`, files)[0].errors;

describe("a test", () => {
  test("gets a fresh world, globals, keys and saves, with the definitions loaded", () => {
    const body = `function()
      assert(world:count() == 0 and world.tick == 0 and not seen and not input:isDown("a") and not loadGame("s"))
      seen = spawnEntity("Rat"); input:press("a"); wait(1); saveGame("s"); print(math.random(1000))
    end`;
    const [first, second] = run(`test("same", ${body}); test("same", ${body})`, { "blueprints/a.json": '{"Rat": {}}' });
    expect(first.errors).toEqual([]);
    expect(second).toEqual(first);
  });

  test.each([
    ["assert(false)", /^a_test.lua:2: assertion failed/],
    [`after(0.1, function() error("in a timer") end); wait(1)`, /:2: in a timer/],
    [`event("e"):connect(function() error("in a handler") end); event("e"):emit()`, /:2: in a handler/],
    ["newSignal():wait()", /:2: timed out: it waits here for ever/],
    ["while true do wait() end", /:2: timed out: still waiting here after 5 s/],
    ["local e = spawnEntity({ health = {}, lifetime = {} }); e.health.sig_died:wait()", /:2: .*was destroyed/],
    ["quit(0)", /:2: quit was called before the test ended/],
    [`test("inner", print)`, /:2: a test cannot be declared inside another/],
  ])("fails at %s", (body, message) => expect(errorsOf(body)).toEqual([expect.stringMatching(message)]));

  test("may wait for exactly its time limit, and may replace quit", () =>
    expect(errorsOf("quit = function() over = true end; after(1, quit); wait(5); assert(over)")).toEqual([]));

  test("is told how to start a main script that never ends", () => {
    const files = { "main.lua": "while true do ticks = world.tick; wait() end" };
    expect(errorsOf('require("main")', files)[0]).toMatch(/^main.lua:1: timed out.*startTask\(require, "main"\)/);
    expect(errorsOf('startTask(require, "main"); wait(1); assert(ticks > 50)', files)).toEqual([]);
  });

  test("does not run when the definitions or its file fail, which is said once", () => {
    const two = 'test("a", print); test("b", print)';
    expect(run(two, { "blueprints/a.lua": "x = = 1" })).toMatchObject([
      { name: undefined, errors: [/blueprints\/a.lua:1/] },
    ]);
    expect(run(`${two}\nerror("top")`)).toMatchObject([{ name: undefined, errors: ["a_test.lua:2: top"] }]);
  });
});

describe("expect", () => {
  test("accepts what holds", () =>
    expect(
      errorsOf(`local a, b = { n = 1 }, { n = 1.0 }; a.self, b.self = a, b
        expect.equal(a, b)
        expect.equal(nil, nil)
        expect.equal({ vec3(1, 2, 3), vec3(1, 2, 3) }, { { 1, 2, 3 }, { x = 1, y = 2, z = 3 } })
        expect.near({ vec3(1, 2, 3.05) }, { vec3(1, 2, 3) }, 0.1)
        expect.near(0.1 + 0.2, 0.3)
        expect.notEqual(spawnEntity({}), spawnEntity({}))
        expect.above(2, 1); expect.below(1, 2)
        expect.contains("a.b", "."); expect.contains({ { 1 } }, { 1 })
        assert(expect.fails(function() wait(1); error({ code = 3 }) end).code == 3)
        expect.fails(function() spawnEntity("Rat") end, "no blueprint", "Rat")
        assert(require("expect") == expect)`),
    ).toEqual([]));

  test.each([
    ['expect.equal("1", 1)', 'expect.equal failed\n  expected: 1\n  actual:   "1"'],
    ["expect.equal(nil, false, 'my note')", "my note\n  expected: false\n  actual:   nil"],
    ["expect.equal({ a = { 1, 2 } }, { a = { 1, 3 } })", "at .a[2]: expected 3, got 2"],
    ["expect.equal({ 1, x = 2 }, { 1 })", "at .x: expected nil, got 2"],
    ["expect.equal(vec3(1, 2, 3), { 1, 2, 3, 4 })", "actual:   vec3(1, 2, 3)"],
    ['expect.equal("\\xff", "\\xfe")', 'actual:   "\\xff"'],
    ["expect.near(0 / 0, 1, 5)", "expected: 1 (within 5)"],
    ["return expect.near(vec3(1, 2, 3), vec3(1, 2, 4), 0.5)", "at .z: expected 4.0, got 3.0"],
    ["expect.notEqual({}, {})", "expected: not {}"],
    ["expect.above(1, 1)", "expected: above 1"],
    ["expect.below(1, 1)", "expected: below 1"],
    ["expect.contains({ 1 }, 2)", "contains 2"],
    ["expect.fails(function() end)", "actual:   no error"],
    ['expect.fails(function() error("boo") end, "baa")', 'says "baa"'],
    ["expect.equals(1, 1)", "did you mean 'equal'?"],
  ])("refuses %s", (body, text) => {
    const [message] = errorsOf(body);
    expect(message).toMatch(/^a_test.lua:2: /);
    expect(message).toContain(text);
  });

  test("gives way to a project's own module of that name", () =>
    expect(
      errorsOf('local expect = require("expect"); assert(expect.mine)', { "expect.lua": "return { mine = 1 }" }),
    ).toEqual([]));
});
