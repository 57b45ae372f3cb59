import { checkArgument, checkOptions, type OptionKinds } from "../arguments.js";
import { type Entity, NO_SLOT, NULL_ENTITY } from "../entities/entity-table.js";
import type { ComponentType } from "../schema/component.js";
import type { ColumnsOfEach, Views } from "../schema/infer.js";
import type { Signal } from "../signals/signal.js";
import type { Store } from "../storage/store.js";
import type { World } from "../world.js";
import { Cursor } from "./cursor.js";
import { Loops, type RangeVisitor, type ViewVisitor } from "./loops.js";
import { type Membership, SlotList } from "./membership.js";

type Named = ComponentType | string;

export interface QueryFilter {
  /** Must be there too, but are not handed to the loop. */
  readonly with?: readonly Named[];
  readonly without?: readonly Named[];
  /** Only entities that gained one of these since this query's last loop. */
  readonly added?: readonly Named[];
  /** Only entities in which one of these changed, or was added, since this query's last loop. */
  readonly changed?: readonly Named[];
}

const FILTERS: OptionKinds<QueryFilter> = { with: "a list", without: "a list", added: "a list", changed: "a list" };

const RAW_LOCK = "entities and components cannot come or go inside eachRange; use each, or collect them for afterwards";

/** The enabled entities that have some components. It stays up to date, so make it once and keep it. */
export class Query<Types extends readonly ComponentType[] = readonly ComponentType[]> {
  /** @internal The components that a loop is handed. */
  readonly stores: readonly Store[];
  /** @internal */
  readonly membership: Membership;
  private readonly loops: Loops;
  private readonly added: readonly Store[];
  private readonly changed: readonly Store[];
  /** The change clock at the last loop. */
  private seen = -1;
  private fresh = new SlotList(new Int32Array(0));

  /** @internal */
  constructor(
    private readonly world: World,
    types: readonly Named[],
    filter: QueryFilter,
  ) {
    checkOptions("a query", filter, FILTERS);
    const storesOf = (named: readonly Named[] = []): Store[] => named.map((type) => world.stores.get(type));
    this.stores = storesOf(types);
    this.loops = new Loops(world, this.stores);
    this.added = storesOf(filter.added);
    this.changed = storesOf(filter.changed);
    const all = new Set([...this.stores, ...storesOf(filter.with), ...this.added, ...this.changed]);
    this.membership = world.queries.membership([...all], storesOf(filter.without));
    for (const store of this.added) store.track("addedAt");
    for (const store of this.changed) store.track("changedAt");
  }

  get sig_entered(): Signal<[entity: Entity]> {
    return this.membership.sig_entered;
  }

  /** For a removal or a destroy it fires first, while the entity can still be read. */
  get sig_left(): Signal<[entity: Entity]> {
    return this.membership.sig_left;
  }

  get count(): number {
    return this.reactive ? this.list().count : this.membership.members.size;
  }

  /** `NULL_ENTITY` if nothing matches. */
  first(): Entity {
    if (this.count === 0) return NULL_ENTITY;
    const inSlotOrder = !this.reactive && !this.membership.all[0]?.ranks;
    return this.world.table.ids[inSlotOrder ? this.membership.members.first() : this.list().slots[0]];
  }

  contains(entity: Entity): boolean {
    const slot = this.world.table.slotOf(entity);
    return slot >= 0 && this.membership.members.has(slot) && (!this.reactive || this.isFresh(slot));
  }

  toArray(): Entity[] {
    const { slots, count } = this.list();
    return Array.from(slots.subarray(0, count), (slot) => this.world.table.ids[slot]);
  }

  /** Any change is allowed inside: what matched at the start and still does is visited once, and nothing new. */
  each(visit: (entity: Entity, ...components: Views<Types>) => void): void {
    if (typeof visit !== "function") checkArgument("what each is given", visit, "a function");
    const cursor = this.cursor().open(this.list());
    try {
      this.loops.overViews(cursor, visit as ViewVisitor);
    } finally {
      cursor.close();
      this.markSeen();
    }
  }

  *[Symbol.iterator](): Generator<[Entity, ...Views<Types>], void> {
    const cursor = this.cursor().open(this.list());
    try {
      for (let slot = cursor.next(); slot !== NO_SLOT; slot = cursor.next()) {
        yield [
          this.world.table.ids[slot],
          ...(this.stores.map((store) => store.view(slot)) as unknown as Views<Types>),
        ];
      }
    } finally {
      cursor.close();
      this.markSeen();
    }
  }

  /**
   * The fast form: calls `visit` for each run of neighbouring slots, from `start` up to but not
   * including `end`, with the raw columns. Writes to them are not checked, tracked or signalled.
   */
  eachRange(visit: (start: number, end: number, ...columns: ColumnsOfEach<Types>) => void): void {
    if (typeof visit !== "function") checkArgument("what eachRange is given", visit, "a function");
    const { stores } = this;
    const { lifecycle } = this.world;
    const { lock } = lifecycle;
    const ranges = this.reactive ? this.freshRanges() : this.membership.ranges();
    lifecycle.lock = RAW_LOCK;
    try {
      this.loops.overRanges(ranges, visit as RangeVisitor);
    } finally {
      lifecycle.lock = lock;
      for (let i = 0; i < stores.length; i++) stores[i].writes++;
      this.markSeen();
    }
  }

  /** @internal */
  get reactive(): boolean {
    return this.added.length > 0 || this.changed.length > 0;
  }

  /** @internal A loop is `cursor.open(query.list())`, and ends with `markSeen`. */
  cursor(): Cursor {
    return new Cursor(this.world, this.membership);
  }

  /** @internal What a loop that started now would visit. */
  list(): SlotList {
    const members = this.membership.slots();
    if (!this.reactive) return members;
    if (this.fresh.holds > 0 || this.fresh.slots.length < members.count) {
      this.fresh = new SlotList(new Int32Array(members.slots.length));
    }
    const { fresh } = this;
    fresh.count = 0;
    for (let i = 0; i < members.count; i++)
      if (this.isFresh(members.slots[i])) fresh.slots[fresh.count++] = members.slots[i];
    return fresh;
  }

  /** @internal Changes so far are old news, a loop's own among them. */
  markSeen(): void {
    if (this.reactive) this.seen = this.world.changeClock++;
  }

  /** @internal What was old news to `other` is old news here, if both look out for the same. */
  continueFrom(other: Query): void {
    const watched = (query: Query): string =>
      [query.added, query.changed].map((all) => all.map(({ name }) => name)).join("/");
    if (watched(this) === watched(other)) this.seen = other.seen;
  }

  private isFresh(slot: number): boolean {
    return this.anyNewer(this.added, "addedAt", slot) && this.anyNewer(this.changed, "changedAt", slot);
  }

  private anyNewer(stores: readonly Store[], stamps: "addedAt" | "changedAt", slot: number): boolean {
    for (let i = 0; i < stores.length; i++) if ((stores[i][stamps] as Float64Array)[slot] > this.seen) return true;
    return stores.length === 0;
  }

  private freshRanges(): number[] {
    const { slots, count } = this.list();
    return Array.from(slots.subarray(0, count)).flatMap((slot) => [slot, slot + 1]);
  }
}
