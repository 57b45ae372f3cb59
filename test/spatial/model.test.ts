// The index against a scan of every entity, while everything that can move one does.
import { expect, it } from "vitest";
import { Transform, Velocity } from "../../src/components/index.js";
import { Random } from "../../src/core/random.js";
import { defineComponent } from "../../src/core/schema/component.js";
import { Vec3 } from "../../src/core/values/vec3.js";
import { loadWorld, saveWorld } from "../../src/snapshot/index.js";
import { scene } from "../physics/scene.js";
import { runs } from "../support/fuzz.js";

const Prey = defineComponent("prey");

it.each(Array.from({ length: runs(6) }, (_, seed) => seed + 1))("finds what a scan finds, with seed %i", (seed) => {
  const { world, physics, body } = scene();
  const random = new Random(seed);
  const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random.next() * items.length)];
  // Whole numbers, so that there are ties, and points on the rim and on the borders of cells.
  const place = () => [0, 1, 2].map(() => Math.round((random.next() - 0.5) * pick([8, 8, 40, 1e4, 1e13])));
  const [placed, prey] = [world.query([Transform]), world.query([Prey])];
  const any = () => pick(world.entities());
  const spawn = () => world.spawn(Transform.with({ position: place() }), ...pick([[], [Prey], [Prey]]));
  const change = (write) => {
    const transform = world.tryGet(any(), Transform);
    if (transform) write(transform);
  };

  function check(): void {
    const [point, radius] = [new Vec3(...place()), pick([0, 0.01, 1, 3, 5, 20, 5000, 1e14, Infinity])];
    const scan = (query) =>
      query
        .toArray()
        .filter((entity) => world.has(entity, Transform))
        .map((entity) => ({ entity, distance: world.get(entity, Transform).worldPosition.distance(point) }))
        .filter(({ distance }) => distance <= radius)
        .sort((a, b) => a.distance - b.distance || a.entity - b.entity);
    const [all, hunted] = [scan(placed), scan(prey)];
    expect(physics.entitiesNear(point, radius).join()).toBe(all.map(({ entity }) => entity).join());
    expect(physics.near(prey, point, radius).join()).toBe(hunted.map(({ entity }) => entity).join());
    expect(physics.nearest(prey, point, radius)).toEqual(hunted[0]);
  }

  const acts = [
    spawn,
    spawn,
    () => world.spawn(Prey),
    () => body({ position: [world.tick, 3, world.count] }),
    () => world.destroy(any()),
    () => change((transform) => transform.setPosition(place())),
    () => change((transform) => transform.setX(transform.x + 1)),
    () => change((transform) => Object.assign(transform, { rotation: [0, 90, 30], scale: [1, -2, 1] })),
    () => world.set(any(), Velocity, { x: 60 }),
    () => world.set(any(), Transform, { y: 2 }),
    () => world.set(any(), Prey),
    () => world.remove(any(), Prey),
    () =>
      [any()].map(
        (entity) =>
          world.componentsOf(entity).length < 3 &&
          !world.has(entity, Velocity) &&
          world.has(entity, Prey) &&
          world.remove(entity, Transform),
      ),
    () => world.setEnabled(any(), random.next() < 0.7),
    () =>
      [any()].map(
        (entity) =>
          world.childrenOf(entity).length === 0 &&
          world.setParent(entity, pick([0, ...prey.toArray().filter((other) => other !== entity)])),
      ),
    () => world.step(),
    () =>
      placed.eachRange((start, _end, { z }) => {
        z[start] += 1;
        if (random.next() < 0.2) check();
      }),
    () => random.next() < 0.1 && loadWorld(world, saveWorld(world)),
    // More writes than a log holds.
    () => random.next() < 0.1 && change((transform) => Array.from({ length: 5000 }, (_, x) => transform.setX(x % 7))),
  ];
  for (let i = 0; i < 120; i++) spawn();
  for (let round = 0; round < 250; round++) {
    for (let left = pick([1, 1, 4]); left > 0; left--) pick(acts)();
    check();
  }
});

it("logs no write until something searches a crowd", () => {
  const { world, physics } = scene();
  world.spawnMany(100, Transform, Velocity);
  world.step();
  expect(world.stores.get(Transform).log).toBeUndefined();
  for (let search = 0; search < 9; search++) physics.entitiesNear([0, 0, 0], 1);
  expect(world.stores.get(Transform).log).toBeDefined();
});

it("finds in a reactive query only what is news to it", () => {
  const { world, physics } = scene();
  const [, moved] = world.spawnMany(2, Transform);
  const changed = world.query([], { changed: [Transform] });
  changed.each(() => {});
  world.get(moved, Transform).x = 1;
  expect([physics.near(changed, [0, 0, 0], 5), physics.nearest(changed, [0, 0, 0])?.entity]).toEqual([[moved], moved]);
});
