// What each slot holds, as bits: word w of slot s is `words[w][s]`. The first bits of word 0 are the
// entity's own state; every later bit stands for one component type. A free slot is all zeroes.
import { grown } from "./slot-set.js";

/** In queries: neither it nor an ancestor is disabled. */
export const ACTIVE = 1;
export const DISABLED = 2;
/** Its destroy has begun, and handlers are being told. */
export const DYING = 4;
export const STATE_BITS = 3;

export class Masks {
  readonly words: Int32Array[] = [new Int32Array(0)];

  grow(capacity: number): void {
    for (const [index, word] of this.words.entries()) this.words[index] = grown(word, capacity);
  }

  /** Makes room for the bit with this number, and returns its word. */
  claim(bitNumber: number): number {
    const word = bitNumber >>> 5;
    if (word === this.words.length) this.words.push(new Int32Array(this.words[0].length));
    return word;
  }

  is(slot: number, state: number): boolean {
    return (this.words[0][slot] & state) !== 0;
  }

  mark(slot: number, state: number, on: boolean): void {
    if (on) this.words[0][slot] |= state;
    else this.words[0][slot] &= ~state;
  }
}
