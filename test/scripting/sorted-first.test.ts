import { expect, test, vi } from "vitest";
import { holds } from "../support/script.js";

const CRATES = `registerComponent("crate", {
    fields = { n = 0, notes = { rank = 0 } },
    methods = { weight = function(self) return self.n * (heavy or 1) end },
  })
  crates = {}
  for i = 1, 5 do crates[i] = spawnEntity({ crate = { n = i }, transform = { x = i } }) end
  local goal, aim, far = 0, { x = 0 }, spawnEntity({ transform = {} })
  local function away(e) return math.abs(e.transform.x - goal) end
`;

test.each([
  ["e.crate.n", "crates[4].crate.n = 0"],
  ["e.crate.n", "for i = 1, 3 do crates[i]:destroy() end"],
  ["e.crate.n", "for i = 1, 3 do crates[i].enabled = false end"],
  ["away(e)", "goal = 4"],
  ["away(e)", "away = function(e) return e == crates[4] and 0 or 1 end"],
  ["math.abs(e.transform.x - aim.x)", "aim.x = 4"],
  ["math.abs(e.transform.x - (target or 0))", "target = 4"],
  ["e.transform.position:distance(aim)", "aim.x = 4"],
  ["e.transform.position:distance(far.transform.position)", "far.transform.x = 4"],
  ["math.abs(e.crate.n - world.tick)", "wait(4 * world.dt)"],
  ["e.crate.notes.rank", "crates[4].crate.notes.rank = -1"],
  ["math.abs(e.crate:weight() + 4 - (heavy and 0 or 4))", "heavy = -1"],
  ["aim[e.id] or 0", "aim[crates[4].id] = -1"],
  ["e.parent and 0 or 1", "crates[4].parent = far"],
])("the first by %s follows %s", (key, change) => {
  holds(`${CRATES}
    local q = query("crate"):sortBy(function(e) return ${key} end)
    same(q:first(), crates[1])
    same(q:first(), crates[1])
    ${change}
    same(q:first(), crates[4])
    same(q:toList()[1], crates[4])`);
});

test("while nothing changes, the function is not asked again", () => {
  const { engine, errors } = holds(`${CRATES}
    q = query("crate"):sortBy(function(a, b) return away(a) + aim.x > away(b) end)`);
  const calls = vi.spyOn(engine.vm, "call");
  engine.run("for _ = 1, 100 do same(q:first(), crates[5]) same(q:toList()[2], crates[4]) end");
  expect([errors, calls.mock.calls.length]).toEqual([[], 0]);
});
