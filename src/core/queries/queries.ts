// A spawn or a destroy touches only the memberships that are anchored to the entity's own components, so a query costs
// nothing to the entities that it could never match.
import { EcsError } from "../errors.js";
import { STATE_BITS } from "../storage/masks.js";
import { lowestBit } from "../storage/slot-set.js";
import type { Store } from "../storage/store.js";
import type { Stores } from "../storage/stores.js";
import type { Audience, Observer } from "./announcer.js";
import { ByTarget, type ByTargetWorld } from "./by-target.js";
import { Membership, type MembershipWorld } from "./membership.js";

type Groups = readonly (readonly Store[])[];

/** A world's memberships. Queries that ask the same share one. */
export class Queries implements Audience {
  /** Those with handlers. The array is replaced, never changed, so it can be walked during an emit. */
  observed: readonly Observer[] = [];
  readonly byTarget: ByTarget;
  /** Those that require no component, and so are not reached through an entity's stores. */
  readonly unanchored: Membership[] = [];
  private readonly byKey = new Map<string, Membership>();

  constructor(
    private readonly world: MembershipWorld &
      ByTargetWorld & { readonly stores: Stores; readonly shortcuts: { forget(): void } },
  ) {
    this.byTarget = new ByTarget(world, this);
  }

  /** A member has one or more of each of the `groups`. */
  membership(all: readonly Store[], none: readonly Store[], groups: Groups = []): Membership {
    const keyOf = (stores: readonly Store[]): string => stores.map((store) => `${store.word}.${store.bit}`).join();
    const key = [all, none, ...groups].map(keyOf).join("/");
    let membership = this.byKey.get(key);
    if (membership) return membership;
    const both = all.find((store) => none.includes(store));
    if (both) throw new EcsError(`a query cannot be both with and without ${both.name}`);
    membership = new Membership(this.world, all, none, groups);
    this.byKey.set(key, membership);
    this.world.shortcuts.forget();
    for (const store of new Set([...all, ...none, ...groups.flat()])) store.memberships.push(membership);
    const anchors = all.length > 0 ? [all.reduce((a, b) => (a.count < b.count ? a : b))] : groups[0];
    if (!anchors) this.unanchored.push(membership);
    for (const store of anchors ?? []) store.anchored.push(membership);
    for (const slots of anchors?.map((store) => store.slots()) ?? [this.world.table.used.list()]) {
      for (let i = 0; i < slots.length; i++) membership.refresh(slots[i]);
    }
    return membership;
  }

  /** Brings every membership up to date with `slot`, which has lost no component, telling no handler. */
  refresh(slot: number): void {
    const { words } = this.world.masks;
    const { all } = this.world.stores;
    for (let word = 0; word < words.length; word++) {
      let bits = word === 0 ? words[0][slot] & (-1 << STATE_BITS) : words[word][slot];
      for (; bits !== 0; bits &= bits - 1) {
        const { anchored } = all[word * 32 + lowestBit(bits) - STATE_BITS];
        for (let i = 0; i < anchored.length; i++) anchored[i].refresh(slot);
      }
    }
    for (let i = 0; i < this.unanchored.length; i++) this.unanchored[i].refresh(slot);
  }

  /** For a run of slots that all hold `stores`, or all held them until now. */
  refreshRun(start: number, end: number, stores: readonly Store[]): void {
    for (const store of stores) for (const membership of store.anchored) membership.refreshRun(start, end);
    for (const membership of this.unanchored) membership.refreshRun(start, end);
  }

  observe(observer: Observer, on: boolean): void {
    this.observed = on ? [...this.observed, observer] : this.observed.filter((other) => other !== observer);
  }

  announce(slot: number): void {
    const { table } = this.world;
    const entity = table.ids[slot];
    for (const announcer of this.observed) if (table.ids[slot] === entity) announcer.announce(slot);
  }

  forgetAnnounced(): void {
    for (const announcer of this.observed) announcer.forget();
  }
}
