// Random operations, also from inside loops and handlers, against a world made of plain maps.
import fc from "fast-check";
import { expect, test } from "vitest";
import { defineComponent, defineRelation, EcsError, type Link, NULL_ENTITY, World } from "../../src/engine/core.js";
import { runs } from "../support/fuzz.js";

const TYPES = ["a", "b", "c"].map((name) => defineComponent(name, { fields: { value: 0 } }));
const [LIKES, SERVES] = [0, 1];
const RELATIONS = [
  defineRelation("likes", { fields: { value: 0 } }),
  defineRelation("serves", { fields: { value: 0 }, exclusive: true, onTargetDestroyed: "destroy" }),
];
/** The entity that every world starts with. */
const FIRST = 1;
const SHAPES: { all: number[]; none: number[]; any?: number[]; link?: [relation: number, to: number | boolean] }[] = [
  { all: [0], none: [] },
  { all: [0, 1], none: [] },
  { all: [1], none: [2] },
  { all: [], none: [0] },
  { all: [], none: [], any: [1, 2] },
  { all: [0], none: [], link: [LIKES, true] },
  { all: [], none: [], link: [SERVES, false] },
  { all: [], none: [2], link: [LIKES, FIRST] },
];

interface Thing {
  values: Map<number, number>;
  enabled: boolean;
  parent: number;
}

type Ends = [relation: number, source: number, target: number];

const VERBS = [
  "spawn",
  "spawn",
  "spawn",
  "destroy",
  "later",
  "set",
  "set",
  "remove",
  "enable",
  "parent",
  "link",
  "link",
  "link",
  "unlink",
  "step",
] as const;
const HOOKS = ["spawned", "destroyed", "added", "removed", "changed", "entered", "left", "linked", "unlinked"] as const;

interface Operation {
  verb: (typeof VERBS)[number] | (typeof HOOKS)[number] | "loop";
  pick: number;
  other: number;
  inner: Operation[];
}

const { operation } = fc.letrec<{ operation: Operation }>((tie) => {
  const numbers = { pick: fc.nat(40), other: fc.nat(40) };
  return {
    operation: fc.oneof(
      { maxDepth: 3 },
      { weight: 5, arbitrary: fc.record({ verb: fc.constantFrom(...VERBS), ...numbers, inner: fc.constant([]) }) },
      {
        weight: 2,
        arbitrary: fc.record({
          verb: fc.constantFrom("loop", "loop", "loop", ...HOOKS),
          ...numbers,
          inner: fc.array(tie("operation"), { minLength: 1, maxLength: 3 }),
        }),
      },
    ),
  };
});

class Pair {
  readonly faults: unknown[] = [];
  readonly world = new World({ onError: (error) => this.faults.push(error) });
  readonly first = this.world.spawn();
  readonly queries = SHAPES.map(({ all, none, any, link }) =>
    this.world.query(
      all.map((i) => TYPES[i]),
      {
        without: none.map((i) => TYPES[i]),
        any: any?.map((i) => TYPES[i]),
        linked: link && [{ relation: RELATIONS[link[0]], target: link[1] }],
      },
    ),
  );
  /** Oldest first. One is dropped only after its end was announced. */
  links: { ends: Ends; handle: Link; going: boolean }[] = [];
  /** Those that are being asked for, which handlers may see before the call returns. */
  readonly linking: Ends[] = [];
  operations = 0;
  readonly things = new Map<number, Thing>([[FIRST, { values: new Map(), enabled: true, parent: NULL_ENTITY }]]);
  readonly everSeen = new Set([FIRST]);
  readonly doomed = new Set<number>();
  /** Entities, and "entity:type" pairs, whose removal has begun. Their handlers still see them. */
  readonly going = new Set<number | string>();
  /** Each query's members as its signals tell it. */
  readonly told = this.queries.map((query) => new Set(query.toArray()));
  stepping = false;

  constructor() {
    for (const [index, query] of this.queries.entries()) {
      query.sig_entered.connect((entity) => this.told[index].add(entity));
      query.sig_left.connect((entity) => this.told[index].delete(entity));
    }
    this.world.sig_destroyed.connect((entity) => this.going.add(entity));
    for (const [index, relation] of RELATIONS.entries()) {
      this.world.relation(relation).sig_unlinked.connect((source, target) => {
        this.settleLinks();
        const [link] = this.linksOf(index, source, target);
        expect(link.going).toBe(false);
        link.going = true;
      });
    }
  }

  linksOf(...wanted: (number | undefined)[]): Pair["links"] {
    return this.links.filter(({ ends }) => ends.every((end, i) => end === (wanted[i] ?? end)));
  }

  settleLinks(): void {
    const { world } = this;
    this.links = this.links.filter(({ going, handle }) => !going || handle.isValid());
    for (const ends of this.linking) {
      const handle = world.isAlive(ends[1]) && world.getLink(ends[1], RELATIONS[ends[0]], ends[2]);
      if (handle && this.linksOf(...ends).length === 0) this.links.push({ ends, handle, going: false });
    }
  }

  /** Runs `change`, and then `check` if it stood alone: in no handler of an ending, and with no handler's work in it. */
  alone(change: () => void, check: () => void): void {
    const { operations } = this;
    const calm = !this.links.some(({ going }) => going) && ![...this.things.keys()].some((one) => this.going.has(one));
    change();
    this.settle();
    if (calm && operations === this.operations) check();
  }

  isActive(entity: number): boolean {
    const thing = this.things.get(entity);
    return !thing || (thing.enabled && this.isActive(thing.parent));
  }

  isBelow(entity: number, above: number): boolean {
    return entity !== NULL_ENTITY && (entity === above || this.isBelow(this.things.get(entity)?.parent ?? 0, above));
  }

  matching(index: number): number[] {
    const { all, none, any, link } = SHAPES[index];
    this.settle();
    const fits = ({ values }: Thing) => all.every((i) => values.has(i)) && !none.some((i) => values.has(i));
    const hasAny = ({ values }: Thing) => any?.some((i) => values.has(i)) ?? true;
    const isLinked = (entity: number) =>
      !link || this.linksOf(link[0], entity, link[1] === FIRST ? FIRST : undefined).length > 0 === Boolean(link[1]);
    return [...this.things]
      .filter(([entity, thing]) => fits(thing) && hasAny(thing) && isLinked(entity) && this.isActive(entity))
      .map(([entity]) => entity);
  }

  /** Drops what was announced as destroyed and is now gone. Its children must have gone with it. */
  settle(): void {
    this.settleLinks();
    for (const entity of this.things.keys()) {
      if (this.going.has(entity) && !this.world.isAlive(entity)) this.things.delete(entity);
    }
    for (const [entity, thing] of this.things) {
      if (thing.parent === NULL_ENTITY || this.things.has(thing.parent)) continue;
      expect(this.going.has(entity)).toBe(true);
      thing.parent = NULL_ENTITY;
    }
    for (const [entity, { values }] of this.things) {
      for (const type of values.keys()) {
        if (!this.going.has(`${entity}:${type}`) || this.world.has(entity, TYPES[type])) continue;
        values.delete(type);
        this.going.delete(`${entity}:${type}`);
      }
    }
  }

  apply({ verb, pick, other, inner }: Operation): void {
    const { world, things } = this;
    this.settle();
    this.operations++;
    const live = [...things.keys()];
    const relation = (pick + other) % RELATIONS.length;
    const [entity, type] = [live[pick % live.length], other % TYPES.length];
    const thing = things.get(entity);
    const nested = () => {
      for (const next of inner) this.apply(next);
    };
    if (verb === "spawn") this.spawn(pick, other);
    else if (verb === "loop") this.loop(pick % SHAPES.length, nested);
    else if (verb === "step") this.step();
    else if (verb === "spawned") world.sig_spawned.once(nested);
    else if (verb === "destroyed") world.sig_destroyed.once(nested);
    else if (verb === "added" || verb === "removed" || verb === "changed")
      world.component(TYPES[type])[`sig_${verb}`].once(nested);
    else if (verb === "entered" || verb === "left") this.queries[pick % SHAPES.length][`sig_${verb}`].once(nested);
    else if (verb === "linked" || verb === "unlinked") world.relation(RELATIONS[relation])[`sig_${verb}`].once(nested);
    else if (!thing) return;
    else if (verb === "link") this.link([relation, entity, live[other % 3 === 0 ? 0 : other % live.length]], pick);
    else if (verb === "unlink") this.unlink(relation, entity, other % 2 ? undefined : live[other % live.length]);
    else if (verb === "destroy") {
      const first = !this.going.has(entity);
      const lost = new Set([entity]);
      for (const gone of lost) {
        for (const [child, { parent }] of things) if (parent === gone) lost.add(child);
        for (const { ends } of this.linksOf(SERVES, undefined, gone)) lost.add(ends[1]);
      }
      this.alone(
        () => world.destroy(entity),
        () => expect([...things.keys()]).toEqual(live.filter((one) => !lost.has(one))),
      );
      if (first) expect(world.isAlive(entity)).toBe(false);
    } else if (verb === "later") {
      this.doomed.add(entity);
      world.destroyLater(entity);
    } else if (verb === "set" && this.going.has(entity) && !thing.values.has(type)) {
      expect(() => world.set(entity, TYPES[type])).toThrow("being destroyed");
    } else if (verb === "set") {
      thing.values.set(type, pick);
      world.set(entity, TYPES[type], { value: pick });
    } else if (verb === "remove") {
      const sure = !this.going.has(entity) && !this.going.has(`${entity}:${type}`);
      const had = thing.values.has(type);
      if (had) this.going.add(`${entity}:${type}`);
      const removed = world.remove(entity, TYPES[type]);
      if (sure) expect(removed).toBe(had);
    } else if (verb === "enable") {
      thing.enabled = other % 2 === 0;
      world.setEnabled(entity, thing.enabled);
    } else this.reparent(entity, thing, other % 5 === 0 ? NULL_ENTITY : live[other % live.length]);
  }

  spawn(value: number, bits: number): void {
    const types = [0, 1, 2].filter((i) => bits & (1 << i));
    const entity = this.everSeen.size + 1;
    this.everSeen.add(entity);
    this.things.set(entity, { values: new Map(types.map((i) => [i, value])), enabled: true, parent: NULL_ENTITY });
    expect(this.world.spawn(...types.map((i) => TYPES[i].with({ value })))).toBe(entity);
  }

  link(ends: Ends, value: number): void {
    const [relation, source, target] = ends;
    const replaced = relation === SERVES ? this.linksOf(SERVES, source).filter((old) => old.ends[2] !== target) : [];
    const others = this.links.filter((old) => !replaced.includes(old) && String(old.ends) !== String(ends));
    const attempt = () => {
      this.linking.push(ends);
      try {
        this.world.link(source, RELATIONS[relation], target, { value });
      } catch (error) {
        expect([String(error), this.going.has(source) || this.going.has(target)]).toEqual([
          expect.stringContaining("destroyed"),
          true,
        ]);
      }
      this.settleLinks();
      this.linking.pop();
    };
    this.alone(attempt, () => {
      const [made] = this.linksOf(...ends);
      expect([made.handle.toJSON(), this.links.filter((link) => link !== made)]).toEqual([{ value }, others]);
    });
  }

  unlink(relation: number, source: number, target: number | undefined): void {
    const doomed = this.linksOf(relation, source, target);
    const others = this.links.filter((link) => !doomed.includes(link));
    let any = false;
    const attempt = () => {
      any = this.world.unlink(source, RELATIONS[relation], ...(target === undefined ? [] : [target]));
    };
    this.alone(attempt, () => expect([any, this.links]).toEqual([doomed.length > 0, others]));
  }

  reparent(entity: number, thing: Thing, parent: number): void {
    if (parent !== thing.parent && (this.isBelow(parent, entity) || this.going.has(parent))) {
      expect(() => this.world.setParent(entity, parent)).toThrow(EcsError);
      return;
    }
    thing.parent = parent;
    this.world.setParent(entity, parent);
  }

  step(): void {
    if (this.stepping) return;
    const due = [...this.doomed].filter((entity) => !this.going.has(entity));
    this.stepping = true;
    this.world.step();
    this.stepping = false;
    expect(due.filter((entity) => this.world.isAlive(entity))).toEqual([]);
  }

  loop(index: number, body: () => void): void {
    const atStart = this.matching(index);
    const throughout = new Set(atStart);
    const visited: number[] = [];
    this.queries[index].each((entity) => {
      expect([atStart.includes(entity), this.matching(index).includes(entity), visited.includes(entity)]).toEqual([
        true,
        true,
        false,
      ]);
      if (visited.push(entity) <= 3) body();
      const now = this.matching(index);
      for (const member of throughout) if (!now.includes(member)) throughout.delete(member);
    });
    expect([...throughout].filter((entity) => !visited.includes(entity))).toEqual([]);
  }

  compare(): void {
    const { world } = this;
    const sorted = (entities: Iterable<number>) => [...entities].sort((a, b) => a - b);
    this.settle();
    expect(this.faults).toEqual([]);
    const actual = sorted(world.entities()).map((entity): [number, Thing] => {
      const values = TYPES.flatMap((type, i): [number, number][] =>
        world.has(entity, type) ? [[i, world.get(entity, type).value]] : [],
      );
      return [entity, { values: new Map(values), enabled: world.isEnabled(entity), parent: world.parentOf(entity) }];
    });
    expect(new Map(actual)).toEqual(this.things);
    expect([...this.things.keys()].filter((entity) => this.going.has(entity))).toEqual([]);
    expect(this.links.filter(({ going, handle }) => going || !handle.isValid())).toEqual([]);
    for (const entity of this.things.keys()) {
      expect(RELATIONS.map((type) => [world.targets(entity, type), world.sources(entity, type)])).toEqual(
        RELATIONS.map((_, i) => [
          this.linksOf(i, entity).map(({ ends }) => ends[2]),
          this.linksOf(i, undefined, entity).map(({ ends }) => ends[1]),
        ]),
      );
      expect(this.linksOf(SERVES, entity).length).toBeLessThan(2);
    }
    for (const [index, query] of this.queries.entries()) {
      const wanted = sorted(this.matching(index));
      expect([sorted(query.toArray()), query.count, sorted(this.told[index])]).toEqual([wanted, wanted.length, wanted]);
      expect(query.first()).toBe(query.toArray()[0] ?? NULL_ENTITY);
    }
  }
}

test("the world agrees with a naive one", () => {
  const property = fc.property(fc.array(operation, { minLength: 20, maxLength: 50 }), (operations) => {
    const pair = new Pair();
    for (const next of operations) {
      pair.apply(next);
      pair.compare();
    }
  });
  fc.assert(property, { seed: 7, numRuns: runs(200) });
}, 600_000);
