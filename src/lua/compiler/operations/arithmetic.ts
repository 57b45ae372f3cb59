// Follows numbers/arithmetic.ts.

import { Op } from "../../bytecode/instruction.js";
import { Proto } from "../../bytecode/proto.js";
import { eventOf } from "../../interpreter/metamethods.js";
import { arithmetic, eitherMetamethod } from "../../interpreter/operators.js";
import { isBitwise } from "../../numbers/arithmetic.js";
import { floatMod, power } from "../../numbers/floats.js";
import { safeModulo, smallModulo, smallShiftLeft } from "../../numbers/integers.js";
import type { Name } from "../../table/shape.js";
import { Table } from "../../values.js";
import { type Atom, and, FALSE, isSafe, isSmall, not, or, pick, TRUE } from "../emit/expressions.js";
import { float, integer, likely, memberOf, number, type Operand, value, wholeness } from "../emit/operand.js";
import { INDIRECT, onlyMet, WRAPPED } from "../feedback.js";
import type { Translation } from "../translation.js";
import { BIG, DOUBLE, FLOAT, INTEGER, SAFE, SMALL, TABLE, WIDE, within } from "../types.js";
import { attempt, callOperator, opened, type Source } from "./attempt.js";
import { ofBigIntegers } from "./big-integers.js";
import { callClosure } from "./calls.js";
import { metatableOf } from "./drafts.js";
import { readEvent } from "./fields.js";
import { asDouble, asNumber, asWhole } from "./numbers.js";

export const SIGNS: ReadonlyMap<Op, string> = new Map([
  [Op.Add, "+"],
  [Op.Subtract, "-"],
  [Op.Multiply, "*"],
  [Op.Divide, "/"],
  [Op.And, "&"],
  [Op.Or, "|"],
  [Op.Xor, "^"],
]);

export function calculate(code: Translation, left: Source, right: Source): Operand {
  const { op } = code.instruction;
  const general = (): Operand => callOperator(code, arithmetic, [`${op}`, left(), right()], [left(), right()]);
  return attempt(code, () => ofNumbers(code, left, right) ?? ofObjects(code, left, right), general);
}

function ofObjects(code: Translation, left: Source, right: Source): Operand | undefined {
  const { instruction } = code;
  const open = (operand: Operand, met: number): Operand =>
    within(likely(operand, met), DOUBLE) ? operand : opened(code, operand, onlyMet(instruction));
  const [a, b] = [open(left(), instruction.left), open(right(), instruction.right)];
  const kind = a.kind.calculate ? a.kind : b.kind;
  return kind.calculate ? kind.calculate(code, a, b) : byMetamethod(code, left, right);
}

/** A table's metamethod that has always been the same function is called as any function is. */
export function byMetamethod(code: Translation, left: Source, right: Source): Operand | undefined {
  const { instruction, vm } = code;
  const proto = onlyMet(instruction);
  if (!(proto instanceof Proto) || (instruction.outcome & INDIRECT) === 0) return undefined;
  const event = eventOf(vm, instruction.op);
  const handler = usualHandler(code, left, right, event) ?? anyHandler(code, left, right, event);
  return callClosure(code, handler, proto, { fixed: [left(), right()] }, 1)[0];
}

/** For a table that has always had the same metatable, by itself or after a number. */
function usualHandler(code: Translation, left: Source, right: Source, event: Name): Operand | undefined {
  const { left: metLeft, right: metRight } = code.instruction;
  const afterNumber = within(likely(left(), metLeft), DOUBLE);
  const table = afterNumber ? right() : left();
  const metatable = metatableOf(table) ?? code.expected(TABLE)?.known;
  if (!(metatable instanceof Table) || likely(table, afterNumber ? metRight : metLeft) !== TABLE) return undefined;
  if (afterNumber) asDouble(code, left());
  if (!metatableOf(table)) code.guard(`${memberOf(code.boxed(table), "metatable")} === ${code.constant(metatable)}`);
  return readEvent(code, metatable, event);
}

function anyHandler(code: Translation, left: Source, right: Source, event: Name): Operand {
  const [a, b] = [code.box(left()), code.box(right())];
  code.guard(`(${a}?.items !== undefined || ${b}?.items !== undefined)`);
  return value(code.temp(code.call(eitherMetamethod, "vm", a, b, code.constant(event))));
}

function ofNumbers(code: Translation, left: Source, right: Source): Operand | undefined {
  const { op, left: metLeft, right: metRight, result } = code.instruction;
  const [a, b] = [likely(left(), metLeft), likely(right(), metRight)];
  if (!within(a | b, DOUBLE | BIG)) return undefined;
  if (op === Op.Divide || op === Op.Power || (!isBitwise(op) && (a === FLOAT || b === FLOAT))) {
    // It is enough to know of one that it is a float.
    if (op !== Op.Divide && op !== Op.Power && left().types !== FLOAT && right().types !== FLOAT) {
      code.guard(not(wholeness(asNumber(code, a === FLOAT ? left() : right(), FLOAT))));
    }
    return float(code.temp(ofFloats(code, op, asDouble(code, left()), asDouble(code, right()), right())));
  }
  if (((a | b | result) & BIG) !== 0) return within(a | b, INTEGER) ? ofBigIntegers(code, left(), right()) : undefined;
  const wide = ((a | b | result) & WIDE) !== 0 && code.vm.integers.bits === 64;
  if (isBitwise(op) && !wide) return ofSmallBits(code, op, asWhole(code, left()), asWhole(code, right()), right());
  const x = asNumber(code, left(), metLeft);
  const y = asNumber(code, right(), metRight);
  const whole = code.temp(and(wholeness(x), wholeness(y)));
  if (isBitwise(op)) {
    code.guard(whole);
    return ofWideBits(code, op, x.parts[0], y);
  }
  return ofMaybeIntegers(code, op, x, y, whole);
}

export function raised(code: Translation, base: string, exponent: string, fixed: Operand): string {
  return fixed.known === 2 ? `${base} * ${base}` : `+${code.call(power, code.constant(code.vm.maths), base, exponent)}`;
}

function ofFloats(code: Translation, op: Op, a: Atom, b: Atom, right: Operand): string {
  if (op === Op.Power) return raised(code, a, b, right);
  if (op === Op.Negate) return `-${a}`;
  if (op === Op.Modulo) return code.call(floatMod, a, b);
  return op === Op.FloorDivide ? `Math.floor(${a} / ${b})` : `${a} ${SIGNS.get(op)} ${b}`;
}

/** Both are bare numbers, and `whole` says whether both are integers. */
function ofMaybeIntegers(code: Translation, op: Op, x: Operand, y: Operand, whole: Atom): Operand {
  const { outcome, result } = code.instruction;
  const [[a], [b]] = [x.parts, y.parts];
  const floats = ofFloats(code, op, a, b, y);
  const answer = (integers: string, types: number): Operand =>
    number(code.temp(pick(whole, integers, floats)), whole, types);
  if (whole === FALSE) return answer(floats, SMALL);
  const smallOperands = within((x.types | y.types) & SAFE, SMALL);
  if (op === Op.Modulo || op === Op.FloorDivide)
    code.guard(or(not(whole), y.known === undefined ? `${b} !== 0` : String(y.known !== 0)));
  if (op === Op.Modulo) {
    const types = within(y.types & SAFE, SMALL) ? SMALL : SAFE;
    return answer(
      `${code.call(smallOperands ? smallModulo : safeModulo, a, b)}${types === SMALL ? " | 0" : ""}`,
      types,
    );
  }
  if ((outcome & WRAPPED) !== 0) return answer(op === Op.Multiply ? `Math.imul(${a}, ${b})` : `${floats} | 0`, SMALL);
  if (op === Op.FloorDivide && !smallOperands) code.guard(or(not(whole), isSafe(`2 * ${a}`)));
  const n = code.temp(op === Op.Negate && whole === TRUE ? `0 - ${a}` : floats);
  const small = (result & WIDE) === 0 || code.vm.integers.bits === 32;
  code.guard(or(not(whole), small ? isSmall(n) : isSafe(n)));
  // There is no integer -0.
  return number(code.temp(pick(whole, small ? `${n} | 0` : `${n} + 0`, n)), whole, small ? SMALL : SAFE);
}

function ofSmallBits(code: Translation, op: Op, a: Atom, b: Atom, right: Operand): Operand {
  if (op === Op.Invert) return integer(code.temp(`~${a}`));
  if (SIGNS.has(op)) return integer(code.temp(`${a} ${SIGNS.get(op)} ${b}`));
  if (code.vm.integers.bits === 64) return ofWideBits(code, op, a, right.known === undefined ? integer(b) : right);
  return integer(code.temp(code.call(smallShiftLeft, a, op === Op.ShiftLeft ? b : `0 - ${b}`)));
}

/** Edition 2's bit operators, where the operands and the result are JavaScript numbers. */
function ofWideBits(code: Translation, op: Op, a: Atom, right: Operand): Operand {
  const { integers } = code.vm;
  const {
    known,
    parts: [b],
  } = right;
  const fixed = typeof known === "number" && known >= 0 ? known : Infinity;
  const small = (code.instruction.result & WIDE) === 0;
  if (op === Op.And && fixed < 2 ** 31) return integer(code.temp(`${a} & ${b}`));
  if (op === Op.And && fixed < 2 ** 32) return value(code.temp(`(${a} & ${b}) >>> 0`), SAFE);
  let n: Atom;
  if (op === Op.ShiftRight && fixed < 53) {
    code.guard(`${a} >= 0`);
    n = code.temp(`Math.floor(${a} / ${2 ** fixed})`);
  } else if (op === Op.ShiftLeft && fixed < 53) n = code.temp(`${a} * ${2 ** fixed}`);
  else {
    const operator =
      op === Op.And
        ? integers.and
        : op === Op.Or
          ? integers.or
          : SIGNS.has(op) || op === Op.Invert
            ? integers.xor
            : integers.shiftLeft;
    n = code.temp(code.call(operator, a, op === Op.Invert ? "-1" : op === Op.ShiftRight ? `0 - ${b}` : b));
    code.guard(`typeof ${n} === "number"`);
  }
  code.guard(small ? isSmall(n) : isSafe(n));
  return small ? integer(code.temp(`${n} | 0`)) : value(n, SAFE);
}
