// Entries in the order of their insertion. A removed entry keeps its place, with nil for its value, so that `next` can
// go on from it; the places are cleared away only by an insertion. Keys arrive in the form that `Table` gives them.
import { Float } from "../numbers/floats.js";
import type { Value } from "../values.js";

export const ABSENT = -1;
const FEWEST_BUCKETS = 8;

export class Dictionary {
  // Entry 0 is a dummy. It makes the arrays hold any value from the start, and lets 0 end a chain.
  keys: Value[] = [null];
  values: Value[] = [null];
  /** How many entries have a value. */
  size = 0;
  /** No entry before this one has a value. */
  first = 1;
  /** How many keys are so long that JavaScript hashes them by their length alone. */
  longKeys = 0;
  /** Small integers have a hash table of their own, which is several times as fast as a Map. */
  private buckets: Int32Array | undefined = undefined;
  private chains: Int32Array | undefined = undefined;
  private shift = 0;
  private others: Map<Value, number> | undefined = undefined;

  /** The entry of a 32-bit integer, or 0. */
  findSmall(key: number): number {
    const { buckets, keys } = this;
    if (buckets === undefined) return 0;
    let entry = buckets[this.bucketOf(key, buckets)];
    while (entry !== 0 && keys[entry] !== key) entry = (this.chains as Int32Array)[entry];
    return entry;
  }

  /** The entry of any other key but a Float, or 0. */
  findOther(key: Value): number {
    return this.others?.get(key) ?? 0;
  }

  find(key: Value): number {
    if (typeof key === "number" && (key | 0) === key) return this.findSmall(key);
    return this.findOther(key instanceof Float ? key.n : key);
  }

  remove(entry: number): void {
    this.values[entry] = null;
    this.size--;
  }

  /** The key has no value yet. */
  add(key: Value, value: Value): void {
    if (this.keys.length > 2 * this.size + 32) this.compact();
    const entry = this.keys.push(key) - 1;
    this.values.push(value);
    this.size++;
    if (typeof key !== "number" || (key | 0) !== key) {
      this.others ??= new Map();
      this.others.set(key instanceof Float ? key.n : key, entry);
    } else if (this.buckets === undefined || entry >= this.buckets.length) this.rehash();
    else this.link(key, entry);
  }

  /** The first entry with a value after this one, or ABSENT. */
  after(entry: number): number {
    const { values } = this;
    let next = Math.max(entry + 1, this.first);
    while (next < values.length && values[next] === null) next++;
    if (entry < this.first) this.first = next;
    return next < values.length ? next : ABSENT;
  }

  /** Neighbouring keys get neighbouring buckets, and the high bits spread those of a grid's rows. */
  private bucketOf(key: number, buckets: Int32Array): number {
    return (key + (Math.imul(key >>> this.shift, 0x9e3779b1) >>> 7)) & (buckets.length - 1);
  }

  private link(key: number, entry: number): void {
    const buckets = this.buckets as Int32Array;
    const bucket = this.bucketOf(key, buckets);
    (this.chains as Int32Array)[entry] = buckets[bucket];
    buckets[bucket] = entry;
  }

  private rehash(): void {
    const { keys } = this;
    this.shift = 32 - Math.clz32(Math.max(2 * keys.length, FEWEST_BUCKETS) - 1);
    this.buckets = new Int32Array(1 << this.shift);
    this.chains = new Int32Array(1 << this.shift);
    for (let entry = 1; entry < keys.length; entry++) {
      const key = keys[entry];
      if (typeof key === "number" && (key | 0) === key) this.link(key, entry);
    }
  }

  private compact(): void {
    const { keys, values } = this;
    this.keys = [null];
    this.values = [null];
    this.size = 0;
    this.first = 1;
    this.others = undefined;
    if (this.buckets !== undefined && this.buckets.length <= 4 * keys.length) this.buckets.fill(0);
    else this.buckets = undefined;
    for (let entry = 1; entry < keys.length; entry++) if (values[entry] !== null) this.add(keys[entry], values[entry]);
  }
}
