// What has been added, changed or removed since someone last looked. Stores stamp each such event with the world's
// change clock, and a backlog keeps the clock of the last look.
import type { Entity } from "../entities/entity-table.js";
import type { Store } from "../storage/store.js";
import type { WorldState } from "../world-state.js";

const STAMPS = { added: "addedAt", changed: "changedAt", removed: "removedAt" } as const;

export type Happening = keyof typeof STAMPS;

export const HAPPENINGS: readonly Happening[] = ["added", "changed", "removed"];

export type Watched = readonly (readonly [Happening, readonly Store[]])[];

export interface Watch {
  readonly kind: Happening;
  readonly store: Store;
  /** From a save, whose stamps are gone. */
  carried: ReadonlySet<Entity> | undefined;
}

export class Backlog {
  readonly watches: readonly Watch[];
  /** The change clock at the last look. */
  private seen = -1;
  /** Another may have had removals tracked long before this one was made. */
  private since: number;

  constructor(
    private readonly world: WorldState,
    watched: Watched,
  ) {
    this.watches = watched.flatMap(([kind, stores]) => stores.map((store) => ({ kind, store, carried: undefined })));
    for (const { store, kind } of this.watches) store.track(STAMPS[kind]);
    this.since = world.changeClock++;
  }

  /** The same text for two that look out for the same. */
  get subject(): string {
    return this.watches
      .map(({ kind, store }) => `${kind} ${store.name}`)
      .sort()
      .join();
  }

  /** Returns the way back to the present last look. */
  checkpoint(): () => void {
    const { seen, since, watches } = this;
    const carried = watches.map((watch) => watch.carried);
    return () => {
      Object.assign(this, { seen, since });
      for (const [index, watch] of watches.entries()) watch.carried = carried[index];
    };
  }

  markSeen(): void {
    this.seen = this.since = this.world.changeClock++;
    for (let i = 0; i < this.watches.length; i++) this.watches[i].carried = undefined;
  }

  /** `other` must have the same `subject`. */
  continueFrom(other: Backlog): void {
    this.seen = other.seen;
    this.since = other.since;
    for (const watch of this.watches) {
      watch.carried = other.watches.find(({ kind, store }) => kind === watch.kind && store === watch.store)?.carried;
    }
  }

  hasNews({ kind, store, carried }: Watch, slot: number): boolean {
    if (store.has(slot) === (kind === "removed")) return false;
    if (carried?.has(this.world.table.ids[slot])) return true;
    if (kind === "removed") return (store.removedAt?.get(slot) ?? -1) > this.since;
    return ((kind === "added" ? store.addedAt : store.changedAt) as Float64Array)[slot] > this.seen;
  }

  /** In ascending order. */
  news(watch: Watch): Int32Array {
    const { table } = this.world;
    const slots = watch.kind === "removed" ? table.used.list() : Int32Array.from(watch.store.slots());
    return slots
      .filter((slot) => this.hasNews(watch, slot))
      .map((slot) => table.ids[slot])
      .sort();
  }
}
