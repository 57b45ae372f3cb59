// Arithmetic that keeps what rounding loses. A "head" and its "tail" are two floats whose sum is the value meant.

/** Where a function that returns a head leaves the tail, for its caller to read at once. */
export const TAIL = new Float64Array(1);

const BITS = new DataView(new ArrayBuffer(8));
/** 2^27 + 1, which cuts a float into two halves whose products are exact. */
const SPLITTER = 134217729;

/** `a * b` less its rounded `product`, exactly. Both factors must be below 2^996. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** `a + b` less its rounded `sum`, exactly. */
export function sumError(a: number, b: number, sum: number): number {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/** `(a + aRest) / (b + bRest)`, rounded once. Each rest is smaller than what it is added to. */
export function quotient(a: number, aRest: number, b: number, bRest: number): number {
  const divisor = b + bRest;
  const guess = (a + aRest) / divisor;
  const product = guess * b;
  return guess + (a - product + aRest - guess * bRest - productError(guess, b, product)) / divisor;
}

/** 2^n, for n from -1022 to 1023. */
export function twoTo(n: number): number {
  BITS.setInt32(0, (n + 1023) << 20);
  BITS.setInt32(4, 0);
  return BITS.getFloat64(0);
}

/** The n for which 2^n <= x < 2^(n + 1); -1023 below 2^-1022. */
export function exponentOf(x: number): number {
  BITS.setFloat64(0, x);
  return ((BITS.getInt32(0) >>> 20) & 0x7ff) - 1023;
}

/** x * 2^n, for n up to twice as far from zero as `twoTo` takes. */
export function scaled(x: number, n: number): number {
  return n >= -1022 && n <= 1023 ? x * twoTo(n) : x * twoTo(n >> 1) * twoTo(n - (n >> 1));
}
