type TypedColumn = Float64Array | Int32Array | Uint8Array;

/** A loop is optimised by how often it goes round, so one that was handed a single long run never would be. */
export const LONGEST_RUN = 256;

/** A longer copy of `array`, padded with zeroes. */
export function grown<T extends TypedColumn>(array: T, length: number): T {
  const longer = new (array.constructor as new (length: number) => T)(length);
  longer.set(array);
  return longer;
}

/** The power of two that has room for `slot`. */
export function capacityFor(slot: number): number {
  return Math.max(64, 2 ** (32 - Math.clz32(slot)));
}

/** Writes by slot without leaving holes, which would turn the array into a slow dictionary. */
export function putAt<T>(array: (T | undefined)[], slot: number, value: T): void {
  while (array.length < slot) array.push(undefined);
  array[slot] = value;
}

/** Some slots, listed in ascending order. */
export interface Slots {
  readonly size: number;
  has(slot: number): boolean;
  /** `slot` must not be in the set. */
  add(slot: number): void;
  /** `slot` must be in the set. */
  delete(slot: number): void;
  clear(): void;
  /** Writes the slots into the start of `out`, which must have room for them. */
  list(out?: Int32Array): Int32Array;
}

/** One bit for each slot. */
export class SlotSet implements Slots {
  words = new Int32Array(2);
  size = 0;
  /** No word before this one has a free bit. */
  private firstOpenWord = 0;
  /** No word before this one has a slot. */
  private firstUsedWord = 0;
  /** One past the highest slot that has ever been in the set. */
  private highWater = 0;

  has(slot: number): boolean {
    return slot >>> 5 < this.words.length && (this.words[slot >>> 5] & (1 << slot)) !== 0;
  }

  add(slot: number): void {
    const word = slot >>> 5;
    if (slot >= this.highWater) this.reach(slot);
    this.words[word] |= 1 << slot;
    this.size++;
    if (word < this.firstUsedWord) this.firstUsedWord = word;
  }

  delete(slot: number): void {
    const word = slot >>> 5;
    this.words[word] &= ~(1 << slot);
    this.size--;
    if (word < this.firstOpenWord) this.firstOpenWord = word;
  }

  /** None of the run may be in the set. */
  addRun(start: number, end: number): void {
    if (end > this.highWater) this.reach(end - 1);
    this.flipRun(start, end);
    this.size += end - start;
    this.firstUsedWord = Math.min(this.firstUsedWord, start >>> 5);
  }

  /** All of the run must be in the set. */
  deleteRun(start: number, end: number): void {
    this.flipRun(start, end);
    this.size -= end - start;
    this.firstOpenWord = Math.min(this.firstOpenWord, start >>> 5);
  }

  clear(): void {
    if (this.size > 0) this.words.fill(0);
    this.size = this.firstOpenWord = 0;
  }

  lowestFree(): number {
    // With no gaps the answer is `size`; trying that first spares a walk over a million full slots.
    if (this.size === this.highWater) return this.size;
    const { words } = this;
    let word = this.firstOpenWord;
    while (words[word] === -1) word++;
    this.firstOpenWord = word;
    return word * 32 + lowestBit(~words[word]);
  }

  /** The lowest `count` slots that are not in the set, as pairs of start and end. */
  freeRuns(count: number, longest: number): number[] {
    const runs: number[] = [];
    for (let start = this.lowestFree(), left = count; left > 0; start = this.nextWith(false, start, Infinity)) {
      const end = this.nextWith(true, start, start + Math.min(left, longest));
      runs.push(start, end);
      left -= end - start;
      start = end;
    }
    return runs;
  }

  /** The slots as pairs of start and end. */
  runs(): number[] {
    const runs: number[] = [];
    for (let end = Math.max(this.first(), 0), left = this.size; left > 0; ) {
      const start = this.nextWith(true, end, this.highWater);
      end = this.nextWith(false, start, start + LONGEST_RUN);
      runs.push(start, end);
      left -= end - start;
    }
    return runs;
  }

  /** The lowest slot, or -1. */
  first(): number {
    if (this.size === 0) return -1;
    const { words } = this;
    let word = this.firstUsedWord;
    while (words[word] === 0) word++;
    this.firstUsedWord = word;
    return word * 32 + lowestBit(words[word]);
  }

  list(out: Int32Array = new Int32Array(this.size)): Int32Array {
    const { words, size } = this;
    for (let word = Math.max(this.first(), 0) >>> 5, count = 0; count < size; word++) {
      let bits = words[word];
      const base = word << 5;
      if (bits === -1) for (let bit = 0; bit < 32; bit++) out[count++] = base + bit;
      else for (; bits !== 0; bits &= bits - 1) out[count++] = base + lowestBit(bits);
    }
    return out;
  }

  /** The first slot from `start` on that is in the set, or is not; at most `limit`. */
  private nextWith(present: boolean, start: number, limit: number): number {
    const { words } = this;
    for (let slot = start; slot < limit; slot = (slot | 31) + 1) {
      const word = slot >>> 5 < words.length ? words[slot >>> 5] : 0;
      const bits = (present ? word : ~word) & (-1 << slot);
      if (bits !== 0) return Math.min((slot & ~31) + lowestBit(bits), limit) | 0;
    }
    return limit;
  }

  private flipRun(start: number, end: number): void {
    for (let slot = start; slot < end; slot = (slot | 31) + 1) {
      this.words[slot >>> 5] ^= (-1 << slot) & (end > (slot | 31) ? -1 : ~(-1 << end));
    }
  }

  private reach(slot: number): void {
    this.highWater = slot + 1;
    if (slot >>> 5 >= this.words.length) this.words = grown(this.words, capacityFor(slot) >>> 5);
  }
}

/** For a set that is often made and mostly small: it costs what it holds, however high its slots are. */
export class FewSlots extends Set<number> implements Slots {
  list(out: Int32Array = new Int32Array(this.size)): Int32Array {
    let count = 0;
    for (const slot of this) out[count++] = slot;
    out.subarray(0, count).sort();
    return out;
  }
}

export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & ((0 - bits) | 0));
}
