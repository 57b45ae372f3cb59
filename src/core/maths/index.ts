// JavaScript fixes the bits of + - * /, Math.sqrt and the roundings, and leaves those of every other function, and of
// `**`, to the engine. Edition 2's functions are built from the first kind alone, so a world runs alike everywhere.
// Recordings depend on their bits: a routine in this folder may get faster, but never give another result.
import type { Edition } from "../edition.js";
import { acos, asin, atan2, cos, sin, tan } from "./angles.js";
import { cosh, exp, hypot, log, log2, log10, pow, sinh, tanh } from "./powers.js";

type Unary = (x: number) => number;

/** The functions whose results differ between JavaScript engines. None needs a `this`. */
export interface Maths {
  readonly sin: Unary;
  readonly cos: Unary;
  readonly tan: Unary;
  readonly asin: Unary;
  readonly acos: Unary;
  readonly atan2: (y: number, x: number) => number;
  readonly exp: Unary;
  readonly log: Unary;
  readonly log2: Unary;
  readonly log10: Unary;
  readonly pow: (x: number, y: number) => number;
  readonly sinh: Unary;
  readonly cosh: Unary;
  readonly tanh: Unary;
  readonly hypot: (...parts: [x: number, y: number, z?: number, w?: number]) => number;
}

const PORTABLE: Maths = { sin, cos, tan, asin, acos, atan2, exp, log, log2, log10, pow, sinh, cosh, tanh, hypot };

export function mathsOf(edition: Edition): Maths {
  return edition === 1 ? (Math as Maths) : PORTABLE;
}
