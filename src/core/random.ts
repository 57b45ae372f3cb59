/** xoshiro128** (Blackman and Vigna): period 2^128 - 1. `state` is all there is to save, and is never all zero. */
export class Random {
  readonly state = new Int32Array(4);

  constructor(seed = 1) {
    this.seed(seed);
  }

  /** Any number is a seed: all 64 bits of it are mixed into the state. */
  seed(seed: number): void {
    const bits = new DataView(new ArrayBuffer(8));
    bits.setFloat64(0, Number.isNaN(seed) ? 0 : seed + 0);
    let carry = 0;
    for (let i = 0; i < 8; i++) {
      carry = scramble((carry + 0x9e3779b9) ^ bits.getInt32((i & 1) * 4));
      this.state[i & 3] = carry;
    }
    if (this.state.every((word) => word === 0)) this.state[0] = 1;
  }

  /** A float in [0, 1), with 53 random bits. */
  next(): number {
    return ((this.word() >>> 5) * 2 ** 26 + (this.word() >>> 6)) / 2 ** 53;
  }

  /** An integer from `low` to `high`, both included. */
  between(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  /** @internal 32 random bits. */
  word(): number {
    const state = this.state;
    const first = state[0];
    const second = state[1];
    const third = state[2] ^ first;
    const fourth = state[3] ^ second;
    state[0] = first ^ fourth;
    state[1] = second ^ third;
    state[2] = third ^ (second << 9);
    state[3] = (fourth << 11) | (fourth >>> 21);
    const scaled = Math.imul(second, 5);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9);
  }
}

function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
