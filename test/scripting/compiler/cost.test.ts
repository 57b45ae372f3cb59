import { expect, test } from "vitest";
import { start } from "../../support/script.js";
import { startHot } from "./both-ways.js";
import { script } from "./scripts.js";

/** The most instructions that the interpreter spends on one entity. */
function costOfOneCall(source: string): number {
  const { engine } = start(source, { compile: false, physics: false });
  const spent = (): number => Reflect.get(engine.vm.budget, "spent");
  let [before, most] = [0, 0];
  engine.vm.profiler = {
    enter: () => {
      before = spent();
    },
    leave: () => {
      most = Math.max(most, spent() - before);
    },
  };
  engine.step();
  return most;
}

// One operation each, so that no other's allowance can make up for it.
const OPERATIONS = [
  ...["{}", "{ 1, 2, 3, 4, 5, 6 }", "{ x = 1 }", "function() return e, t, m, dt, total, cfg, list, wind end"],
  ...["m.a", "m.state", "m.aim", "m.prey", "m.bag", "m.entity", "t.position", "t.worldPosition", "e.mob", "e.id"],
  ...["e.blueprint", "world.time", "world.gravity", "wind.x", "wind + wind", "-wind", "wind == wind * 1", "#list"],
  ...["wind + { x = 1 }", "V(1, 2, 3)", "wind:length()", "object.bonus", "cfg == speeds", "label == m.state"],
  ...[
    "e == mobs[1]",
    "m == t",
    "wind == wind",
    "V(pull)",
    "wind - points[1]",
    "list[e]",
    "type(clamp)",
    "e.parent",
    "t:lookAt(mobs[1])",
  ],
  ...["others:near(wind, 9)", "others:nearest(wind)"],
  ...["floor(1.5)", "math.max(1, 2, 3, 4, 5, 6, 7, 8)", "math.random(9)", "type(m)", "select('#', 1, 2)", "sum(1, 2)"],
  ...["query('mob')", "others:count()", "others:first()", "getEntity('player')", "e:has('mob')", "input:isDown('a')"],
  ...["t:setPosition(1, 2, 3)", "t:translate({ 1, 2, 3 })", "e.health:heal(1)", "m:feed(1)", "m:isValid()"],
].map((expression) => `local _ = ${expression}`);

const STATEMENTS = [
  ...[
    "m.a = 1",
    "m.state = label",
    "t.position = wind",
    "t.position = { 1, 2, 3 }",
    "score = 1",
    "list[m.n % 2 + 1] = 1",
  ],
  ...["for _ in pairs(speeds) do end", "for _ in ipairs(list) do end", "for _ in others:each() do end"],
];

test.each([...OPERATIONS, ...STATEMENTS])("counts as many instructions as the interpreter for %s", (body) => {
  const source = script(`if e == player then for _ = 1, 300 do ${body} end for _ = 1, 1 do end end`);
  const cost = costOfOneCall(source);
  const messagesUnder = (limit: number) => {
    const { engine, messages } = startHot(source);
    Object.assign(engine.vm.budget, { limit });
    engine.step();
    return messages();
  };
  // The limit is last checked at the head of the second loop, two instructions before the end.
  expect(messagesUnder(cost - 2)).toEqual([]);
  expect(messagesUnder(cost - 3)).toEqual([expect.stringContaining("instruction limit reached")]);
});
