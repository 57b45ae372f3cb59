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
  /** Id less slot at the last look-up. Entities that were spawned together mostly share it, and are used together. */
  private lastOffset = 1;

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
    for (let slot = start; slot < end; ) {
      const entity = this.nextId;
      const bucket = this.bucketOf(entity);
      const length = this.stretchFrom(entity, end - slot);
      this.links.set(this.buckets.subarray(bucket, bucket + length), slot);
      countUp(this.ids, slot, length, entity);
      countUp(this.buckets, bucket, length, slot + 1);
      this.nextId += length;
      slot += length;
    }
  }

  release(slot: number): void {
    const bucket = this.bucketOf(this.ids[slot]);
    if (this.buckets[bucket] === slot + 1) this.buckets[bucket] = this.links[slot];
    else this.unlinkInside(slot, bucket);
    this.ids[slot] = NULL_ENTITY;
    this.used.delete(slot);
  }

  /** The run must hold consecutive ids. */
  releaseRun(start: number, end: number): void {
    const { ids, links, buckets } = this;
    for (let slot = start; slot < end; ) {
      let bucket = this.bucketOf(ids[slot]);
      const stop = slot + this.stretchFrom(ids[slot], end - slot);
      const heads = countsUp(buckets, bucket, stop - slot, slot + 1);
      if (heads > 0) buckets.set(links.subarray(slot, slot + heads), bucket);
      for (slot += heads, bucket += heads; slot < stop && buckets[bucket] !== slot + 1; )
        this.unlinkInside(slot++, bucket++);
    }
    ids.fill(NULL_ENTITY, start, end);
    this.used.deleteRun(start, end);
  }

  /** How many slots from `start` on, up to `most`, hold consecutive ids. */
  neighboursFrom(start: number, most: number): number {
    return countsUp(this.ids, start, Math.min(most, this.ids.length - start), this.ids[start]);
  }

  slotOf(entity: Entity): number {
    if (typeof entity !== "number") return NO_SLOT;
    const { ids } = this;
    const guess = (entity - this.lastOffset) | 0;
    return guess >= 0 && guess < ids.length && ids[guess] === entity && entity !== 0 ? guess : this.lookUp(entity);
  }

  private lookUp(entity: Entity): number {
    let slot = this.buckets[this.bucketOf(entity)] - 1;
    while (slot >= 0 && this.ids[slot] !== entity) slot = this.links[slot] - 1;
    if (slot >= 0) this.lastOffset = this.ids[slot] - slot;
    return slot;
  }

  // Neighbouring ids stay neighbours, for the cache; each lap round the table starts elsewhere, so
  // that survivors spawned at a regular interval do not share a bucket.
  private bucketOf(entity: Entity): number {
    return (entity + Math.imul(entity >> this.shift, 0x9e3779b1)) & (this.buckets.length - 1);
  }

  /** How many ids from this one on, up to `most`, have consecutive buckets. */
  private stretchFrom(entity: Entity, most: number): number {
    const { length } = this.buckets;
    return Math.min(most, length - (entity & (length - 1)), length - this.bucketOf(entity));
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

// V8 unrolls no loop by itself, and these two are much of the cost of a batch.
function countUp(array: Int32Array, start: number, length: number, first: number): void {
  const end = start + length;
  const offset = first - start;
  let at = start;
  for (; at + 3 < end; at += 4) {
    array[at] = at + offset;
    array[at + 1] = at + offset + 1;
    array[at + 2] = at + offset + 2;
    array[at + 3] = at + offset + 3;
  }
  for (; at < end; at++) array[at] = at + offset;
}

/** For how long, up to `most`, the array holds what `countUp` would write. */
function countsUp(array: Int32Array, start: number, most: number, first: number): number {
  const end = start + most;
  const offset = first - start;
  let at = start;
  for (; at + 3 < end; at += 4) {
    const n = at + offset;
    if ((array[at] ^ n) | (array[at + 1] ^ (n + 1)) | (array[at + 2] ^ (n + 2)) | (array[at + 3] ^ (n + 3))) break;
  }
  while (at < end && array[at] === at + offset) at++;
  return at - start;
}

function outOfIds(): EcsError {
  return new EcsError(`this world has used all its ${LAST_ENTITY} entity ids`);
}
