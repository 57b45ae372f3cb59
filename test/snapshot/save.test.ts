import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { EntityRef, loadWorld, mergeSnapshot, saveWorld, World } from "../../src/engine/core.js";
import { writeVersion1 } from "../../src/snapshot/version-1.js";
import { Bag, Enemy, Health, Model, Motion, newGame, Place, Stats } from "../blueprints/game.js";
import { gameWithBlueprints, sampleGame } from "./sample.js";

const VERSION_1 = readFileSync(new URL("../fixtures/saves/version-1.json", import.meta.url), "utf8");

function saveAsVersion1(world: World): string {
  writeVersion1(world);
  return saveWorld(world);
}

describe("version 1", () => {
  it("is what a save holds during the replay of an old recording", () => {
    expect(saveAsVersion1(sampleGame().world)).toBe(VERSION_1);
  });

  it("brings back values, clock and random state exactly", () => {
    const { world: original, rat, king } = sampleGame();
    const { world } = gameWithBlueprints();
    loadWorld(world, `\uFEFF${VERSION_1}`);
    expect(world.storedData).toStrictEqual(original.storedData);
    expect([world.tick, world.time, world.gravity.y, world.maxSpeed]).toEqual([3, 0.05, -1.5, 40]);
    expect(world.random()).toBe(original.random());
    expect(world.entities()).toEqual(original.entities());
    expect([world.find("king"), world.isEnabled(king), world.childrenOf(rat)]).toEqual([
      king,
      false,
      original.childrenOf(rat),
    ]);
    expect(world.get(king, Bag)).toMatchObject({ owner: rat, items: [new EntityRef(0), new EntityRef(king)] });
    world.step();
    expect(world.entities()).toEqual([king]);
  });

  it("holds all that a later reload needs", () => {
    const { rat, king } = sampleGame();
    const { world, blueprints } = gameWithBlueprints();
    loadWorld(world, VERSION_1);
    const died: number[] = [];
    const health = { sig_died: (self: number) => died.push(self) };
    blueprints.register("Rat", { stats: { speed: 2, armour: 2 }, health, model: {}, bag: { items: [1] } });
    expect([rat, king].map((one) => [world.get(one, Stats).speed, world.has(one, Model)])).toEqual([
      [2, true],
      [1, false],
    ]);
    expect([world.get(king, Bag).owner, world.childrenOf(rat).length]).toEqual([rat, 1]);
    for (const one of [rat, king]) world.get(one, Health).damage(100);
    expect(died).toEqual([rat]);
  });

  it("is written again byte for byte, whatever the world knows or has spawned", () => {
    const reversed = new World();
    reversed.register(Health, Enemy, Bag, Stats, Place);
    for (const world of [new World(), reversed, sampleGame().world]) {
      const [last] = world.spawnMany(20).slice(-1);
      loadWorld(world, VERSION_1);
      expect(saveAsVersion1(world)).toBe(VERSION_1);
      expect(world.spawn()).toBeGreaterThan(last);
    }
  });
});

describe("saving", () => {
  it("names the path of a function or a cycle", () => {
    const { world, blueprints } = newGame();
    const items = world.get(blueprints.spawn({ id: "cat", bag: {} }), Bag).items as unknown[];
    items.push({ hunt: () => {} });
    expect(() => saveWorld(world)).toThrow('cannot save: entity "cat": bag.items[1].hunt is a function');
    items[0] = { self: items };
    expect(() => saveWorld(world)).toThrow("bag.items[1].self is a table that holds itself");
  });

  it("takes chosen entities with their children, and chosen components", () => {
    const { world, rat, king } = sampleGame();
    const other = newGame().world;
    loadWorld(other, saveWorld(world, { entities: [rat], components: [Stats, "enemy"] }));
    expect(other.entities().map((one) => other.componentsOf(one))).toEqual([[Enemy], [Stats], []]);
    loadWorld(other, saveWorld(world, { entities: [king] }));
    expect(other.get(king, Bag).owner).toBe(0);
  });
});

describe("loading", () => {
  const chain = Array.from({ length: 201 }, (_, i) => ({
    entity: i + 1,
    children: i < 200 ? [i + 2] : [],
    components: {},
  }));
  const edited = (patch: object) => JSON.stringify({ ...JSON.parse(VERSION_1), ...patch });

  it.each([
    ["", "empty"],
    ["local x = 1", "not an ecs-run save"],
    ['{"name":"pkg"}', "not an ecs-run save"],
    [VERSION_1.replace('"version":1', '"version":3'), "version 3, newer"],
    [VERSION_1.replace('"tick":3,', '"tick":3;'), "damaged: line 2"],
    [VERSION_1.replace('"entity":3', '"entity":2'), "entity 2 is in it twice"],
    [VERSION_1.replace('"entity":3', '"entity":3,"id":"king"'), 'the id "king" is in it twice'],
    [VERSION_1.replace('"entity":3', '"entity":3,"children":[2]'), "cycle"],
    [VERSION_1.replace('"entity":3', '"entity":3,"children":[77]'), "not in the save"],
    [VERSION_1.replace('"enemy":{}', '"model":{"mesh":"missing.obj"}'), "missing.obj"],
    [VERSION_1.replace('"$entity":2', '"$entity":"x"'), "makes no sense"],
    [edited({ random: [0, 0, 0, 0] }), '"random" must be'],
    [edited({ lastEntity: 201, entities: chain }), "nesting limit"],
    [edited({ data: "DEEP" }).replace('"DEEP"', "[".repeat(50_000) + "]".repeat(50_000)), "nesting limit"],
  ])("refuses a bad save with the cause, and leaves the world as it was: %#", (text, cause) => {
    const { world } = sampleGame();
    expect(() => loadWorld(world, text)).toThrow(cause);
    expect(saveAsVersion1(world)).toBe(VERSION_1);
  });

  it("calls a whole save with a stray word damaged, however it is laid out", () => {
    const edited = VERSION_1.replaceAll("\n", "").replace(/"time":[^,]+/, '"time":NaN');
    expect(() => loadWorld(sampleGame().world, edited)).toThrow("damaged");
  });

  it("calls a save cut at any point truncated", () => {
    const { world } = newGame();
    for (let end = 1; end < VERSION_1.length - 1; end++) {
      expect(() => loadWorld(world, VERSION_1.slice(0, end)), `cut at ${end}`).toThrow("truncated");
    }
  });

  it("keeps to the entity limit", () => {
    const { world } = newGame({ maxEntities: 4 });
    loadWorld(world, VERSION_1);
    loadWorld(world, VERSION_1);
    expect(() => mergeSnapshot(world, VERSION_1)).toThrow("limit of 4");
    expect(() => loadWorld(newGame({ maxEntities: 3 }).world, VERSION_1)).toThrow("limit of 3");
  });

  it("fires only the signals of queries, attaches handlers again, and ends connections", () => {
    const { world, blueprints } = newGame();
    const log: string[] = [];
    const note = (text: string) => () => log.push(text);
    blueprints.register("Rat", {
      health: { sig_died: note("died") },
      onSpawn: note("born"),
      sig_destroyed: note("end"),
    });
    const rat = blueprints.spawn("Rat");
    world.get(rat, Health).sig_died.connect(note("connected"));
    for (const signal of [world.sig_spawned, world.sig_destroyed, world.component(Health).sig_added])
      signal.connect(note("no"));
    world.query([Health]).sig_left.connect(note("left"));
    world.query([Health]).sig_entered.connect(note("entered"));
    loadWorld(world, saveWorld(world));
    world.get(rat, Health).damage(100);
    expect(log).toEqual(["born", "left", "entered", "died"]);
  });

  it("works from inside a loop and a handler", () => {
    const { world } = newGame();
    const rats = world.spawnMany(3, Enemy);
    const save = saveWorld(world);
    let visits = 0;
    world.query([Enemy]).each(() => {
      visits++;
      loadWorld(world, save);
    });
    world.sig_destroyed.once(() => loadWorld(world, save));
    world.destroy(rats[0]);
    expect([visits, world.query([Enemy]).toArray()]).toEqual([1, rats]);
  });

  it("adds what a component has come to require", () => {
    const { world } = newGame();
    const mover = world.spawn(Motion);
    loadWorld(world, saveWorld(world, { components: [Motion] }));
    expect(world.has(mover, Place)).toBe(true);
  });
});

describe("merging", () => {
  it("adds entities with new ids, and remaps fields, tables and children", () => {
    const { rat, king } = sampleGame();
    const { world } = gameWithBlueprints();
    world.spawnMany(10);
    const spawned: number[] = [];
    world.sig_spawned.connect((entity) => spawned.push(entity));
    const ids = mergeSnapshot(world, VERSION_1);
    const items = [new EntityRef(0), new EntityRef(ids.get(king) ?? -1)];
    expect(world.get(world.find("king"), Bag)).toMatchObject({ owner: ids.get(rat), items });
    expect([spawned, world.tick, world.childrenOf(ids.get(rat) ?? 0).length]).toEqual([[...ids.values()], 0, 2]);
    expect(() => mergeSnapshot(world, VERSION_1)).toThrow('already has the id "king"');
    expect(world.count).toBe(14);
  });
});

describe("the layout", () => {
  const save = saveWorld(sampleGame().world);

  it.each([
    ["on one line", save.replaceAll("\n", "")],
    ["with other line ends", save.replaceAll("\n", "\r\n")],
    ["with a member after the components", save.replace('{"enemy":{}}}', '{"enemy":{}},"enabled":true,"note":{}}')],
    ["with two entities on a line", save.replace('}},\n{"entity":2', '}},{"entity":2')],
  ])("does not matter: %s", (_, text) => {
    const { world } = gameWithBlueprints();
    expect(text).not.toBe(save);
    loadWorld(world, text);
    expect(saveWorld(world)).toBe(save);
  });

  it("names the line of a fault among an entity's components", () => {
    expect(() => loadWorld(new World(), save.replace('"enemy":{}', '"enemy";{}'))).toThrow("damaged: line 7");
  });
});
