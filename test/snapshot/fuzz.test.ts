import fc from "fast-check";
import { expect, it } from "vitest";
import { EcsError, loadWorld, mergeSnapshot, saveWorld } from "../../src/engine/core.js";
import { runs } from "../support/fuzz.js";
import { sampleGame } from "./sample.js";

const SETTINGS = { seed: 1, numRuns: runs(400) };

const WORDS = `Rat Tail Cat extends children id enabled parent components stats health bag place model motion speed max
  items owner position mesh missing.obj sig_died $entity $float $map $vec3 nan __proto__ child pinned own`.split(/\s+/);
const word = fc.constantFrom("", ...WORDS);
const { junk } = fc.letrec((tie) => ({
  junk: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, false, 0, 1, 2, 3, 4, -1, 0.5, 2 ** 31, 1e308),
    word,
    fc.array(tie("junk"), { maxLength: 3 }),
    fc.dictionary(word, tie("junk"), { maxKeys: 2 }),
  ),
}));

function slotsIn(json: unknown): [Record<string, unknown>, string][] {
  if (typeof json !== "object" || json === null) return [];
  return Object.entries(json).flatMap(([key, item]) => [[json, key], ...slotsIn(item)] as never);
}

/** `text` with a few values replaced, keys renamed, or characters spliced. */
function damage(text: string): fc.Arbitrary<string> {
  const place = fc.noBias(fc.nat());
  const edits = fc
    .array(fc.tuple(place, fc.option(word, { freq: 2 }), junk), { minLength: 1, maxLength: 3 })
    .map((list) => {
      const json: unknown = JSON.parse(text);
      for (const [at, newKey, value] of list) {
        const slots = slotsIn(json);
        const [holder, key] = slots[at % slots.length];
        const added = newKey !== null && !Array.isArray(holder);
        Object.defineProperty(holder, added ? newKey : key, {
          value: structuredClone(value),
          enumerable: true,
          configurable: true,
        });
      }
      return JSON.stringify(json);
    });
  const splices = fc
    .tuple(place, fc.nat(20), fc.string({ maxLength: 3 }))
    .map(([at, length, insert]) => text.slice(0, at % text.length) + insert + text.slice((at % text.length) + length));
  return fc.oneof({ arbitrary: edits, weight: 3 }, splices);
}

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
