import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { harness } from "./harness.js";

const COUNTED = "runs = (runs or 0) + 1 return { name = ... }";

describe("require", () => {
  it("runs a file once, however it is spelled", () => {
    const { printed } = harness({}, { "lib/a/init.lua": COUNTED });
    const code = `local a = require "lib.a"
      for _, name in ipairs { "lib/a", "./lib/a", "lib.a.init", "lib\\\\a", "lib/a/init.lua" } do assert(require(name) == a) end
      print(runs, a.name, package.loaded["lib.a"] == a)`;
    expect(printed(code)).toBe("1\tlib.a\ttrue");
  });

  it("gives true for no result, takes package.loaded, and runs again when that is cleared", () => {
    const { printed } = harness({}, { "a.lua": COUNTED, "b.lua": "", "c.lua": "package.loaded[...] = 7" });
    expect(printed("require 'a' package.loaded.a = nil require 'a' print(runs, require 'b', require 'c')")).toBe(
      "2\ttrue\t7",
    );
  });

  it("follows package.path inside the folders only", () => {
    const asked: string[] = [];
    const { failure } = harness({ findModule: (path) => void asked.push(path) });
    const error = failure("package.path = './lib/?.lua;../?.lua;/etc/?.lua;C:/?.lua;?.txt' require 'a.b'");
    expect([asked, error.message]).toEqual([
      ["lib/a/b.lua"],
      "game.lua:1: module 'a.b' not found: there is no file lib/a/b.lua",
    ]);
  });

  it.each(["../secret", "/secret", "a/../../secret", "C:/secret", "..\\\\secret"])(
    "never asks the host for %s",
    (name) => {
      const { failure } = harness({ findModule: (path) => ({ name: path, text: "" }) });
      expect(failure(`require "${name}"`).message).toContain("only files under the script's folder");
    },
  );

  it("prints a cycle", () => {
    const { failure } = harness({}, { "a.lua": "require 'b'", "b.lua": "\nrequire 'a'" });
    expect(failure("require 'a'").message).toMatch(/^b.lua:2: .*cycle: a.lua -> b.lua -> a.lua/);
  });

  it("allows a cycle through a module that has put itself in package.loaded", () => {
    const files = {
      "a.lua": "local a = {} package.loaded.a = a a.b = require 'b' return a",
      "b.lua": "return require 'a'",
    };
    expect(harness({}, files).printed("local a = require 'a' print(a.b == a)")).toBe("true");
  });

  it("reports errors in the module's file, and tries it again", () => {
    const { failure, printed } = harness({}, { "a.lua": "\nassert(ready) return 1", "b.lua": "\n\nx += 1" });
    expect(failure("require 'a'")).toMatchObject({ file: "a.lua", line: 2, sourceLine: "assert(ready) return 1" });
    expect(failure("require 'b'")).toMatchObject({ file: "b.lua", line: 3, sourceLine: "x += 1" });
    expect(printed("print((pcall(require, 'a'))) ready = true print(pcall(require, 'a'))")).toBe("false\ntrue\t1");
  });

  it("lets a module wait, and says so to others meanwhile", () => {
    const { run, parked, failure, output } = harness({}, { "a.lua": "wait() return 1" });
    run("print(require 'a')");
    expect(failure("require 'a'").message).toContain("a.lua is still loading");
    parked[0].resume();
    expect(output()).toBe("1");
  });

  it("lets the host run, forget and restore a file, and see who required it", () => {
    const { vm, printed } = harness({}, { "a.lua": "runs = (runs or 0) + 1 return runs", "b.lua": "require 'a'" });
    const required = new Set<string>();
    vm.modules.observer = { searched() {}, starting() {}, required: (by, file) => required.add(`${by} ${file}`) };
    vm.run(vm.modules.once({ name: "a.lua", text: "runs = 10 return runs" }));
    expect(printed("print(require 'a') require 'b'")).toBe("10");
    const before = vm.modules.forget("a.lua");
    expect(printed("print(require 'a')")).toBe("11");
    vm.modules.restore("a.lua", before);
    expect(printed("print(require 'a')")).toBe("10");
    expect([...required]).toEqual(["game.lua a.lua", "game.lua b.lua", "b.lua a.lua"]);
  });
});

describe("ordinary libraries", () => {
  const names = ["class", "vector", "tween/init", "tween/easing", "inspect", "json"].map((name) => `${name}.lua`);
  const read = (name: string) => readFileSync(new URL(`libraries/${name}`, import.meta.url), "utf8");
  const files = Object.fromEntries(names.map((name) => [`lib/${name}`, read(name)]));

  it.each([
    [
      `local class = require "lib.class"
      local Animal = class("Animal") function Animal:init(name) self.name = name end
      local Rat = class("Rat", Animal)
      print(Rat("Remy").name, Rat(), Rat():is(Animal), Animal():is(Rat))`,
      "Remy\tinstance of Rat\ttrue\tfalse",
    ],
    [
      `local v = require "lib.vector" print(-(v(1, 2) + 2 * v(1, 1)), #v(3, 4), v(1, 2) == v(1, 2), v(0, 1):angle())`,
      "(-3, -4)\t5.0\ttrue\t90.0",
    ],
    [
      `local box = { x = 0 } local step = require "lib.tween"(2, box, { x = 8 }, "inCubic") print(step(1), box.x, step(5), box.x)`,
      "false\t1.0\ttrue\t8.0",
    ],
    [
      `local t = { 1, "a\\n", z = { y = true } } t.me = t print(require "lib.inspect"(t))`,
      `{ 1, "a\\n", me = <cycle>, z = { y = true } }`,
    ],
    [
      `local json = require "lib.json" print(json.encode(json.decode '{"a": [1, 2.5, 1e3, "\\\\u00e9\\\\n"], "t": 1700000000000}'))`,
      '{"a":[1,2.5,1000,"é\\u000a"],"t":1700000000000}',
    ],
  ])("work in %s", (code, expected) => {
    const noLeaks = "setmetatable(_G, { __newindex = function(_, name) error('leaked ' .. name) end })";
    expect(harness({}, files).printed(`${noLeaks} ${code}`)).toBe(expected);
  });
});
