// `..` and `#`. Long strings cost by their length, so they go the general way.

import { concatenate as concatenateValues, FLOAT_TEXT_COST, length as lengthOf } from "../../interpreter/operators.js";
import { LONG_STRING } from "../../text/long-strings.js";
import { floatText } from "../../text/number-text.js";
import { NIL, Table, type Value } from "../../values.js";
import type { Vm } from "../../vm.js";
import { type Atom, FALSE, TRUE } from "../emit/expressions.js";
import { integer, likely, type Operand, value, wholeness } from "../emit/operand.js";
import { INDIRECT } from "../feedback.js";
import type { Translation } from "../translation.js";
import { DOUBLE, FLOAT, LONG, SAFE, SHORT, STRING, TABLE, within } from "../types.js";
import { byMetamethod } from "./arithmetic.js";
import { attempt, callOperator, type Source } from "./attempt.js";
import { listOfDraft } from "./drafts.js";
import { asNumber } from "./numbers.js";

export function asString(code: Translation, operand: Operand): Atom {
  const boxed = code.boxed(operand);
  if (within(boxed.types, STRING)) return boxed.parts[0];
  code.guard((boxed.types & STRING) === 0 ? FALSE : `typeof ${boxed.parts[0]} === "string"`);
  return code.narrow(boxed, STRING).parts[0];
}

export function asShort(code: Translation, operand: Operand): Atom {
  const string = asString(code, operand);
  code.guard(operand.types === SHORT ? TRUE : `${string}.length < ${LONG_STRING}`);
  return string;
}

/** The text of a string or a number of these types, and what writing it costs. */
function pieceOf(code: Translation, operand: Operand, types: number): [text: string, cost: number] {
  if (within(types, STRING)) return [asString(code, operand), 0];
  if (!within(types, DOUBLE)) {
    const v = code.box(operand);
    code.guard(`(typeof ${v} === "string" || Number.isInteger(${v}))`);
    return [`("" + ${v})`, 0];
  }
  const given = asNumber(code, operand, types);
  code.guard(types === FLOAT ? `!${wholeness(given)}` : wholeness(given));
  return types === FLOAT ? [code.call(floatText, given.parts[0]), FLOAT_TEXT_COST] : [`("" + ${given.parts[0]})`, 0];
}

export function concatenate(code: Translation, left: Source, right: Source): Operand {
  const fast = (): Operand | undefined => {
    const { instruction } = code;
    const types = [likely(left(), instruction.left), likely(right(), instruction.right)];
    if (!types.every((type) => type === FLOAT || within(type, STRING | SAFE))) return byMetamethod(code, left, right);
    if ((instruction.result & LONG) !== 0) return undefined;
    const [[a, costOfA], [b, costOfB]] = [pieceOf(code, left(), types[0]), pieceOf(code, right(), types[1])];
    const joined = code.temp(`${a} + ${b}`);
    code.guard(`${joined}.length < ${LONG_STRING}`);
    code.state.cost += costOfA + costOfB;
    return value(joined, SHORT);
  };
  return attempt(code, fast, () => callOperator(code, concatenateValues, [left(), right()], [left(), right()]));
}

/** `#`, or -1 if that takes a metamethod or is an error. */
function plainLength(vm: Vm, subject: Value): number {
  if (typeof subject === "string") return subject.length;
  if (!(subject instanceof Table)) return -1;
  return subject.metatable === undefined || subject.metatable.getField(vm.events.len) === NIL ? subject.length() : -1;
}

export function length(code: Translation, subject: Source): Operand {
  const fast = (): Operand | undefined => {
    const { instruction } = code;
    const types = likely(subject(), instruction.left);
    if (within(types, STRING)) return integer(code.temp(`${asString(code, subject())}.length`));
    const items = listOfDraft(subject());
    if (items) return code.known(items.length);
    if (!within(types, STRING | TABLE) || (instruction.outcome & INDIRECT) !== 0) return undefined;
    const v = code.box(subject());
    const isList = `${v}?.items !== undefined && ${v}.metatable === undefined && ${v}.gaps === undefined && ${v}.dictionary === undefined`;
    const size = code.temp(`${isList} ? ${v}.items.length - 1 : ${code.call(plainLength, "vm", v)}`);
    code.guard(`${size} >= 0 && ${size} <= 0x7fffffff`);
    return integer(size);
  };
  return attempt(code, fast, () => callOperator(code, lengthOf, [subject()], [subject()]));
}
