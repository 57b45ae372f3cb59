// Generated shortcuts, batches and rare storage against the plain way, which defines what they mean.
import { expect, test } from "vitest";
import { Random } from "../../src/core/random.js";
import { defineComponent, field, Health, saveWorld, Vec3, World } from "../../src/engine/exports.js";

const Place = defineComponent("place", { fields: { x: 0, y: field.number(1, { min: 0, max: 9 }) } });
const Name = defineComponent("name", { fields: { text: "", tags: [] as string[], at: new Vec3(), on: true } });
const Speed = defineComponent("speed", { fields: { gear: field.integer(1) }, requires: [Place] });
const Mark = defineComponent("mark");
const TYPES = [Place, Name, Speed, Mark, Health];

function play(world: World, seed: number): unknown[] {
  const random = new Random(seed);
  const pick = <Item>(items: readonly Item[]): Item => items[random.between(0, items.length - 1)];
  const queries = [
    world.query([Place]),
    world.query([Place, Speed], { without: [Mark] }),
    world.query([], { any: [Name, Mark] }),
    world.query([], { without: [Place] }),
  ];
  const told: unknown[] = [];
  const live = world.spawnMany(50, Place);
  const valuesFor = (type: unknown, n: number) => {
    if (n % 97 === 0) return pick([{ y: 10 }, { z: 1 }, [1], { gear: 0.5 }, null]);
    if (type === Name) return { text: `n${n}`, tags: ["a"], at: [n, 0, 0] };
    return type === Place ? { x: n } : type === Speed ? { gear: n } : type === Health ? { max: n } : undefined;
  };
  for (let n = 0; n < 160_000; n++) {
    const at = random.between(0, live.length - 1);
    const [entity, type] = [live[at], n % 3 === 0 ? pick(TYPES) : Name] as [number, typeof Mark];
    try {
      const verb = random.between(0, 9);
      if (verb < 7) {
        if (world.has(entity, type) === (n % 200 !== 0)) world.remove(entity, type);
        else world.add(entity, type, valuesFor(type, n) as never);
      } else {
        world.destroy(entity);
        live[at] = n % 4 === 0 ? world.spawn(Speed, Health.with({ max: n })) : world.spawn(Place.with({ x: n }), Name);
      }
    } catch (error) {
      told.push(String(error));
    }
    if (n === 70_000) queries.push(world.query([], { removed: [Name] }), world.query([], { added: [Name, Mark] }));
    if (n === 140_000) world.component(Name).sig_removed.connect((gone) => told.push(gone));
    if (n === 150_000) queries[0].sig_entered.connect((come) => told.push(come));
    if (n % 1000 === 0) void world.tryGet(live[0], Place)?.sig_changed;
    if (n % 500 === 0) for (const query of queries) query.each((member) => void told.push(member));
    if (n % 5000 === 0) told.push(saveWorld(world));
  }
  return told;
}

test("busy calls do what plain ones do", () => {
  const [quick, plain] = [new World(), new World()];
  plain.code.allowed = false;
  expect(play(quick, 3)).toEqual(play(plain, 3));
  const { adds, removes, spawns, destroys } = quick.shortcuts as never as Record<string, { made: unknown[] }>;
  for (const { made } of [adds, removes, spawns, destroys]) expect(made.some(Boolean)).toBe(true);
}, 60_000);

test("a batch gives the world that single calls give, among gaps, children and handlers", () => {
  const [batched, single] = [new World(), new World()];
  const random = new Random(5);
  const heard = [batched, single].map(() => [] as number[]);
  const queries = [batched, single].map((world) => [
    world.query([Place, Health]),
    world.query([], { without: [Mark] }),
    world.query([], { changed: [Place] }),
  ]);
  for (let round = 0; round < 30; round++) {
    const count = random.between(0, 700);
    const made = batched.spawnBatch(
      count,
      [Speed, Name.with({ on: false }), Health],
      (start, end, index, speed, name, hp) => {
        for (let slot = start, i = index; slot < end; slot++, i++) {
          speed.gear[slot] = i;
          name.text[slot] = `n${i}`;
          hp.max[slot] = i;
        }
      },
    );
    const alone = Array.from({ length: count }, (_, i) =>
      single.spawn(Speed.with({ gear: i }), Name.with({ on: false, text: `n${i}` }), Health.with({ max: i })),
    );
    expect([[...made], made.at(0), made.at(-1), made.at(count)]).toEqual([alone, alone[0], alone.at(-1), undefined]);
    const stride = random.between(2, 300);
    const doomed = round % 5 === 0 ? made : single.entities().filter((_, i) => Math.floor(i / stride) % 2 === 0);
    for (const [index, world] of [batched, single].entries()) {
      if (count > 9) world.setParent(alone[9], alone[3]);
      if (count > 20) world.add(alone[20], Mark);
      if (round === 25) world.sig_destroyed.connect((entity) => heard[index].push(entity));
    }
    batched.destroyMany(doomed);
    for (const entity of doomed) if (single.isAlive(entity)) single.destroy(entity);
    expect(saveWorld(batched)).toBe(saveWorld(single));
    expect(queries[0].map((query) => query.toArray())).toEqual(queries[1].map((query) => query.toArray()));
  }
  expect(heard[0]).toEqual(heard[1]);
  expect(heard[0].length).toBeGreaterThan(0);
});

test("a batch with one wrong value makes nothing, and names the entity", () => {
  const world = new World();
  const spawn = (fill: (slot: number, y: Float64Array) => void) =>
    world.spawnBatch(600, [Place], (start, end, _, { y }) => {
      for (let slot = start; slot < end; slot++) fill(slot, y);
    });
  expect(() => spawn((slot, y) => y.fill(slot === 300 ? Number.NaN : 2, slot, slot + 1))).toThrow(
    "entity 300 of the batch, counted from 0: place.y must be a finite number, got NaN",
  );
  expect(() => spawn(() => world.spawn())).toThrow("cannot come or go while spawnBatch fills");
  expect(() => world.spawnBatch(1.5, [Place])).toThrow("must be a whole number");
  expect([world.count, world.query([Place]).count, world.spawn(Place)]).toEqual([0, 0, 1]);
  expect(() => world.destroyMany([1, 2])).toThrow("expected an entity of this world");
  expect(world.count).toBe(1);
});

test("a rare component takes no arrays, and keeps its values, order and signals as it becomes common", () => {
  const world = new World();
  const crowd = world.spawnMany(20_000, Place);
  world.add(crowd[3], Name, { text: "low", at: [1, 2, 3] });
  const heard: unknown[] = [];
  const low = world.get(crowd[3], Name);
  low.sig_changed.connect((_, value) => heard.push(value));
  const changed = world.query([Name], { changed: [Name] });
  world.add(crowd[19_999], Name, { text: "high", on: false, tags: ["t"] });
  const store = world.stores.get(Name);
  expect([store.rare, ArrayBuffer.isView(store.columns[2].floats)]).toEqual([true, false]);
  world.sort(Name, (a, b) => a.text.localeCompare(b.text));
  const check = () => {
    expect(world.query([Name]).toArray().slice(0, 2)).toEqual([crowd[19_999], crowd[3]]);
    expect(world.get(crowd[19_999], Name).toJSON()).toEqual({ text: "high", on: false, tags: ["t"], at: new Vec3() });
    changed.each(() => {});
    low.text += "!";
    expect([changed.toArray(), heard.at(-1), low.at]).toEqual([[crowd[3]], low.text, new Vec3(1, 2, 3)]);
  };
  check();
  world.add(crowd[15_000], Name);
  world.remove(crowd[15_000], Name);
  expect(Object.keys(store.columns[0].references)).toEqual(["3", "19999"]);
  for (const entity of crowd.slice(10_000, 12_000)) world.add(entity, Name);
  expect(store.rare).toBe(false);
  check();
});

test("eachRange hands over real arrays for a rare component too", () => {
  const world = new World();
  world.spawnMany(20_000, Mark);
  const last = world.spawn(Place.with({ x: 4 }));
  world.query([Place]).eachRange((start, end, { x }) => void x.fill(x[start] + 1, start, end));
  expect(world.get(last, Place).x).toBe(5);
});
