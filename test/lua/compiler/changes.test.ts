// What compiled code has taken to be constant may change at any moment.
import { expect, test } from "vitest";
import { harness } from "../harness.js";

const SETTING = `
local Base = { kind = 1 } Base.__index = Base
function Base:size() return self.x end
local Class = setmetatable({}, Base) Class.__index = Class
Class.__add = function(a, b) return setmetatable({ x = a.x + b.x }, Class) end
local object, gain, list = setmetatable({ x = 1 }, Class), 2, { 1, 2, 3 }
local function scaled(n) return n * gain end
bonus = 3
local total = 0
local function work(i, change)
  local made = setmetatable({}, Class)
  made.x = i % 3
  total = total + scaled(object:size()) + (object + made):size() + bonus + object.kind + list[2]
  if i == 700 then change() end
  total = total + scaled(object:size()) + (object + made):size() + bonus + object.kind + list[2]
end
`;

function printedBothWays(source: string): string {
  const [compiled, interpreted] = [harness(), harness({ compile: false })];
  const printed = compiled.printed(source);
  expect(printed).toBe(interpreted.printed(source));
  expect(compiled.vm.compiler?.made).toBeGreaterThan(0);
  return printed;
}

test.each([
  "gain = 2.5",
  "bonus = 4",
  "object.x = 0.5",
  "object.x = nil Base.x = 7",
  "object.kind = 5",
  "object[1] = true object.size = function() return 9 end",
  "Class.size = function() return 8 end",
  "Base.size = function() return 8 end",
  "Class.__index = function(_, key) return key == 'kind' and 4 or Base[key] end",
  "Class.__newindex = function(made, key, value) rawset(made, key, value + 1) end",
  "Class.__add = function(a) return a end",
  "setmetatable(Class, { __index = { kind = 6, size = Base.size } })",
  "setmetatable(object, { __index = Base, __add = function(_, b) return b end })",
  "list[2] = nil setmetatable(list, { __index = function() return 11 end })",
  "scaled = math.abs",
])("%s", (change) => {
  const source = (body: string) => `${SETTING} for i = 1, 900 do work(i, function() ${body} end) end print(total)`;
  expect(printedBothWays(source(change))).not.toBe(printedBothWays(source("")));
});

test("a write through another name is seen by the next read", () => {
  const source = `local total, a, b, key = 0, { x = 0 }, { x = 0 }, "y"
    for i = 1, 2000 do
      if i == 1000 then b, key = a, "x" end
      total = total + a.x b.x = i total = total + a.x a[key] = 1 total = total + a.x
    end
    print(total)`;
  expect(printedBothWays(source)).toBe("1503501");
});

test("a coroutine goes on in compiled code with what was changed while it was suspended", () => {
  const source = `local step = 1
    local walk = coroutine.wrap(function()
      local x, turns = 0, 0
      while true do
        local given = coroutine.yield(x)
        x = x + given * step
        turns = turns + 1
        if turns % 500 == 0 then x = x + 0.5 end
      end
    end)
    for i = 1, 2000 do walk(1) step = i // 1000 + 1 end
    print(walk(0))`;
  expect(printedBothWays(source)).toBe("3001.0");
});

test("recursion ends at the same depth", () => {
  const source = "local depth = 0 local function dive() depth = depth + 1 dive() end pcall(dive) print(depth)";
  expect(Number(printedBothWays(source))).toBeGreaterThan(200_000);
});
