// A table that compiled code makes late must be made once, however it is reached.
import { expect, test } from "vitest";
import { harness } from "../harness.js";

test.each([
  [
    "a closure holds it",
    "local state = { count = 1, history = {} } local function bump() state.count = state.count + 1 end kept = state bump() return kept.count",
  ],
  ["it is passed after what it holds", "local item = {} local list = { item } table.insert(list, item) return #list"],
  [
    "it is passed with what it holds",
    "local child = {} local e = { child = child, hp = 1 } pcall(function(_, it) it.hp = 2 end, child, e) return e.hp",
  ],
  ["another table holds it", 'local d = { child = {} } local p = { d = d } rawset(d, "hp", 2) return p.d.hp'],
  [
    "it is stored while another table holds it",
    "local body = { at = {} } local ship = { body = body } kept = body return ship.body == kept and 2 or 0",
  ],
])("a table with a table in it stays one table when %s", (_, body) => {
  const { printed, vm } = harness();
  const source = `local kept local function f() ${body} end local sum = 0 for _ = 1, 2000 do sum = sum + f() end print(sum)`;
  expect(printed(source)).toBe("4000");
  expect(vm.compiler.made).toBeGreaterThan(0);
});
