// An integer is a whole JavaScript number, never -0, for as long as that is exact, and a bigint from 2^53 on. So each
// has one form, and `===` compares them. Edition 1 keeps them within 32 bits, and edition 2 within 64.
import type { Edition } from "../../core/edition.js";

export type Integer = number | bigint;

export const MAX_SAFE = Number.MAX_SAFE_INTEGER;
const MAX_SAFE_BIG = BigInt(MAX_SAFE);
const WORD = 4294967296;
const POWERS_OF_TWO = Float64Array.from({ length: 64 }, (_, n) => Number(1n << BigInt(n)));

type Operator = (a: Integer, b: Integer) => Integer;

/** One edition's integers. Results wrap around. A divisor is never 0. */
export interface Integers {
  readonly bits: 32 | 64;
  readonly max: Integer;
  readonly min: Integer;
  readonly add: Operator;
  readonly subtract: Operator;
  readonly multiply: Operator;
  readonly divide: Operator;
  readonly modulo: Operator;
  readonly and: Operator;
  readonly or: Operator;
  readonly xor: Operator;
  /** To the right for a negative count. */
  readonly shiftLeft: Operator;
  wrap(n: bigint): Integer;
  /** The integer with the value of a float, if there is one. */
  ofFloat(n: number): Integer | undefined;
}

/** The one form of an integer. */
export function narrowed(n: bigint): Integer {
  return n >= -MAX_SAFE_BIG && n <= MAX_SAFE_BIG ? Number(n) : n;
}

export function isSafe(n: number): boolean {
  return n >= -MAX_SAFE && n <= MAX_SAFE;
}

/** `a % b` within 32 bits. */
export function smallModulo(a: number, b: number): number {
  const rest = (a % b) | 0;
  return rest !== 0 && (rest ^ b) < 0 ? rest + b : rest;
}

/** `a % b` within 53 bits. */
export function safeModulo(a: number, b: number): number {
  // JavaScript's `%` is slow past 32 bits. Below 2^52 the quotient cannot round up to a whole number.
  if (a >= 0 && a < MAX_SAFE / 2 && b > 0) return a - Math.floor(a / b) * b;
  const rest = (a % b) + 0;
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest;
}

export function smallShiftLeft(a: number, by: number): number {
  if (by <= -32 || by >= 32) return 0;
  return by < 0 ? (a >>> -by) | 0 : a << by;
}

const small = (operator: (a: number, b: number) => number): Operator => operator as Operator;

const INTEGERS_32: Integers = {
  bits: 32,
  max: 0x7fffffff,
  min: -0x80000000,
  add: small((a, b) => (a + b) | 0),
  subtract: small((a, b) => (a - b) | 0),
  multiply: small(Math.imul),
  divide: small((a, b) => Math.floor(a / b) | 0),
  modulo: small(smallModulo),
  and: small((a, b) => a & b),
  or: small((a, b) => a | b),
  xor: small((a, b) => a ^ b),
  shiftLeft: small(smallShiftLeft),
  wrap: (n) => Number(BigInt.asIntN(32, n)),
  ofFloat: (n) => ((n | 0) === n ? n | 0 : undefined),
};

function wrap(n: bigint): Integer {
  return narrowed(BigInt.asIntN(64, n));
}

/** The bits above the low 32, with the sign. */
function high(n: number): number {
  return Math.floor(n / WORD);
}

function joined(upper: number, lower: number): Integer {
  const n = upper * WORD + (lower >>> 0);
  return n < -MAX_SAFE ? BigInt(n) : n;
}

export function bigDivide(a: bigint, b: bigint): bigint {
  const quotient = a / b;
  return BigInt.asIntN(64, quotient * b !== a && a < 0n !== b < 0n ? quotient - 1n : quotient);
}

export function bigModulo(a: bigint, b: bigint): bigint {
  const rest = a % b;
  return rest !== 0n && rest < 0n !== b < 0n ? rest + b : rest;
}

const INTEGERS_64: Integers = {
  bits: 64,
  max: 0x7fffffffffffffffn,
  min: -0x8000000000000000n,
  add: (a, b) =>
    typeof a === "number" && typeof b === "number" && isSafe(a + b) ? a + b : wrap(BigInt(a) + BigInt(b)),
  subtract: (a, b) =>
    typeof a === "number" && typeof b === "number" && isSafe(a - b) ? a - b : wrap(BigInt(a) - BigInt(b)),
  multiply: (a, b) =>
    typeof a === "number" && typeof b === "number" && isSafe(a * b) ? a * b + 0 : wrap(BigInt(a) * BigInt(b)),
  divide: (a, b) =>
    typeof a === "number" && typeof b === "number" && isSafe(2 * a)
      ? Math.floor(a / b) + 0
      : narrowed(bigDivide(BigInt(a), BigInt(b))),
  modulo: (a, b) =>
    typeof a === "number" && typeof b === "number" ? safeModulo(a, b) : narrowed(bigModulo(BigInt(a), BigInt(b))),
  and: (a, b) =>
    typeof a === "number" && typeof b === "number" ? joined(high(a) & high(b), a & b) : narrowed(BigInt(a) & BigInt(b)),
  or: (a, b) =>
    typeof a === "number" && typeof b === "number" ? joined(high(a) | high(b), a | b) : narrowed(BigInt(a) | BigInt(b)),
  xor: (a, b) =>
    typeof a === "number" && typeof b === "number" ? joined(high(a) ^ high(b), a ^ b) : narrowed(BigInt(a) ^ BigInt(b)),
  shiftLeft(a, by) {
    if (typeof by !== "number" || by <= -64 || by >= 64) return 0;
    if (typeof a === "number" && by >= 0 && isSafe(a * POWERS_OF_TWO[by])) return a * POWERS_OF_TWO[by];
    if (typeof a === "number" && by < 0 && a >= 0) return Math.floor(a / POWERS_OF_TWO[-by]);
    return wrap(BigInt.asUintN(64, BigInt(a)) << BigInt(by));
  },
  wrap,
  ofFloat(n) {
    if (Math.floor(n) !== n) return undefined;
    if (isSafe(n)) return n + 0;
    return n >= -POWERS_OF_TWO[63] && n < POWERS_OF_TWO[63] ? BigInt(n) : undefined;
  },
};

export function integersOf(edition: Edition): Integers {
  return edition === 1 ? INTEGERS_32 : INTEGERS_64;
}
