import { expect, test } from "vitest";
import { inspect } from "../../src/scripting/values/inspect.js";
import { compileEntry, completions } from "../../src/tools/prompt.js";
import { start } from "../support/script.js";

const GAME = `registerEntityBluePrint("Rat", { health = { max = 5 } })
rat = spawnEntity("Rat", { id = "rex" }); config = { speed = 1, spawn = print }`;

function shown(expression: string): string {
  const { engine } = start(GAME);
  const fn = compileEntry(engine, expression);
  return fn ? inspect(engine.vm, engine.vm.call(fn)[0]) : "unfinished";
}

test.each([
  ["spawnEn", ["spawnEntity"]],
  ["print(rat.hea", ["health"]],
  ["rat:des", ["destroy", "destroyLater"]],
  ["rat.health.m", ["max"]],
  ['getEntity("rex").health:d', ["damage", "destroy"]],
  ["world.sig_t", ["sig_tick", "sig_timer"]],
  ["world.gravity:le", ["length", "lerp"]],
  ["config:sp", ["spawn"]],
  ['spawnEntity("R', ["Rat"]],
  ['getEntity("', ["rex"]],
  ['query("health", "tr', ["transform"]],
  ["spawnEntity({ velo", ["velocity"]],
  ["nothing.here.", []],
  ['spawnEntity("Rat").', []],
])("%s completes, and changes nothing", (line, names) => {
  const { engine, errors } = start(GAME);
  expect(completions(engine, line)[0]).toEqual(names);
  expect([engine.world.count, errors]).toEqual([1, []]);
});

test.each([
  ["rat", 'entity "rex" (Rat)\n  health { max = 5.0, current = 5.0 }'],
  ['{ 1, "a\\n", ["end"] = rat, n = { rat.health } }', '{ 1, "a\\n", ["end"] = entity "rex" (Rat), n = { health { max'],
  ["(function() local t = {}; t.t = t; return t end)()", "{ t = <cycle> }"],
  ['setmetatable({}, { __tostring = function() return "mine" end })', "mine"],
  ['{ ("x"):rep(500):byte(1, -1) }', "... 400 more"],
  ["#config", "0"],
  ["1 +", "unfinished"],
  ["for i = 1, 2 do", "unfinished"],
  ["x = [[a", "unfinished"],
])("%s is readable", (expression, text) => expect(shown(expression)).toContain(text));

test("a string that is left open is an error, not a wish for more", () =>
  expect(() => shown('x = "a')).toThrow("unfinished string"));
