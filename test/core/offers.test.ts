import { expect, it } from "vitest";
import { blueprintsOf, defineComponent, loadWorld, saveWorld, World } from "../../src/engine/core.js";

const Glow = defineComponent("glow", { fields: { range: 5 } });
const OwnGlow = defineComponent("glow", { fields: { range: 1, fuel: 2 }, signals: { sig_out: [] } });

function offering() {
  const world = new World();
  const calls: string[] = [];
  world.stores.offer(Glow, () => {
    calls.push("adopted");
    return () => void calls.push("released");
  });
  return { world, calls, blueprints: blueprintsOf(world) };
}

it("registers an offered type when it is first used, and not when it is written in a blueprint", () => {
  const { world, calls, blueprints } = offering();
  blueprints.register("Lamp", { glow: { range: 2 } });
  expect([world.stores.find("glow"), calls]).toEqual([undefined, []]);
  expect(world.get(blueprints.spawn("Lamp"), Glow).range).toBe(2);
  expect(calls).toEqual(["adopted"]);
  expect(() => blueprints.register("Torch", { glow: { rang: 2 } })).toThrow("did you mean 'range'");
  expect(() => offering().world.componentType("glwo")).toThrow("did you mean 'glow'");
});

it.each([false, true])("gives way to the project's type (used before: %s)", (usedBefore) => {
  const { world, calls, blueprints } = offering();
  const glowing = usedBefore ? world.query([Glow]) : undefined;
  blueprints.register("Lamp", { glow: { fuel: 9 } });
  world.register(OwnGlow);
  expect(world.get(blueprints.spawn("Lamp"), OwnGlow).fuel).toBe(9);
  expect(calls).toEqual(usedBefore ? ["adopted", "released"] : []);
  expect(glowing?.count ?? 1).toBe(1);
  expect(() => world.spawn(Glow)).toThrow("another component called 'glow'");
});

it("comes back when the project's type is taken back", () => {
  const { world, calls } = offering();
  world.stores.define(OwnGlow)();
  const lamp = world.spawn(Glow);
  world.stores.define(OwnGlow)();
  expect(world.get(lamp, Glow).range).toBe(5);
  expect(calls).toEqual(["adopted", "released", "adopted"]);
});

it("loads as the built-in type what was saved as one", () => {
  const { world } = offering();
  world.spawn(Glow.with({ range: 7 }));
  const other = offering().world;
  loadWorld(other, saveWorld(world));
  expect(other.get(1, Glow).range).toBe(7);
});

it("keeps a project's saved component for the project, with its blueprint's handlers", () => {
  const heard: number[] = [];
  const lamp = { glow: { fuel: 9, sig_out: (entity: number) => void heard.push(entity) } };
  const first = offering();
  first.world.register(OwnGlow);
  first.blueprints.register("Lamp", lamp);
  first.blueprints.spawn("Lamp");

  const { world, blueprints } = offering();
  const warnings: string[] = [];
  blueprints.register("Lamp", lamp);
  loadWorld(world, saveWorld(first.world), { onWarning: (warning) => warnings.push(warning) });
  expect(warnings[0]).toContain("the save has 'glow' on 1 entity, but there is no such component");
  expect(world.has(1, Glow)).toBe(false);
  expect(saveWorld(world)).toBe(saveWorld(first.world));
  world.register(OwnGlow);
  expect(world.get(1, OwnGlow).fuel).toBe(9);
  world.get(1, OwnGlow).sig_out.emit();
  expect(heard).toEqual([1]);
});
