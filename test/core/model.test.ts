// Random operations, also from inside loops and handlers, against a world made of plain maps.
import fc from "fast-check";
import { expect, test } from "vitest";
import { defineComponent, EcsError, NULL_ENTITY, World } from "../../src/engine/core.js";
import { runs } from "../support/fuzz.js";

const TYPES = ["a", "b", "c"].map((name) => defineComponent(name, { fields: { value: 0 } }));
const SHAPES = [
  { all: [0], none: [] },
  { all: [0, 1], none: [] },
  { all: [1], none: [2] },
  { all: [], none: [0] },
];

interface Thing {
  values: Map<number, number>;
  enabled: boolean;
  parent: number;
}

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
  "step",
] as const;
const HOOKS = ["spawned", "destroyed", "added", "removed", "changed", "entered", "left"] as const;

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
  readonly queries = SHAPES.map(({ all, none }) =>
    this.world.query(
      all.map((i) => TYPES[i]),
      { without: none.map((i) => TYPES[i]) },
    ),
  );
  readonly things = new Map<number, Thing>();
  readonly everSeen = new Set<number>();
  readonly doomed = new Set<number>();
  /** Entities, and "entity:type" pairs, whose removal has begun. Their handlers still see them. */
  readonly going = new Set<number | string>();
  /** Each query's members as its signals tell it. */
  readonly told = SHAPES.map(() => new Set<number>());
  stepping = false;

  constructor() {
    for (const [index, query] of this.queries.entries()) {
      query.sig_entered.connect((entity) => this.told[index].add(entity));
      query.sig_left.connect((entity) => this.told[index].delete(entity));
    }
    this.world.sig_destroyed.connect((entity) => this.going.add(entity));
  }

  isActive(entity: number): boolean {
    const thing = this.things.get(entity);
    return !thing || (thing.enabled && this.isActive(thing.parent));
  }

  isBelow(entity: number, above: number): boolean {
    return entity !== NULL_ENTITY && (entity === above || this.isBelow(this.things.get(entity)?.parent ?? 0, above));
  }

  matching(index: number): number[] {
    const { all, none } = SHAPES[index];
    this.settle();
    const fits = ({ values }: Thing) => all.every((i) => values.has(i)) && !none.some((i) => values.has(i));
    return [...this.things].filter(([entity, thing]) => fits(thing) && this.isActive(entity)).map(([entity]) => entity);
  }

  /** Drops what was announced as destroyed and is now gone. Its children must have gone with it. */
  settle(): void {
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
    const live = [...things.keys()];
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
    else if (!thing) return;
    else if (verb === "destroy") {
      const first = !this.going.has(entity);
      world.destroy(entity);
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
    for (const [index, query] of this.queries.entries()) {
      const wanted = sorted(this.matching(index));
      expect([sorted(query.toArray()), query.count, sorted(this.told[index])]).toEqual([wanted, wanted.length, wanted]);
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
