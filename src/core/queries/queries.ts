import { EcsError } from "../errors.js";
import type { Store } from "../storage/store.js";
import type { World } from "../world.js";
import { Membership } from "./membership.js";

/** A world's memberships. Queries that ask the same share one. */
export class Queries {
  /** Those with handlers. The array is replaced, never changed, so it can be walked during an emit. */
  observed: readonly Membership[] = [];
  /** Those that require no component, and so are not reached through an entity's stores. */
  readonly unanchored: Membership[] = [];
  private readonly all: Membership[] = [];
  private readonly byKey = new Map<string, Membership>();

  constructor(private readonly world: World) {}

  membership(all: readonly Store[], none: readonly Store[]): Membership {
    const keyOf = (stores: readonly Store[]): string => stores.map((store) => `${store.word}.${store.bit}`).join();
    const key = `${keyOf(all)}/${keyOf(none)}`;
    let membership = this.byKey.get(key);
    if (membership) return membership;
    const both = all.find((store) => none.includes(store));
    if (both) throw new EcsError(`a query cannot be both with and without ${both.name}`);
    membership = new Membership(this.world, all, none);
    this.byKey.set(key, membership);
    this.all.push(membership);
    if (all.length === 0) this.unanchored.push(membership);
    for (const store of new Set([...all, ...none])) store.memberships.push(membership);
    return membership;
  }

  /** Brings every membership up to date with `slot`, telling no handler. */
  refresh(slot: number): void {
    for (let i = 0; i < this.all.length; i++) this.all[i].refresh(slot);
  }

  announce(slot: number): void {
    const { table } = this.world;
    const entity = table.ids[slot];
    for (const membership of this.observed) if (table.ids[slot] === entity) membership.announce(slot);
  }

  forgetAnnounced(): void {
    for (const membership of this.observed) membership.forgetAnnounced();
  }
}
