// Reading numbers from text, for the parser, `tonumber` and arithmetic on strings.
import { float, type LuaFloat } from "./floats.js";
import { type Integer, type Integers, narrowed } from "./integers.js";

const DECIMAL = /^[\t-\r ]*[-+]?(?:\d+(\.\d*)?|(\.\d+))([eE][-+]?\d+)?[\t-\r ]*$/;
const HEXADECIMAL = /^[\t-\r ]*([-+]?)0[xX](?=\.?[\da-fA-F])([\da-fA-F]*)(\.[\da-fA-F]*)?(?:[pP]([-+]?\d+))?[\t-\r ]*$/;
const LONGEST_NUMERAL = 1000;
const EXACT_DIGITS = 15;

/** The number that `text` spells. A decimal too large for an integer is a float, and a hexadecimal one wraps. */
export function parseNumber(integers: Integers, text: string): Integer | LuaFloat | undefined {
  if (text.length > LONGEST_NUMERAL) return undefined;
  const parts = DECIMAL.exec(text);
  if (parts === null) return parseHexadecimal(integers, text);
  const n = Number(text);
  if ((parts[1] ?? parts[2] ?? parts[3]) !== undefined) return float(n);
  if (text.length <= EXACT_DIGITS) return integers.ofFloat(n) ?? float(n);
  return integerOrFloat(integers, BigInt(text));
}

export function integerOrFloat(integers: Integers, n: bigint): Integer | LuaFloat {
  return n >= integers.min && n <= integers.max ? narrowed(n) : float(Number(n));
}

/** Whether a literal is an integer that does not keep its value. */
export function literalWraps(integers: Integers, text: string): boolean {
  return /^0[xX][\da-fA-F]+$/.test(text) && BigInt(text) > integers.max;
}

function parseHexadecimal(integers: Integers, text: string): Integer | LuaFloat | undefined {
  const [, sign, whole, fraction, exponent] = HEXADECIMAL.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const decimals = fraction?.slice(1) ?? "";
  const digits = BigInt(`0x0${whole}${decimals}`);
  if (fraction === undefined && exponent === undefined) return integers.wrap(sign === "-" ? -digits : digits);
  const size = timesPowerOfTwo(Number(digits), Number(exponent ?? 0) - 4 * decimals.length);
  return float(sign === "-" ? -size : size);
}

/** `x * 2^exponent`, in steps that each fit in a float and are exact on every JavaScript engine. */
export function timesPowerOfTwo(x: number, exponent: number): number {
  let result = x;
  for (let left = Math.max(-2200, Math.min(2200, exponent)); left !== 0; ) {
    // Downward the odd part comes first, so that only the last step can round.
    const step = left > 0 ? Math.min(left, 1000) : left % 1000 || -1000;
    const factor = Number(1n << BigInt(Math.abs(step)));
    result = step > 0 ? result * factor : result / factor;
    left -= step;
  }
  return result;
}
