import { describe, expect, test } from "vitest";
import {
  blueprintsOf,
  cloneEntity,
  defineComponent,
  defineRelation,
  EntityRef,
  field,
  loadWorld,
  mergeSnapshot,
  saveWorld,
  World,
} from "../../src/engine/core.js";

const Owes = defineRelation("owes", { fields: { gold: field.integer(0, { min: 0 }) } });
const Serves = defineRelation("serves", { exclusive: true, onTargetDestroyed: "destroy" });
const Knows = defineRelation("knows", { fields: { through: field.entity(), notes: [] as unknown[] } });
const Tag = defineComponent("tag");

function village(count = 3): [World, ...number[]] {
  const world = new World({
    onError(error) {
      throw error;
    },
  });
  return [world, ...world.spawnMany(count, Tag)];
}

describe("a link", () => {
  test("has checked fields and signals, is updated by linking again, and ends with either entity", () => {
    const [world, ann, bo] = village();
    const debt = world.link(ann, Owes, bo, { gold: 5 });
    const heard: unknown[] = [];
    debt.sig_changed.connect((...args) => heard.push(args));
    debt.sig_destroyed.connect(() => heard.push(debt.gold));
    world.relation(Owes).sig_unlinked.connect((...ends) => heard.push(ends));
    expect(() => (debt.gold = -1)).toThrow("owes.gold must be at least 0");
    expect(world.link(ann, Owes, bo, { gold: 6 })).toBe(debt);
    expect([debt.entity, debt.target, debt.toJSON()]).toEqual([ann, bo, { gold: 6 }]);
    world.destroy(bo);
    expect(heard).toEqual([["gold", 6], 6, [ann, bo]]);
    expect(() => debt.gold).toThrow("read 'gold' on destroyed object: link 'owes' from entity 1 to entity 2");
    expect([debt.isValid(), world.getLink(ann, Owes, bo), world.unlink(ann, Owes, bo)]).toEqual([
      false,
      undefined,
      false,
    ]);
  });

  test("is refused whole for a wrong value, a missing target, or inside eachRange", () => {
    const [world, ann, bo, cy] = village();
    world.link(ann, Serves, bo);
    expect(() => world.link(ann, Serves, cy, { gold: 1 } as never)).toThrow("serves has no field 'gold'");
    expect(() => world.unlink(ann, Serves, undefined as never)).toThrow("expected an entity");
    expect(() => world.query([Tag]).eachRange(() => world.link(ann, Serves, cy))).toThrow("inside eachRange");
    expect(() => defineRelation("r", { onTargetDestroyed: "destory" as never })).toThrow("did you mean 'destroy'?");
    expect(() => defineRelation("r", { fields: { target: 0 } })).toThrow("which every link has");
    expect(() => world.register(defineRelation("serves"))).toThrow("already has another relation");
    expect(world.targets(ann, Serves)).toEqual([bo]);
  });

  test("a handler that keeps relinking an exclusive relation is an error, not a hang", () => {
    const [world, ann, bo, cy] = village();
    world.link(ann, Serves, bo);
    world.relation(Serves).sig_unlinked.connect(() => world.link(ann, Serves, bo));
    expect(() => world.link(ann, Serves, cy)).toThrow("keep making links");
  });
});

test.each(["chain", "ring"])("a %s of 50,000 that serve each other ends with its first", (shape) => {
  const [world, ...line] = village(50_000);
  for (let i = 1; i < line.length; i++) world.link(line[i], Serves, line[i - 1]);
  if (shape === "ring") world.link(line[0], Serves, line[line.length - 1]);
  let destroyed = 0;
  world.sig_destroyed.connect(() => destroyed++);
  world.destroy(line[0]);
  expect([world.count, destroyed]).toEqual([0, line.length]);
});

test("a clone has its original's outgoing links, and those inside the tree point inside the copy", () => {
  const [world, ann, bo, kid] = village();
  world.setParent(kid, ann);
  world.link(ann, Owes, bo, { gold: 5 });
  world.link(bo, Owes, ann);
  world.link(kid, Knows, ann, { through: kid, notes: [new EntityRef(ann)] });
  const heard: unknown[] = [];
  world.relation(Owes).sig_linked.connect((...ends) => heard.push(ends));
  const copy = cloneEntity(world, ann);
  expect([world.getLink(copy, Owes, bo)?.gold, world.sources(copy, Owes), heard]).toEqual([5, [], [[copy, bo]]]);
  expect(world.getLink(copy + 1, Knows, copy)?.toJSON()).toEqual({ through: copy + 1, notes: [new EntityRef(copy)] });
  const other = new World();
  const emigrant = cloneEntity(world, ann, { into: other });
  expect([other.targets(emigrant, Owes), other.targets(emigrant + 1, Knows)]).toEqual([[], [emigrant]]);
});

describe("in a save", () => {
  function saved(): string {
    const [world, ann, bo, cy] = village();
    world.link(cy, Owes, bo, { gold: 1 });
    world.link(ann, Owes, cy, { gold: 2 });
    world.link(ann, Owes, bo, { gold: 3 });
    world.link(bo, Knows, ann, { through: cy, notes: [{ $a: 1 }] });
    return saveWorld(world);
  }

  test("links keep their fields and both orders, through a load and a merge", () => {
    const world = new World();
    world.register(Tag, Knows, Owes);
    const debtors = world.query([], { linked: [Owes] });
    loadWorld(world, saved());
    expect([world.targets(1, Owes), world.sources(2, Owes), saveWorld(world)]).toEqual([[3, 2], [3, 1], saved()]);
    mergeSnapshot(world, saved());
    expect(world.getLink(5, Knows, 4)?.toJSON()).toEqual({ through: 6, notes: [{ $a: 1 }] });
    expect(debtors.toArray()).toEqual([1, 3, 4, 6]);
    expect(saveWorld(world, { entities: [1, 2] }).match(/"relation"/g)).toHaveLength(2);
  });

  test("what has no place is told of, kept, and appears with its relation", () => {
    const world = new World();
    world.register(Tag, defineRelation("knows", { fields: { through: 0 } }));
    const warnings: string[] = [];
    loadWorld(world, saved(), {
      onWarning: (text) => warnings.push(text.replace("; it is kept for the next save", "")),
    });
    expect(warnings).toEqual([
      "the save has knows.through on 1 link, but it cannot hold that value",
      "the save has knows.notes on 1 link, but there is no such field",
      "the save has 3 links of 'owes', but there is no such relation",
    ]);
    expect(saveWorld(world)).toBe(saved());
    world.destroy(3);
    expect([world.targets(1, Owes), world.getLink(1, Owes, 2)?.gold]).toEqual([[2], 3]);
  });

  test.each([
    ['"from":3', '"from":9', "not in the save"],
    ['"from":3', '"from":1', "twice"],
    ['"to":2', '"to":"bo"', 'wrong "to"'],
  ])("%s written as %s is refused, and the world stays", (right, wrong, message) => {
    const [world, ann, bo] = village();
    world.link(ann, Owes, bo);
    expect(() => loadWorld(world, saved().replace(right, wrong))).toThrow(message);
    expect(world.targets(ann, Owes)).toEqual([bo]);
  });
});

test("a host's own object is held as it is, shared by a clone, and left out of a save", () => {
  class Mesh {
    readonly self = this;
  }
  const Shown = defineComponent("shown", { fields: { mesh: field.object<Mesh>(), size: 1 } });
  const [world, mesh] = [new World(), new Mesh()];
  blueprintsOf(world).register("Rock", { components: [Shown.with({ mesh })] });
  const rock = blueprintsOf(world).spawn("Rock");
  const shown = world.get(cloneEntity(world, rock), Shown);
  expect(shown.mesh).toBe(mesh);
  let changes = 0;
  shown.sig_changed.connect(() => changes++);
  shown.mesh = mesh;
  shown.mesh = new Mesh();
  expect(changes).toBe(1);
  expect(() => (shown.mesh = 3 as never)).toThrow("shown.mesh must be an object of the host's");
  world.query([Shown]).eachRange((start, _, columns) => expect(columns.mesh[start]).toBe(mesh));
  loadWorld(world, saveWorld(world));
  expect(world.get(rock, Shown).toJSON()).toEqual({ mesh: null, size: 1 });
});

describe("children", () => {
  test("take the place that they are given", () => {
    const [world, parent, a, b, c] = village(4);
    world.setParent(a, parent);
    world.setParent(b, parent, { index: 0 });
    world.setParent(c, parent, { index: 1 });
    expect(world.childrenOf(parent)).toEqual([b, c, a]);
    world.setParent(b, parent, { index: 2 });
    expect(() => world.setParent(b, parent, { index: 3 })).toThrow("from 0 to 2, got 3");
    expect(() => world.setParent(b, 0, { index: 0 })).toThrow("needs a parent");
    loadWorld(world, saveWorld(world));
    expect(world.childrenOf(parent)).toEqual([c, a, b]);
  });

  test("follow their blueprint's order through a reload, around those that the game added", () => {
    const world = new World();
    const blueprints = blueprintsOf(world);
    for (const name of "ABCDX") blueprints.register(name, {});
    const list = (children: string) => blueprints.register("Car", { children: [...children] });
    list("BD");
    const car = blueprints.spawn("Car");
    const names = () => world.childrenOf(car).map((child) => blueprints.nameOf(child));
    blueprints.spawn("X", { parent: car });
    for (const children of ["ABCD", "DBA", "C", "ACB", "BCAD"]) {
      list(children);
      expect(names().join("")).toBe(`${children}X`);
    }
    world.setParent(world.childrenOf(car)[0], car, { index: 4 });
    list("BCA");
    expect(names().join("")).toBe("CAXB");
  });
});
