// What libraries from elsewhere ask of the sandbox, and the warnings of edition 1's integers.
import { expect, test } from "vitest";
import { harness } from "./harness.js";

test("require asks each of package.searchers in turn", () => {
  const { printed, failure } = harness();
  const searcher = `table.insert(package.searchers, function(name)
    if name ~= "made" then return "\\n\\tnot made here" end
    return function(name, extra) return name .. extra end, "!"
  end)`;
  expect(printed(`${searcher} print(require("made"), package.loaded.made)`)).toBe("made!\tmade!");
  expect(failure(`require("other")`).message).toMatch(/^game.lua:1: module 'other' not found.*not made here/);
});

test("package.searchpath finds only what require could", () => {
  const { printed } = harness({}, { "lib/a.lua": "return 1" });
  expect(printed(`print(package.searchpath("lib.a", package.path))`)).toBe("lib/a.lua");
  expect(printed(`print((package.searchpath("a", "../lib/?.lua;/lib/?.lua")))`)).toBe("nil");
});

test("io.stderr is kept apart from the output", () => {
  const written: Uint8Array[] = [];
  const { printed } = harness({ writeError: (bytes) => written.push(bytes) });
  expect(printed(`io.stderr:write("a", 1):write("\\n") print("b")`)).toBe("b");
  expect(Buffer.concat(written).toString()).toBe("a1\n");
});

test("debug.getinfo looks into a coroutine, and there is no hook", () => {
  const source = `local co = coroutine.create(function()
      coroutine.yield()
    end)
    coroutine.resume(co)
    print(debug.getinfo(co, 1, "l").currentline, debug.getinfo(co, 2), (debug.gethook()))`;
  expect(harness().printed(source)).toBe("2\tnil\tnil");
});

test("print goes through a replaced tostring", () => {
  const { printed, failure } = harness();
  expect(printed(`tostring = function(v) return "<" .. type(v) .. ">" end print(1, {})`)).toBe("<number>\t<table>");
  expect(failure("tostring = function() return {} end print(1)").message).toContain("'tostring' must return a string");
});

test("in edition 1, a numeral past 32 bits is a float with or without a base", () => {
  const source = `print(tonumber("3000000000", 10), tonumber("3000000000"), tonumber("ffffffff", 16))`;
  expect(harness().printed(source)).toBe("3000000000.0\t3000000000.0\t-1");
});

test.each([
  ["a sum", "local n = 2147483647 for i = 1, 5000 do local sum = n + i end"],
  ["a product that wraps only once it is compiled", "for i = 1, 50000 do local square = i * i end"],
  ["a literal", "local mask = 0xFFFFFFFFF"],
])("%s that wraps warns once in edition 1, and not in edition 2", (_, source) => {
  const [first, second] = [harness(), harness({ edition: 2 })];
  first.run(`\n${source}`);
  second.run(source);
  expect(first.warnings).toEqual([expect.stringMatching(/^game.lua:2: .*edition 2/)]);
  expect(second.warnings).toEqual([]);
});
