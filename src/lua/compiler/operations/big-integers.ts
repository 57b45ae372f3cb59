// Edition 2's integers past 53 bits. JavaScript engines keep `BigInt.asIntN(64, ...)` in machine words, so results stay
// bigints for as long as they can. Hashes and random generators mostly keep only the low bits of a product, and for
// those no bigint is made at all.

import { Op } from "../../bytecode/instruction.js";
import { bigDivide, bigModulo, narrowed } from "../../numbers/integers.js";
import { type Atom, literal, ZERO } from "../emit/expressions.js";
import { isBareNumber, type Kind, type Operand, value } from "../emit/operand.js";
import type { Translation } from "../translation.js";
import { BIG, INTEGER, SAFE, SMALL, within } from "../types.js";
import { SIGNS } from "./arithmetic.js";
import { asNumber } from "./numbers.js";

/** Any integer as a bigint. */
const BIGINT: Kind = { make: (_: unknown, n: bigint) => narrowed(n) };

/** a * b + c, of three integers that are JavaScript numbers. */
const PRODUCT: Kind = {
  make: (_: unknown, a: number, b: number, c: number) => narrowed(BigInt.asIntN(64, BigInt(a) * BigInt(b) + BigInt(c))),
};

function wrapped(expression: string): string {
  return `BigInt.asIntN(64, ${expression})`;
}

function asBig(code: Translation, operand: Operand): Atom {
  const { kind, parts, known } = operand;
  if (kind === BIGINT) return parts[0];
  if (kind === PRODUCT) return code.temp(wrapped(`BigInt(${parts[0]}) * BigInt(${parts[1]}) + BigInt(${parts[2]})`));
  if (typeof known === "bigint" || Number.isInteger(known)) return literal(BigInt(known as number | bigint));
  const v = code.box(operand);
  if (!within(operand.types, INTEGER)) code.guard(`(typeof ${v} === "bigint" || Number.isInteger(${v}))`);
  return code.temp(`typeof ${v} === "bigint" ? ${v} : BigInt(${v})`);
}

/** The variable of an integer that has always been a JavaScript number. */
function asSafe(code: Translation, operand: Operand, met: number): Atom | undefined {
  if (operand.kind === BIGINT || operand.kind === PRODUCT || (operand.types & met & BIG) !== 0) return undefined;
  const given = asNumber(code, operand, met & SAFE);
  return isBareNumber(given) && within(given.types, SAFE) ? given.parts[0] : undefined;
}

function ofProducts(code: Translation, left: Operand, right: Operand): Operand | undefined {
  const { op, left: metLeft, right: metRight } = code.instruction;
  if (op === Op.Multiply) {
    const [a, b] = [asSafe(code, left, metLeft), asSafe(code, right, metRight)];
    return a && b ? { kind: PRODUCT, types: INTEGER, parts: [a, b, ZERO] } : undefined;
  }
  if (left.kind !== PRODUCT) return undefined;
  const [a, b, c] = left.parts;
  const addend = op === Op.Add && c === ZERO ? asSafe(code, right, metRight) : undefined;
  if (addend) return { ...left, parts: [a, b, addend] };
  const fixed = typeof right.known === "number" ? right.known : -1;
  const isPowerOfTwo = fixed > 0 && Number.isInteger(Math.log2(fixed)) && (fixed & (fixed - 1)) === 0;
  const mask = op === Op.And ? fixed : op === Op.Modulo && isPowerOfTwo ? fixed - 1 : -1;
  if (mask < 0 || mask >= 2 ** 32) return undefined;
  return value(code.temp(`(Math.imul(${a}, ${b}) + (${c} | 0) & ${mask}) >>> 0`), mask < 2 ** 31 ? SMALL : SAFE);
}

export function ofBigIntegers(code: Translation, left: Operand, right: Operand): Operand {
  const quick = ofProducts(code, left, right);
  if (quick) return quick;
  const { op } = code.instruction;
  const [a, b] = [asBig(code, left), asBig(code, right)];
  const result = (expression: string): Operand => ({ kind: BIGINT, types: INTEGER, parts: [code.temp(expression)] });
  if (SIGNS.has(op)) return result(wrapped(`${a} ${SIGNS.get(op)} ${b}`));
  if (op === Op.Negate || op === Op.Invert) return result(wrapped(`${op === Op.Negate ? "0n" : "-1n"} - ${a}`));
  if (op === Op.Modulo || op === Op.FloorDivide) {
    code.guard(`${b} !== 0n`);
    return result(code.call(op === Op.Modulo ? bigModulo : bigDivide, a, b));
  }
  code.guard(`${b} >= 0n && ${b} < 64n`);
  return result(wrapped(op === Op.ShiftLeft ? `${a} << ${b}` : `BigInt.asUintN(64, ${a}) >> ${b}`));
}
