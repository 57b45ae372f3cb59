import { describe, expect, it } from "vitest";
import { harness } from "./harness.js";

const small = () => harness({ maxInstructions: 200_000 });

describe("the instruction budget", () => {
  it.each([
    "while true do end",
    "while true do pcall(function() while true do end end) end",
    "local function spin() while true do end end while true do xpcall(spin, spin) end",
    "while true do xpcall(error, function() while true do end end) end",
    "while true do coroutine.resume(coroutine.create(function() while true do end end)) end",
    "for _ in coroutine.wrap(function() while true do coroutine.yield(1) end end) do end",
    "return setmetatable({}, { __index = function() while true do end end }).x",
    "table.sort({ 1, 2 }, function() while true do end end)",
    "while true do pcall(call, function() while true do end end) end",
    "while true do load(function() return ' ' end) end",
    "local function f() return f() end f()",
    "table.move({}, 1, 2e9, 2)",
    "table.insert(setmetatable({}, { __len = function() return 2e9 end }), 1, 1)",
    "local big = ('x'):rep(1e6) while true do local s = (big .. 'x'):byte() end",
    "while true do ('a'):rep(1000):find('.-.-b') end",
  ])("ends %s", (code) => {
    const { run, errors, printed } = small();
    expect(run(`\n${code}`)).toBe("overrun");
    expect(errors.splice(0).map((error) => error.message)).toEqual([
      expect.stringMatching(/^game.lua:2: instruction limit.* 200,000 .*--max-instructions/),
    ]);
    expect(printed("print('on')")).toBe("on");
  });

  it("counts the comparing of very long keys, which share a hash", () => {
    const { run, output } = harness({ maxInstructions: 2_000_000 });
    expect(run("t, n = {}, 0 local long = ('x'):rep(2e4) for i = 1e5, 1e9 do t[long .. i] = true n = n + 1 end")).toBe(
      "overrun",
    );
    run("print(n > 50 and n < 200)");
    expect(output()).toBe("true");
  });

  it("is cut for a function that keeps passing it, and for no other", () => {
    const { run, errors, parked, printed } = harness({ maxInstructions: 2_000_000 });
    run("for i = 1, 5 do spawn(function() wait() while i do end end) end");
    while (parked.length > 0) parked[0].resume();
    const millions = errors.splice(0).map(({ message }) => /ran (\d),000,000/.exec(message)?.[1]);
    expect(millions).toEqual(["2", "2", "2", "1", "1"]);
    expect(printed("for i = 1, 1500000 do end print('on')")).toBe("on");
  });

  it("is exact for a small limit", () => {
    const { run } = harness({ maxInstructions: 100 });
    expect([run("for i = 1, 80 do end"), run("for i = 1, 100 do end")]).toEqual(["done", "overrun"]);
  });

  it("starts again after each wait", () => {
    const { run, parked, errors, output } = small();
    run("for i = 1, 9 do for j = 1, 150000 do end wait() end print('end')");
    while (parked.length > 0) parked[0].resume();
    expect([errors, output()]).toEqual([[], "end"]);
  });

  it("lets an emitter outlive its handler", () => {
    const { run, output, errors } = small();
    run("for i = 1, 1e5 do end print(spawn(function() while true do end end)) for i = 1, 5e4 do end print('on')");
    expect([output(), errors.length]).toEqual(["overrun\non", 1]);
  });

  it.each([
    "while true do spawn(function() while true do end end) end",
    "local function f(n) if n > 0 then spawn(f, n - 1) spawn(f, n - 1) end end f(90)",
  ])("ends the emitter of %s", (code) => {
    const { run, errors } = small();
    expect(run(code)).toBe("overrun");
    expect(errors.length).toBeLessThanOrEqual(5);
    expect(errors.at(-1)?.message).toMatch(/^game.lua:1: instruction limit.* 800,000 instructions of handlers/);
  });

  it("covers a call from outside Lua", () => {
    const { vm, load } = small();
    expect(() => vm.call(load("while true do end"))).toThrow(/^game.lua:1: instruction limit/);
  });

  it("lets a string be built by appending", () => {
    expect(harness().printed("local s = '' for i = 1, 2e5 do s = s .. '0123456789' end print(#s, s:sub(-1))")).toBe(
      "2000000\t9",
    );
  });
});

describe("endless recursion", () => {
  it.each([
    "local function f() return 1 + f() end f()",
    "local t = setmetatable({}, { __index = function(t, k) return t[k] end }) return t.x",
    "local function f() assert(pcall(f)) end f()",
    "local function f() coroutine.wrap(f)() end f()",
    "local function f() call(f) end f()",
    "local function f() spawn(f) end f()",
    "local function f() ('x'):gsub('.', f) end f()",
    "print(setmetatable({}, { __tostring = function(t) return tostring(t) end }))",
  ])("is a short error for %s", (code) => {
    const error = harness().failure(code);
    expect(error.message).toMatch(/^game.lua:1: (\(.*\) )?stack overflow[^:]*$/);
    expect(error.traceback.split("\n").length).toBeLessThan(40);
  });
});

describe("sizes", () => {
  it.each([
    "return ('x'):rep(1 << 30)",
    "return (''):rep(1 << 30, 'x')",
    "local s = 'x' while true do s = s .. s end",
    "return table.concat({ big, big, big })",
    "return table.concat({ 1, 2, 3, 4 }, big)",
    "return ('xxx'):gsub('x', big)",
    "return ('%s%s%s'):format(big, big, big)",
    "return string.pack('c2000000000', '')",
    "print(big, big, big)",
  ])("refuses the string of %s", (code) => {
    expect(harness().failure(`local big = ('x'):rep(3e7) ${code}`).message).toBe(
      "game.lua:1: string too long: the limit is 64 MiB",
    );
  });

  it("takes a string of exactly the limit, as a key too", () => {
    expect(harness().printed("local s = ('x'):rep(1 << 26) print(#s, ({ [s] = 1 })[s], s < 'y')")).toBe(
      "67108864\t1\ttrue",
    );
  });

  it("ends a slow pattern with an error that can be caught", () => {
    const code = "print(pcall(string.find, ('a'):rep(200), ('.*'):rep(9) .. 'b'))";
    expect(harness().printed(code)).toMatch(/^false\tgame.lua:1: pattern too slow.* 50,000,000 steps/);
  });

  it("refuses a source that is too large or too deep", () => {
    const { load } = harness();
    expect(() => load(" ".repeat(2 ** 26 + 1))).toThrow("game.lua: the file is too large: the limit is 64 MiB");
    expect(() => load(`return ${"{".repeat(5000)}`)).toThrow(/^game.lua:1: too many nested levels \(limit is 200\)/);
  });
});

describe("the host", () => {
  it("stops a script that eats memory, with its line", () => {
    let polls = 0;
    const { vm, run, errors } = harness({ checkMemory: () => (++polls > 3 ? "out of memory" : undefined) });
    expect(run("local t = {}\nwhile true do pcall(table.insert, t, {}) end")).toBe("stopped");
    expect([errors.map((error) => error.message), vm.outOfMemory]).toEqual([["game.lua:2: out of memory"], true]);
  });

  it("interrupts a script in silence", () => {
    let polls = 0;
    const { run, errors } = harness({ interrupted: () => ++polls > 3 });
    expect([run("while true do end"), errors]).toEqual(["stopped", []]);
  });
});
