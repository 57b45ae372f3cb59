import { expect, it } from "vitest";
import { defineComponent, loadWorld, type QueryFilter, saveWorld, World } from "../../src/engine/core.js";

const Tower = defineComponent("tower", { fields: { level: 0 } });
const Shield = defineComponent("shield");

/** A system that notes whom its query gives it. */
function watch(world: World, filter: QueryFilter, enabled = true) {
  const query = world.query([Tower], filter);
  const visited: number[] = [];
  const system = world.systems.add("watch", { enabled, update: () => query.each((entity) => visited.push(entity)) });
  return { system, visited };
}

it.each<[string, QueryFilter, number[]]>([
  ["added", { added: [Tower] }, [4, 5]],
  ["changed", { changed: [Tower] }, [2, 4, 5]],
  ["removed", { removed: [Shield] }, [3]],
])("keeps what a query of what is %s has seen, also if the query is made after the load", (_, filter, unseen) => {
  const first = new World();
  watch(first, filter);
  first.spawnMany(3, Tower, Shield);
  first.step();
  first.get(2, Tower).level = 1;
  first.remove(3, Shield);
  first.spawn(Tower);
  const save = saveWorld(first);
  for (const late of [false, true]) {
    const world = new World();
    const early = late ? undefined : watch(world, filter);
    loadWorld(world, save);
    expect(saveWorld(world)).toBe(save);
    world.spawn(Tower);
    world.register(Shield);
    const { visited } = early ?? watch(world, filter);
    world.step();
    world.step();
    expect(visited).toEqual(unseen);
  }
});

it("keeps a disabled system's news through two saves, and a query's that has changed", () => {
  const worlds = [new World(), new World(), new World()];
  const { system } = watch(worlds[0], { added: [Tower] });
  worlds[0].spawn(Tower);
  worlds[0].step();
  system.enabled = false;
  watch(worlds[1], { added: [Tower] });
  loadWorld(worlds[1], saveWorld(worlds[0]));
  worlds[1].spawn(Tower);
  worlds[1].step();
  loadWorld(worlds[2], saveWorld(worlds[1]));
  const last = watch(worlds[2], { added: [Tower], without: [Shield] });
  expect(last.system.enabled).toBe(false);
  last.system.enabled = true;
  worlds[2].step();
  expect(last.visited).toEqual([2]);
});

it("lets a game change how a system that nobody switched starts", () => {
  const [before, after] = [new World(), new World()];
  watch(before, {}, false);
  const { system } = watch(after, {}, true);
  system.enabled = false;
  loadWorld(after, saveWorld(before));
  expect(system.enabled).toBe(true);
});

it("keeps the order of a sort", () => {
  const [first, second] = [new World(), new World()];
  for (const level of [2, 3, 1]) first.spawn(Tower.with({ level }));
  first.sort(Tower, (a, b) => a.level - b.level);
  loadWorld(second, saveWorld(first));
  expect(second.query([Tower]).toArray()).toEqual([3, 1, 2]);
});
