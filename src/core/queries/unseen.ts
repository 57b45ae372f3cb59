// What a query with `added`, `changed` or `removed` has yet to see. Stores stamp each such event with the world's change
// clock, and the query keeps the clock of its last loop.
import type { Entity } from "../entities/entity-table.js";
import { SlotSet } from "../storage/slot-set.js";
import type { Store } from "../storage/store.js";
import type { WorldState } from "../world-state.js";
import type { Members } from "./membership.js";
import { OrderedSlots } from "./ordered-slots.js";
import { Subset, type Test } from "./subset.js";

const STAMPS = { added: "addedAt", changed: "changedAt", removed: "removedAt" } as const;

export type Happening = keyof typeof STAMPS;

/** By component, the entities to which it has happened. It is plain JSON. */
export type SavedUnseen = { readonly [Kind in Happening]?: Readonly<Record<string, readonly Entity[]>> };

interface Watch {
  readonly kind: Happening;
  readonly store: Store;
  /** From a save, whose stamps are gone. */
  carried: ReadonlySet<Entity> | undefined;
}

export class Unseen implements Test {
  /** The change clock at the last loop. */
  private seen = -1;
  /** Another query may have had removals tracked long before this one was made. */
  private since: number;
  /** One watch of each list must have news. */
  private readonly filters: Watch[][];
  private readonly watches: Watch[];
  private readonly subset: Subset;
  private unloggedWrites = 0;

  constructor(
    private readonly world: WorldState,
    private readonly members: Members,
    watched: readonly (readonly [Happening, readonly Store[]])[],
  ) {
    this.filters = watched.map(([kind, stores]) => stores.map((store) => ({ kind, store, carried: undefined })));
    this.watches = this.filters.flat();
    for (const { store, kind } of this.watches) store.track(STAMPS[kind]);
    this.since = world.changeClock++;
    const logs = [...members.logs(), ...this.watches.map(({ store }) => store.keepLog())];
    this.subset = new Subset(new OrderedSlots(new SlotSet(), members.all[0]), logs, this);
  }

  current(): OrderedSlots {
    if (this.missedWrites()) this.subset.invalidate();
    return this.subset.current();
  }

  markSeen(): void {
    this.seen = this.since = this.world.changeClock++;
    for (let i = 0; i < this.watches.length; i++) this.watches[i].carried = undefined;
    this.missedWrites();
    this.subset.empty();
  }

  /** What was old news to `other` is old news here, if both look out for the same. */
  continueFrom(other: Unseen): void {
    const watched = ({ watches }: Unseen): string => watches.map(({ kind, store }) => `${kind} ${store.name}`).join();
    if (watched(this) !== watched(other)) return;
    this.seen = other.seen;
    this.since = other.since;
    for (const [index, watch] of this.watches.entries()) watch.carried = other.watches[index].carried;
    this.subset.invalidate();
  }

  save(): SavedUnseen {
    const saved: { [Kind in Happening]?: Record<string, Entity[]> } = {};
    for (const watch of this.watches) {
      const { kind, store } = watch;
      const slots = kind === "removed" ? Array.from(this.world.table.used.list()) : store.slots();
      const entities = slots.filter((slot) => this.hasNews(watch, slot)).map((slot) => this.world.table.ids[slot]);
      if (entities.length > 0) saved[kind] = { ...saved[kind], [store.name]: entities };
    }
    return saved;
  }

  restore(saved: SavedUnseen): void {
    this.markSeen();
    for (const watch of this.watches) {
      const entities = saved[watch.kind]?.[watch.store.name];
      watch.carried = Array.isArray(entities) ? new Set(entities) : undefined;
    }
    this.subset.invalidate();
  }

  passes(slot: number): boolean {
    if (!this.members.members.has(slot)) return false;
    for (let i = 0; i < this.filters.length; i++) {
      const watches = this.filters[i];
      let at = 0;
      while (at < watches.length && !this.hasNews(watches[at], slot)) at++;
      if (at === watches.length) return false;
    }
    return true;
  }

  candidates(): Int32Array {
    const { slots, count } = this.members.slots();
    return slots.subarray(0, count);
  }

  candidateCount(): number {
    return this.members.members.size;
  }

  private hasNews({ kind, store, carried }: Watch, slot: number): boolean {
    if (store.has(slot) === (kind === "removed")) return false;
    if (carried?.has(this.world.table.ids[slot])) return true;
    if (kind === "removed") return (store.removedAt?.get(slot) ?? -1) > this.since;
    return ((kind === "added" ? store.addedAt : store.changedAt) as Float64Array)[slot] > this.seen;
  }

  /** Whether compiled code may have stamped a slot, and told no log, since this was last asked. */
  private missedWrites(): boolean {
    const { watches, unloggedWrites: before } = this;
    let writes = 0;
    for (let i = 0; i < watches.length; i++)
      if (watches[i].kind === "changed") writes += watches[i].store.unloggedWrites;
    this.unloggedWrites = writes;
    return writes !== before;
  }
}
