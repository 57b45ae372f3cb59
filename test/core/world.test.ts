import { describe, expect, expectTypeOf, test } from "vitest";
import {
  defineComponent,
  defineContext,
  defineEvent,
  field,
  NULL_ENTITY,
  Vec3,
  World,
  worldOf,
} from "../../src/engine/core.js";

const Position = defineComponent("position", { fields: { x: 0, y: 0 } });
const Speed = defineComponent("speed", { fields: { x: 1 }, requires: [Position] });
const Frozen = defineComponent("frozen");
const Hunter = defineComponent("hunter", {
  fields: {
    prey: field.entity(),
    mood: field.enum(["calm", "angry"]),
    meals: field.integer(0, { min: 0 }),
    lair: new Vec3(1, 2, 3),
    awake: true,
    bag: ["bone"],
  },
  signals: { sig_ate: ["meals:integer"] },
  methods: {
    eat(self, count: number) {
      self.meals += count;
      worldOf(self).destroy(self.prey);
      self.sig_ate.emit(self.meals);
      return self.meals;
    },
  },
});

function strictWorld() {
  const errors: string[] = [];
  return { errors, world: new World({ onError: (error) => errors.push((error as Error).message) }) };
}

describe("components", () => {
  test("start from their defaults, and each gets its own table", () => {
    const world = new World();
    const [a, b] = world.spawnMany(2, Hunter);
    world.get(a, Hunter).bag.push("fur");
    const { prey, mood, lair, awake, bag } = world.get(b, Hunter);
    expect([prey, mood, lair, awake, bag]).toEqual([NULL_ENTITY, "calm", new Vec3(1, 2, 3), true, ["bone"]]);
    expect(world.get(a, Hunter).bag).toEqual(["bone", "fur"]);
  });

  test("have methods and signals, and an entity field forgets a dead target", () => {
    const world = new World();
    const hunter = world.get(world.spawn(Hunter.with({ prey: world.spawn() })), Hunter);
    const heard: number[] = [];
    hunter.sig_ate.connect((meals) => heard.push(meals));
    expect([hunter.eat(2), heard, hunter.prey]).toEqual([2, [2], NULL_ENTITY]);
    expectTypeOf(hunter.mood).toEqualTypeOf<"calm" | "angry">();
  });

  test.each([
    [{ meals: 1.5 }, "hunter.meals must be an integer"],
    [{ meals: -1 }, "at least 0"],
    [{ meals: 2 ** 31 }, "hunter.meals must be between"],
    [{ mood: "angy" }, "did you mean 'angry'"],
    [{ lair: [1, 2] }, "with 2 values"],
    [{ lair: { x: Number.NaN } }, "hunter.lair.x must be a finite number, got NaN"],
    [{ awake: 1 }, "must be a boolean"],
    [{ bag: [() => 1] }, "is a function, which is not data"],
    [{ maels: 1 }, "did you mean 'meals'"],
  ])("refuse %j and keep what they had", (values, message) => {
    const world = new World();
    const entity = world.spawn(Hunter);
    expect(() => world.patch(entity, Hunter, { awake: false, ...values } as never)).toThrow(message);
    expect(world.get(entity, Hunter).awake).toBe(true);
  });

  test("add fails when present, set does either, patch and get fail when absent", () => {
    const world = new World();
    const entity = world.spawn();
    expect(() => world.get(entity, Position)).toThrow("entity 1 has no position");
    expect(() => world.patch(entity, Position, { x: 1 })).toThrow("has no position");
    expect(world.tryGet(entity, Position)).toBeUndefined();
    world.set(entity, Position, { x: 1 });
    world.set(entity, Position, { y: 2 });
    world.patch(entity, Position, ({ x }) => ({ x: x + 10 }));
    expect(() => world.add(entity, Position)).toThrow("already has position");
    expect([world.get(entity, Position).x, world.get(entity, Position).y]).toEqual([11, 2]);
    expect([world.has(entity, Position, Frozen), world.hasAny(entity, Position, Frozen)]).toEqual([false, true]);
  });

  test("bring what they require, which then cannot be removed", () => {
    const world = new World();
    const [plain, moving] = [world.spawn(Position), world.spawn(Speed)];
    expect(world.has(moving, Position)).toBe(true);
    expect(() => world.remove(moving, Position)).toThrow("speed requires it");
    expect(() => world.clear(Position)).toThrow("speed requires it");
    expect(world.has(plain, Position)).toBe(true);
    world.clear(Speed);
    world.clear(Position);
    expect(world.emptyEntities()).toEqual([plain, moving]);
  });

  test("work past the first word of mask bits", () => {
    const world = new World();
    const types = Array.from({ length: 70 }, (_, i) => defineComponent(`tag${i}`));
    const query = world.query([types[0], types[69]], { without: [types[28]] });
    const entity = world.spawn(...types);
    expect([query.count, world.componentsOf(entity).length]).toEqual([0, 70]);
    world.remove(entity, types[28]);
    expect(query.toArray()).toEqual([entity]);
    world.destroy(entity);
    expect([query.count, world.componentsOf(world.spawn())]).toEqual([0, []]);
  });

  test("cannot share a name, or take one that an entity uses", () => {
    const world = new World();
    world.register(Position);
    expect(() => world.register(defineComponent("position"))).toThrow("another component called 'position'");
    expect(() => defineComponent("destroy")).toThrow("cannot be called 'destroy'");
    expect(() => defineComponent("a", { fields: { entity: 0 } })).toThrow("cannot declare 'entity'");
  });
});

describe("entities", () => {
  test("that are dead, null or foreign are refused by name", () => {
    const world = new World();
    const entity = world.spawn(Position);
    const view = world.get(entity, Position);
    world.destroy(entity);
    world.spawn(Position);
    expect(() => view.x).toThrow("read 'x' on destroyed object: position of entity 1");
    expect(() => world.destroy(entity)).toThrow("destroyed object: entity 1");
    expect(() => world.destroy(NULL_ENTITY)).toThrow("null entity");
    expect(() => world.destroy(99)).toThrow("expected an entity of this world");
  });

  test("are made and destroyed in bulk, all or none", () => {
    const world = new World({ maxEntities: 5 });
    const some = world.spawnMany(3, Position);
    expect(() => world.spawnMany(3)).toThrow("limit of 5 live entities");
    expect(() => world.destroyMany([...some, 77])).toThrow();
    expect(world.count).toBe(3);
    world.destroyMany(some);
    expect(world.count).toBe(0);
  });

  test("take their children along when destroyed or disabled, and refuse a cycle", () => {
    const world = new World();
    const [root, child, grandchild] = world.spawnMany(3, Position);
    world.setParent(child, root);
    world.setParent(grandchild, child);
    expect(() => world.setParent(root, grandchild)).toThrow("cycle");
    world.setEnabled(child, false);
    expect([world.query([Position]).toArray(), world.isEnabled(grandchild)]).toEqual([[root], true]);
    world.destroy(root);
    expect(world.count).toBe(0);
  });

  test("nest at most 200 deep", () => {
    const world = new World();
    const chain = world.spawnMany(201);
    for (let i = 1; i < 200; i++) world.setParent(chain[i], chain[i - 1]);
    expect(() => world.setParent(chain[0], chain[200])).toThrow("nesting limit of 200");
  });

  test("can be read by every handler of their destruction", () => {
    const { world, errors } = strictWorld();
    const [first, second] = [world.spawn(Position.with({ x: 1 })), world.spawn(Position.with({ x: 2 }))];
    const log: string[] = [];
    const note = (what: string) => (entity: number) => log.push(`${what} ${world.get(entity, Position).x}`);
    world.sig_destroyed.connect(note("destroyed"));
    world.sig_destroyed.once(() => world.destroy(second));
    world.component(Position).sig_removed.connect(note("removed"));
    world.query([Position]).sig_left.connect(note("left"));
    world.destroy(first);
    expect(log).toEqual(["destroyed 1", "destroyed 2", "removed 2", "left 2", "removed 1", "left 1"]);
    expect(errors).toEqual([]);
  });
});

describe("queries", () => {
  test("hand raw columns in runs, and refuse structural changes meanwhile", () => {
    const world = new World();
    const entities = world.spawnMany(5, Speed.with({ x: 2 }));
    world.add(entities[2], Frozen);
    const moving = world.query([Position, Speed], { without: [Frozen] });
    const runs: number[][] = [];
    moving.eachRange((start, end, position, speed) => {
      runs.push([world.entityAt(start), end - start]);
      for (let i = start; i < end; i++) position.x[i] += speed.x[i];
    });
    expect(runs).toEqual([
      [entities[0], 2],
      [entities[3], 2],
    ]);
    expect(entities.map((entity) => world.get(entity, Position).x)).toEqual([2, 2, 0, 2, 2]);
    expect(() => moving.eachRange(() => world.spawn())).toThrow("inside eachRange");
    expect(world.isAlive(world.spawn())).toBe(true);
  });

  test("that are reactive give what was added or changed since their last loop, but not their own writes", () => {
    const world = new World();
    const [a, b] = world.spawnMany(2, Position);
    const changed = world.query([Position], { changed: [Position] });
    const added = world.query([], { added: [Position] });
    const drain = (query: typeof added | typeof changed) => [...query].map(([entity]) => entity);
    changed.each((_, position) => position.y++);
    expect([drain(added), drain(added), drain(changed)]).toEqual([[a, b], [], []]);
    world.get(a, Position).x = 0;
    world.get(b, Position).x = 5;
    const c = world.spawn(Position);
    expect([changed.count, drain(changed), drain(added)]).toEqual([2, [b, c], [c]]);
  });

  test("follow the order of their first component once it is sorted", () => {
    const world = new World();
    const [a, b, c] = [3, 1, 2].map((x) => world.spawn(Position.with({ x }), Frozen));
    const query = world.query([Position]);
    world.sort(Position, (one, other) => one.x - other.x);
    const late = world.spawn(Position);
    expect([query.toArray(), query.first()]).toEqual([[b, c, a, late], b]);
    world.sortLike(Frozen, Position);
    expect(world.query([Frozen]).toArray()).toEqual([b, c, a]);
  });
});

describe("systems", () => {
  test("run by priority, then as added, with before and after winning", () => {
    const world = new World();
    const log: string[] = [];
    const add = (name: string, spec = {}) => world.systems.add(name, { update: () => log.push(name), ...spec });
    add("draw", { priority: 5 });
    add("a");
    add("b");
    add("cull", { priority: 9, before: ["draw"] });
    add("early", { priority: -1, after: ["a"] });
    add("off").enabled = false;
    world.step();
    expect(log).toEqual(["a", "early", "b", "cull", "draw"]);
  });

  test("refuse a duplicate or a cycle, and stay as they were", () => {
    const world = new World();
    world.systems.add("a", { after: ["b"] });
    expect(() => world.systems.add("a", {})).toThrow("already a system called 'a'");
    expect(() => world.systems.add("b", { after: ["a"] })).toThrow("cycle: a after b after a");
    expect(world.systems.list().map(({ name }) => name)).toEqual(["a"]);
  });

  test("get init and dispose once, and an error stops no other", () => {
    const { world, errors } = strictWorld();
    const log: string[] = [];
    world.systems.add("broken", { update: () => world.destroy(NULL_ENTITY) });
    world.systems.add("good", {
      init: () => log.push("init"),
      update: (_, dt) => log.push(`update ${dt * 60}`),
      dispose: () => log.push("dispose"),
    });
    world.step();
    world.dispose();
    expect([log, errors.length]).toEqual([["init", "update 1", "dispose"], 1]);
  });
});

test("context variables and events belong to one world", () => {
  const Score = defineContext<number>("score");
  const Hit = defineEvent<[damage: number]>("hit");
  const [world, other] = [new World(), new World()];
  world.context.set(Score, 3);
  expect([world.context.get(Score), other.context.tryGet(Score)]).toEqual([3, undefined]);
  expect(() => other.context.get(Score)).toThrow("no 'score'");
  const heard: number[] = [];
  world.events.get(Hit).connect((damage) => heard.push(damage));
  world.events.enqueue(Hit, 1);
  world.events.get(Hit).emit(2);
  other.events.get(Hit).emit(3);
  world.step();
  expect(heard).toEqual([2, 1]);
});
