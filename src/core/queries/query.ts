import { checkArgument } from "../arguments.js";
import { type Entity, NO_SLOT, NULL_ENTITY } from "../entities/entity-table.js";
import type { ComponentType } from "../schema/component.js";
import type { ColumnsOfEach, Views } from "../schema/infer.js";
import type { Signal } from "../signals/signal.js";
import type { Store } from "../storage/store.js";
import { Cursor } from "./cursor.js";
import { applyFilter, type FilterWorld, type QueryFilter } from "./filter.js";
import { Loops, type RangeVisitor, type ViewVisitor } from "./loops.js";
import type { Members, SlotList } from "./membership.js";
import type { OrderedSlots } from "./ordered-slots.js";
import type { Unseen } from "./unseen.js";

export type { QueryFilter };

/** @internal */
export interface QueryWorld extends FilterWorld {
  readonly lifecycle: { lock: string | undefined; readonly epoch: number };
}

const RAW_LOCK = "entities and components cannot come or go inside eachRange; use each, or collect them for afterwards";

/** The enabled entities that have some components. It stays up to date, so make it once and keep it. */
export class Query<Types extends readonly ComponentType[] = readonly ComponentType[]> {
  /** @internal The components that a loop is handed. */
  readonly stores: readonly Store[];
  /** @internal */
  readonly membership: Members;
  private readonly loops: Loops;
  private readonly news: Unseen | undefined;

  /** @internal */
  constructor(
    private readonly world: QueryWorld,
    types: readonly (ComponentType | string)[],
    filter: QueryFilter,
  ) {
    this.stores = types.map((type) => world.stores.get(type));
    this.loops = new Loops(world, this.stores);
    ({ members: this.membership, unseen: this.news } = applyFilter(world, this.stores, filter));
  }

  get sig_entered(): Signal<[entity: Entity]> {
    return this.membership.announcer.sig_entered;
  }

  /** For a removal or a destroy it fires first, while the entity can still be read. */
  get sig_left(): Signal<[entity: Entity]> {
    return this.membership.announcer.sig_left;
  }

  get count(): number {
    return this.matches().members.size;
  }

  /** `NULL_ENTITY` if nothing matches. */
  first(): Entity {
    return this.world.table.ids[this.matches().first()] ?? NULL_ENTITY;
  }

  contains(entity: Entity): boolean {
    const slot = this.world.table.slotOf(entity);
    return slot >= 0 && (this.news ? this.news.contains(slot) : this.membership.members.has(slot));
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
    const ranges = this.matches().ranges();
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
    return this.news !== undefined;
  }

  /** @internal A loop is `cursor.open(query.list())`, and ends with `markSeen`. */
  cursor(): Cursor {
    return new Cursor(this.world, this.membership);
  }

  /** @internal What a loop that started now would visit. */
  list(): SlotList {
    return this.matches().slots();
  }

  /** @internal Changes so far are old news, a loop's own among them. */
  markSeen(): void {
    this.news?.markSeen();
  }

  /** @internal Returns the way back to what it has yet to see now. */
  checkpoint(): () => void {
    return this.news?.checkpoint() ?? (() => {});
  }

  /** @internal What was old news to `other` is old news here, if both look out for the same. */
  continueFrom(other: Query): void {
    if (other.news) this.news?.continueFrom(other.news);
  }

  private matches(): Members | OrderedSlots {
    return this.news?.current() ?? this.membership;
  }
}
