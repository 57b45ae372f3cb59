// From any operand to a bare JavaScript number, with the guards that this takes.
import { unboxed } from "../../numbers/floats.js";
import { type Atom, and, isSmall, not, TRUE } from "../emit/expressions.js";
import { float, isBareNumber, isNil, likely, number, type Operand, VALUE, wholeness } from "../emit/operand.js";
import type { Translation } from "../translation.js";
import { ANY, BIG, DOUBLE, FLOAT, SAFE, SMALL, within } from "../types.js";

/** The integers that a JavaScript number may be in this edition. */
export function safeTypes({ vm }: Translation): number {
  return vm.integers.bits === 32 ? SMALL : SAFE;
}

function plain(code: Translation, operand: Operand): Operand {
  if ((operand.types & DOUBLE) === 0) code.giveUp();
  return code.boxed(operand);
}

/** A bare number that knows whether it is an integer. `met` are the types to make the guard for. */
export function asNumber(code: Translation, operand: Operand, met = ANY): Operand {
  if (isBareNumber(operand)) return operand;
  const types = likely(operand, met) & ~BIG;
  const given = plain(code, operand);
  const [v] = given.parts;
  if (within(types, SAFE)) {
    code.guard(`typeof ${v} === "number" && ${types === SMALL ? isSmall(v) : `Math.floor(${v}) === ${v}`}`);
    return code.narrow(given, types === SMALL ? SMALL : SAFE);
  }
  if (types === FLOAT) {
    const n = asDouble(code, given);
    code.guard(`(Math.floor(${n}) !== ${n} || typeof ${v} !== "number")`);
    return code.refine(given, float(n));
  }
  const n = asDouble(code, given);
  return code.refine(
    given,
    number(n, code.temp(`typeof ${v} === "number" && Math.floor(${n}) === ${n}`), safeTypes(code)),
  );
}

/** The value of a number, where it does not matter whether that is an integer. */
export function asDouble(code: Translation, operand: Operand | undefined): Atom {
  if (operand === undefined) return code.giveUp();
  if (isBareNumber(operand)) return operand.parts[0];
  const given = plain(code, operand);
  const [v] = given.parts;
  return code.fact(`double ${v}`, () => {
    // Any other value gives NaN, so that is left to the interpreter.
    const hoisted = code.prologue.derived(v, (held) => `${held} === null ? NaN : +${code.call(unboxed, held)}`);
    const n = hoisted ?? code.newName();
    code.guard(hoisted ? `${n} === ${n}` : and(not(isNil(given)), `(${n} = +${code.call(unboxed, v)}) === ${n}`));
    return n;
  });
}

/** An integer of 32 bits. A float with such a value does not pass. */
export function asSmall(code: Translation, operand: Operand): Atom {
  const given = asNumber(code, operand, SMALL);
  const [n] = given.parts;
  code.guard(wholeness(given));
  code.guard(within(given.types & SAFE, SMALL) ? TRUE : isSmall(n));
  return given.kind === VALUE && given.types === SMALL ? n : code.temp(`${n} | 0`);
}

/** An integer of 32 bits, or a float with such a value. */
export function asWhole(code: Translation, operand: Operand): Atom {
  if (operand.kind === VALUE && operand.types === SMALL) return operand.parts[0];
  const n = asDouble(code, operand);
  code.guard(isSmall(n));
  return code.temp(`${n} | 0`);
}
