import { describe, expect, it } from "vitest";
import { type BlueprintData, describeReload } from "../../src/blueprints/index.js";
import { Bag, Enemy, Health, Motion, newGame, Place, Stats, scripted } from "./game.js";

function withRat(data: BlueprintData) {
  const game = newGame();
  const edit = (next: BlueprintData) => {
    const transaction = game.blueprints.begin();
    game.blueprints.register("Rat", next, { file: "rat.lua", layer: 0 });
    return transaction.commit();
  };
  edit(data);
  return { ...game, edit, spawn: (overrides?: BlueprintData) => game.blueprints.spawn("Rat", overrides) };
}

describe("fields", () => {
  it("follow unless they were changed or overridden, in descendants and disabled entities too", () => {
    const { world, blueprints, edit, spawn } = withRat({ stats: { speed: 1, armour: 1 } });
    blueprints.register("King", { extends: "Rat" });
    const rats = [spawn(), spawn({ stats: { speed: 1 } }), blueprints.spawn({ extends: "King", enabled: false })];
    world.get(rats[0], Stats).armour = 0;
    const report = edit({ stats: { speed: 2, armour: 5 } });
    expect(rats.map((rat) => world.stores.get(Stats).values(world.slotOf(rat)).join())).toEqual(["2,0", "1,5", "2,5"]);
    expect(describeReload(report)).toBe(
      "Rat.stats.speed 1 -> 2, Rat.stats.armour 1 -> 5; 3 entities took it, 2 kept their own value",
    );
    expect(describeReload(edit({ stats: { speed: 2 } }))).toContain("Rat.stats.armour 5 -> 0");
    expect(world.get(rats[2], Stats).armour).toBe(0);
  });

  it("compare tables deeply, and give each entity its own", () => {
    const { world, edit, spawn } = withRat({ bag: { items: [[1]] } });
    const bags = [spawn(), spawn(), spawn()].map((rat) => world.get(rat, Bag));
    (bags[2].items as number[][])[0].push(9);
    edit({ bag: { items: [[2]] } });
    expect(bags.map(({ items }) => items)).toEqual([[[2]], [[2]], [[1, 9]]]);
    expect(bags[0].items).not.toBe(bags[1].items);
  });

  it("let an unhurt gauge follow its limit up and down", () => {
    const { world, edit, spawn } = withRat({ health: { max: 20 } });
    const healths = [spawn(), spawn(), spawn({ health: { max: 20 } })].map((rat) => world.get(rat, Health));
    const after = (health: object) => edit({ health }) && healths.map(({ current }) => current);
    healths[1].damage(5);
    expect(after({ max: 50 })).toEqual([50, 15, 20]);
    expect(after({ max: 50, current: 18 })).toEqual([18, 15, 18]);
    expect(after({ max: 50 })).toEqual([50, 15, 20]);
    expect(after({ max: 10 })).toEqual([10, 10, 20]);
  });

  it("announce changes once every entity has them", () => {
    const { world, edit, spawn } = withRat({ stats: { speed: 1 } });
    const [, second] = [spawn(), spawn()];
    const seen: number[] = [];
    world.component(Stats).sig_changed.connect(() => seen.push(world.get(second, Stats).speed));
    edit({ stats: { speed: 2 } });
    expect(seen).toEqual([2, 2]);
  });

  it("include enabled", () => {
    const { world, edit, spawn } = withRat({ enemy: true });
    const [, pinned] = [spawn(), spawn({ enabled: true })];
    edit({ enemy: true, enabled: false });
    expect(world.query([Enemy]).toArray()).toEqual([pinned]);
  });
});

describe("components", () => {
  it("are gained with what they require, unless an override dropped them or code added them", () => {
    const { world, edit, spawn } = withRat({});
    const [plain, dropped, own, named] = [spawn(), spawn({ motion: false }), spawn(), spawn({ motion: {} })];
    world.add(own, Motion);
    const entered: number[] = [];
    world.query([Motion]).sig_entered.connect((entity) => entered.push(entity));
    edit({ motion: { speed: 3 } });
    expect([plain, own, named].map((rat) => world.get(rat, Motion).speed)).toEqual([3, 0, 3]);
    expect([world.componentsOf(dropped), world.has(plain, Place), entered]).toEqual([[], true, [plain]]);
  });

  it("are lost unless an override or code added them, or another requires them", () => {
    const { world, edit, spawn } = withRat({ place: { x: 1 }, stats: {} });
    const [plain, named, own, moving] = [spawn(), spawn({ stats: { speed: 1 } }), spawn(), spawn()];
    world.remove(own, Stats);
    world.add(own, Stats);
    world.add(moving, Motion);
    edit({});
    expect([plain, named, own, moving].map((rat) => world.componentsOf(rat))).toEqual([
      [],
      [Stats],
      [Stats],
      [Place, Motion],
    ]);
  });

  it("stay away once code has removed them", () => {
    const { world, edit, spawn } = withRat({ stats: { speed: 1 } });
    const rat = spawn();
    world.remove(rat, Stats);
    edit({ stats: { speed: 2 } });
    expect(world.has(rat, Stats)).toBe(false);
  });

  it("may be defined again in the same reload, even after the blueprint", () => {
    const { world, blueprints } = newGame();
    world.stores.define(scripted("mind", { fields: { mood: 0, wit: 0, age: 0, fear: 0 } }));
    blueprints.register("Rat", { mind: { mood: 1, wit: 2, age: 3 } });
    const rat = blueprints.spawn("Rat");
    const transaction = blueprints.begin();
    blueprints.register("Rat", { mind: { mood: "calm", wit: 4, luck: 5 } });
    const Mind = scripted("mind", { fields: { luck: 0, wit: 0, mood: "", fear: 9 } });
    world.stores.define(Mind);
    transaction.commit();
    expect(world.get(rat, Mind)).toMatchObject({ mood: "calm", wit: 4, luck: 5, fear: 0 });
    expect(world.get(blueprints.spawn("Rat"), Mind).fear).toBe(9);
  });
});

describe("children", () => {
  it("are matched when the list is edited, then patched, gained and lost", () => {
    const leg = (x: number) => ({ extends: "Leg", place: { x } });
    const { world, blueprints, edit, spawn } = withRat({ children: [leg(1), leg(2), leg(3), { stats: { speed: 1 } }] });
    blueprints.register("Leg", { health: { max: 1 } });
    const rat = spawn({ children: ["Leg"] });
    const [, second, third, nameless, extra] = world.childrenOf(rat);
    edit({ children: [{ enemy: true }, leg(2), leg(3), { stats: { speed: 2 } }] });
    expect(world.childrenOf(rat)).toEqual([...world.query([Enemy]).toArray(), second, third, nameless, extra]);
    edit({ children: [leg(2), leg(4), { stats: { speed: 2 } }] });
    blueprints.register("Leg", { health: { max: 7 } });
    expect([world.get(third, Place).x, world.get(nameless, Stats).speed]).toEqual([4, 2]);
    expect([second, third, extra].map((child) => world.get(child, Health).max)).toEqual([7, 7, 7]);
    edit({});
    expect(world.childrenOf(rat)).toEqual([extra]);
  });

  it("stay away once destroyed, and are spared once moved elsewhere", () => {
    const { world, edit, spawn } = withRat({ children: [{ stats: {} }, { enemy: true }] });
    const rat = spawn();
    const [first, second] = world.childrenOf(rat);
    world.destroy(first);
    world.setParent(second, 0);
    edit({ children: [{ stats: { speed: 1 } }] });
    expect(world.entities()).toEqual([rat, second]);
  });

  it("may hand over an id, but not share one", () => {
    const { world, blueprints, edit, spawn } = withRat({ children: [{ id: "hat" }] });
    blueprints.register("Crown", { enemy: true });
    spawn();
    edit({ children: [{ id: "hat", extends: "Crown" }] });
    expect(world.has(world.find("hat"), Enemy)).toBe(true);
    edit({});
    spawn();
    expect(() => edit({ children: [{ id: "hat" }] })).toThrow('a child with the id "hat"');
  });
});

describe("handlers", () => {
  it("are swapped in place, a hundred times over, and onSpawn does not run again", () => {
    const log: unknown[] = [];
    const version = (n: number) => ({ health: { sig_damaged: () => log.push(n) }, onSpawn: () => log.push("spawn") });
    const { world, edit, spawn } = withRat(version(0));
    const health = world.get(spawn(), Health);
    health.sig_damaged.connect(() => log.push("script"));
    for (let n = 1; n <= 100; n++) edit(version(n));
    health.damage(1);
    edit({ health: { sig_died: () => log.push("died") } });
    health.damage(99);
    expect(log).toEqual(["spawn", 100, "script", "script", "died"]);
  });

  it("may destroy entities or register again while a reload is announced", () => {
    const { world, blueprints, edit, spawn } = withRat({ stats: { speed: 1 }, enemy: true });
    const rats = [spawn(), spawn(), spawn()];
    world.component(Stats).sig_changed.once(() => {
      world.destroy(rats[1]);
      blueprints.register("Rat", { stats: { speed: 3 }, enemy: true, children: [{ stats: { speed: 8 } }] });
    });
    edit({ stats: { speed: 2 }, children: [{ stats: { speed: 7 } }] });
    const speeds = (types: Parameters<typeof world.query>[0]) =>
      world
        .query(types)
        .toArray()
        .map((one) => world.get(one, Stats).speed);
    expect([speeds([Stats]).sort(), speeds([Enemy])]).toEqual([
      [3, 3, 8, 8],
      [3, 3],
    ]);
  });

  it("fire sig_reloaded only for what really changed", () => {
    const { blueprints, edit } = withRat({ stats: { speed: 1 } });
    const names: string[] = [];
    blueprints.sig_reloaded.connect((name) => names.push(name));
    blueprints.register("New", {});
    expect(describeReload(edit({ stats: { speed: 1 } }))).toBe("no blueprint changed");
    edit({ stats: { speed: 2 } });
    expect(names).toEqual(["Rat"]);
  });
});

describe("transactions", () => {
  it.each<BlueprintData>([
    { wings: {} },
    { extends: "Nope" },
    { children: ["Nope"] },
    { model: { mesh: "missing.obj" } },
  ])("change nothing when a blueprint in use cannot be resolved: %j", (fault) => {
    const { world, edit, spawn } = withRat({ stats: { speed: 1 } });
    const rat = spawn();
    expect(() => edit({ stats: { speed: 2 }, ...fault })).toThrow(/wings|Nope|missing.obj/);
    expect([rat, spawn()].map((one) => world.get(one, Stats).speed)).toEqual([1, 1]);
  });

  it("can be prepared and rolled back", () => {
    const { world, blueprints, spawn } = withRat({ stats: { speed: 1 } });
    const rat = spawn();
    const transaction = blueprints.begin();
    blueprints.register("Rat", { stats: { speed: 2 } });
    blueprints.register("Cat", {});
    transaction.prepare();
    transaction.rollback();
    expect([rat, spawn()].map((one) => world.get(one, Stats).speed)).toEqual([1, 1]);
    expect(blueprints.names()).toEqual(["Rat"]);
    expect(() => transaction.commit()).toThrow("has ended");
  });

  it("let entities outlast a deleted blueprint, and follow it when it returns", () => {
    const { world, blueprints, edit } = withRat({ stats: { speed: 1 }, children: [{ stats: { speed: 1 } }] });
    blueprints.register("King", { extends: "Rat" });
    for (const name of ["Rat", "King"]) blueprints.spawn(name);
    const transaction = blueprints.begin();
    transaction.forgetFile("rat.lua");
    expect(transaction.commit().changes).toEqual([{ path: "Rat", kind: "lost" }]);
    edit({ stats: { speed: 2 }, children: [{ stats: { speed: 2 } }] });
    expect(world.entities().map((one) => world.get(one, Stats).speed)).toEqual([2, 2, 2, 2]);
  });

  it("let a higher layer override a lower, and refuse one name in two files of a layer", () => {
    const { world, blueprints, edit, spawn } = withRat({ stats: { speed: 1 } });
    const stats = world.get(spawn(), Stats);
    expect(() => blueprints.register("Rat", {}, { file: "mouse.lua", layer: 0 })).toThrow("rat.lua and mouse.lua");
    blueprints.register("Rat", { stats: { speed: 5 } }, { file: "mod.lua", layer: 1 });
    edit({ stats: { speed: 2 } });
    expect(stats.speed).toBe(5);
    const transaction = blueprints.begin();
    transaction.forgetFile("mod.lua");
    transaction.commit();
    expect(stats.speed).toBe(2);
  });
});
