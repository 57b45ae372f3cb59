import fc from "fast-check";
import { expect, it } from "vitest";
import {
  type BlueprintData,
  cloneEntity,
  type Entity,
  loadWorld,
  saveWorld,
  type World,
} from "../../src/engine/core.js";
import { runs } from "../support/fuzz.js";
import { newGame } from "./game.js";

const NAMES = ["A", "B", "C", "D"];

const some = <Shape>(shape: { [Key in keyof Shape]: fc.Arbitrary<Shape[Key]> }) =>
  fc.record(shape, { requiredKeys: [] });
const amount = fc.integer({ min: 1, max: 3 });
const orDropped = (fields: fc.Arbitrary<object>) => fc.oneof({ arbitrary: fields, weight: 4 }, fc.constant(false));
const components = {
  stats: orDropped(some({ speed: amount, armour: amount })),
  place: orDropped(some({ x: amount, position: fc.tuple(amount, amount, amount) })),
  motion: orDropped(some({ speed: amount })),
  health: orDropped(some({ max: amount })),
  bag: orDropped(some({ items: fc.array(amount, { maxLength: 1 }) })),
  enabled: fc.boolean(),
};

/** It names only blueprints that come before it, so there are no cycles. */
function table(rank: number, depth: number): fc.Arbitrary<BlueprintData> {
  const children = depth === 0 ? fc.constant([]) : fc.array(table(rank, depth - 1), { maxLength: 2 });
  return some({ ...components, extends: fc.subarray(NAMES.slice(0, rank)), children: orDropped(children) }) as never;
}

function shapeOf(world: World, entity: Entity): string {
  const slot = world.slotOf(entity);
  const parts = world.stores.of(slot).map((store) => `${store.name}${JSON.stringify(store.values(slot))}`);
  const children = world.childrenOf(entity).map((child) => shapeOf(world, child));
  return `(${world.isEnabled(entity)} ${parts.join(" ")} ${children.sort().join("")})`;
}

it("keeps an untouched entity equal to a new spawn, through edits, clones and loads", () => {
  const edit = fc.oneof(...NAMES.map((name, rank) => fc.tuple(fc.constant(name), table(rank, rank < 2 ? 2 : 1))));
  const steps = fc.array(fc.tuple(edit, fc.constantFrom("edit", "load", "clone")), { maxLength: 8 });
  const property = fc.property(fc.constantFrom(...NAMES), some(components), steps, (name, overrides, list) => {
    const { world, blueprints } = newGame();
    for (const each of NAMES) blueprints.register(each, {});
    let entity = blueprints.spawn(name, overrides);
    for (const [[edited, data], before] of list) {
      if (before === "load") loadWorld(world, saveWorld(world));
      if (before === "clone") entity = cloneEntity(world, entity);
      blueprints.register(edited, data);
      expect(shapeOf(world, entity)).toBe(shapeOf(world, blueprints.spawn(name, overrides)));
    }
  });
  fc.assert(property, { seed: 1, numRuns: runs(300) });
});
