import { expect, it } from "vitest";
import { savedList, sectionsOf } from "../../src/core/save-sections.js";
import { wholeIn } from "../../src/core/values/json-checks.js";
import { loadWorld, mergeSnapshot, saveWorld, Vec3, World } from "../../src/engine/core.js";
import { pendingWarnings } from "../../src/snapshot/index.js";

/** A part that remembers a place for some entities. */
function addHomes(world: World) {
  const homes = new Map<number, Vec3>();
  sectionsOf(world).add("homes", {
    ofEntities: true,
    write: ({ holds }) => [...homes].filter(([entity]) => holds(entity)).map(([entity, at]) => ({ entity, at })),
    read(saved, loading) {
      const list = savedList<{ entity: number; at: Vec3 }>(saved, {
        entity: wholeIn(1),
        at: (at) => at instanceof Vec3,
      });
      return () => {
        if (!loading.merging) homes.clear();
        for (const { entity, at } of list) homes.set(loading.entity(entity), at);
      };
    },
  });
  return homes;
}

function saveOfHomes(): string {
  const world = new World();
  addHomes(world).set(world.spawn(), new Vec3(1, 2, 3));
  return saveWorld(world);
}

it("writes a section's list one item a line, and follows a merge's new ids", () => {
  const save = saveOfHomes();
  expect(save).toContain('"homes":[\n{"entity":1,"at":{"$vec3":[1,2,3]}}\n]');
  const world = new World();
  const homes = addHomes(world);
  loadWorld(world, save);
  mergeSnapshot(world, save);
  expect([...homes.keys()]).toEqual([1, 2]);
  expect(saveWorld(world, { entities: [2] })).toContain('"homes":[\n{"entity":2,');
});

it("keeps a section that nothing claims, and hands it to the part that comes later", () => {
  const world = new World();
  loadWorld(world, saveOfHomes());
  expect([saveWorld(world), pendingWarnings(world)]).toEqual([saveOfHomes(), [expect.stringContaining('"homes"')]]);
  expect([addHomes(world).get(1), pendingWarnings(world)]).toEqual([new Vec3(1, 2, 3), []]);
});

it("refuses a damaged section by name, and leaves the world", () => {
  const world = new World();
  addHomes(world);
  world.spawnMany(3);
  const damaged = saveOfHomes().replace('{"$vec3":[1,2,3]}', "7");
  expect(() => loadWorld(world, damaged)).toThrow('its section "homes" has a wrong "at" in item 1');
  expect(world.count).toBe(3);
});
