// The heads of loops. Follows interpreter/for-loops.ts.

import { CONSTANT } from "../../bytecode/instruction.js";
import { Proto } from "../../bytecode/proto.js";
import { NATIVE_COST } from "../../calls/call.js";
import { callIterator, endsList } from "../../interpreter/for-loops.js";
import { NO_VALUES } from "../../table/table.js";
import { advance, END, INVALID, keyAt, START, valueAt } from "../../table/traversal.js";
import { Table, type Value } from "../../values.js";
import { and, isSafe, isSmall, not, or, pick, TRUE } from "../emit/expressions.js";
import { integer, isBareNumber, isNil, NIL, number, type Operand, VALUE, value, wholeness } from "../emit/operand.js";
import { onlyMet } from "../feedback.js";
import type { InlinedCall } from "../inlined-call.js";
import { ANY_TABLE } from "../prologue.js";
import type { Translation } from "../translation.js";
import * as Type from "../types.js";
import { attemptAll, callOperator } from "./attempt.js";
import { callClosure, checkFamily, knownFamily, resultsOf } from "./calls.js";
import { itemAt } from "./dispatch.js";
import { listOfDraft } from "./drafts.js";
import { asTable } from "./indexing.js";
import { asDouble, asNumber, asSmall, safeTypes } from "./numbers.js";

/** The prologue counts the fields of a table whose loop is to be quick. */
const MAX_FIELDS = 32;

/** On each way to a loop's head: what has always been a number there, or a cell, is held as one. */
export function settleRegisters(call: InlinedCall): void {
  const { code, instruction, proto } = call;
  const cells = [...proto.body.cells.values()];
  if (instruction.unpredictable) return;
  for (const [register, met] of ((instruction.met ?? []) as number[]).entries()) {
    const held = code.state.registers[call.base + register];
    if (held?.kind !== VALUE || isBareNumber(held) || (held.types & met) === 0) continue;
    if (Type.within(met, Type.DOUBLE)) asNumber(code, held, met);
    else if (cells.includes(register) && met === Type.OTHER && held.types !== met) {
      code.guard(not(isNil(held)));
      code.narrow(held, met);
    }
  }
}

export function prepareCount(call: InlinedCall): void {
  const { code, instruction } = call;
  const { a } = instruction;
  const start = asNumber(code, call.get(a), instruction.left);
  const step = asNumber(code, call.get(a + 2), instruction.third);
  asNumber(code, call.get(a + 1), instruction.right);
  const whole = code.temp(and(wholeness(start), wholeness(step)));
  const before = code.temp(`${start.parts[0]} - ${step.parts[0]}`);
  const small = Type.within((start.types | step.types) & Type.SAFE, Type.SMALL);
  code.guard(or(not(whole), small ? isSmall(before) : isSafe(before)));
  const integers = small ? Type.SMALL : Type.SAFE;
  call.set(a, number(before, whole, integers));
  if (whole !== TRUE) call.set(a + 2, number(step.parts[0], whole, integers));
}

export function stepCount(call: InlinedCall): void {
  const { code, instruction } = call;
  const { a, c, kc, target } = instruction;
  const count = asNumber(code, call.get(a), instruction.left);
  const limit = asDouble(code, call.get(a + 1));
  const fixed = c === CONSTANT ? code.known(kc) : call.get(a + 2);
  const step = asDouble(code, fixed);
  const next = code.temp(`${count.parts[0]} + ${step}`);
  const rising = typeof fixed.known === "number" ? String(fixed.known > 0) : `${step} > 0`;
  call.jumpIf(not(pick(rising, `${next} <= ${limit}`, `${limit} <= ${next}`)), target);
  const whole = wholeness(count);
  const integers = count.types & safeTypes(code) & Type.WIDE ? Type.SAFE : Type.SMALL;
  const bounded = call.get(a + 1).types === Type.SMALL && count.types === Type.SMALL && typeof fixed.known === "number";
  if (!bounded) code.guard(or(not(whole), integers === Type.SMALL ? isSmall(next) : isSafe(next)));
  const counter = number(whole === TRUE && integers === Type.SMALL ? code.temp(`${next} | 0`) : next, whole, integers);
  call.set(a, counter);
  call.set(a + 3, counter);
}

export function iterate(call: InlinedCall): void {
  const { code, instruction } = call;
  const { a, c, target } = instruction;
  const endIf = (condition: string, cost = 0): void =>
    call.jumpIf(condition, target, () => {
      code.state.cost += cost;
    });
  let stepped = false;
  const fast = (): readonly Operand[] | undefined => {
    const family = knownFamily(call.get(a)) ?? (onlyMet(instruction) as object);
    const { next, nextItem } = code.vm;
    if ((family === next || family === nextItem) && instruction.right === Type.TABLE) {
      checkFamily(code, call.get(a), family);
      return family === next ? nextEntry(call, endIf) : nextInList(code, call.get(a + 1), call.get(a + 2), endIf);
    }
    const stepper = family && code.compiler.dialect?.stepper(family);
    if (!stepper) return undefined;
    checkFamily(code, call.get(a), family);
    stepped = !instruction.unpredictable;
    const results = stepper(code, call.get(a), (condition) => endIf(condition, NATIVE_COST));
    code.state.cost += NATIVE_COST;
    return results;
  };
  const general = (): readonly Operand[] => {
    const [iterator, ...args] = [call.get(a), call.get(a + 1), call.get(a + 2)];
    const proto = instruction.unpredictable ? undefined : onlyMet(instruction);
    const results =
      proto instanceof Proto
        ? callClosure(code, iterator, proto, { fixed: args }, c)
        : resultsOf(code, callOperator(code, callIterator, [iterator, ...args], [iterator]).parts[0], c);
    endIf(isNil(results[0]));
    return results;
  };
  const fitted = (results: readonly Operand[] | undefined): Operand[] | undefined =>
    results && Array.from({ length: c }, (_, i) => results[i] ?? NIL);
  const results = attemptAll(code, () => fitted(fast()), general);
  // The host's iterators keep their own place, and a control value would have to be boxed for each round.
  call.set(a + 2, stepped ? NIL : results[0]);
  for (let i = 0; i < c; i++) call.set(a + 3 + i, results[i]);
}

function nextEntry(call: InlinedCall, endIf: (condition: string) => void): Operand[] {
  const { code } = call;
  const { a, b } = call.instruction;
  const table = asTable(code, call.get(a + 1));
  code.promotion.bar(ANY_TABLE);
  const [key, last] = [code.box(call.get(a + 2)), code.box(call.get(b))];
  const { known } = call.get(a + 1);
  if (
    known instanceof Table &&
    hasOnlyFields(known) &&
    known.shape.count <= MAX_FIELDS &&
    code.prologue.hoists(known)
  ) {
    return nextField(call, known, `${key} === null ? ${START} : ${last}`, endIf);
  }
  const position = code.temp(code.call(advance, table, key, last));
  code.guard(`${position} !== ${INVALID}`);
  endIf(`${position} === ${END}`);
  call.set(b, integer(position));
  return [keyAt, valueAt].map((read) => value(code.temp(code.call(read, table, position)), Type.NOT_NIL));
}

/** Whether all its keys are named fields that have a value, in the order of their slots. */
function hasOnlyFields(table: Table, shape = table.shape): boolean {
  return (
    table.shape === shape &&
    table.order === undefined &&
    table.count() === shape.count &&
    table.items === NO_VALUES &&
    table.dictionary === undefined
  );
}

/** `nextEntry` for a constant table of that sort, which the loop does not change. */
function nextField(call: InlinedCall, table: Table, last: string, endIf: (condition: string) => void): Operand[] {
  const { code } = call;
  const { a, b } = call.instruction;
  const { shape } = table;
  code.prologue.guard(code.call(hasOnlyFields, code.constant(table), code.constant(shape)));
  const position = code.temp(`(${last}) + 1 | 0`);
  // A loop may be given a key to start after.
  code.guard(or(`${position} > 0`, isNil(call.get(a + 2))));
  endIf(`${position} >= ${shape.count}`);
  call.set(b, integer(position));
  const key = code.temp(`${code.constant(shape.keys)}[${position}]`);
  return [value(key, Type.SHORT), value(code.temp(`${code.constant(table)}.slot(${position})`), Type.NOT_NIL)];
}

/** For a key past the items: its value, nil at the end of the list, or `undefined` if a metamethod has a say. */
function itemOrEnd(table: Table, key: number): Value | undefined {
  if (table.dictionary === undefined && table.metatable === undefined) return null;
  return table.getSmall(key) ?? (endsList(table) ? null : undefined);
}

function nextInList(
  code: Translation,
  subject: Operand,
  control: Operand,
  endIf: (condition: string) => void,
): Operand[] {
  const items = listOfDraft(subject);
  if (items) {
    const position = code.temp(`${asSmall(code, control)} + 1 | 0`);
    endIf(`${position} > ${items.length}`);
    return [integer(position), itemAt(code, items, position)];
  }
  const table = asTable(code, subject);
  const key = code.temp(`${asSmall(code, control)} + 1`);
  code.guard(isSmall(key));
  const listed = `(${key} >= 0 && ${key} < ${table}.items.length ? ${table}.items[${key}] : null)`;
  const item = code.temp(`${listed} ?? ${code.call(itemOrEnd, table, key)}`);
  code.guard(`${item} !== undefined`);
  endIf(`${item} === null`);
  return [integer(key), value(item, Type.NOT_NIL)];
}
