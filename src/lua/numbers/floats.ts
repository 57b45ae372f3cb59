// A JavaScript number with a fraction, or NaN, is a Lua float as it stands. A float with no fraction (1.0, -0.0, 1e100,
// infinity) would look like an integer, so it is boxed. Nothing else is: a Float never holds a fraction.
import type { Maths } from "../../core/maths/index.js";

export class Float {
  constructor(readonly n: number) {}
}

export type LuaFloat = number | Float;

/** The Lua float with this value. */
export function float(n: number): LuaFloat {
  return Math.floor(n) === n ? new Float(n) : n;
}

/** The value of a float, or of an integer that is no bigint. */
export function unboxed(value: number | Float): number {
  return typeof value === "number" ? value : value.n;
}

export function floatMod(a: number, b: number): number {
  // Most values are in range already, and the division is slow.
  if (a >= 0 && a < b) return a;
  const rest = a % b;
  return (rest > 0 ? b < 0 : rest < 0 && b > 0) ? rest + b : rest;
}

export function power(maths: Maths, base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  // Engines are a digit off for some powers of ten, which scripts round with. Their number parser is exact.
  if (base === 10 && (exponent | 0) === exponent && (exponent < 0 || exponent > 22)) return Number(`1e${exponent}`);
  return maths.pow(base, exponent);
}

/** `math.log(x, base)`. */
export function logarithm(maths: Maths, x: number, base: number): number {
  if (base === 2) return maths.log2(x);
  return base === 10 ? maths.log10(x) : maths.log(x) / maths.log(base);
}
