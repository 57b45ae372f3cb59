import { OpCodesI as Op } from "#fengari";
import { integerMod, power, shiftLeft } from "../../../lua/arithmetic.js";
import { axesOf } from "../access/vectors.js";
import { CAUSES } from "../causes.js";
import { and, identical, literalValue, pick, TRUE } from "../emit/expressions.js";
import { split } from "../emit/join.js";
import { float, integer, mayBe, number, type Operand, type Single, wholeLiteral } from "../emit/operand.js";
import { makeVector } from "../natives/vec3.js";
import type { Translation } from "../translation.js";

const SIGNS = Object.freeze({
  [Op.OP_ADD]: "+",
  [Op.OP_SUB]: "-",
  [Op.OP_MUL]: "*",
  [Op.OP_DIV]: "/",
  [Op.OP_BAND]: "&",
  [Op.OP_BOR]: "|",
  [Op.OP_BXOR]: "^",
});

export function numberParts(code: Translation, value: Operand | undefined): readonly string[] {
  return code.expect(value, "number", CAUSES.wrongType).parts;
}

/** An integer, or a float that has the value of one. */
export function integerCode(code: Translation, value: Operand | undefined): string {
  const [n, isInteger] = numberParts(code, value);
  if (isInteger === TRUE) return n;
  code.leaveIf(`(${n} | 0) !== ${n}`, CAUSES.error);
  return code.temp(`${n} | 0`);
}

export function raised(code: Translation, base: string, exponent: string): Single {
  const fixed = literalValue(exponent);
  if (fixed === 2) return float(code.temp(`${base} * ${base}`));
  // `power` differs from JavaScript's operator only for a base of 1, -1 or 10, or an exponent of 2.
  const plain = `${base} !== 1 && ${base} !== -1 && ${base} !== 10 && ${exponent} !== 2`;
  return float(code.temp(pick(plain, `${base} ** ${exponent}`, `+${code.call(power, base, exponent)}`)));
}

/** `floatMod`, written out so that no float is boxed for a call. Most values are in range, and skip the division. */
function floatRest(code: Translation, a: string, b: string): string {
  const rest = code.temp(pick(`${a} >= 0 && ${a} < ${b}`, a, `${a} % ${b}`));
  return pick(`(${rest} > 0 ? ${b} < 0 : ${rest} < 0 && ${b} > 0)`, `${rest} + ${b}`, rest);
}

function ofNumbers(code: Translation, opcode: number, left: Operand, right: Operand): Single {
  const [a, aIsInteger] = numberParts(code, left);
  const [b, bIsInteger] = numberParts(code, right);
  if (opcode === Op.OP_DIV) return float(code.temp(`${a} / ${b}`));
  if (opcode === Op.OP_POW) return raised(code, a, b);
  const whole = code.temp(and(aIsInteger, bIsInteger));
  const result = (ofIntegers: string, ofFloats: string): Single =>
    number(code.temp(pick(whole, ofIntegers, ofFloats)), whole);
  if (opcode === Op.OP_MUL) return result(`Math.imul(${a}, ${b})`, `${a} * ${b}`);
  if (opcode in SIGNS) return result(`${a} ${SIGNS[opcode]} ${b} | 0`, `${a} ${SIGNS[opcode]} ${b}`);
  code.leaveIf(and(whole, identical(b, "0")), CAUSES.error);
  if (opcode === Op.OP_IDIV) return result(`Math.floor(${a} / ${b}) | 0`, `Math.floor(${a} / ${b})`);
  return result(`${code.call(integerMod, a, b)} | 0`, whole === TRUE ? "0" : floatRest(code, a, b));
}

function ofVectors(code: Translation, opcode: number, left: Single, right: Single): Single {
  if (!(opcode in SIGNS)) code.leave(CAUSES.error);
  code.chargeCall(2);
  const scales = opcode === Op.OP_MUL || opcode === Op.OP_DIV;
  const [a, b] = [left, right].map((side) =>
    side.kind === "number" && scales ? new Array(3).fill(side.parts[0]) : axesOf(code, side),
  );
  return makeVector(code, (axis) => `${a[axis]} ${SIGNS[opcode]} ${b[axis]}`);
}

export function arithmetic(code: Translation, opcode: number, left: Operand, right: Operand): Operand {
  if (!mayBe(left, "vector") && !mayBe(right, "vector")) return ofNumbers(code, opcode, left, right);
  return split(code, left, (a) =>
    split(code, right, (b) => (a.kind === "vector" || b.kind === "vector" ? ofVectors : ofNumbers)(code, opcode, a, b)),
  );
}

export function negate(code: Translation, value: Operand): Operand {
  return split(code, value, (single) => {
    if (single.kind === "vector") return ofVectors(code, Op.OP_MUL, single, wholeLiteral(-1));
    const [n, isInteger] = numberParts(code, single);
    return number(code.temp(pick(isInteger, `0 - ${n} | 0`, `-${n}`)), isInteger);
  });
}

export function bitwise(code: Translation, opcode: number, left: Operand, right: Operand): Single {
  const [a, b] = [integerCode(code, left), integerCode(code, right)];
  if (opcode in SIGNS) return integer(code.temp(`${a} ${SIGNS[opcode]} ${b}`));
  return integer(code.temp(`${code.call(shiftLeft, a, opcode === Op.OP_SHL ? b : `0 - ${b}`)} | 0`));
}
