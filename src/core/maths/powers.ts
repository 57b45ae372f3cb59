// Logarithms and exponentials: a table gets near, and a short Taylor series does the rest.
import { LN2_HEAD, LN2_TAIL, LOG2E_TAIL, LOG10E_TAIL, LOGS, POWERS_OF_TWO } from "./constants.js";
import { exponentOf, productError, quotient, scaled, sumError, TAIL } from "./exact.js";

/** Past this, e^x is infinite and e^-x is zero. */
const EXP_LIMIT = 746;
/** Past this, e^-x is lost beside e^x. */
const ONE_SIDED = 22;

/** The head of log x, for a positive and finite x. With `TAIL` it has some 68 bits, as `pow` needs. */
function logHead(x: number): number {
  let twos = x < 1e-300 ? exponentOf(scaled(x, 64)) - 64 : exponentOf(x);
  let m = scaled(x, -twos);
  if (m > Math.SQRT2) {
    m /= 2;
    twos++;
  }
  // log m = log near + 2 atanh s. The products of 24-bit halves are exact, and give what the division lost.
  const row = (m * 32 + 0.5) | 0;
  const near = row / 32;
  const gap = m - near;
  const inverse = 1 / (m + near);
  const s = gap * inverse;
  const sHigh = Math.fround(s);
  const gapHigh = Math.fround(gap);
  const sLow = (gap - sHigh * 2 * near - sHigh * gapHigh - sHigh * (gap - gapHigh)) * inverse;
  const z = s * s;
  const series = (sHigh + sLow) * z * (2 / 3 + z * (2 / 5 + z * (2 / 7 + z * (2 / 9 + z * (2 / 11)))));
  const coarse = twos * LN2_HEAD + LOGS[2 * (row - 23)];
  const sum = coarse + 2 * sHigh;
  const rest = coarse - sum + 2 * sHigh + (twos * LN2_TAIL + LOGS[2 * (row - 23) + 1] + 2 * sLow + series);
  const head = sum + rest;
  TAIL[0] = sum - head + rest;
  return head;
}

export function log(x: number): number {
  if (x > 0 && x < Infinity) return logHead(x);
  return x === 0 ? -Infinity : x < 0 ? Number.NaN : x;
}

function logTimes(x: number, factor: number, factorTail: number): number {
  const head = log(x);
  if (!Number.isFinite(head)) return head;
  const product = head * factor;
  return product + (productError(head, factor, product) + head * factorTail + TAIL[0] * factor);
}

export const log2 = (x: number): number => logTimes(x, Math.LOG2E, LOG2E_TAIL);
export const log10 = (x: number): number => logTimes(x, Math.LOG10E, LOG10E_TAIL);

/** The head of e^(x + tail) * 2^twos, for x within `EXP_LIMIT`. `TAIL` is left as a share of the head. */
function expHead(x: number, tail: number, twos: number): number {
  const steps = Math.floor(x * (32 * Math.LOG2E) + 0.5) | 0;
  const r = x - steps * (LN2_HEAD / 32) + (tail - steps * (LN2_TAIL / 32));
  const series = r + r * r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720 + r * (1 / 5040))))));
  const near = POWERS_OF_TWO[2 * (steps & 31)];
  const rest = POWERS_OF_TWO[2 * (steps & 31) + 1] + near * series;
  const head = near + rest;
  TAIL[0] = (near - head + rest) / head;
  return scaled(head, (steps >> 5) + twos);
}

export function exp(x: number): number {
  if (Math.abs(x) < EXP_LIMIT) return expHead(x, 0, 0);
  return x < 0 ? 0 : x * Infinity;
}

/** As C's `pow`, which unlike JavaScript's gives 1 for 1^NaN and (-1)^Infinity. */
export function pow(x: number, y: number): number {
  if (y === 2) return x * x;
  if (!(x > 0 && x < Infinity && Math.abs(y) < 1e290)) return unusualPow(x, y);
  if (y === 0.5) return Math.sqrt(x);
  if (y === -1) return 1 / x;
  const logarithm = logHead(x);
  const product = y * logarithm;
  if (Math.abs(product) >= EXP_LIMIT) return product < 0 ? 0 : Infinity;
  return expHead(product, productError(y, logarithm, product) + y * TAIL[0], 0);
}

/** A base that is negative, zero or infinite, an exponent that is huge, or NaN. */
function unusualPow(x: number, y: number): number {
  if (y === 0 || x === 1) return 1;
  if (Number.isNaN(x) || Number.isNaN(y)) return Number.NaN;
  const size = Math.abs(x);
  const sign = Math.abs(y % 2) === 1 && (x < 0 || Object.is(x, -0)) ? -1 : 1;
  if (size === 0 || size === Infinity || Math.abs(y) >= 1e290)
    return size === 1 ? 1 : sign * (size > 1 === y > 0 ? Infinity : 0);
  return Number.isInteger(y) ? sign * pow(size, y) : Number.NaN;
}

/** The head of (e^x + sign * e^-x) / 2, for x from 0 to `ONE_SIDED`. */
function hyperbolicHead(x: number, sign: 1 | -1): number {
  if (sign < 0 && x < 0.25) {
    const z = x * x;
    const far = 1 / 362880 + z * (1 / 39916800 + z * (1 / 6227020800));
    TAIL[0] = x * z * (1 / 6 + z * (1 / 120 + z * (1 / 5040 + z * far)));
    return x;
  }
  const rising = expHead(x, 0, -1);
  const risingTail = rising * TAIL[0];
  const falling = sign * expHead(-x, 0, -1);
  const sum = rising + falling;
  TAIL[0] = sumError(rising, falling, sum) + risingTail + falling * TAIL[0];
  return sum;
}

function hyperbolic(size: number, sign: 1 | -1): number {
  if (size < ONE_SIDED) return hyperbolicHead(size, sign) + TAIL[0];
  return size < EXP_LIMIT ? expHead(size, 0, -1) : size * Infinity;
}

export const sinh = (x: number): number => Math.sign(x) * hyperbolic(Math.abs(x), -1);
export const cosh = (x: number): number => hyperbolic(Math.abs(x), 1);

export function tanh(x: number): number {
  const size = Math.abs(x);
  if (size < 1e-9) return x;
  if (!(size < ONE_SIDED)) return Math.sign(x);
  const above = hyperbolicHead(size, -1);
  const aboveTail = TAIL[0];
  const below = hyperbolicHead(size, 1);
  return Math.sign(x) * quotient(above, aboveTail, below, TAIL[0]);
}

/** The length of a vector of up to four parts. */
export function hypot(x: number, y: number, z = 0, w = 0): number {
  const squares = x * x + y * y + z * z + w * w;
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  const largest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z), Math.abs(w));
  if (largest === 0 || largest === Infinity) return largest;
  if (Number.isNaN(largest)) return [x, y, z, w].map(Math.abs).includes(Infinity) ? Infinity : largest;
  const twos = exponentOf(largest);
  return scaled(hypot(scaled(x, -twos), scaled(y, -twos), scaled(z, -twos), scaled(w, -twos)), twos);
}
