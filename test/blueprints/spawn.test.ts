import { describe, expect, it } from "vitest";
import { type BlueprintData, ScriptHandler } from "../../src/blueprints/index.js";
import { Opaque } from "../../src/core/values/data.js";
import { defineComponent, type Entity, EntityRef, Vec3 } from "../../src/engine/core.js";
import { Bag, Enemy, faultOf, Health, Model, Motion, newGame, Place, Stats } from "./game.js";

describe("inheritance", () => {
  it("lets overrides beat the blueprint, which beats its parents, field by field", () => {
    const { world, blueprints } = newGame();
    blueprints.register("Rat", { extends: "Animal", place: { z: 3 }, health: { max: 20 }, enemy: false });
    blueprints.register("Animal", { place: { position: [1, 1, 1] }, enemy: true, bag: { items: ["a", "b"] } });
    const rat = blueprints.spawn("Rat", { place: { x: 7 }, bag: { items: ["c"] }, stats: {} });
    expect(world.get(rat, Place).position).toEqual(new Vec3(7, 1, 3));
    expect(world.get(rat, Health).current).toBe(20);
    expect(world.get(rat, Bag).items).toEqual(["c"]);
    expect([world.has(rat, Enemy), world.has(rat, Stats), blueprints.nameOf(rat)]).toEqual([false, true, "Rat"]);
  });

  it("lets later parents win, and applies a shared ancestor once and first", () => {
    const { world, blueprints } = newGame();
    const ran: string[] = [];
    const add = (name: string, data: BlueprintData) =>
      blueprints.register(name, { ...data, onSpawn: () => ran.push(name) });
    add("Base", { stats: { speed: 1, armour: 1 }, children: [{}] });
    add("Fast", { extends: "Base", stats: { speed: 2, armour: 2 } });
    add("Hard", { extends: "Base", stats: { armour: 3 } });
    add("Both", { extends: ["Fast", "Hard"] });
    const both = blueprints.spawn("Both");
    expect(world.get(both, Stats)).toMatchObject({ speed: 2, armour: 3 });
    expect(ran).toEqual(["Base", "Fast", "Hard", "Both"]);
    expect(world.childrenOf(both)).toHaveLength(1);
  });

  it("resolves a ladder of diamonds, and refuses doubling children, without walking them", () => {
    const { world, blueprints } = newGame();
    blueprints.register("d0", { enemy: true });
    blueprints.register("c0", {});
    for (let i = 1; i <= 60; i++) {
      for (const side of "lr") blueprints.register(`${side}${i}`, { extends: `d${i - 1}` });
      blueprints.register(`d${i}`, { extends: [`l${i}`, `r${i}`] });
      blueprints.register(`c${i}`, { children: [`c${i - 1}`, `c${i - 1}`] });
    }
    expect(world.has(blueprints.spawn("d60"), Enemy)).toBe(true);
    expect(() => blueprints.spawn("c60")).toThrow("limit of 4000000 live entities");
    let table: BlueprintData = {};
    for (let i = 0; i < 60; i++) table = { children: [table, table] };
    expect(() => blueprints.spawn(table)).toThrow("limit of 4000000 live entities");
    expect(blueprints.check().length).toBeGreaterThan(0);
  });

  it("adds required components, but not for one that was dropped", () => {
    const { world, blueprints } = newGame();
    blueprints.register("Mover", { motion: {} });
    expect(world.componentsOf(blueprints.spawn("Mover"))).toEqual([Place, Motion]);
    expect(world.componentsOf(blueprints.spawn("Mover", { motion: false }))).toEqual([]);
  });

  it("copies the table when registered, and table fields for each entity", () => {
    const { world, blueprints } = newGame();
    const items = ["crumb"];
    blueprints.register("Rat", { bag: { items } });
    items.push("late");
    (world.get(blueprints.spawn("Rat"), Bag).items as string[]).push("rind");
    expect(world.get(blueprints.spawn("Rat"), Bag).items).toEqual(["crumb"]);
  });

  it("takes typed components, bare vectors and names like __proto__", () => {
    const { world, blueprints } = newGame();
    const Odd = defineComponent("__proto__", { fields: { size: 1 } });
    blueprints.register("constructor", { components: [Odd.with({ size: 4 }), Enemy], place: [1, 2, 3] });
    const odd = blueprints.spawn("constructor");
    expect([world.get(odd, Odd).size, world.get(odd, Place).z, blueprints.has("toString")]).toEqual([4, 3, false]);
    expect(Object.keys(blueprints.resolved("constructor") ?? {})).toEqual(["__proto__", "enemy", "place"]);
  });

  it("gives a resolved copy, and what the blueprint says of an entity", () => {
    const { blueprints } = newGame();
    blueprints.register("Animal", { place: { position: [1, 2, 3] }, bag: { items: [1] } });
    blueprints.register("Rat", { extends: "Animal", health: { max: 5 } });
    const resolved = { place: { x: 1, y: 2, z: 3 }, bag: { items: [1] }, health: { max: 5, current: 5 } };
    (blueprints.resolved("Rat") as typeof resolved).bag.items.push(2);
    expect(blueprints.resolved("Rat")).toEqual(resolved);
    expect(blueprints.valuesFor(blueprints.spawn("Rat", { place: { x: 9 } }))).toEqual(resolved);
    expect(blueprints.resolved("Cat")).toBeUndefined();
  });
});

describe("spawning", () => {
  it("shares one origin among entities made alike, and makes no records", () => {
    const { world, blueprints } = newGame();
    blueprints.register("Rat", { place: {} });
    for (let x = 0; x < 50; x++) {
      blueprints.spawn("Rat");
      blueprints.spawn("Rat", { place: { x } });
      world.add(blueprints.spawn({ extends: "Rat", place: { x } }), Enemy);
    }
    expect(new Set(world.roster.origins).size).toBe(3);
    expect(world.roster.records).toEqual([]);
  });

  it("announces a whole tree, with handlers attached, and then runs onSpawn", () => {
    const { world, blueprints } = newGame();
    const log: unknown[] = [];
    blueprints.register("Tail", { onSpawn: () => log.push("tail") });
    blueprints.register("Rat", {
      health: { sig_died: (self: Entity) => log.push(`died ${self}`) },
      children: ["Tail"],
      onSpawn: () => log.push("rat"),
    });
    world.sig_spawned.connect((entity) => {
      log.push(world.count);
      world.tryGet(entity, Health)?.damage(100);
    });
    blueprints.spawn("Rat");
    expect(log).toEqual([2, "died 1", 2, "rat", "tail"]);
  });

  it("replaces or drops an inherited handler", () => {
    const { world, blueprints } = newGame();
    const log: unknown[] = [];
    class Script extends ScriptHandler {
      invoke = (entity: Entity, args: readonly unknown[]) => void log.push([entity, ...args]);
      sameAs = () => true;
    }
    const note = (text: string) => () => log.push(text);
    blueprints.register("Animal", {
      health: { sig_damaged: note("a"), sig_died: note("b") },
      sig_destroyed: note("c"),
    });
    blueprints.register("Rat", { extends: "Animal", health: { sig_damaged: new Script(), sig_died: false } });
    const rat = blueprints.spawn("Rat");
    world.get(rat, Health).damage(100);
    world.destroy(rat);
    expect(log).toEqual([[rat, 100], "c"]);
  });

  it("undoes a spawn whose onSpawn throws", () => {
    const { world, blueprints } = newGame();
    expect(() => blueprints.spawn({ children: [{ onSpawn: () => JSON.parse("{") }] })).toThrow(SyntaxError);
    expect(world.table.count).toBe(0);
  });

  it("runs no more onSpawn once the entity is gone", () => {
    const { world, blueprints } = newGame();
    let ran = false;
    blueprints.register("A", { onSpawn: (self) => world.destroy(self) });
    blueprints.spawn({ extends: "A", onSpawn: () => (ran = true) });
    expect(ran).toBe(false);
  });

  it("takes id, parent, enabled and more children", () => {
    const { world, blueprints } = newGame();
    blueprints.register("Player", { id: "player", children: [{ id: "hand" }] });
    blueprints.register("Ghost", { extends: "Player", children: false, enabled: false });
    const player = blueprints.spawn("Player", { children: [{ enemy: true }] });
    const ghosts = ["player", player, new EntityRef(player)].map((parent) => blueprints.spawn("Ghost", { parent }));
    expect(world.childrenOf(world.find("player"))).toEqual([world.find("hand"), player + 2, ...ghosts]);
    expect([world.isEnabled(ghosts[0]), world.idOf(ghosts[0])]).toEqual([false, ghosts[0]]);
  });

  it.each<[BlueprintData, string]>([
    [{ children: [{ id: "taken" }] }, 'already has the id "taken"'],
    [{ id: "a", children: [{ id: "a" }] }, 'two entities of one spawn would have the id "a"'],
    [{ children: [{}, {}, {}, {}] }, "limit of 5 live entities"],
    [{ children: [{ components: [Model.with({ mesh: "missing.obj" })] }] }, "missing.obj"],
    [{ children: [{}, { health: { mxa: 1 } }] }, "children[2]: health has no field 'mxa'; did you mean 'max'?"],
    [{ helth: {} }, "there is no component 'helth'; did you mean 'health'?"],
    [{ parent: "nobody" }, 'parent is "nobody"'],
    [{ extends: "Nothing" }, "there is no blueprint 'Nothing'"],
  ])("leaves nothing behind after a fault: %j", (table, message) => {
    const { world, blueprints } = newGame({ maxEntities: 5 });
    blueprints.spawn({ id: "taken" });
    expect(() => blueprints.spawn(table)).toThrow(message);
    expect(world.count).toBe(1);
  });
});

describe("faults", () => {
  it.each<[unknown, string]>([
    [{ health: { max: "big" } }, 'blueprint Rat: health.max must be a number, got the string "big"'],
    [{ health: { max: new Opaque("a thread") } }, "got a thread"],
    [{ health: { sig_dead: () => {} } }, "health has no signal 'sig_dead'; did you mean 'sig_died'?"],
    [{ health: { sig_died: 3 } }, "takes a function"],
    [{ health: 3 }, "health must be a table of field values"],
    [{ health: [1, 2] }, "health must be a table of field values"],
    [{ bag: { items: [() => {}] } }, "bag.items[0] is a function"],
    [{ extend: "Animal" }, "did you mean 'extends'?"],
    [{ sig_died: () => {} }, "did you mean health = { sig_died = ... }?"],
    [{ extends: 3 }, "extends must be a blueprint's name"],
    [{ parent: "Animal" }, "to inherit, write 'extends'"],
    [{ children: { extends: "Tail" } }, "children must be a list"],
    [{ children: [3] }, "blueprint Rat.children[1]: expected a table"],
    [{ extends: "Rat" }, "cycle: Rat -> Rat"],
    [["health"], "got a list"],
  ])("are raised at once: %j", (data, message) => {
    const { blueprints } = newGame();
    expect(() => blueprints.register("Rat", data as BlueprintData)).toThrow(message);
    expect(blueprints.has("Rat")).toBe(false);
  });

  it("wait for the spawn when a name may yet be registered, and give the place", () => {
    const { blueprints } = newGame();
    blueprints.register("Animal", {});
    blueprints.register("Rat", { children: [{ extends: "animal" }] }, { locate: (path) => path.join("/") });
    const fault = faultOf(() => blueprints.spawn("Rat"));
    expect([fault.place, fault.message]).toEqual(["children/0/extends", expect.stringContaining("mean 'Animal'?")]);
  });

  it("print the chain of a cycle, also through children", () => {
    const { blueprints } = newGame();
    blueprints.register("Hen", { extends: "Egg" });
    expect(() => blueprints.register("Egg", { extends: "Hen" })).toThrow("Egg -> Hen -> Egg");
    expect(() => blueprints.register("Egg", { children: ["Hen"] })).toThrow("Egg -> Egg.children[1] -> Hen -> Egg");
    blueprints.register("Egg", { children: [{ extends: "Hen", children: false }] });
    expect(blueprints.check()).toEqual([]);
  });

  it("name the nesting limit", () => {
    const { blueprints } = newGame();
    for (let i = 0; i < 5000; i++) {
      blueprints.register(`e${i}`, { extends: `e${i + 1}` });
      blueprints.register(`c${i}`, { children: [`c${i + 1}`] });
    }
    const loop: { children: BlueprintData[] } = { children: [] };
    loop.children.push(loop);
    for (const what of ["e0", "c0", loop]) expect(() => blueprints.spawn(what)).toThrow("nesting limit of 200");
  });

  it("are all listed by check", () => {
    const { blueprints } = newGame();
    blueprints.collectFaults();
    blueprints.register("A", { extends: ["B", "Nope"], health: { max: "x", mxa: 1 }, wings: {}, enabled: 1 as never });
    blueprints.register("B", { extends: "A", model: { mesh: "missing.obj" } }, { file: "one.lua", layer: 0 });
    blueprints.register("B", {}, { file: "two.lua", layer: 0 });
    const wanted = [
      "enabled must",
      "one.lua and two.lua",
      "'Nope'",
      "max must",
      "'mxa'",
      "'wings'",
      "cycle",
      "missing.obj",
    ];
    expect(blueprints.check().map(({ message }) => message)).toEqual(
      wanted.map((part) => expect.stringContaining(part)),
    );
  });
});
