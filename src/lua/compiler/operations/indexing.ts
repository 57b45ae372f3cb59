// `a[b]` and `a[b] = c`. A table's usual case is written out, and its others call what the interpreter would.
import { Op } from "../../bytecode/instruction.js";
import * as slow from "../../interpreter/indexing.js";
import { type Name, NO_SLOT, Shape } from "../../table/shape.js";
import { furtherSlots, INLINE_SLOTS, NO_VALUES } from "../../table/table.js";
import { NIL as LUA_NIL, type Value } from "../../values.js";
import type { Vm } from "../../vm.js";
import { and, not, TRUE } from "../emit/expressions.js";
import { isNil, likely, NIL, type Operand, value } from "../emit/operand.js";
import { CROWDED, INDIRECT, onlyMet, Route } from "../feedback.js";
import type { Translation } from "../translation.js";
import * as Type from "../types.js";
import { attempt, callOperator, opened, type Source } from "./attempt.js";
import { asSmall } from "./numbers.js";
import { asString } from "./text.js";

function slotIn(table: string, slot: number): string {
  return slot < INLINE_SLOTS ? `${table}.s${slot}` : `${table}.more[${slot - INLINE_SLOTS}]`;
}

/** The variable with a table's items. Reading them is also the check that it is a table. */
export function itemsOf(code: Translation, table: string): string {
  const items = code.temp(`${table}?.items`);
  code.guard(`${items} !== undefined`);
  return items;
}

export function itemAt(items: string, key: string): string {
  return `(${key} >= 0 && ${key} < ${items}.length ? ${items}[${key}] : null)`;
}

function readGlobal(vm: Vm, table: Value, key: Value): unknown {
  if (slow.find(table, key) === LUA_NIL) vm.strict?.reading(table, key);
  return slow.index(vm, table, key);
}

function assignGlobal(vm: Vm, table: Value, key: Value, assigned: Value): unknown {
  vm.strict?.assigning(table, key);
  return slow.assign(vm, table, key, assigned);
}

export function index(code: Translation, subject: Source, key: Source): Operand {
  const { instruction, vm } = code;
  const strict = instruction.global && vm.strict !== undefined;
  const fast = (): Operand | undefined => {
    const holder = opened(code, subject(), onlyMet(instruction));
    const special = holder.kind.index?.(code, holder, key());
    if (special) return special;
    const types = likely(subject(), instruction.left);
    const { name } = instruction;
    let found: string;
    if (name && Type.within(types, Type.STRING)) found = readStringMethod(code, subject(), name);
    else if (types !== Type.TABLE || (instruction.outcome & INDIRECT) !== 0) return undefined;
    else found = name ? readField(code, code.box(subject()), name) : readIndex(code, subject, key);
    const result = code.temp(found);
    code.guard(and(`${result} !== undefined`, strict ? `${result} !== null` : TRUE));
    return value(result);
  };
  return attempt(code, fast, () =>
    callOperator(code, strict ? readGlobal : slow.index, [subject(), key()], [subject()]),
  );
}

/** The condition under which a route leads to the field, and the expression for that. */
function follow(code: Translation, table: string, shapes: readonly Shape[], name: Name): [string, string] {
  const checks = [`${table}?.shape === ${code.constant(shapes[0])}`];
  let holder = table;
  for (let i = 1; i < shapes.length; i += 2) {
    const [metatable, next] = [code.newName(), code.newName()];
    code.emit(`var ${metatable}, ${next};`);
    checks.push(
      `${holder}.dictionary === undefined`,
      `(${metatable} = ${holder}.metatable)?.shape === ${code.constant(shapes[i])}`,
      `(${next} = ${slotIn(metatable, code.vm.shapes.index.slotIn(shapes[i]))})?.shape === ${code.constant(shapes[i + 1])}`,
    );
    holder = next;
  }
  return [checks.join(" && "), slotIn(holder, name.slotIn(shapes[shapes.length - 1]))];
}

function readField(code: Translation, table: string, name: Name): string {
  const { met = [], outcome } = code.instruction;
  const routes = (outcome & CROWDED) === 0 ? met.filter((route) => route instanceof Route) : [];
  const search = code.call(slow.findField, table, code.constant(name));
  const known = routes.map(({ shapes }) => follow(code, table, shapes, name).join(" ? "));
  return routes.length === 0 ? search : `(${[...known, "null"].join(" : ")}) ?? ${search}`;
}

function readStringMethod(code: Translation, subject: Operand, name: Name): string {
  asString(code, subject);
  const { stringMetatable, shapes } = code.vm;
  const library = `${code.constant(stringMetatable)}.getField(${code.constant(shapes.index)})`;
  return code.call(slow.findField, library, code.constant(name));
}

function readIndex(code: Translation, subject: Source, key: Source): string {
  if (likely(key(), code.instruction.right) !== Type.SMALL)
    return code.call(slow.find, code.box(subject()), code.box(key()));
  const [position, table] = [asSmall(code, key()), code.box(subject())];
  return `${itemAt(itemsOf(code, table), position)} ?? ${code.call(slow.findSmall, table, position)}`;
}

export function assign(code: Translation, subject: Source, key: Source, assigned: Source): void {
  const { instruction, vm } = code;
  const strict = instruction.global && vm.strict !== undefined;
  const fast = (): Operand | undefined => {
    const holder = opened(code, subject(), onlyMet(instruction));
    if (holder.kind.assign?.(code, holder, key(), assigned())) return NIL;
    if (likely(subject(), instruction.left) !== Type.TABLE || (instruction.outcome & INDIRECT) !== 0) return undefined;
    if (instruction.op === Op.SetField) writeField(code, subject, instruction.name as Name, assigned, strict);
    else if (strict) return undefined;
    else writeIndex(code, subject, key, assigned);
    return NIL;
  };
  const general = (): Operand => {
    callOperator(code, strict ? assignGlobal : slow.assign, [subject(), key(), assigned()], [subject()]);
    return NIL;
  };
  attempt(code, fast, general);
}

/** The condition under which a field can be written in a table of this shape, and the statement for that. */
function writeInShape(code: Translation, table: string, shape: Shape, name: Name, v: string): string | undefined {
  const hasShape = `${table}?.shape === ${code.constant(shape)}`;
  const slot = name.slotIn(shape);
  if (slot !== NO_SLOT) return `${hasShape} && ${slotIn(table, slot)} !== null) ${slotIn(table, slot)} = ${v};`;
  const next = shape.with(name.key, false);
  if (next === undefined || (code.instruction.third & Type.NIL) !== 0) return undefined;
  const isLast = `${table}.dictionary === undefined && ${table}.items === ${code.constant(NO_VALUES)}`;
  const storing =
    shape.count === INLINE_SLOTS
      ? `${table}.more = ${code.call(furtherSlots, v)}`
      : `${slotIn(table, shape.count)} = ${v}`;
  return `${hasShape} && ${v} !== null && ${isLast} && ${code.call(slow.takesKeys, table)}) { ${table}.shape = ${code.constant(next)}; ${storing}; }`;
}

function writeField(code: Translation, subject: Source, name: Name, assigned: Source, strict: boolean): void {
  const { met = [], outcome } = code.instruction;
  const v = code.box(assigned());
  const table = code.box(subject());
  if (strict) code.guard(`${code.constant(code.vm.strict)}.knows(${code.constant(name.key)})`);
  const shapes = (outcome & CROWDED) === 0 ? met.filter((shape) => shape instanceof Shape) : [];
  const ways = shapes.flatMap((shape) => writeInShape(code, table, shape, name, v) ?? []);
  code.emit(...ways.map((way) => `if (${way} else`), "{");
  code.guard(code.call(slow.putField, table, code.constant(name), v));
  code.emit("}");
}

function writeIndex(code: Translation, subject: Source, key: Source, assigned: Source): void {
  code.wake();
  const position = likely(key(), code.instruction.right) === Type.SMALL ? asSmall(code, key()) : undefined;
  const v = code.box(assigned());
  const table = code.box(subject());
  if (position === undefined) {
    code.guard(code.call(slow.put, table, code.box(key()), v));
    return;
  }
  const items = itemsOf(code, table);
  code.emit(
    `if (${and(`${itemAt(items, position)} !== null`, not(isNil(assigned())))}) ${items}[${position}] = ${v}; else {`,
  );
  code.guard(code.call(slow.putSmall, table, position, v));
  code.emit("}");
}
