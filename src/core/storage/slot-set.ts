type TypedColumn = Float64Array | Int32Array | Uint8Array;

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

/** A set of slots, one bit each. It lists them in ascending order. */
export class SlotSet {
  words = new Int32Array(2);
  size = 0;
  /** No word before this one has a free bit. */
  private firstOpenWord = 0;
  /** One past the highest slot that `addLowestFree` has given. */
  private highWater = 0;

  has(slot: number): boolean {
    return slot >>> 5 < this.words.length && (this.words[slot >>> 5] & (1 << slot)) !== 0;
  }

  /** `slot` must not be in the set. */
  add(slot: number): void {
    if (slot >>> 5 >= this.words.length) this.words = grown(this.words, capacityFor(slot) >>> 5);
    this.words[slot >>> 5] |= 1 << slot;
    this.size++;
  }

  /** `slot` must be in the set. */
  delete(slot: number): void {
    const word = slot >>> 5;
    this.words[word] &= ~(1 << slot);
    this.size--;
    if (word < this.firstOpenWord) this.firstOpenWord = word;
  }

  addLowestFree(): number {
    const words = this.words;
    // With no gaps the answer is `size`; trying that first spares a walk over a million full slots.
    let word = this.size >= this.highWater ? this.size >>> 5 : this.firstOpenWord;
    while (word < words.length && words[word] === -1) word++;
    this.firstOpenWord = word;
    const slot = word * 32 + (word < words.length ? lowestBit(~words[word]) : 0);
    if (slot >= this.highWater) this.highWater = slot + 1;
    this.add(slot);
    return slot;
  }

  /** The lowest slot, or -1. */
  first(): number {
    if (this.size === 0) return -1;
    let word = 0;
    while (this.words[word] === 0) word++;
    return word * 32 + lowestBit(this.words[word]);
  }

  /** Writes the slots into the start of `out`, which must have room for them. */
  list(out: Int32Array = new Int32Array(this.size)): Int32Array {
    const { words, size } = this;
    for (let word = 0, count = 0; count < size; word++) {
      let bits = words[word];
      const base = word << 5;
      if (bits === -1) for (let bit = 0; bit < 32; bit++) out[count++] = base + bit;
      else for (; bits !== 0; bits &= bits - 1) out[count++] = base + lowestBit(bits);
    }
    return out;
  }
}

export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
