import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { EcsError, loadWorld, saveWorld, World } from "../../src/engine/core.js";
import { runs } from "../support/fuzz.js";
import { start } from "../support/script.js";
import { damage } from "./damage.js";

const [GAME, SAVE] = ["lua", "json"].map((ending) =>
  readFileSync(new URL(`../fixtures/saves/version-2.${ending}`, import.meta.url), "utf8"),
);

const loaded = () => start(GAME, { edition: 2, setup: (engine) => engine.load(SAVE) });

it("opens whole, and goes on", () => {
  const { engine, printed, warnings, messages } = loaded();
  expect(engine.save()).toBe(SAVE);
  engine.run(`
    local old, new, data = getEntity("old"), getEntity("new"), world.data
    same(world.paused, true)
    same(world.timeScale, 2)
    same(getSystem("idle").enabled, false)
    same(getEntity("menu"):children()[1].id, "first")
    same(data.large, math.maxinteger)
    same(math.type(data.whole), "float")
    same(data.grudges[data.foe], 3)
    new:getLink("owes", old).terms.purse:earn(1)
    same(old.tower.notes.purse.itself.gold, 2)
    world.paused = false
    same(world.sig_timer:wait(), "wave")
    same(world.tick, 255)
    same(old.tower.shots, 8)
    same(old.tower.bonus + new.tower.bonus, 200)
    same(getEntity("hero").character.ground.id, "floor")
    print("done")`);
  engine.step(20);
  expect([messages(), printed, warnings]).toEqual([[], ["done"], [expect.stringContaining("'Bell'")]]);
});

it("is written again by a world that knows nothing of it, but for the mark of the engine's own components", () => {
  const world = new World();
  loadWorld(world, SAVE);
  expect(saveWorld(world)).toBe(SAVE.replace(/"builtIn".*\n/, ""));
});

it("loads or is refused whole, however it is damaged", () => {
  const { engine, errors } = loaded();
  const outcomes = new Set<boolean>();
  const property = fc.property(damage(SAVE), (text) => {
    const before = engine.save();
    try {
      engine.load(text);
    } catch (error) {
      if (!(error instanceof EcsError)) throw error;
      expect(error.message).not.toMatch(/undefined|\[object|Cannot read|not a function/);
      expect(engine.save()).toBe(before);
      outcomes.add(false);
      return;
    }
    engine.run("world.paused = false");
    engine.step(2);
    expect(errors.filter(({ cause }) => cause instanceof TypeError || cause instanceof RangeError)).toEqual([]);
    outcomes.add(true);
  });
  fc.assert(property, { seed: 2, numRuns: runs(300) });
  expect(outcomes.size).toBe(2);
});
