// `a[b]` and `a[b] = c`. A table's usual case is written out, and its others call what the interpreter would.

import * as slow from "../../interpreter/indexing.js";
import type { Name } from "../../table/shape.js";
import { LONG_STRING } from "../../text/long-strings.js";
import { NIL as LUA_NIL, type Value } from "../../values.js";
import type { Vm } from "../../vm.js";
import { type Atom, and, not } from "../emit/expressions.js";
import { isBareNumber, isNil, likely, memberOf, NIL, type Operand, VALUE, value } from "../emit/operand.js";
import { INDIRECT, onlyMet, SEARCHED } from "../feedback.js";
import { ANY_TABLE } from "../prologue.js";
import type { Translation } from "../translation.js";
import * as Type from "../types.js";
import { attempt, callOperator, opened, type Source } from "./attempt.js";
import { byString } from "./dispatch.js";
import { forgetFields, noteTableWrite, readField, readInherited, searched, writeField } from "./fields.js";
import { asSmall } from "./numbers.js";
import { asString } from "./text.js";

/** The variable with a table. */
export function asTable(code: Translation, operand: Operand): Atom {
  if ((operand.types & Type.TABLE) === 0) code.giveUp();
  const table = code.boxed(operand);
  if (table.types === Type.TABLE) return table.parts[0];
  code.guard(`${memberOf(table, "items")} !== undefined`);
  return code.narrow(table, Type.TABLE).parts[0];
}

/** The condition under which a table has this item, which leaves it in the variable `item`. */
function hasItem(table: string, position: string, item: string): string {
  return `(${item} = ${table}.items[${position}]) !== undefined && ${item} !== null`;
}

function readGlobal(vm: Vm, table: Value, key: Value): unknown {
  if (slow.find(table, key) === LUA_NIL) vm.strict?.reading(table, key);
  return slow.index(vm, table, key);
}

function assignGlobal(vm: Vm, table: Value, key: Value, assigned: Value): unknown {
  vm.strict?.assigning(table, key);
  return slow.assign(vm, table, key, assigned);
}

/** The name of the field, where the key is a constant of the instruction's or has become one. */
function nameOf({ instruction, vm }: Translation, { known }: Operand): Name | undefined {
  return (
    instruction.name ?? (typeof known === "string" && known.length < LONG_STRING ? vm.shapes.name(known) : undefined)
  );
}

/**
 * Translates an access to what `subject` opens to. In a host's loop, and for what is not boxed yet, a key that has been
 * one of a few strings is taken for each in turn; elsewhere the longer code would not repay its compiling.
 */
function byKey(
  code: Translation,
  subject: Operand,
  key: Operand,
  access: (holder: Operand, key: Operand) => Operand | undefined,
): Operand | undefined {
  const { right, left, outcome } = code.instruction;
  const holder = opened(code, subject, onlyMet(code.instruction));
  const isPlainTable = likely(subject, left) === Type.TABLE && (outcome & INDIRECT) === 0;
  const repays = holder.kind === VALUE ? isPlainTable && (code.surroundings || key.kind !== VALUE) : holder.kind.index;
  const single = (constant: Operand): Operand[] | undefined => {
    const result = access(holder, constant);
    return result && [result];
  };
  const varies = key.known === undefined && Type.within(likely(key, right), Type.STRING);
  return (varies && repays ? byString(code, key, single, () => single(key))?.[0] : undefined) ?? access(holder, key);
}

export function index(code: Translation, subject: Source, key: Source): Operand {
  const { instruction, vm } = code;
  const strict = instruction.global && vm.strict !== undefined;
  const read = (holder: Operand, given: Operand): Operand | undefined => {
    const special = holder.kind.index?.(code, holder, given);
    if (special) return special;
    const types = likely(subject(), instruction.left);
    const name = nameOf(code, given);
    if (name && Type.within(types, Type.STRING)) return readStringMethod(code, subject(), name);
    if (types !== Type.TABLE || (instruction.outcome & INDIRECT) !== 0) return undefined;
    const found = name ? readField(code, code.boxed(subject()), name) : readIndex(code, subject, key);
    if (strict) code.guard(not(isNil(found)));
    return found;
  };
  const fast = (): Operand | undefined => byKey(code, subject(), key(), read);
  return attempt(code, fast, () =>
    callOperator(code, strict ? readGlobal : slow.index, [subject(), key()], [subject()]),
  );
}

function readStringMethod(code: Translation, subject: Operand, name: Name): Operand | undefined {
  asString(code, subject);
  return readInherited(code, code.vm.stringMetatable, name);
}

function readIndex(code: Translation, subject: Source, key: Source): Operand {
  const { right, outcome } = code.instruction;
  if (likely(key(), right) !== Type.SMALL) {
    code.promotion.bar(ANY_TABLE);
    return searched(code, code.call(slow.find, code.box(subject()), code.box(key())));
  }
  const [position, table] = [asSmall(code, key()), asTable(code, subject())];
  if ((outcome & SEARCHED) !== 0) return searched(code, code.call(slow.findSmall, table, position));
  const item = code.newName();
  code.guard(hasItem(table, position, item));
  return value(item, Type.NOT_NIL);
}

export function assign(code: Translation, subject: Source, key: Source, assigned: Source): void {
  const { instruction, vm } = code;
  const strict = instruction.global && vm.strict !== undefined;
  const write = (holder: Operand, given: Operand): Operand | undefined => {
    if (holder.kind.assign?.(code, holder, given, assigned())) return NIL;
    if (likely(subject(), instruction.left) !== Type.TABLE || (instruction.outcome & INDIRECT) !== 0) return undefined;
    const name = nameOf(code, given);
    if (name) {
      if (strict) code.guard(`${code.constant(vm.strict)}.knows(${code.constant(name.key)})`);
      const stored = isBareNumber(assigned()) ? assigned() : code.boxed(assigned());
      writeField(code, code.boxed(subject()), name, stored);
    } else if (strict) return undefined;
    else writeIndex(code, subject, key, assigned);
    return NIL;
  };
  const general = (): Operand => {
    callOperator(code, strict ? assignGlobal : slow.assign, [subject(), key(), assigned()], [subject()]);
    return NIL;
  };
  attempt(code, () => byKey(code, subject(), key(), write), general);
}

function writeIndex(code: Translation, subject: Source, key: Source, assigned: Source): void {
  const position = likely(key(), code.instruction.right) === Type.SMALL ? asSmall(code, key()) : undefined;
  const v = code.box(assigned());
  if (position === undefined) {
    code.wake();
    code.guard(code.call(slow.put, code.box(subject()), code.box(key()), v));
    forgetFields(code);
    return;
  }
  noteTableWrite(code, subject());
  const table = asTable(code, subject());
  if ((code.instruction.outcome & SEARCHED) !== 0) {
    code.wake();
    code.guard(code.call(slow.putSmall, table, position, v));
  } else {
    code.guard(and(hasItem(table, position, code.newName()), not(isNil(assigned()))));
    code.emit(`${table}.items[${position}] = ${v};`);
  }
}
