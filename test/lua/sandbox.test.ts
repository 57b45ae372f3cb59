import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { EcsError } from "../../src/core/errors.js";
import { Random } from "../../src/core/random.js";
import { Interop } from "../../src/lua/interop.js";
import { binaryOf, float, text, textOf } from "../../src/lua/values.js";
import { runs } from "../support/fuzz.js";
import { harness } from "./harness.js";

describe("the sandbox", () => {
  it.each([
    ["io", "flush stderr stdout write"],
    ["os", "clock date difftime time"],
    ["debug", "gethook getinfo getmetatable sethook traceback"],
    ["package", "config cpath loaded path preload searchers searchpath"],
  ])("has in %s only %s", (library, names) => {
    const code = `local t = {} for k in pairs(${library}) do t[#t + 1] = k end table.sort(t) print(table.concat(t, " "))`;
    expect(harness().printed(code)).toBe(names);
  });

  it("gives debug.getmetatable no more than getmetatable", () => {
    const { vm, printed } = harness();
    vm.setGlobal("host", new Interop(vm, {}).userdata({}));
    expect(printed("local class = {} print(debug.getmetatable(setmetatable({}, class)) == class)")).toBe("true");
    expect(printed("print(debug.getmetatable(setmetatable({}, { __metatable = 'mine' })))")).toBe("mine");
    expect(printed("print(debug.getmetatable(host))")).toBe("locked");
  });

  it("lets a hook be cleared in silence, and warns of one that is set", () => {
    const { printed, warnings } = harness();
    printed("debug.sethook() debug.sethook(debug.gethook()) debug.sethook(coroutine.create(print))");
    expect(warnings).toEqual([]);
    expect(printed("debug.sethook(error, '', 1) print((debug.gethook()))")).toBe("nil");
    expect(warnings).toEqual([expect.stringMatching(/^game.lua:1: debug.sethook never calls its hook/)]);
  });

  it("has no way to files or binary chunks", () => {
    const { printed, load } = harness();
    expect(printed("print(dofile, loadfile, string.dump, debug.getinfo(1).func, load('\\27Lua', 'x', 'b'))")).toBe(
      "nil\tnil\tnil\tnil\tnil\tattempt to load a binary chunk (mode is 't')",
    );
    expect(() => load("\x1bLuaS")).toThrow("only source text can be loaded");
  });

  it("takes JavaScript's special names as plain text", () => {
    const code =
      "local t = { __proto__ = 1 } print(t.__proto__, t.constructor, ('').length, (pcall(require, 'constructor')))";
    expect(harness().printed(code)).toBe("1\tnil\tnil\tfalse");
  });

  it("shares nothing between two VMs", () => {
    harness().printed("string.upper = nil getmetatable('').__index = nil math.randomseed(5) x = 1");
    expect(harness().printed("print(('a'):upper(), x, math.random())")).toBe(
      `A\tnil\t${Number(new Random().next().toPrecision(14))}`,
    );
  });

  it("gives the same run twice", () => {
    const code = `local t = {} for i = 1, 3000 do t[i] = { math.min(i, 3000 - i) // 9, i } end
      table.sort(t, function(a, b) return a[1] < b[1] end)
      for _, v in ipairs(t) do io.write(v[2], " ") end print({}, print, math.random(1000))`;
    expect(harness().printed(code)).toBe(harness().printed(code));
  });

  it("leaves the installed fengari as it is, and has a bundle that needs no Node", () => {
    const { luaS_hash } = createRequire(import.meta.url)("fengari/src/lstring.js");
    expect(luaS_hash(Uint8Array.of(1, 35))).toBe("|123");
    const bundle = readFileSync(new URL("../../dist/vendor/fengari.js", import.meta.url), "utf8");
    expect(bundle.match(/\bprocess\b|\brequire\(|^import\b|\bFunction\(|XMLHttpRequest/gm)).toBeNull();
    expect(bundle.match(/Permission is hereby granted/g)).toHaveLength(2);
  });
});

describe("the libraries", () => {
  it("answer any arguments with a result or an error of their own", () => {
    const { vm, printed } = harness({ maxInstructions: 2e9 });
    const errorValue = vm.errors.toLua.bind(vm.errors);
    const faults = new Set<string>();
    vm.errors.toLua = (thrown) => {
      if (!(thrown instanceof EcsError)) faults.add(String((thrown as Error).stack));
      return errorValue(thrown);
    };
    const calls = printed(`
      local function values()
        return { 0, 1, -1, 2, 200, math.maxinteger, math.mininteger, 0.5, -0.0, 1e300, 1 / 0, 0 / 0, true, false,
          "", "a", "3", "%", "%s%d", "i4", "s", "z", "!*t", "(", "\\255\\0", "é", {}, { 1, "a", {} }, { year = 1e9, month = 1, day = 1 },
          setmetatable({}, { __index = type, __len = type, __tostring = type, __call = type }), type, coroutine.create(type) }
      end
      local random, calls = math.random, 0
      for _, library in ipairs { _G, string, table, math, utf8, os, debug, coroutine } do
        for name, fn in pairs(library) do
          if type(fn) == "function" and not ("print wait spawn call move randomseed"):find(name, 1, true) then
            for _ = 1, 120 do
              local all = values()
              local function any() return all[random(#all + 2)] end
              pcall(fn, table.unpack({ any(), any(), any(), any() }, 1, random(0, 4)))
              calls = calls + 1
            end
          end
        end
      end
      print(calls)`);
    expect([[...faults], Number(calls) > 10_000]).toEqual([[], true]);
  });
});

describe("fengari-interop", () => {
  it("works with the private fengari", () => {
    const { vm, printed } = harness();
    const interop = new Interop(vm, { __index: (args) => interop.objectOf(args.at(0))[args.text(1)]() });
    vm.setGlobal("host", interop.userdata({ size: () => float(2), fail: () => JSON.parse("{") }));
    expect(printed("print(host.size, pcall(function() return host.fail end))")).toMatch(
      /^2.0\tfalse\tgame.lua:1: .*JSON/,
    );
  });
});

describe("where it differs from C Lua", () => {
  it.each([
    ["math.maxinteger, 100000 * 100000, 3000000000, 0xFFFFFFFF", "2147483647\t1410065408\t3000000000.0\t-1"],
    ["math.floor(3e9), ('%d %x'):format(3e9, -1), 1 << 32", "3000000000.0\t3000000000 ffffffff\t0"],
    ["math.type(os.time()), os.time() * 1000 > 0, 0 / 0", "float\ttrue\tnan"],
    ["collectgarbage('count'), string.packsize('j')", "0.0\t4"],
    ["next({ z = 1, a = 2 })", "z\t1"],
    ["load('return ' .. ('%q, %q'):format(1 / 0, math.mininteger))()", "inf\t-2147483648"],
    ["(function() local n = 0 for _ = math.maxinteger - 1, math.maxinteger do n = n + 1 end return n end)()", "2"],
  ])("gives for %s", (expressions, expected) => {
    expect(harness().printed(`print(${expressions})`)).toBe(expected);
  });
});

describe("strings between Lua and JavaScript", () => {
  it("keeps any bytes", () => {
    const byte = fc.oneof(fc.integer({ min: 0, max: 255 }), fc.constantFrom(0xed, 0xb2, 0x80, 0xf0, 0x9f, 0xc0, 0xe0));
    const property = fc.property(fc.array(byte), (codes) => {
      const bytes = String.fromCharCode(...codes);
      expect(binaryOf(text(textOf(bytes)))).toBe(bytes);
    });
    fc.assert(property, { seed: 1, numRuns: runs(2000) });
  });

  it("is UTF-8", () => {
    const property = fc.property(fc.string({ unit: "binary" }), (string) => {
      const bytes = Buffer.from(string).toString("latin1");
      expect([binaryOf(text(string)), textOf(bytes)]).toEqual([bytes, string]);
    });
    fc.assert(property, { seed: 1, numRuns: runs(500) });
  });
});
