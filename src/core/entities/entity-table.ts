// An entity is a serial number that is never given twice, so the id itself is the generation stamp of
// its slot: `entity` is alive exactly while `ids[slot] === entity`. A slot is the entity's index in
// every column. The lowest free slot is always taken, which keeps columns dense.
import { EcsError } from "../errors.js";
import { grown, SlotSet } from "../storage/slot-set.js";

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

  /** Throws unless `count` more ids can be given. */
  checkIdsLeft(count: number): void {
    if (this.nextId + count - 1 > LAST_ENTITY) throw outOfIds();
  }

  /** Takes a slot for a new id, or for `entity` when a save names one. */
  allocate(entity: Entity = this.nextId): number {
    if (entity > LAST_ENTITY) throw outOfIds();
    if (entity >= this.nextId) this.nextId = entity + 1;
    const slot = this.used.addLowestFree();
    if (slot >= this.ids.length) this.grow();
    this.ids[slot] = entity;
    this.link(slot);
    return slot;
  }

  release(slot: number): void {
    const { buckets, links } = this;
    const bucket = this.bucketOf(this.ids[slot]);
    let at = buckets[bucket] - 1;
    if (at === slot) buckets[bucket] = links[slot];
    else {
      while (links[at] - 1 !== slot) at = links[at] - 1;
      links[at] = links[slot];
    }
    this.ids[slot] = NULL_ENTITY;
    this.used.delete(slot);
  }

  slotOf(entity: Entity): number {
    if (typeof entity !== "number") return NO_SLOT;
    let slot = this.buckets[this.bucketOf(entity)] - 1;
    while (slot >= 0 && this.ids[slot] !== entity) slot = this.links[slot] - 1;
    return slot;
  }

  // Neighbouring ids stay neighbours, for the cache; each lap round the table starts elsewhere, so
  // that survivors spawned at a regular interval do not share a bucket.
  private bucketOf(entity: Entity): number {
    return (entity + Math.imul(entity >>> this.shift, 0x9e3779b1)) & (this.buckets.length - 1);
  }

  private link(slot: number): void {
    const bucket = this.bucketOf(this.ids[slot]);
    this.links[slot] = this.buckets[bucket];
    this.buckets[bucket] = slot + 1;
  }

  private grow(): void {
    const full = this.ids.length;
    this.ids = grown(this.ids, full * 2);
    this.buckets = new Int32Array(full * 2);
    this.links = new Int32Array(full * 2);
    this.shift++;
    for (let slot = 0; slot < full; slot++) this.link(slot);
  }
}

function outOfIds(): EcsError {
  return new EcsError(`this world has used all its ${LAST_ENTITY} entity ids`);
}
