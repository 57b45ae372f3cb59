import { expect, it } from "vitest";
import { project } from "./project.js";

const FILE = "blueprints/tuning.lua";
const runner = (speed: string): string => `registerComponent("runner", { fields = { speed = ${speed} } })`;

it.each([
  [runner("1"), runner("2"), "component runner (default of speed 1 -> 2: 2 entities kept their value)"],
  [runner("1"), runner("field.number(1, { max = 2 })"), "of speed changed: 1 entity got the default"],
  ["return { wave = { size = 5 } }", "return { wave = { size = 8 } }", ": tuning.wave.size 5 -> 8"],
  ['NAME = "a"', 'NAME = "b"', ': NAME "a" -> "b"'],
  ["world.maxSpeed = 5", "world.maxSpeed = 6", ": world.maxSpeed 5 -> 6"],
  ...[
    (n: number) => `local T = { hit = ${n} } registerEntityBluePrint("Rat", { onSpawn = function() print(T.hit) end })`,
  ].map((code) => [code(1), code(2), ": T.hit 1 -> 2"]),
  ["every(1, print)", "every(2, print)", ": its new code and values are in force"],
  ["X = 1 -- one", "X  =  1 -- two", ": no blueprint changed"],
])("says what really happened: %#", (before, after, said) => {
  const script = `pcall(function() spawnEntity({ runner = {} }) spawnEntity({ runner = { speed = 3 } }) end)`;
  const { engine } = project({ [FILE]: before }, script);
  expect(engine.reload({ [FILE]: after }).message).toContain(said);
});

it("gives live tables the new version of their class", () => {
  const purse = (n: number): string => `
    Purse = { __index = { worth = function() return ${n} end } }
    registerClass("Purse", Purse)`;
  const { engine, printed, messages } = project({ [FILE]: purse(1) }, "world.data.purse = setmetatable({}, Purse)");
  engine.reload({ [FILE]: `${purse(2)} error("no")` });
  engine.run("print(world.data.purse:worth())");
  engine.reload({ [FILE]: purse(3) });
  engine.run("print(world.data.purse:worth())");
  engine.reload({ "blueprints/other.lua": purse(4) });
  expect([printed, messages()]).toEqual([
    ["1", "3"],
    [expect.stringContaining(": no"), expect.stringContaining("'Purse' is defined twice")],
  ]);
});
