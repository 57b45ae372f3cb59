// An angle is cut down to within π/4 of a quarter turn, and a slope to within 1/16 of a table's. Taylor does the rest.
import { ARCTANGENTS, HALF_PI_HEAD, HALF_PI_MIDDLE, HALF_PI_TAIL, PI_TAIL, TWO_OVER_PI_BITS } from "./constants.js";
import { exponentOf, productError, quotient, scaled, sumError } from "./exact.js";

/** The head and tail of what `quarterTurns` left over. */
const LEFT = new Float64Array(2);
/** Below this, the sine, tangent and arcsine of x round to x. */
const TINY = 1e-9;

/** How many quarter turns are nearest to x; only the last two bits are sure. The rest of the angle goes to `LEFT`. */
function quarterTurns(x: number): number {
  if (!(Math.abs(x) < 1e6)) return quarterTurnsOfHuge(x);
  const turns = Math.floor(x * (2 / Math.PI) + 0.5);
  const first = x - turns * HALF_PI_HEAD;
  const middle = -turns * HALF_PI_MIDDLE;
  const second = first + middle;
  const rest = sumError(first, middle, second) - turns * HALF_PI_TAIL;
  const head = second + rest;
  LEFT[0] = head;
  LEFT[1] = second - head + rest;
  return turns | 0;
}

function quarterTurnsOfHuge(x: number): number {
  if (!Number.isFinite(x)) {
    LEFT.fill(Number.NaN);
    return 0;
  }
  // The turns as a fixed-point number, with 128 bits after the point.
  const twos = exponentOf(x) - 52;
  const turns = (BigInt(scaled(x, -twos)) * TWO_OVER_PI_BITS) >> BigInt(1200 - 128 - twos);
  const fraction = BigInt.asIntN(128, turns);
  const high = Number(fraction);
  const product = high * Math.PI;
  const rest = productError(high, Math.PI, product) + high * PI_TAIL + Number(fraction - BigInt(high)) * Math.PI;
  LEFT[0] = scaled(product, -129);
  LEFT[1] = scaled(rest, -129);
  return Number(BigInt.asUintN(2, (turns - fraction) >> 128n));
}

/** sin(x + tail) - x. */
function sineRest(x: number, tail: number): number {
  const z = x * x;
  const far = -1 / 39916800 + z * (1 / 6227020800 + z * (-1 / 1307674368000 + z * (1 / 355687428096000)));
  return x * z * (-1 / 6 + z * (1 / 120 + z * (-1 / 5040 + z * (1 / 362880 + z * far)))) + tail * (1 - z / 2);
}

/** cos(x + tail) - head, where `head` is 1 - x²/2 as rounded. */
function cosineRest(x: number, tail: number, head: number): number {
  const z = x * x;
  const far = -1 / 3628800 + z * (1 / 479001600 + z * (-1 / 87178291200 + z * (1 / 20922789888000)));
  return 1 - head - z / 2 + (z * z * (1 / 24 + z * (-1 / 720 + z * (1 / 40320 + z * far))) - x * tail);
}

/** The sine of so many quarter turns and `LEFT`. */
function sineAfter(turns: number): number {
  const x = LEFT[0];
  const head = 1 - (x * x) / 2;
  const value = turns & 1 ? head + cosineRest(x, LEFT[1], head) : x + sineRest(x, LEFT[1]);
  return turns & 2 ? -value : value;
}

export const sin = (x: number): number => (Math.abs(x) < TINY ? x : sineAfter(quarterTurns(x)));
export const cos = (x: number): number => sineAfter(quarterTurns(x) + 1);

export function tan(angle: number): number {
  if (Math.abs(angle) < TINY) return angle;
  const turns = quarterTurns(angle);
  const x = LEFT[0];
  const head = 1 - (x * x) / 2;
  const sine = sineRest(x, LEFT[1]);
  const cosine = cosineRest(x, LEFT[1], head);
  return turns & 1 ? -quotient(head, cosine, x, sine) : quotient(x, sine, head, cosine);
}

/** The angle, from 0 to π, of a point whose y is not negative, plus a small `nudge`. The larger part is near 1. */
function angleOf(y: number, x: number, nudge: number): number {
  const size = Math.abs(x);
  const steep = y > size;
  const rise = steep ? size : y;
  const run = steep ? y : size;
  const slope = rise / run;
  const product = slope * run;
  const slopeTail = (rise - product - productError(slope, run, product)) / run;
  const row = (slope * 16) | 0;
  const u = (slope - row / 16) / (1 + (slope * row) / 16);
  const z = u * u;
  const series = u * z * (-1 / 3 + z * (1 / 5 + z * (-1 / 7 + z * (1 / 9 + z * (-1 / 11 + z * (1 / 13))))));
  const near = ARCTANGENTS[2 * row];
  const head = near + u;
  const tail = near - head + u + (ARCTANGENTS[2 * row + 1] + series + slopeTail / (1 + slope * slope));
  // That was the angle from the nearest axis.
  const halfTurns = steep ? 0.5 : x < 0 ? 1 : 0;
  const sign = steep === x < 0 ? 1 : -1;
  const sum = halfTurns * Math.PI + sign * head;
  return sum + (halfTurns * Math.PI - sum + sign * head + (halfTurns * PI_TAIL + sign * tail + nudge));
}

export function atan2(y: number, x: number): number {
  if (Number.isNaN(x) || Number.isNaN(y)) return Number.NaN;
  if (y === 0) return x > 0 || Object.is(x, 0) ? y : Math.sign(1 / y) * Math.PI;
  const height = Math.abs(y);
  if (height < x * TINY) return y / x;
  const largest = Math.max(height, Math.abs(x));
  if (largest > 1e-100 && largest < 1e100) return Math.sign(y) * angleOf(height, x, 0);
  if (largest === Infinity)
    return Math.sign(y) * angleOf(height === Infinity ? 1 : 0, Number.isFinite(x) ? 0 : Math.sign(x), 0);
  const twos = -exponentOf(largest);
  return Math.sign(y) * angleOf(scaled(height, twos), scaled(x, twos), 0);
}

/** By how much `side`, the rounded root of 1 - x², falls short. */
function sideTail(x: number, side: number): number {
  if (side === 0) return 0;
  const xx = x * x;
  const ss = side * side;
  const rest = 1 - xx;
  return (rest - ss + sumError(1, -xx, rest) - productError(x, x, xx) - productError(side, side, ss)) / (2 * side);
}

export function asin(x: number): number {
  const size = Math.abs(x);
  if (!(size >= TINY && size <= 1)) return size < TINY ? x : Number.NaN;
  const side = Math.sqrt((1 - x) * (1 + x));
  return Math.sign(x) * angleOf(size, side, -size * sideTail(x, side));
}

export function acos(x: number): number {
  if (!(Math.abs(x) <= 1)) return Number.NaN;
  const side = Math.sqrt((1 - x) * (1 + x));
  return angleOf(side, x, x * sideTail(x, side));
}
