import { expect, it } from "vitest";
import { blueprintsOf, cloneEntity, copyComponent, EntityRef, swapComponents, World } from "../../src/engine/core.js";
import { Bag, Health, Motion, newGame, Place, Stats } from "./game.js";

it("copies a tree, and points its inner references at the copy", () => {
  const { world, blueprints } = newGame();
  const nest = world.spawn();
  const rat = blueprints.spawn({
    id: "rat",
    parent: nest,
    bag: { owner: nest },
    children: [{ id: "tail", enabled: false }],
  });
  world.add(rat + 1, Bag, { owner: rat, items: [new EntityRef(rat + 1), new EntityRef(nest)] });
  const copy = cloneEntity(world, rat);
  const [tail] = world.childrenOf(copy);
  expect([world.idOf(copy), world.idOf(tail), world.parentOf(copy), world.isEnabled(tail)]).toEqual([
    copy,
    tail,
    nest,
    false,
  ]);
  expect(world.get(copy, Bag).owner).toBe(nest);
  expect(world.get(tail, Bag)).toMatchObject({ owner: copy, items: [new EntityRef(tail), new EntityRef(nest)] });
});

it("keeps the blueprint and its handlers, pins overrides, and runs onSpawn", () => {
  const { world, blueprints } = newGame();
  const log: string[] = [];
  const health = { sig_died: (self: number) => log.push(`died ${self}`) };
  blueprints.register("Rat", { stats: { speed: 1, armour: 1 }, health, onSpawn: (self) => log.push(`born ${self}`) });
  const copy = cloneEntity(world, blueprints.spawn("Rat"), { overrides: { id: "copy", stats: { speed: 1 } } });
  blueprints.register("Rat", { stats: { speed: 2, armour: 2 }, health });
  world.get(world.find("copy"), Health).damage(100);
  expect(world.get(copy, Stats)).toMatchObject({ speed: 1, armour: 2 });
  expect(log).toEqual(["born 1", "born 2", "died 2"]);
});

it("makes nothing when it fails", () => {
  const { world, blueprints } = newGame({ maxEntities: 3 });
  const rat = blueprints.spawn({ children: [{}] });
  expect(() => cloneEntity(world, rat)).toThrow("limit of 3");
  expect(() => cloneEntity(world, rat + 1, { overrides: { stats: { sped: 1 } } })).toThrow("'speed'");
  expect(world.count).toBe(2);
});

it("clones into another world, which need not know the types or the blueprint yet", () => {
  const { world, blueprints } = newGame();
  const into = new World();
  into.spawnMany(5);
  blueprints.register("Rat", { health: {}, bag: { owner: world.spawn() } });
  const copy = cloneEntity(world, blueprints.spawn("Rat"), { into });
  blueprintsOf(into).register("Rat", { health: { sig_died: (self: number) => into.destroy(self) } });
  expect(into.get(copy, Bag).owner).toBe(0);
  into.get(copy, Health).damage(100);
  expect(into.isAlive(copy)).toBe(false);
});

it("copies and swaps components, also between worlds", () => {
  const { world } = newGame();
  const into = new World();
  const [a, b] = [[1], [2]].map((items) => world.spawn(Bag.with({ items }), Motion.with({ speed: items[0] })));
  const seen: unknown[] = [];
  world.component(Bag).sig_changed.once(() => seen.push(world.get(a, Bag).items, world.get(b, Bag).items));
  swapComponents(world, Bag, a, b);
  expect(seen).toEqual([[2], [1]]);
  const far = into.spawn();
  expect(() => swapComponents(world, Motion, a, far, { into })).toThrow("has no motion");
  copyComponent(world, Motion, a, far, { into });
  swapComponents(world, Motion, b, far, { into });
  expect([world.get(b, Motion).speed, into.get(far, Motion).speed, into.has(far, Place)]).toEqual([1, 2, true]);
});
