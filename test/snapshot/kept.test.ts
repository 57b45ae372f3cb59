import { expect, it } from "vitest";
import { blueprintsOf, field, loadWorld, saveWorld, World } from "../../src/engine/core.js";
import { pendingWarnings } from "../../src/snapshot/index.js";
import { Health, newGame, Stats, scripted } from "../blueprints/game.js";

const mind = (fields: Record<string, unknown>) => scripted("mind", { fields, signals: { sig_idea: [] } });

function saveOfMind(): string {
  const { world, blueprints } = newGame();
  world.register(mind({ mood: "calm", wit: 0, friend: 1 }));
  blueprints.register("Rat", { mind: { wit: 1 }, children: [{ health: {} }] });
  blueprints.spawn("Rat", { mind: { wit: 7 } });
  return saveWorld(world);
}

it("gives a new field its default, and keeps and names data that has no place", () => {
  const { world, blueprints } = newGame();
  const Mind = mind({ mood: 0, luck: 3, friend: field.entity() });
  world.register(Mind);
  blueprints.register("Rat", { children: [{}] });
  const warnings: string[] = [];
  loadWorld(world, saveOfMind(), { onWarning: (message) => warnings.push(message) });
  expect(world.get(1, Mind)).toMatchObject({ mood: 0, luck: 3, friend: 0 });
  const causes = ["mood must be a number", "no field 'wit'", "friend must be an entity"];
  expect(warnings).toEqual(causes.map((cause) => expect.stringContaining(cause)));
  expect(saveWorld(world)).toContain('"mind":{"mood":"calm","luck":3,"friend":1,"wit":7}');
  world.patch(1, Mind, { mood: 5 as never });
  expect(saveWorld(world)).toContain('"mind":{"mood":5,');
  world.remove(1, Mind);
  world.add(1, Mind);
  expect([saveWorld(world).includes('"wit":'), pendingWarnings(world)]).toEqual([false, []]);
});

it.each([true, false])(
  "adopts components and blueprints that are registered after the load (%s first)",
  (typeFirst) => {
    const { world, blueprints } = newGame();
    loadWorld(world, saveOfMind());
    expect(pendingWarnings(world).join()).toMatch(/'mind' on 1 entity.*blueprint 'Rat'/);
    const log: string[] = [];
    const Mind = mind({ mood: "", wit: 0, friend: 0 });
    const rat = {
      mind: { mood: "wild", sig_idea: () => log.push("idea") },
      children: [{ health: { max: 5, sig_died: () => log.push("died") } }],
      stats: {},
    };
    const steps = [() => world.register(Mind), () => blueprints.register("Rat", rat)];
    for (const step of typeFirst ? steps : steps.reverse()) step();
    expect(world.get(1, Mind)).toMatchObject({ mood: "calm", wit: 7 });
    expect([world.query([Mind]).toArray(), world.has(1, Stats), world.get(2, Health).max]).toEqual([[1], false, 100]);
    world.stores.get(Mind).emit(0, "sig_idea", []);
    world.get(2, Health).damage(100);
    expect([log, pendingWarnings(world), world.count]).toEqual([["idea", "died"], [], 2]);
  },
);

it("adopts a field that comes back, but nothing from a reload that fails", () => {
  const world = new World();
  const save = saveOfMind();
  loadWorld(world, save);
  const transaction = blueprintsOf(world).begin();
  world.stores.define(mind({ wit: 0 }))();
  transaction.rollback();
  expect(saveWorld(world)).toBe(save);
  world.stores.define(mind({ wit: 0 }));
  const Mind = mind({ wit: 0, mood: "" });
  world.stores.define(Mind);
  expect(world.get(1, Mind)).toMatchObject({ mood: "calm", wit: 7 });
});

it("does not double a loaded child when a later version of its blueprint lists it", () => {
  const { world, blueprints } = newGame();
  blueprints.register("Rat", {}, { layer: 0 });
  loadWorld(world, saveOfMind());
  blueprints.register("Rat", { children: [{ health: {} }] });
  expect(world.count).toBe(2);
});
