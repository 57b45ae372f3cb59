import { expect, it } from "vitest";
import { WholeFloat } from "../../src/core/values/data.js";
import { Vec3 } from "../../src/engine/core.js";
import { Bag, faultOf, Health, newGame } from "./game.js";

it("reads comments, trailing commas and a byte-order mark", () => {
  const { world, blueprints } = newGame();
  blueprints.registerJson(`\uFEFF{ // vermin
    "Rat": { "health": { "max": 20.0, }, "children": [{ "bag": { "items": [1, 2.0] } }] },
  }`);
  const rat = blueprints.spawn("Rat");
  expect(world.get(rat, Health).max).toBe(20);
  expect(world.get(rat + 1, Bag).items).toEqual([1, 2]);
  expect(world.stores.get(Bag).values(1)[0]).toMatchObject({ data: [1, new WholeFloat(2)] });
});

it.each([
  ['{"A": {},\n"B": {"health": {\r\n"max": "x"}}}', "a.json:3", "health.max must be a number"],
  ['{"A": {},\r"B": {"children": [{},\r{"id": 4}]}}', "a.json:3", "id must be a string"],
  ['{"A": {},\n"A": {}}', "a.json:2", "given twice, first at a.json:1"],
  ['{"A": {}\n"B": {}}', "a.json:2", "comma expected"],
  ["{\n'A': {}}", "a.json:2", "double quotes"],
  ['{"A": {},\n"B": {', "a.json:2", "at the end of the file"],
  ["[]", "a.json:1", "an object of blueprints by name"],
  [`{"A":\n${"[".repeat(100_000)}`, "a.json:2", "nesting limit"],
])("gives the line of a fault and registers nothing: %#", (text, place, message) => {
  const { blueprints } = newGame();
  const fault = faultOf(() => blueprints.registerJson(text, { file: "a.json" }));
  expect([fault.place, fault.message, blueprints.names()]).toEqual([place, expect.stringContaining(message), []]);
});

it("writes what it can read again, and refuses a function by its path", () => {
  const { blueprints } = newGame();
  blueprints.register("Animal", {
    place: new Vec3(1, 2, 3),
    bag: { items: { a: [new WholeFloat(1)] } },
    children: [{}],
  });
  blueprints.register("Rat", { extends: "Animal", bag: false, enemy: true, children: false, enabled: false });
  const other = newGame().blueprints;
  other.registerJson(blueprints.toJson());
  expect(other.toJson()).toBe(blueprints.toJson());
  expect(other.resolved("Rat")).toEqual(blueprints.resolved("Rat"));
  blueprints.register("Cat", { health: { sig_died: () => {} } });
  expect(() => blueprints.toJson()).toThrow("Cat.health.sig_died is a function");
});
