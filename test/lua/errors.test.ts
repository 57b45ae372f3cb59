import { describe, expect, it } from "vitest";
import { harness } from "./harness.js";

describe("a reported error", () => {
  it("has its place, source line and traceback, through enclosing runs", () => {
    const { run, errors } = harness();
    run("local function hit()\n  return nil + 1\nend\nspawn(function() hit() end)");
    expect(errors[0]).toMatchObject({ file: "game.lua", line: 2, sourceLine: "  return nil + 1" });
    expect(errors[0].traceback.split("\n\t")).toEqual([
      "stack traceback:",
      "game.lua:2: in upvalue 'hit'",
      "game.lua:4: in function <game.lua:4>",
      "[engine]: in function 'spawn'",
      "game.lua:4: in main chunk",
    ]);
  });

  it.each([
    ["error('bare', 0)", "bare"],
    ["error()", "error raised with no message (nil)"],
    ["error(404)", "404"],
    ["error({})", "error raised with a table value"],
    ["error({ message = 'inside' })", "inside"],
    ["error(setmetatable({}, { __tostring = function() return 'mine' end }))", "mine"],
    ["load('error(1 .. 2)', '=chunk')()", "chunk:1: 12"],
    ["for _ in pairs(nil) do end", "bad argument #1 to 'pairs' (table expected, got nil)"],
    ["for _ in ipairs(nil) do end", "bad argument #1 to 'ipairs' (table expected, got nil)"],
    ["('x'):rep(2^40)", "bad argument #1 to 'rep' (number has no integer representation: integers have 32 bits)"],
  ])("places %s", (code, message) => {
    expect(harness().failure(`\n${code}`)).toMatchObject({ message: `game.lua:2: ${message}`, line: 2 });
  });

  it("survives an error object whose __tostring raises it again", () => {
    expect(harness().failure("error(setmetatable({}, { __tostring = error }))").message).toMatch(
      /^game.lua:1: table: /,
    );
  });

  it.each([
    ["prnt(1)", "did you mean 'print'?"],
    ["local player = {} return playr.x", "did you mean 'player'?"],
    ["math.flor(#tostring(1))", "did you mean 'floor'?"],
    ["('x'):uper()", "did you mean 'upper'?"],
    ["local c = { speed = { top = 1 } } return c.speed.tpo * 2", "did you mean 'top'?"],
    ["local o = setmetatable({}, { __index = { attack = print } }) o:atack()", "did you mean 'attack'?"],
    ["os.exit()", "use quit()"],
    ["loadstring('')", "use load"],
  ])("gives a hint for %s", (code, hint) => {
    expect(harness().failure(code).message.split("; ")[1]).toBe(hint);
  });

  it("never shortens a file name", () => {
    const { vm, errors } = harness();
    const name = `C:/${"très long dossier/".repeat(9)}jeu.lua`;
    vm.run(vm.load({ name, text: "error('x')" }));
    expect(errors[0]).toMatchObject({ message: `${name}:1: x`, file: name, line: 1 });
  });

  it("shows the text that an old function came from", () => {
    const { vm, load, errors } = harness();
    const old = load("error('old')");
    load("-- new");
    vm.run(old);
    expect(errors[0].sourceLine).toBe("error('old')");
  });

  it("can be made from any exception, at a place or where Lua is", () => {
    const { vm, define, run, errors } = harness();
    define("warn", () => void vm.report(new Error("here")));
    run("\nwarn()");
    expect(errors[0]).toMatchObject({ message: "game.lua:2: here", sourceLine: "warn()" });
    expect(vm.errorFrom("text", "game.lua:2")).toMatchObject({ message: "game.lua:2: text", sourceLine: "warn()" });
  });
});

describe("a JavaScript exception", () => {
  it("is a string for pcall and xpcall, a stack overflow too", () => {
    const { define, printed } = harness();
    const endless = (): never => endless();
    define("endless", endless);
    expect(printed("print(pcall(endless)) print(xpcall(endless, string.upper))")).toBe(
      "false\tgame.lua:1: stack overflow\nfalse\tGAME.LUA:1: STACK OVERFLOW",
    );
  });
});

describe("strict mode", () => {
  it("refuses to read a global that was never assigned", () => {
    expect(harness({ strict: true }).failure("score = 1\nprint(scor)").message).toBe(
      "game.lua:2: undefined global 'scor' (--strict); did you mean 'score'?",
    );
  });

  it("allows one assigned nil, a probe through _G, and a metatable on _G", () => {
    const code = "x = nil print(x, _G.y) setmetatable(_G, { __index = function() return 5 end }) print(z)";
    expect(harness({ strict: true }).printed(code)).toBe("nil\tnil\n5");
  });
});
