import fc from "fast-check";
import { expect, it } from "vitest";
import { EcsError, loadWorld, mergeSnapshot, saveWorld } from "../../src/engine/core.js";
import { runs } from "../support/fuzz.js";
import { damage } from "./damage.js";
import { sampleGame } from "./sample.js";

const SETTINGS = { seed: 1, numRuns: runs(400) };

/** Whether `step` worked. If not, it must have thrown an EcsError and changed nothing. */
function works(game: ReturnType<typeof sampleGame>, step: () => unknown): boolean {
  const state = () => saveWorld(game.world) + game.blueprints.names().join();
  const before = state();
  try {
    step();
    return true;
  } catch (error) {
    if (!(error instanceof EcsError)) throw error;
    expect(error.message).not.toMatch(/undefined|\[object|Cannot read|not a function/);
    expect(state()).toBe(before);
    return false;
  }
}

function expectStableSave({ world }: ReturnType<typeof sampleGame>): void {
  const save = saveWorld(world);
  loadWorld(world, save);
  expect(saveWorld(world)).toBe(save);
}

it("loads a damaged save, or refuses it whole", () => {
  const outcomes = new Set<boolean>();
  const property = fc.property(damage(saveWorld(sampleGame().world)), fc.boolean(), (text, merge) => {
    const game = sampleGame();
    game.world.destroy(game.king);
    outcomes.add(works(game, () => (merge ? mergeSnapshot : loadWorld)(game.world, text, { onWarning: () => {} })));
    game.blueprints.register("Rat", { stats: { speed: 2 }, children: [{ enemy: true }] });
    expectStableSave(game);
  });
  fc.assert(property, SETTINGS);
  expect(outcomes.size).toBe(2);
});

it("registers damaged JSON blueprints over live entities, or refuses them whole", () => {
  const blueprints = {
    Tail: { place: { position: [1, 2, 3] }, motion: {} },
    Rat: { stats: { speed: 3 }, bag: { items: [1] }, health: { max: 5 }, children: ["Tail", { model: { mesh: "a" } }] },
    Cat: { extends: ["Rat", "Tail"], id: "cat", enabled: false, health: false },
  };
  const outcomes = new Set<boolean>();
  const property = fc.property(damage(JSON.stringify(blueprints)), (text) => {
    const game = sampleGame();
    outcomes.add(works(game, () => game.blueprints.registerJson(text)));
    expectStableSave(game);
    const sound = game.blueprints.check().length === 0;
    for (const name of game.blueprints.names()) {
      game.world.clear();
      expect(works(game, () => game.blueprints.spawn(name)) || !sound).toBe(true);
    }
  });
  fc.assert(property, SETTINGS);
  expect(outcomes.size).toBe(2);
});
