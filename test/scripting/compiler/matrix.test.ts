import { expect, test } from "vitest";
import { ENTITY_METHODS } from "../../../src/scripting/compiled/entities.js";
import { QUERY_METHODS } from "../../../src/scripting/compiled/queries.js";
import { SEARCH_METHODS } from "../../../src/scripting/compiled/searches.js";
import { VECTOR_METHODS } from "../../../src/scripting/compiled/vectors.js";
import { WORLD_METHODS } from "../../../src/scripting/compiled/world.js";
import { matrixScript, type Operation, SHIFTS, THRESHOLD } from "../../lua/compiler/matrix/matrix.js";
import { startHot } from "./both-ways.js";

const WORLD = `
registerComponent("mob", { fields = {
  a = 0, n = field.integer(0), on = false, state = "idle", mood = field.enum({ "calm", "hero" }), prey = field.entity(),
} })
hero = spawnEntity({ id = "hero", transform = { x = 1 }, health = {}, mob = {} })
other = spawnEntity({ transform = { z = 2 }, mob = {} })
dead = spawnEntity({ transform = {} })
dead:destroy()
t, m, mobs, wind = hero.transform, hero.mob, query("transform", "mob"), vec3(1, 2, 3)
input:press("a")
`;

const VALUES = [
  ...["nil", "true", "2", "1.5", "1099511627776", '"hero"', "long", "{ 1, 2, 3 }", "list", "type"],
  ...["other", "dead", "hero.mob", "wind", "vec3(0, 1, 0)", "mobs"],
];

const OPERATIONS: Operation[] = [
  ...["+", "-", "*", "/", "=="].map((sign): Operation => [`return $1 ${sign} $2`, "wind", "wind"]),
  ["return -$1", "wind"],
  ["return $1 == $2", "hero", "hero"],
  ["return m.prey == $1, m.state == $1", "hero"],
  ["return $1[$2]", "t", '"x"'],
  ["return $1[$2]", "hero", '"mob"'],
  ["$1[$2] = 3 return t.x", "t", '"x"'],
  ...["a:1.5", "n:2", "on:true", 'state:"idle"', 'mood:"calm"', "prey:hero"].map((pair): Operation => {
    const [name, usual] = pair.split(":");
    return [`m.${name} = $1 return m.${name}`, usual];
  }),
  ["t.position = $1 return t.position", "wind"],
  ["t.scale = $1 return t.scale", "2"],
  ["return vec3($1, $2, 3)", "1", "2"],
  ["return vec3($1)", "wind"],
  ["return wind.length($1), wind.normalized($1)", "wind"],
  ...["dot", "cross", "distance"].map((name): Operation => [`return wind.${name}($1, $2)`, "wind", "wind"]),
  ["return wind:lerp($1, $2)", "wind", "0.5"],
  ["t.setX($1, $2) return t.x", "t", "2"],
  ["t:setPosition($1) return t.position", "wind"],
  ["t.x = 0 t:translate($1, 0, 0) return t.x", "2"],
  ["t:lookAt($1) return t.rotation", "other"],
  ["hero.health:heal(100) hero.health:damage($1) return hero.health.current", "2"],
  ["return getEntity($1)", '"hero"'],
  ["return getEntity($1)", "2"],
  ["return hero.has($1, $2)", "hero", '"mob"'],
  ["return hero.isValid($1)", "hero"],
  ["hero.destroyLater($1)", "other"],
  ["if $1 ~= other then hero.destroy($1) end", "spawnEntity({})"],
  ["return query($1):count()", '"mob"'],
  ["return mobs.count($1), mobs.first($1)", "mobs"],
  ["for e in mobs.each($1) do return e end", "mobs"],
  ["return #mobs.near($1, $2, $3)", "mobs", "wind", "9"],
  ["return mobs.nearest($1, $2)", "mobs", "wind"],
  ["return world.count($1)", "world"],
  ...["isDown", "wasPressed"].map((name): Operation => [`return input.${name}($1, $2)`, "input", '"a"']),
  ["return input:axis($1)", '"leftx"'],
];

function outcome(source: string, compile: boolean) {
  const { engine, printed, warnings, messages } = startHot(source, { compile, maxInstructions: 1e9 }, THRESHOLD);
  expect(messages()).toEqual([]);
  return { printed, warnings, spent: Reflect.get(engine.vm.budget, "spent"), units: engine.vm.compiler?.made };
}

test("every method that needs no call is among the operations", () => {
  const code = OPERATIONS.map(([text]) => text).join(" ");
  const names = [ENTITY_METHODS, QUERY_METHODS, SEARCH_METHODS, VECTOR_METHODS, WORLD_METHODS].flatMap(Object.keys);
  expect(names.filter((name) => !new RegExp(`\\b${name}\\(`).test(code))).toEqual([]);
});

const CASES = SHIFTS.flatMap((shift) =>
  OPERATIONS.map((operation) => [operation.join(", "), shift, operation] as const),
);

test.each(CASES)("%s is the same compiled (round %i)", (_, shift, operation) => {
  const source = WORLD + matrixScript(operation, VALUES, shift);
  const [wanted, compiled] = [false, true].map((compile) => outcome(source, compile));
  expect(compiled.printed).toEqual(wanted.printed);
  expect(compiled.warnings).toEqual(wanted.warnings);
  expect(compiled.spent).toBe(wanted.spent);
  expect(compiled.units).toBeGreaterThan(wanted.printed.length);
});
