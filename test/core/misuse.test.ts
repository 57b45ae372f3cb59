import { inspect } from "node:util";
import { expect, test } from "vitest";
import * as core from "../../src/engine/core.js";

const { defineComponent, World } = core;
const Position = defineComponent("position", { fields: { x: 0, name: "a" } });
const Tag = defineComponent("tag");

function sample(options?: core.WorldOptions) {
  const world = new World(options);
  return { world, entity: world.spawn(Position) };
}

// Written as text, since the compiler would refuse each of them.
test.each([
  ['defineComponent("a", { x: 0 })', "component 'a' has no option 'x'"],
  ['defineComponent("a", { fields: ["x"] })', "'fields' of component 'a' must be an object, got a list"],
  ['defineComponent("a", { signals: { sig_a: ["n"] } })', `write 'n' as "name:kind"`],
  ['defineComponent("a", { methods: { run: 1 } })', "a.run must be a function"],
  ['defineComponent("a", { requires: [undefined] })', "can only require component types"],
  ['field.enum("a", "b")', "must be a list of strings"],
  ["field.number(0, { mni: 1 })", "did you mean 'min'?"],
  ["new World({ tickrate: 3 })", "did you mean 'tickRate'?"],
  ["world.destroyMany(entity)", "must be a list or a set"],
  ["world.query([Position], { without: Tag })", "'without' of a query must be a list"],
  ["world.query([Position]).each()", "must be a function, got undefined"],
  ["world.sort(Position)", "must be a function"],
  ['world.setEnabled(entity, "no")', "must be a boolean"],
  ['world.systems.add("a", () => {})', "system 'a' takes an object of options (update, "],
  ['world.systems.add("a", { updat() {} })', "did you mean 'update'?"],
  ['world.systems.add("a", { after: "b" })', "must be a list of strings"],
  ['world.context.get("a")', "a key from defineContext"],
  ["world.events.get()", "name must be a string"],
  ["world.data = 5", "world.data must be an object"],
  ["blueprintsOf()", "must be a World"],
  ["cloneEntity(world, entity, new World())", "takes an object of options (into, overrides)"],
  ["saveWorld(world, { entity: [entity] })", "saveWorld has no option 'entity'"],
  ["loadWorld(saveWorld(world))", "must be a World"],
])("%s is a clear error, and changes nothing", (code, message) => {
  const scope = { ...core, ...sample(), Position, Tag };
  const before = core.saveWorld(scope.world);
  const call = () => new Function(...Object.keys(scope), code)(...Object.values(scope));
  expect(call).toThrow(core.EcsError);
  expect(call).toThrow(message);
  expect([core.saveWorld(scope.world), scope.world.systems.list()]).toEqual([before, []]);
});

test("a system may be an instance that has state of its own", () => {
  class Counter {
    ticks = 0;
    update() {
      this.ticks++;
    }
  }
  const [{ world }, counter] = [sample(), new Counter()];
  world.systems.add("count", counter);
  world.step();
  expect(counter.ticks).toBe(1);
});

test("spawn takes a registered name, as the other verbs do", () => {
  const { world } = sample();
  expect(world.get(world.spawn("position" as never), Position).x).toBe(0);
});

test("patch takes a function that writes, and a tag takes no values", () => {
  const { world, entity } = sample();
  world.patch(entity, Position, (position) => {
    position.x++;
  });
  expect(world.get(entity, Position).x).toBe(1);
  // @ts-expect-error
  expect(() => Tag.with({ x: 1 })).toThrow("tag has no field 'x'");
});

test("a view shows its fields", () => {
  const { world, entity } = sample();
  const view = world.get(entity, Position);
  expect([inspect(view), JSON.stringify(view)]).toEqual([
    "position of entity 1 { x: 0, name: 'a' }",
    '{"x":0,"name":"a"}',
  ]);
  expect(inspect(world.gravity)).toBe("Vec3(0, -9.81, 0)");
  world.destroy(entity);
  expect(inspect(view)).toBe("position of entity 1 (destroyed)");
});

test("an onError that throws lets the tick finish first", () => {
  const { world, entity } = sample({
    onError(error) {
      throw error;
    },
  });
  world.sig_destroyed.connect(() => expect.fail("first"));
  world.destroyLater(entity);
  expect(() => world.step()).toThrow("first");
  expect(world.count).toBe(0);
  world.step();
});
