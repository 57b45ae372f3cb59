// Every structural change. Signals about something new fire once it is whole; those about a removal
// fire before it. Any handler may change anything, so each step after an emit looks again.
import { EcsError } from "../errors.js";
import type { Queries } from "../queries/queries.js";
import type { Relations } from "../relations/relations.js";
import { NO_VALUES, type Values } from "../schema/check.js";
import { ACTIVE, DYING, STATE_BITS } from "../storage/masks.js";
import { lowestBit } from "../storage/slot-set.js";
import type { Store } from "../storage/store.js";
import type { Stores } from "../storage/stores.js";
import type { WorldState } from "../world-state.js";
import type { Entity } from "./entity-table.js";
import type { Death } from "./record.js";
import type { Roster } from "./roster.js";

interface LifecycleWorld extends WorldState {
  readonly stores: Stores;
  readonly roster: Roster;
  readonly queries: Queries;
  readonly relations: Relations;
}

/** A handler that replaces each destroyed entity would keep `clear` going for ever. */
const MOST_CLEARING_ROUNDS = 100;

export class Lifecycle {
  /** While set, structural changes are refused with this reason. */
  lock: string | undefined = undefined;
  /** Goes up when the whole world is replaced, which ends every loop. */
  epoch = 0;
  /** The highest id of this world's own history: after a load, of the save's. */
  lastSpawned: Entity = 0;
  /** A debugger hears here, before any handler, of the end of each entity that something is tied to. */
  tap: ((entity: Entity, death: Death) => void) | undefined = undefined;
  private readonly doomed = new Map<Entity, string>();

  constructor(private readonly world: LifecycleWorld) {}

  checkUnlocked(): void {
    if (this.lock !== undefined) throw new EcsError(this.lock);
  }

  /** Throws unless `count` more entities may be made. */
  checkRoom(count: number): void {
    this.checkUnlocked();
    const { table, maxEntities } = this.world;
    if (table.count + count > maxEntities) {
      throw new EcsError(`past the limit of ${maxEntities} live entities; destroy some, or raise --max-entities`);
    }
  }

  /**
   * The first step of a spawn, after everything is checked: an empty entity that nobody has heard of.
   * Then `store.attach` its components, `queries.refresh` it, and `announceSpawn`. A load gives the id, and a free slot.
   */
  create(entity?: Entity, wanted?: number): number {
    const { table, masks } = this.world;
    if ((table.count & 1023) === 1023) this.world.allocating(1024 * 1024);
    const slot = table.allocate(entity, wanted);
    if (slot >= masks.words[0].length) this.fitMasks();
    masks.words[0][slot] = ACTIVE;
    if (entity === undefined) this.lastSpawned = table.ids[slot];
    return slot;
  }

  /** After the table may have grown. */
  fitMasks(): void {
    const { table, masks, stores } = this.world;
    if (masks.words[0].length === table.capacity) return;
    masks.grow(table.capacity);
    for (const store of stores.all) store.mask = masks.words[store.word];
    this.world.layoutVersion++;
  }

  announceSpawn(entity: Entity, stores: readonly Store[]): void {
    for (let i = 0; i < stores.length; i++) stores[i].signals?.sig_added.emit(entity);
    const { queries, table, sig_spawned } = this.world;
    if (queries.observed.length > 0 && table.slotOf(entity) >= 0) queries.announce(table.slotOf(entity));
    if (sig_spawned.active) sig_spawned.emit(entity);
  }

  /** Adds the component, which `slot` must lack, and what it requires. `beforeSignals` sees them in place. */
  add(slot: number, store: Store, values: Values, beforeSignals?: () => void): void {
    const { masks, roster, queries, table } = this.world;
    this.checkUnlocked();
    if (masks.is(slot, DYING)) {
      throw new EcsError(`cannot add ${store.name} to ${roster.describe(slot)}, which is being destroyed`);
    }
    const entity = table.ids[slot];
    const missing = store.type.requires.length === 0 ? undefined : this.missing(slot, store);
    if (missing) for (const required of missing) this.attach(slot, required, NO_VALUES);
    this.attach(slot, store, values);
    beforeSignals?.();
    if (missing) for (const required of missing) required.signals?.sig_added.emit(entity);
    store.signals?.sig_added.emit(entity);
    if (queries.observed.length > 0) queries.announce(slot);
  }

  /** `add` for code rather than a blueprint: a reload then leaves the component alone. */
  addOwn(slot: number, store: Store, values: Values, beforeSignals?: () => void): void {
    const { roster } = this.world;
    if (store.has(slot)) {
      throw new EcsError(`${roster.describe(slot)} already has ${store.name}; use set to add or update`);
    }
    store.validate?.(values);
    const origin = roster.originAt(slot);
    if (!origin) this.add(slot, store, values, beforeSignals);
    else {
      this.add(slot, store, values, () => {
        roster.setOrigin(slot, origin.afterAdding(store.name));
        beforeSignals?.();
      });
    }
  }

  /** A component of `slot` that cannot do without `store`, if there is one. */
  dependentOf(slot: number, store: Store): Store | undefined {
    const dependents = this.world.stores.dependentsOf(store);
    for (let i = 0; i < dependents.length; i++) if (dependents[i].has(slot)) return dependents[i];
    return undefined;
  }

  /** Returns whether it was there. */
  remove(slot: number, store: Store): boolean {
    if (!store.has(slot) || store.leaving.has(slot)) return false;
    this.checkUnlocked();
    const { roster, queries, table } = this.world;
    const dependent = this.dependentOf(slot, store);
    if (dependent) {
      const owner = roster.describe(slot);
      throw new EcsError(`cannot remove ${store.name} from ${owner}: ${dependent.name} requires it; remove that first`);
    }
    if (store.signals || store.mayBeHeard(slot) || queries.observed.length > 0) {
      const entity = table.ids[slot];
      this.announceRemoval(slot, store);
      if (table.ids[slot] === entity) queries.announce(slot);
      if (table.ids[slot] !== entity || !store.leaving.has(slot)) return true;
    }
    store.detach(slot, undefined);
    for (let i = 0; i < store.memberships.length; i++) store.memberships[i].refresh(slot);
    if (queries.observed.length > 0) queries.announce(slot);
    return true;
  }

  /** Whether nobody would hear of the end of an entity that has no record. */
  get quiet(): boolean {
    const { sig_destroyed, queries, stores } = this.world;
    return !sig_destroyed.active && queries.observed.length === 0 && !stores.anySignals;
  }

  /** Whether destroying it cannot fail, runs no handler, and touches no other entity. */
  diesUnheard(slot: number): boolean {
    const { roster, stores, masks, relations } = this.world;
    if (this.lock !== undefined || !this.quiet || masks.is(slot, DYING) || relations.involved.has(slot)) return false;
    const record = roster.recordAt(slot);
    if (record?.signals || record?.children?.size || roster.originAt(slot)?.anyHandlers) return false;
    return !record || stores.of(slot).every((store) => !(store.recordAt(slot)?.signals ?? store.recordAt(slot)?.tap));
  }

  /** Its children go with it, and then, one after another, those whose "destroy" link leads to any that went. */
  destroy(slot: number, given?: Death): void {
    const { masks, roster, table } = this.world;
    this.checkUnlocked();
    if (masks.is(slot, DYING)) return;
    if (!roster.isKnown(slot) && this.quiet) {
      this.erase(slot, undefined);
      return;
    }
    const { epoch } = this;
    const death = given ?? this.world.deathNow();
    const followers: Entity[] = [];
    this.destroyTree(slot, death, followers);
    for (let i = 0; i < followers.length && epoch === this.epoch; i++) {
      if (table.slotOf(followers[i]) >= 0) this.destroyTree(table.slotOf(followers[i]), death, followers);
    }
  }

  destroyLater(slot: number, cause?: string): void {
    this.checkUnlocked();
    const entity = this.world.table.ids[slot];
    if (!this.doomed.has(entity)) this.doomed.set(entity, cause ?? this.world.deathNow().cause);
  }

  /** The entities that `destroyLater` has marked. Some may be dead already. */
  doomedEntities(): Entity[] {
    return [...this.doomed.keys()];
  }

  get anyDoomed(): boolean {
    return this.doomed.size > 0;
  }

  /** Ends the tick. Entities that its handlers spawn and doom wait for the next, so that it does end. */
  destroyDoomed(): void {
    if (this.doomed.size === 0) return;
    const { table } = this.world;
    const newer = table.nextId;
    for (const [entity, cause] of this.doomed) {
      if (entity >= newer) continue;
      this.doomed.delete(entity);
      const slot = table.slotOf(entity);
      if (slot >= 0) this.destroy(slot, { cause, tick: this.world.tick });
    }
  }

  /** Destroys every entity, and those that handlers spawn meanwhile. */
  clear(): void {
    const { table, masks } = this.world;
    const death = this.world.deathNow();
    const living = (): Entity[] =>
      Array.from(table.used.list())
        .filter((slot) => !masks.is(slot, DYING))
        .map((slot) => table.ids[slot]);
    for (let round = 0, entities = living(); entities.length > 0; round++, entities = living()) {
      if (round === MOST_CLEARING_ROUNDS) {
        throw new EcsError("the world cannot be cleared: handlers keep spawning as their entities are destroyed");
      }
      for (const entity of entities) if (table.slotOf(entity) >= 0) this.destroy(table.slotOf(entity), death);
    }
  }

  /** Removes every entity with no signal, for a load. Handles die, and running loops end. */
  wipe(): void {
    this.checkUnlocked();
    const death = this.world.deathNow();
    this.epoch++;
    this.doomed.clear();
    for (const slot of this.world.table.used.list()) this.erase(slot, death);
    this.world.queries.forgetAnnounced();
  }

  private destroyTree(slot: number, death: Death, followers: Entity[]): void {
    const { masks, roster, queries, table, stores, relations, sig_destroyed } = this.world;
    if (masks.is(slot, DYING)) return;
    const entity = table.ids[slot];
    const { epoch } = this;
    masks.mark(slot, DYING, true);
    this.tap?.(entity, death);
    roster.signalAt(slot, "sig_destroyed")?.emit();
    if (epoch === this.epoch) sig_destroyed.emit(entity);
    const record = roster.recordAt(slot);
    for (const child of record?.children ?? []) {
      // A handler may have moved it away, which spares it.
      if (epoch === this.epoch && child.parent === record) this.destroyTree(child.slot, death, followers);
    }
    if (epoch === this.epoch && relations.involved.has(slot)) relations.endAll(slot, death, followers);
    for (const store of epoch === this.epoch ? stores.of(slot) : []) {
      if (epoch === this.epoch && store.has(slot) && !store.leaving.has(slot)) this.announceRemoval(slot, store);
    }
    if (epoch === this.epoch) queries.announce(slot);
    if (epoch === this.epoch) this.erase(slot, death);
  }

  private missing(slot: number, store: Store): Store[] {
    const required = this.world.stores.requiredBy(store);
    const leaving = required.find((other) => other.leaving.has(slot));
    if (leaving) throw new EcsError(`cannot add ${store.name}: it requires ${leaving.name}, which is being removed`);
    return required.filter((other) => !other.has(slot));
  }

  private attach(slot: number, store: Store, values: Values): void {
    store.attach(slot, values);
    for (let i = 0; i < store.memberships.length; i++) store.memberships[i].refresh(slot);
  }

  private announceRemoval(slot: number, store: Store): void {
    const entity = this.world.table.ids[slot];
    store.leaving.add(slot);
    store.emit(slot, "sig_destroyed", NO_VALUES);
    if (store.leaving.has(slot)) store.signals?.sig_removed.emit(entity);
  }

  /** The last step of a destroy, and the whole of one that nobody would hear of. */
  erase(slot: number, death: Death | undefined): void {
    const { masks, stores, roster, table, queries, relations } = this.world;
    const { words } = masks;
    for (let word = words.length - 1; word >= 0; word--) {
      let bits = word === 0 ? words[0][slot] & (-1 << STATE_BITS) : words[word][slot];
      for (; bits !== 0; bits &= bits - 1) {
        const store = stores.all[word * 32 + lowestBit(bits) - STATE_BITS];
        store.detach(slot, death);
        for (let i = 0; i < store.anchored.length; i++) store.anchored[i].drop(slot);
      }
    }
    words[0][slot] = 0;
    if (stores.trackingRemovals.size > 0) for (const store of stores.trackingRemovals) store.removedAt?.delete(slot);
    if (relations.involved.has(slot)) relations.erase(slot, death ?? this.world.deathNow());
    for (let i = 0; i < queries.unanchored.length; i++) queries.unanchored[i].drop(slot);
    roster.release(slot, death);
    table.release(slot);
  }
}
