import { EcsError } from "../errors.js";
import { putAt } from "../storage/slot-set.js";
import { describeValue } from "../values/data.js";
import type { WorldState } from "../world-state.js";
import { type Entity, NULL_ENTITY } from "./entity-table.js";
import { type Death, describeEntity, EntityRecord } from "./record.js";

/** What an entity was made from. Blueprints fill this in; entities made alike share one. */
export interface Origin {
  readonly blueprint: string | undefined;
  /** The origin from now on, given that code has just added this component itself. */
  afterAdding(component: string): Origin;
}

/** A spawn whose caller needs the entity's record even if a handler destroys it at once. */
export interface Spawning {
  readonly entity: Entity;
  readonly outer: Spawning | undefined;
  record: EntityRecord | undefined;
}

/** What some entities have besides components: a record, a string id, an origin. */
export class Roster {
  readonly records: (EntityRecord | undefined)[] = [];
  readonly origins: (Origin | undefined)[] = [];
  /** The innermost spawn in progress. */
  spawning: Spawning | undefined = undefined;
  private readonly named = new Map<string, EntityRecord>();

  constructor(private readonly world: WorldState) {}

  recordAt(slot: number): EntityRecord | undefined {
    return slot < this.records.length ? this.records[slot] : undefined;
  }

  /** Whether there is more to the entity than its components and its origin. */
  isKnown(slot: number): boolean {
    return this.recordAt(slot) !== undefined;
  }

  /** The first such slot of a run, or `end`. */
  firstKnown(start: number, end: number): number {
    for (let slot = start; slot < Math.min(end, this.records.length); slot++) if (this.isKnown(slot)) return slot;
    return end;
  }

  record(slot: number): EntityRecord {
    let record = this.recordAt(slot);
    if (!record) {
      record = new EntityRecord(this.world.chain, this.world.table.ids[slot], slot);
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

  idAt(slot: number): string | number {
    return this.recordAt(slot)?.name ?? this.world.table.ids[slot];
  }

  describe(slot: number): string {
    return describeEntity(this.idAt(slot));
  }

  find(name: string): Entity {
    return this.named.get(name)?.entity ?? NULL_ENTITY;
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
