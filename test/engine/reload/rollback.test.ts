import { describe, expect, it } from "vitest";
import { project } from "./project.js";

const A = "blueprints/a.lua";
const owes = (more = ""): string => `registerRelation("owes", { fields = { gold = 0, notes = {}, ${more} } })\n`;

const SCRIPT = `
  local calls = 0
  registerComponent("bell", { methods = { ring = function() calls = calls + 1 return calls end } })
  ann, bo = spawnEntity({ transform = {}, bell = {}, ui = { button = true } }), spawnEntity({ transform = { x = 1 } })
  hero = spawnEntity({ character = {} })
  debt = ann:link("owes", bo, { gold = 1 })
  debt.sig_changed:connect(function(name, value) print(name, value) end)
  placed, moved = query("transform"), query({ "transform", changed = "transform" })
  for _ in moved:each() do end
  bo.transform.y = 1
  function slide(n) for i = 1, n do bo.transform.z = i % 2 end end
  slide(50000)
  world:report("score", 1) world:setTimer("bell", 9)`;

describe("a reload that fails takes back", () => {
  it.each([
    "debt.gold = 2",
    "debt.notes.due = true",
    "debt.notes = { 1 }",
    'ann:link("owes", bo, { gold = 3 })',
    `debt.gold = 2 ${owes("rate = 1")} debt.gold = 3 debt.rate = 4`,
    'world:report("score", 2) world:report("time", 3)',
    "placed:sortBy(function(e) return -e.transform.x end)",
    "for _ in moved:each() do end",
    'for _ in query({ added = "bell" }):each() do end',
    "ann.bell:ring()",
    'getmetatable("").__call = print',
    'ann:setTimer("a", 1) world:setTimer("b", 1) world:cancelTimer("bell") tween(bo.transform, { x = 9 }, 0)',
    'world.paused, world.timeScale, world.background, camera.fov = true, 2, "red", 9',
    'camera:place({ 1, 1, 1 }, { 0, 0, 0 }) registerClass("Note", {})',
  ])("%s", (writes) => {
    const run = project({ [A]: owes() }, SCRIPT);
    const { engine } = run;
    const before = engine.save();
    expect(run.refuse({ [A]: `${owes()}${writes} error("no")` })).toMatch(/: no$/);
    expect(engine.save()).toBe(before);
    expect([...engine.results]).toEqual([["score", 1]]);
    expect(run.printed).toEqual([]);
    run.lua(`same(debt.gold, 1) same(placed[1], ann) same(moved:first(), bo) same(ann.bell:ring(), 1)
      same(getmetatable("").__call, nil)`);
  });
});

it.each([
  'bo:link("owes", ann)',
  'ann:unlink("owes")',
  "debt:destroy()",
  "bo:setParent(ann, { keepWorld = true })",
  "bo:destroyLater()",
  "bo.enabled = false",
  "ann.ui:press()",
  "hero.character:jump(1)",
  "hero.collision:applyTorque(1, 0, 0)",
  "slide(1)",
])("a reload refuses %s", (write) => {
  const run = project({ [A]: owes() }, SCRIPT);
  const before = run.engine.save();
  expect(run.refuse({ [A]: owes() + write })).toContain("may not spawn or change entities");
  expect(run.engine.save()).toBe(before);
});

it("a reload that succeeds keeps what it wrote to a link, and then signals it", () => {
  const run = project({ [A]: owes() }, SCRIPT);
  run.save({ [A]: `${owes()}debt.gold = 2 print(debt.gold)` });
  expect(run.printed).toEqual(["2.0", "gold\t2.0"]);
  run.lua("same(debt.gold, 2)");
});

it("a reload that fails leaves a loaded switch for the system that it would have registered", () => {
  const system = 'registerSystem("ai", { update = print })';
  const save = project({ [A]: system }, 'getSystem("ai").enabled = false').engine.save();
  const run = project({ [A]: "" });
  run.engine.load(save);
  run.refuse({ [A]: `${system} error("no")` });
  run.save({ [A]: system });
  run.lua('same(getSystem("ai").enabled, false)');
});
