import { EcsError } from "../../core/errors.js";
import type { Args } from "../args.js";
import { atOnce } from "../calls/call.js";
import { compare } from "../interpreter/operators.js";
import { defineNatives, type NativeBody } from "../native.js";
import { toInteger } from "../numbers/arithmetic.js";
import { logarithm, power } from "../numbers/floats.js";
import { type Integer, isSafe, narrowed } from "../numbers/integers.js";
import { timesPowerOfTwo } from "../numbers/numerals.js";
import { float, isInteger, isNumber, isTruthy, NIL, type Table, type Value } from "../values.js";
import type { Vm } from "../vm.js";

/** The functions that are just those of `Maths`. */
export const PLAIN_MATHS = ["acos", "asin", "cos", "cosh", "exp", "log10", "sin", "sinh", "tan", "tanh"] as const;
export const DEGREES = 180 / Math.PI;
export const RADIANS = Math.PI / 180;

function ofFloat(compute: (x: number) => number): NativeBody {
  return (args) => float(compute(args.number(0)));
}

/** Gives an integer where the whole number fits in one. */
function rounded(args: Args, round: (x: number) => number): Value {
  if (isInteger(args.at(0))) return args.at(0);
  const n = round(args.number(0));
  return args.vm.integers.ofFloat(n) ?? float(n);
}

function extreme(args: Args, greatest: boolean): Value {
  const { vm } = args;
  let best = args.any(0);
  for (let i = 1; i < args.count; i++) {
    const [a, b] = greatest ? [best, args.at(i)] : [args.at(i), best];
    const less = isNumber(a) && isNumber(b) ? compare(vm, a, b, false) : atOnce(vm, () => compare(vm, a, b, false));
    if (isTruthy(less as Value)) best = args.at(i);
  }
  return best;
}

function frexp(x: number): Value[] {
  if (x === 0 || !Number.isFinite(x)) return [float(x), 0];
  let exponent = Math.floor(Math.log2(Math.abs(x))) - 1;
  while (Math.abs(timesPowerOfTwo(x, -exponent)) >= 1) exponent++;
  return [float(timesPowerOfTwo(x, -exponent)), exponent];
}

function fmod(args: Args): Value {
  const [a, b] = [args.at(0), args.at(1)];
  if (!isInteger(a) || !isInteger(b)) return float(args.number(0) % args.number(1));
  if (Number(b) === 0) args.reject(1, "zero");
  return typeof a === "number" && typeof b === "number" ? (a % b) + 0 : narrowed(BigInt(a) % BigInt(b));
}

function between({ options: { random } }: Vm, low: Integer, high: Integer): Integer {
  if (typeof low === "number" && typeof high === "number" && isSafe(high - low + 1)) return random.between(low, high);
  const bits = (BigInt(random.word() >>> 0) << 32n) | BigInt(random.word() >>> 0);
  return narrowed(BigInt(low) + ((bits * (BigInt(high) - BigInt(low) + 1n)) >> 64n));
}

export function mathLibrary(vm: Vm): Table {
  const {
    integers,
    maths,
    options: { random },
  } = vm;
  const plain = (name: (typeof PLAIN_MATHS)[number]): NativeBody => ofFloat(maths[name]);
  const atan: NativeBody = (args) => float(maths.atan2(args.number(0), args.isNil(1) ? 1 : args.number(1)));
  const unsigned = (args: Args, i: number): bigint => BigInt.asUintN(integers.bits, BigInt(args.exactInteger(i)));
  const library = defineNatives(vm.newTable(), {
    abs: (args) => {
      const n = args.at(0);
      if (!isInteger(n)) return float(Math.abs(args.number(0)));
      return n < 0 ? integers.subtract(0, n) : n;
    },
    acos: plain("acos"),
    asin: plain("asin"),
    atan,
    ceil: (args) => rounded(args, Math.ceil),
    cos: plain("cos"),
    deg: ofFloat((x) => x * DEGREES),
    exp: plain("exp"),
    floor: (args) => rounded(args, Math.floor),
    fmod,
    log: (args) => float(args.isNil(1) ? maths.log(args.number(0)) : logarithm(maths, args.number(0), args.number(1))),
    max: (args) => extreme(args, true),
    min: (args) => extreme(args, false),
    modf: (args) => {
      const n = args.number(0);
      return [rounded(args, Math.trunc), float(n === Math.trunc(n) ? 0 : n - Math.trunc(n))];
    },
    rad: ofFloat((x) => x * RADIANS),
    random: (args) => {
      if (args.count === 0) return float(random.next());
      if (args.count > 2) throw new EcsError("wrong number of arguments");
      const low = args.count === 2 ? args.exactInteger(0) : 1;
      const high = args.exactInteger(args.count - 1);
      return low <= high ? between(vm, low, high) : args.reject(0, "interval is empty");
    },
    randomseed: (args) => void random.seed(args.number(0)),
    sin: plain("sin"),
    sqrt: ofFloat(Math.sqrt),
    tan: plain("tan"),
    tointeger: (args) => toInteger(vm, args.any(0)) ?? NIL,
    type: (args) => (isNumber(args.any(0)) ? (isInteger(args.at(0)) ? "integer" : "float") : NIL),
    ult: (args) => unsigned(args, 0) < unsigned(args, 1),
    // Lua 5.3 is usually built with these from 5.2, and libraries count on them.
    atan2: atan,
    cosh: plain("cosh"),
    frexp: (args) => frexp(args.number(0)),
    ldexp: (args) => float(timesPowerOfTwo(args.number(0), args.integer(1))),
    log10: plain("log10"),
    pow: (args) => float(power(maths, args.number(0), args.number(1))),
    sinh: plain("sinh"),
    tanh: plain("tanh"),
  });
  const constants = { pi: Math.PI, huge: float(Infinity), maxinteger: integers.max, mininteger: integers.min };
  for (const [name, value] of Object.entries(constants)) library.set(name, value);
  return library;
}
