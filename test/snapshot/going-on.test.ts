// The promise of a save: N ticks give the same world as k ticks, a save, a load in a new process, and N - k more.
import fc from "fast-check";
import { expect, it } from "vitest";
import { runs } from "../support/fuzz.js";
import { start } from "../support/script.js";
import { type Game, games } from "./games.js";

function begin({ edition, definitions, beginning }: Game, inFile: boolean, seed: number, save?: string) {
  const files = inFile ? { "blueprints/game.lua": definitions } : undefined;
  const game = start(inFile ? beginning : `${definitions}\n${beginning}`, {
    edition,
    files,
    seed,
    setup(engine) {
      const { definitions: loader } = engine as typeof game.engine;
      const loadAll = loader.loadAll.bind(loader);
      // As the command does: definitions, then the save, then the script.
      loader.loadAll = () => {
        loadAll();
        if (save !== undefined) engine.load(save);
      };
    },
  });
  return game;
}

it("holds byte for byte for generated games, through two loads", () => {
  const lengths = fc.tuple(fc.nat(25), fc.nat(8), fc.nat(25));
  const sections = new Set<string>();
  const property = fc.property(games, fc.boolean(), fc.nat(), fc.noBias(lengths), (game, inFile, seed, legs) => {
    const unbroken = begin(game, inFile, seed);
    let save: string | undefined;
    for (const ticks of legs) {
      const { engine, messages, warnings } = begin(game, inFile, save ? 0 : seed, save);
      if (save) expect(engine.save()).toBe(save);
      for (const one of [engine, unbroken.engine]) one.step(ticks);
      save = engine.save();
      expect([messages(), warnings]).toEqual([[], []]);
      expect(save).toBe(unbroken.engine.save());
      for (const [key] of save.matchAll(/^"\w+"|"\$\w+"/gm)) sections.add(key.slice(1, -1));
      engine.dispose();
    }
    unbroken.engine.dispose();
  });
  fc.assert(property, { seed: 12, numRuns: runs(20) });
  const wanted = "vacant builtIn links systems timers unseen $table $class $gone $integer $value".split(" ");
  expect([...sections]).toEqual(expect.arrayContaining(wanted));
});
