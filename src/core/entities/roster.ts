import { EcsError } from "../errors.js";
import type { Signal } from "../signals/signal.js";
import { putAt } from "../storage/slot-set.js";
import { describeValue } from "../values/data.js";
import type { WorldState } from "../world-state.js";
import { type Entity, NO_SLOT, NULL_ENTITY } from "./entity-table.js";
import { type Death, describeEntity, EntityRecord, type EntitySignal } from "./record.js";

/** Stands for a component's name where a signal is the entity's own. */
export const ENTITY_ITSELF = "";

export interface HandlerHost {
  originAt(slot: number): Origin | undefined;
  entityAt(slot: number): Entity;
  report(error: unknown): void;
}

/** What an entity was made from. Blueprints fill this in; entities made alike share one. */
export interface Origin {
  readonly blueprint: string | undefined;
  /** The origin from now on, given that code has just added this component itself. */
  afterAdding(component: string): Origin;
  /** Whether it gives its entities any handler. One is connected only when its signal is first needed. */
  readonly anyHandlers: boolean;
  /** `component` is `ENTITY_ITSELF` for the entity's own signals. */
  handles(component: string, signal: string): boolean;
  /** Connects its handler to a signal that has just been made. */
  connect(host: HandlerHost, slot: number, component: string, signal: Signal): void;
}

/** A spawn whose caller needs the entity's record even if a handler destroys it at once. */
export interface Spawning {
  readonly entity: Entity;
  readonly outer: Spawning | undefined;
  record: EntityRecord | undefined;
}

/** What some entities have besides components: a record, a string id, an origin. */
export class Roster implements HandlerHost {
  readonly records: (EntityRecord | undefined)[] = [];
  readonly origins: (Origin | undefined)[] = [];
  /** The innermost spawn in progress. */
  spawning: Spawning | undefined = undefined;
  private readonly named = new Map<string, EntityRecord>();

  constructor(private readonly world: WorldState) {}

  recordAt(slot: number): EntityRecord | undefined {
    return slot < this.records.length ? this.records[slot] : undefined;
  }

  /** Whether there is more to the entity than its components' values. */
  isKnown(slot: number): boolean {
    return this.recordAt(slot) !== undefined || this.originAt(slot)?.anyHandlers === true;
  }

  /** The first such slot of a run, or `end`. */
  firstKnown(start: number, end: number): number {
    const last = Math.min(end, Math.max(this.records.length, this.origins.length));
    for (let slot = start; slot < last; slot++) if (this.isKnown(slot)) return slot;
    return end;
  }

  record(slot: number): EntityRecord {
    let record = this.recordAt(slot);
    if (!record) {
      record = new EntityRecord(this.world.chain, this.world.table.ids[slot], slot, this);
      putAt(this.records, slot, record);
    }
    return record;
  }

  originAt(slot: number): Origin | undefined {
    return slot < this.origins.length ? this.origins[slot] : undefined;
  }

  setOrigin(slot: number, origin: Origin | undefined): void {
    putAt(this.origins, slot, origin);
  }

  entityAt(slot: number): Entity {
    return this.world.table.ids[slot];
  }

  report(error: unknown): void {
    this.world.report(error);
  }

  /** Gives a signal of the entity, or of its `component`, the handler that its origin has for it, if any. */
  connectOrigin(slot: number, signal: Signal, component = ENTITY_ITSELF): void {
    const origin = this.originAt(slot);
    if (origin?.handles(component, signal.name)) origin.connect(this, slot, component, signal);
  }

  /** One of the entity's own signals, unless nothing can be connected to it. */
  signalAt(slot: number, name: EntitySignal): Signal | undefined {
    if (this.originAt(slot)?.handles(ENTITY_ITSELF, name)) return this.record(slot).signal(name);
    return this.recordAt(slot)?.signals?.get(name);
  }

  idAt(slot: number): string | number {
    return this.recordAt(slot)?.name ?? this.world.table.ids[slot];
  }

  describe(slot: number): string {
    return describeEntity(this.idAt(slot));
  }

  find(name: string): Entity {
    return this.named.get(name)?.entity ?? NULL_ENTITY;
  }

  slotNamed(name: string): number {
    return this.named.get(name)?.slot ?? NO_SLOT;
  }

  /** An entity with a string id does not answer to its number. */
  slotNumbered(id: number): number {
    const slot = this.world.table.slotOf(id);
    return slot >= 0 && this.recordAt(slot)?.name === undefined ? slot : NO_SLOT;
  }

  /** Throws unless a new entity may be called `name`. */
  checkFree(name: unknown): asserts name is string {
    if (typeof name !== "string" || name === "") {
      throw new EcsError(`id must be a string that is not empty, got ${describeValue(name)}`);
    }
    if (this.named.has(name)) {
      throw new EcsError(`a live entity already has the id "${name}"; destroy it first, or choose another id`);
    }
  }

  /** `name` must have passed `checkFree`. */
  setName(slot: number, name: string): void {
    const record = this.record(slot);
    record.name = name;
    this.named.set(name, record);
  }

  /** Forgets the entity in `slot`. `death` is needed if it has a record. */
  release(slot: number, death: Death | undefined): void {
    if (slot < this.origins.length) this.origins[slot] = undefined;
    for (let spawn = this.spawning; spawn; spawn = spawn.outer) {
      if (spawn.entity === this.world.table.ids[slot]) spawn.record ??= this.record(slot);
    }
    const record = this.recordAt(slot);
    if (!record) return;
    this.records[slot] = undefined;
    if (record.name !== undefined) this.named.delete(record.name);
    record.parent?.children?.delete(record);
    if (record.children) for (const child of record.children) child.parent = undefined;
    record.parent = record.children = undefined;
    record.die(death ?? this.world.deathNow());
  }
}
