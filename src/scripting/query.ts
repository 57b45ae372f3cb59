import { type Entity, NO_SLOT, NULL_ENTITY } from "../core/entities/entity-table.js";
import { EcsError, suggest } from "../core/errors.js";
import { SlotList } from "../core/queries/membership.js";
import { Query } from "../core/queries/query.js";
import type { Args } from "../lua/args.js";
import type { LuaFunction } from "../lua/functions.js";
import { tableEntries } from "../lua/tables.js";
import { isInteger, NIL, Table, textOf, type Value } from "../lua/values.js";
import type { Bridge } from "./bridge.js";
import { componentValue } from "./components/component.js";
import { EntityHandle, entityValue, liveRecord } from "./entity.js";
import type { Kind } from "./objects/kind.js";
import { ApiObject, memberName, targetOf } from "./objects/members.js";
import { expectText, nameList, readable, wrongType } from "./objects/options.js";
import { QueryIterator, type QueryRows } from "./query-loop.js";
import { near, nearest } from "./searches.js";
import { signalValue } from "./signal.js";
import { SortInputs } from "./sort-inputs.js";
import { foremostEntity, sortEntities } from "./sorting.js";
import { entityOrNil, listValue } from "./values/convert.js";

const FILTERS = ["with", "without", "any", "linked", "added", "changed", "removed"];
export const QUERY_COST = 250;

/** What a script asked for, before the names are looked up. */
export interface QuerySpec {
  readonly names: readonly string[];
  readonly filter: Readonly<Record<string, readonly string[]>>;
  readonly linked?: readonly { readonly relation: string; readonly target: Entity | boolean }[];
  readonly order?: LuaFunction;
}

export class ScriptQuery {
  readonly query: Query;
  readonly rows: QueryRows;
  /** The function given to `sortBy`. */
  order: LuaFunction | undefined;
  /** The order as last worked out, for `q[i]`, which must not sort on every read. */
  private sorted: { list: SlotList; version: number } | undefined;
  /** What the function last gave, for as long as asking again could give nothing else. */
  private answer: { order: LuaFunction; inputs: SortInputs; first: Entity; list?: SlotList } | undefined;

  constructor(
    readonly bridge: Bridge,
    readonly spec: QuerySpec,
  ) {
    this.query = new Query(bridge.world, spec.names, { ...spec.filter, linked: spec.linked });
    this.rows = this.query.stores.reduce((shorter, store) => shorter.with(store), bridge.queryRows);
    this.order = spec.order;
  }

  /** What a loop that started now would visit. */
  list(): SlotList {
    return this.order ? this.sortedList(this.order) : this.query.list();
  }

  restoreOrder(order: LuaFunction | undefined): void {
    this.order = order;
    this.sorted = undefined;
  }

  private sortedList(order: LuaFunction): SlotList {
    const known = this.standingAnswer()?.list;
    if (known) return known;
    const { table } = this.bridge.world;
    const inputs = new SortInputs(this.bridge, order);
    const entities = sortEntities(this.bridge, this.query.toArray(), order);
    // The function may have changed the world.
    const kept = entities.filter((entity) => this.query.contains(entity));
    const list = new SlotList(Int32Array.from(kept, (entity) => table.slotOf(entity)));
    list.count = kept.length;
    this.sorted = { list, version: this.query.membership.version };
    this.answer = { order, inputs, first: kept[0] ?? NULL_ENTITY, list };
    return list;
  }

  private standingAnswer(): ScriptQuery["answer"] {
    const { answer } = this;
    return answer && answer.order === this.order && answer.inputs.unchanged ? answer : undefined;
  }

  at(position: number): Value {
    if (position === 1 && !this.order) return entityOrNil(this.bridge, this.query.first());
    const { slots, count } = this.sorted?.version === this.query.membership.version ? this.sorted.list : this.list();
    return position >= 1 && position <= count ? entityValue(this.bridge, slots[position - 1]) : NIL;
  }

  first(): Entity {
    const { bridge, order, query } = this;
    if (!order) return query.first();
    const known = this.standingAnswer();
    if (known) return known.first;
    const inputs = new SortInputs(bridge, order);
    const first = foremostEntity(bridge, query.toArray(), order);
    this.answer = { order, inputs, first };
    // The function may have changed the world.
    return first === NULL_ENTITY || query.contains(first) ? first : bridge.world.entityAt(this.list().slots[0]);
  }

  /** Puts the entity and its components at the start of `row`. */
  fillRow(slot: number, row: Value[]): Value[] {
    const { stores } = this.query;
    row[0] = entityValue(this.bridge, slot);
    for (let i = 0; i < stores.length; i++) row[i + 1] = componentValue(this.bridge, stores[i], slot);
    return row;
  }

  describe(): string {
    const filters = Object.entries(this.spec.filter).map(([name, names]) => `${name} ${names.join(" ")}`);
    const links = (this.spec.linked ?? []).map(({ relation }) => `linked ${relation}`);
    return `query(${[...this.spec.names, ...filters, ...links].join(", ")})`;
  }
}

/** A query also reads as a list of its entities: `#q`, `q[1]`, `ipairs(q)`. */
class QueryHandle extends ApiObject<ScriptQuery> {
  override index(key: Value): Value {
    return isInteger(key) ? this.target.at(Number(key)) : super.index(key);
  }

  override length(): number {
    return this.target.query.count;
  }

  override call(): never {
    throw new EcsError("a query cannot be called; to loop over it, write: for e in q:each() do");
  }
}

export const QUERY: Kind<ScriptQuery> = {
  name: "query",
  variable: "q",
  describe: (self) => self.describe(),
  properties: {
    sig_entered: { get: (self, bridge) => signalValue(bridge, self.query.sig_entered) },
    sig_left: { get: (self, bridge) => signalValue(bridge, self.query.sig_left) },
  },
  methods: {
    each(self, args, bridge) {
      if (args.count > 1) args.reject(1, "each takes nothing; write: for e in q:each() do");
      bridge.ownership.trial?.undos.push(self.query.checkpoint());
      return new QueryIterator(self);
    },
    count: (self) => self.query.count,
    first(self, _, bridge) {
      const slot = bridge.world.table.slotOf(self.first());
      return slot === NO_SLOT ? NIL : entityValue(bridge, slot);
    },
    toList(self, _, bridge) {
      const { slots, count } = self.list();
      return listValue(
        bridge,
        Array.from(slots.subarray(0, count), (slot) => entityValue(bridge, slot)),
      );
    },
    contains(self, args) {
      const handle = args.at(1);
      if (args.count > 1 && args.isNil(1)) return false;
      if (!(handle instanceof EntityHandle)) return args.fail(1, "entity");
      return handle.record.death === undefined && self.query.contains(handle.record.entity);
    },
    near: (self, args, bridge) => near(bridge, self.query, args),
    nearest: (self, args, bridge) => nearest(bridge, self.query, args),
    sortBy(self, args, { ownership }) {
      const before = self.order;
      self.order = args.fn(1);
      ownership.trial?.undos.push(() => self.restoreOrder(before));
      try {
        self.list();
      } catch (error) {
        self.order = before;
        throw error;
      }
      return args.at(0);
    },
  },
};

/** A name, a table such as `{ "transform", without = { "frozen" } }`, or a query. */
export function readQuerySpec(label: string, given: Value): QuerySpec {
  const value = readable(given);
  const made = targetOf(QUERY, value);
  if (made) return { ...made.spec, order: made.order };
  if (typeof value === "string") return { names: [textOf(value)], filter: {} };
  if (!(value instanceof Table)) throw wrongType(label, 'a list of component names, such as { "transform" }', value);
  const names: string[] = [];
  const filter: Record<string, string[]> = {};
  let linked: QuerySpec["linked"];
  for (const [key, item] of tableEntries(value)) {
    const name = memberName(key);
    if (isInteger(key)) names.push(expectText(`each component of ${label}`, item));
    else if (name === "linked") linked = readLinked(`'linked' of ${label}`, readable(item));
    else if (FILTERS.includes(name)) filter[name] = nameList(`'${name}' of ${label}`, item);
    else throw new EcsError(`${label} has no filter '${name}'${suggest(name, FILTERS)}`);
  }
  return { names, filter, linked };
}

function readLinked(label: string, value: Value): QuerySpec["linked"] {
  const form = "a table such as { owes = someone }, or { owes = true } for anyone";
  const entries = value instanceof Table ? tableEntries(value) : undefined;
  if (!entries || entries.some(([key]) => typeof key !== "string")) throw new EcsError(`${label} must be ${form}`);
  if (entries.length === 0) throw new EcsError(`${label} is empty; is its entity nil?`);
  return entries.map(([key, target]) => {
    const relation = memberName(key);
    if (typeof target === "boolean") return { relation, target };
    if (target instanceof EntityHandle) return { relation, target: liveRecord(target, "made a query").entity };
    throw wrongType(`${relation} in ${label}`, "an entity, true for anyone, or false for nobody", target);
  });
}

export function makeQuery(bridge: Bridge, args: Args): Value {
  bridge.vm.charge(QUERY_COST);
  const spec: QuerySpec =
    args.count === 1
      ? readQuerySpec("a query", args.at(0))
      : { names: args.rest(0).map((name) => expectText("each component of a query", name)), filter: {} };
  const { provide, provideRelation } = bridge.ownership;
  for (const { relation } of spec.linked ?? []) provideRelation?.(relation);
  if (provide) for (const name of [spec.names, ...Object.values(spec.filter)].flat()) provide(name);
  return queryValue(bridge, spec);
}

export function queryValue(bridge: Bridge, spec: QuerySpec): Value {
  return new QueryHandle(bridge, QUERY, new ScriptQuery(bridge, spec));
}
