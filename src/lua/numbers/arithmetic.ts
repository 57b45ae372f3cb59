// Lua's operators on numbers. This is their definition: the interpreter, the parser and the compiler agree with it.
import type { Maths } from "../../core/maths/index.js";
import { Op } from "../bytecode/instruction.js";
import { isInteger, type LuaNumber, numberOf, type Value } from "../values.js";
import { Float, float, floatMod, power } from "./floats.js";
import type { Integer, Integers } from "./integers.js";
import { parseNumber } from "./numerals.js";

/** How one edition computes. */
export interface Numbers {
  readonly integers: Integers;
  readonly maths: Maths;
}

/** A number, or the one that a string spells. */
export function toNumber({ integers }: Numbers, value: Value): LuaNumber | undefined {
  if (typeof value === "number" || value instanceof Float || typeof value === "bigint") return value;
  return typeof value === "string" ? parseNumber(integers, value) : undefined;
}

export function toInteger(numbers: Numbers, value: Value): Integer | undefined {
  const number = toNumber(numbers, value);
  if (number instanceof Float) return numbers.integers.ofFloat(number.n);
  return number !== undefined && isInteger(number) ? number : undefined;
}

export function isBitwise(op: Op): boolean {
  return (op >= Op.And && op <= Op.ShiftRight) || op === Op.Invert;
}

/** `undefined` where that is an error or a metamethod's business. A unary operator ignores `b`. */
export function calculate(numbers: Numbers, op: Op, a: Value, b: Value): LuaNumber | undefined {
  if (isBitwise(op)) {
    const [x, y] = [toInteger(numbers, a), toInteger(numbers, b)];
    return x === undefined || y === undefined ? undefined : ofIntegers(numbers.integers, op, x, y);
  }
  if (op !== Op.Divide && op !== Op.Power && isInteger(a) && isInteger(b))
    return ofIntegers(numbers.integers, op, a, b);
  const x = toNumber(numbers, a);
  const y = x === undefined ? undefined : toNumber(numbers, b);
  return x === undefined || y === undefined ? undefined : float(ofFloats(numbers.maths, op, numberOf(x), numberOf(y)));
}

/** Whether a sum or product of integers lost its high bits in edition 1. */
export function wrapped({ integers, maths }: Numbers, op: Op, a: Value, b: Value, result: LuaNumber): boolean {
  if (integers.bits === 64 || op > Op.Multiply || !isInteger(a) || !isInteger(b)) return false;
  return ofFloats(maths, op, a as number, b as number) !== result;
}

function ofIntegers(integers: Integers, op: Op, a: Integer, b: Integer): Integer | undefined {
  switch (op) {
    case Op.Add:
      return integers.add(a, b);
    case Op.Subtract:
      return integers.subtract(a, b);
    case Op.Multiply:
      return integers.multiply(a, b);
    case Op.Modulo:
      return b === 0 ? undefined : integers.modulo(a, b);
    case Op.FloorDivide:
      return b === 0 ? undefined : integers.divide(a, b);
    case Op.And:
      return integers.and(a, b);
    case Op.Or:
      return integers.or(a, b);
    case Op.Xor:
      return integers.xor(a, b);
    case Op.ShiftLeft:
      return integers.shiftLeft(a, b);
    case Op.ShiftRight:
      return integers.shiftLeft(a, integers.subtract(0, b));
    case Op.Negate:
      return integers.subtract(0, a);
    default:
      return integers.xor(a, -1);
  }
}

function ofFloats(maths: Maths, op: Op, a: number, b: number): number {
  switch (op) {
    case Op.Add:
      return a + b;
    case Op.Subtract:
      return a - b;
    case Op.Multiply:
      return a * b;
    case Op.Modulo:
      return floatMod(a, b);
    case Op.Power:
      return power(maths, a, b);
    case Op.Divide:
      return a / b;
    case Op.FloorDivide:
      return Math.floor(a / b);
    default:
      return -a;
  }
}
