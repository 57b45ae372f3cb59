import { expect, test, vi } from "vitest";
import { Unseen } from "../../../src/core/queries/unseen.js";
import { Random } from "../../../src/core/random.js";
import { defineComponent, NULL_ENTITY, World } from "../../../src/engine/core.js";

const [A, B, Base] = ["a", "b", "base"].map((name) => defineComponent(name, { fields: { value: 0 } }));

test("added, changed and removed each mean one of those listed, however often a query is asked", () => {
  const world = new World();
  const random = new Random(11);
  const live = world.spawnMany(40, Base);
  const watches = (["added", "changed", "removed"] as const).flatMap((kind) =>
    [[A], [A, B]].map((types) => ({
      kind,
      types,
      query: world.query([Base], { [kind]: types }),
      news: new Set<string>(),
    })),
  );
  const note = (entity: number, name: string, ...kinds: string[]) => {
    for (const { kind, news } of watches) if (kinds.includes(kind)) news.add(`${entity} ${name}`);
  };
  for (let step = 1; step < 30_000; step++) {
    const at = random.between(0, live.length - 1);
    const [entity, type, verb] = [live[at], random.next() < 0.5 ? A : B, random.between(0, 9)];
    if (verb === 0) {
      world.destroy(entity);
      live[at] = world.spawn(Base);
    } else if (verb === 1) world.setEnabled(entity, !world.isEnabled(entity));
    else if (verb < 5) note(entity, type.name, world.remove(entity, type) ? "removed" : "");
    else {
      note(entity, type.name, "changed", world.has(entity, type) ? "" : "added");
      world.set(entity, type, { value: step });
    }
    // The long stretch with no question overruns every log.
    if ((step > 2_000 && step < 28_000) || random.next() < 0.7) continue;
    const { kind, types, query, news } = watches[random.between(0, watches.length - 1)];
    const isNews = (one: number) =>
      types.some((watched) => news.has(`${one} ${watched.name}`) && world.has(one, watched) !== (kind === "removed"));
    const wanted = world.entities().filter((one) => world.isEnabled(one) && isNews(one));
    expect([query.count, query.first(), query.toArray()]).toEqual([wanted.length, wanted[0] ?? NULL_ENTITY, wanted]);
    if (random.next() < 0.8) continue;
    query.each(() => {});
    news.clear();
  }
});

test("a query does not hear of removals from before it was made", () => {
  const world = new World();
  const entity = world.spawn(A);
  const early = world.query([], { removed: [A] });
  world.remove(entity, A);
  expect([early.count, world.query([], { removed: [A] }).count]).toEqual([1, 0]);
  expect(() => world.query([A], { removed: [A] })).toThrow("cannot both need a and list it in 'removed'");
  expect(() => world.query([], { any: [] })).toThrow("nothing would match");
});

test("counting after each change looks at that change alone", () => {
  const world = new World();
  const crowd = world.spawnMany(2_000, A);
  const changed = world.query([], { changed: [A] });
  changed.each(() => {});
  const looks = vi.spyOn(Unseen.prototype, "passes");
  for (const [index, entity] of crowd.entries()) {
    world.get(entity, A).value++;
    expect(changed.count).toBe(index + 1);
  }
  expect(looks).toHaveBeenCalledTimes(crowd.length);
  looks.mockRestore();
});

test("a sorted query gives its first while it is drained, without sorting again", () => {
  const world = new World();
  const crowd = Array.from({ length: 200 }, (_, value) => world.spawn(A.with({ value })));
  world.sort(A, (a, b) => b.value - a.value);
  const query = world.query([A]);
  const sorts = vi.spyOn(Int32Array.prototype, "sort" as never);
  while (crowd.length > 0) {
    expect(query.first()).toBe(crowd.at(-1));
    if (crowd.length % 50 === 0) expect(query.toArray()).toEqual(crowd.toReversed());
    world.destroy(crowd.pop() as number);
  }
  expect(sorts).toHaveBeenCalledTimes(1);
  sorts.mockRestore();
});

test("each of many handlers is disconnected by its function", () => {
  const signal = new World().signal();
  const heard: number[] = [];
  const handlers = Array.from({ length: 100 }, (_, index) => () => heard.push(index));
  for (const handler of [...handlers, handlers[1]]) signal.connect(handler);
  expect(handlers.slice(1, 99).every((handler) => signal.disconnect(handler))).toBe(true);
  signal.once(handlers[5]);
  signal.emit();
  expect([heard, signal.disconnect(handlers[5]), signal.disconnect(handlers[1])]).toEqual([[0, 99, 5], false, false]);
});
