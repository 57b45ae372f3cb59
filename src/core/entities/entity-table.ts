// An entity is a serial number that is never given twice, so the id itself is the generation stamp of
// its slot: `entity` is alive exactly while `ids[slot] === entity`. A slot is the entity's index in
// every column. The lowest free slot is always taken, which keeps columns dense.
import { EcsError } from "../errors.js";
import { capacityFor, grown, SlotSet } from "../storage/slot-set.js";

export type Entity = number;

/** Names no entity, ever. */
export const NULL_ENTITY: Entity = 0;

/** Ids are Lua integers, which have 32 bits. */
export const LAST_ENTITY = 2 ** 31 - 2;

export const NO_SLOT = -1;

const FIRST_CAPACITY = 64;

export class EntityTable {
  readonly used = new SlotSet();
  ids = new Int32Array(FIRST_CAPACITY);
  /** Every entity made from now on has at least this id. */
  nextId: Entity = 1;

  // A chained hash from id to slot. Links hold slot + 1, so that fresh zeroes mean "none".
  private buckets = new Int32Array(FIRST_CAPACITY);
  private links = new Int32Array(FIRST_CAPACITY);
  private shift = 31 - Math.clz32(FIRST_CAPACITY);

  get count(): number {
    return this.used.size;
  }

  get capacity(): number {
    return this.ids.length;
  }

  /** Whether it is, or may once have been, an entity of this world. */
  hasGiven(entity: Entity): boolean {
    return Number.isInteger(entity) && entity > 0 && entity < this.nextId;
  }

  /** Throws unless `count` more ids can be given. */
  checkIdsLeft(count: number): void {
    if (this.nextId + count - 1 > LAST_ENTITY) throw outOfIds();
  }

  /** Takes the lowest free slot for a new id. A save names the id, and may name a free slot. */
  allocate(entity: Entity = this.nextId, slot = this.used.lowestFree()): number {
    if (entity > LAST_ENTITY) throw outOfIds();
    if (entity >= this.nextId) this.nextId = entity + 1;
    if (slot >= this.ids.length) this.reach(slot);
    this.used.add(slot);
    this.ids[slot] = entity;
    this.link(slot);
    return slot;
  }

  /** Gives new ids to a run of free slots, after `checkIdsLeft`. */
  allocateRun(start: number, end: number): void {
    if (end > this.ids.length) this.reach(end - 1);
    this.used.addRun(start, end);
    const { ids, links, buckets, shift } = this;
    const last = buckets.length - 1;
    let entity = this.nextId;
    for (let slot = start; slot < end; slot++, entity++) {
      const bucket = hashOf(entity, shift) & last;
      ids[slot] = entity;
      links[slot] = buckets[bucket];
      buckets[bucket] = slot + 1;
    }
    this.nextId = entity;
  }

  release(slot: number): void {
    const bucket = this.bucketOf(this.ids[slot]);
    if (this.buckets[bucket] === slot + 1) this.buckets[bucket] = this.links[slot];
    else this.unlinkInside(slot, bucket);
    this.ids[slot] = NULL_ENTITY;
    this.used.delete(slot);
  }

  releaseRun(start: number, end: number): void {
    const { ids, links, buckets, shift } = this;
    const last = buckets.length - 1;
    for (let slot = start; slot < end; slot++) {
      const bucket = hashOf(ids[slot], shift) & last;
      if (buckets[bucket] === slot + 1) buckets[bucket] = links[slot];
      else this.unlinkInside(slot, bucket);
    }
    ids.fill(NULL_ENTITY, start, end);
    this.used.deleteRun(start, end);
  }

  slotOf(entity: Entity): number {
    if (typeof entity !== "number") return NO_SLOT;
    const slot = this.buckets[this.bucketOf(entity)] - 1;
    // The walk is apart, since V8 hoists nothing out of a caller's loop that has another loop inside it.
    return slot < 0 || this.ids[slot] === entity ? slot : this.slotAfter(slot, entity);
  }

  private slotAfter(first: number, entity: Entity): number {
    let slot = first;
    while (slot >= 0 && this.ids[slot] !== entity) slot = this.links[slot] - 1;
    return slot;
  }

  private bucketOf(entity: Entity): number {
    return hashOf(entity, this.shift) & (this.buckets.length - 1);
  }

  private link(slot: number): void {
    const bucket = this.bucketOf(this.ids[slot]);
    this.links[slot] = this.buckets[bucket];
    this.buckets[bucket] = slot + 1;
  }

  /** For a slot that is not the first of its chain. */
  private unlinkInside(slot: number, bucket: number): void {
    const { links } = this;
    let at = this.buckets[bucket] - 1;
    while (links[at] - 1 !== slot) at = links[at] - 1;
    links[at] = links[slot];
  }

  private reach(slot: number): void {
    const capacity = capacityFor(slot);
    const old = this.ids.length;
    this.ids = grown(this.ids, capacity);
    this.buckets = new Int32Array(capacity);
    this.links = new Int32Array(capacity);
    this.shift = 31 - Math.clz32(capacity);
    for (let used = 0; used < old; used++) if (this.ids[used] !== NULL_ENTITY) this.link(used);
  }
}

// Neighbouring ids stay neighbours, for the cache; each lap round the table starts elsewhere, so
// that survivors spawned at a regular interval do not share a bucket.
function hashOf(entity: Entity, shift: number): number {
  return (entity + Math.imul(entity >> shift, 0x9e3779b1)) | 0;
}

function outOfIds(): EcsError {
  return new EcsError(`this world has used all its ${LAST_ENTITY} entity ids`);
}
