// Lua's arithmetic where JavaScript's differs. The interpreter is built from this file, and compiled code must agree.
// Integers have 32 bits and wrap: `+` and `-` are `(a + b) | 0`, and `*` is Math.imul.

export const MAX_INTEGER = 0x7fffffff;
export const MIN_INTEGER = -0x80000000;

/** `a // b`. The caller refuses a zero divisor. */
export function integerDivide(a: number, b: number): number {
  return Math.floor(a / b) | 0;
}

/** `a % b`. The caller refuses a zero divisor. */
export function integerMod(a: number, b: number): number {
  const rest = (a % b) | 0;
  return rest !== 0 && (rest ^ b) < 0 ? rest + b : rest;
}

export function floatMod(a: number, b: number): number {
  const rest = a % b;
  return (rest > 0 ? b < 0 : rest < 0 && b > 0) ? rest + b : rest;
}

/** `a << by`. `a >> by` is `shiftLeft(a, -by)`. */
export function shiftLeft(a: number, by: number): number {
  if (by <= -32 || by >= 32) return 0;
  return by < 0 ? (a >>> -by) | 0 : a << by;
}

export function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  // Engines are a digit off for some powers of ten, which scripts round with. Their number parser is exact.
  if (base === 10 && (exponent | 0) === exponent && (exponent < 0 || exponent > 22)) return Number(`1e${exponent}`);
  return base ** exponent;
}

/** `math.log(x, base)`. */
export function logarithm(x: number, base: number): number {
  if (base === 2) return Math.log2(x);
  return base === 10 ? Math.log10(x) : Math.log(x) / Math.log(base);
}

/** Whether a float has an integer of the same value, which is then `n | 0`. */
export function fitsInteger(n: number): boolean {
  return (n | 0) === n;
}
