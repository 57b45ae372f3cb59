// What instructions meet while they are interpreted, which is what they are then compiled for. An instruction is
// watched for its first runs, and again after compiled code has been surprised. What is recorded only ever grows.
//
//   left, right, third   the types of its operands, or of a call's first three arguments
//   result               the types that it gave
//   outcome              the flags below; for a call that takes all results, also a bit for each count of them
//   met                  the first few routes, shapes or families; for a Loop, the types in each register
//   only                 the upvalue, the field or the operand's metatable that it met, while that is always the same
//   strings              the first few that were its key, that a handle's field gave or took, or that a native was given

import { ALL, CONSTANT, type Instruction, Op } from "../bytecode/instruction.js";
import type { Proto } from "../bytecode/proto.js";
import type { Frame } from "../calls/frame.js";
import { Closure, Native } from "../functions.js";
import { Handle } from "../handle.js";
import { listIn } from "../interpreter/execute.js";
import { find, findField, takesKeys } from "../interpreter/indexing.js";
import { eventOf } from "../interpreter/metamethods.js";
import { eitherMetamethod } from "../interpreter/operators.js";
import { calculate, wrapped } from "../numbers/arithmetic.js";
import { type Name, NO_SLOT, type Shape } from "../table/shape.js";
import { LONG_STRING } from "../text/long-strings.js";
import { isInteger, NIL, Table, type Value } from "../values.js";
import type { Vm, Watcher } from "../vm.js";
import { LONG, typeOf } from "./types.js";

export const MOST_COUNTED_RESULTS = 15;
export const COUNTS = 2 ** (MOST_COUNTED_RESULTS + 1) - 1;
/** An integer wrapped, which has been warned of. */
export const WRAPPED = 2 ** 16;
/** It took a metamethod or a handle. */
export const INDIRECT = 2 ** 17;
/** It met more than `met` has room for. */
export const CROWDED = 2 ** 18;
/** What it called destroyed something that compiled code was holding. */
export const DESTROYS = 2 ** 19;
/** The function inlined at it returns more values on one path than on another. */
export const UNEVEN = 2 ** 20;
/** A key was not in the slot or the item that would be its place. */
export const SEARCHED = 2 ** 21;
/** The native that it called has suspended its frame. */
export const SUSPENDS = 2 ** 22;
/** It has no `only` value. */
const VARIED = 2 ** 23;
/** It met more strings than `strings` has room for, or a long one. */
export const MANY_STRINGS = 2 ** 24;
/** A check that was hoisted out of a host's loop for it has failed. */
export const UNHOISTED = 2 ** 25;
/** It is a Loop that has run too long to do without a budget. */
export const LONG_LOOP = 2 ** 26;
/** Its `only` value took the place of nil, as that of a variable that is set on its first use does. */
const WAS_NIL = 2 ** 27;

/** How many `__index` tables are followed without a search. */
export const LONGEST_ROUTE = 4;
const FIRST_RUNS = 130;
const LATER_RUNS = 20;
const MOST_MET = 3;
/** For functions and strings, since a state machine has one for each of its states. */
const MAX_CASES = 16;
const MAX_STRING_LENGTH = 200;

/** What leads to a field: the table's shape, and its metatable if the shape lacks the name. */
export class Route {
  constructor(
    readonly shape: Shape,
    readonly metatable: Table | undefined,
  ) {}
}

/** What the compiler tells a function or a handle by. */
export function familyOf(value: Value): object | undefined {
  if (value instanceof Closure) return value.proto;
  return value instanceof Native || value instanceof Handle ? value.family : undefined;
}

/** The one thing that an instruction has met, if there was just one. */
export function onlyMet({ met, outcome }: Instruction): unknown {
  return met?.length === 1 && (outcome & CROWDED) === 0 ? met[0] : undefined;
}

/** Grows whenever the instruction has met something new. */
export function summaryOf({ op, left, right, third, result, outcome, met, strings }: Instruction): number {
  const things = op === Op.Loop ? (met as number[] | undefined)?.reduce((sum, types) => sum + types) : met?.length;
  return left + right + third + result + outcome + (things ?? 0) + (strings?.length ?? 0);
}

export function watchAgain(proto: Proto): void {
  for (const instruction of proto.body.code) instruction.watch = Math.max(instruction.watch, LATER_RUNS);
}

export class Feedback implements Watcher {
  constructor(private readonly vm: Vm) {}

  loaded(proto: Proto): void {
    for (const instruction of proto.body.code) instruction.watch = FIRST_RUNS;
  }

  watch({ registers, closure }: Frame, instruction: Instruction): void {
    const { op, a, b, c } = instruction;
    instruction.watch--;
    instruction.reached = true;
    if (op === Op.Loop) this.noteRegisters(instruction, registers);
    else if (op === Op.GetUpvalue) noteValue(instruction, closure.cells[b].value);
    else if (op === Op.Call || op === Op.TailCall) this.noteCall(instruction, registers);
    else if (op >= Op.ForPrepare && op <= Op.Iterate) {
      if (op === Op.Iterate) note(instruction, familyOf(registers[a]) ?? null);
      this.noteTypes(instruction, registers[a], registers[a + 1], registers[a + 2]);
    } else if (op <= Op.Concat || (op >= Op.GetField && op <= Op.SetIndex) || (op >= Op.Equal && op <= Op.LessEqual)) {
      const x = b === CONSTANT ? instruction.kb : registers[b];
      const y = c === CONSTANT ? instruction.kc : registers[c];
      if (op === Op.SetField || op === Op.SetIndex) this.noteAssignment(instruction, registers[a], x, y);
      else if (op === Op.GetField || op === Op.GetIndex) this.noteRead(instruction, x, y);
      else this.noteOperation(instruction, x, y);
    }
  }

  delivered(instruction: Instruction, first: Value): void {
    instruction.result |= typeOf(first);
    if (instruction.op === Op.GetField) noteString(instruction, first);
    const takesAll = instruction.op >= Op.Call && instruction.c === ALL;
    if (takesAll) instruction.outcome |= 1 << Math.min(this.vm.count, MOST_COUNTED_RESULTS);
  }

  private noteTypes(instruction: Instruction, left: Value, right: Value, third: Value): void {
    instruction.left |= typeOf(left);
    instruction.right |= typeOf(right);
    instruction.third |= typeOf(third);
  }

  private noteCall(instruction: Instruction, registers: readonly Value[]): void {
    const fn = registers[instruction.a];
    const [first, second, third] = [0, 1, 2].map((index) => argumentAt(instruction, registers, index));
    note(instruction, familyOf(fn) ?? null, MAX_CASES);
    this.noteTypes(instruction, first, second, third);
    if (fn instanceof Native) noteString(instruction, first instanceof Handle ? second : first);
  }

  private noteRegisters(loop: Instruction, registers: readonly Value[]): void {
    loop.met ??= registers.map(() => 0);
    const types = loop.met as number[];
    for (let register = 0; register < types.length; register++) types[register] |= typeOf(registers[register]);
  }

  private noteOperation(instruction: Instruction, x: Value, y: Value): void {
    const { vm } = this;
    const { op } = instruction;
    this.noteTypes(instruction, x, y, NIL);
    if (op === Op.Concat && typeof x === "string" && typeof y === "string" && x.length + y.length >= LONG_STRING) {
      instruction.result |= LONG;
    } else if (op <= Op.Invert && isInteger(x) && isInteger(y)) {
      const result = calculate(vm, op, x, y) ?? 0;
      instruction.result |= typeOf(result);
      if (wrapped(vm, op, x, y, result)) instruction.outcome |= WRAPPED;
    } else if (x instanceof Handle || y instanceof Handle) note(instruction, familyOf(x instanceof Handle ? x : y));
    else if (op !== Op.Not && (x instanceof Table || y instanceof Table)) {
      const handler = eitherMetamethod(vm, x, y, eventOf(vm, op));
      if (handler === NIL) return;
      instruction.outcome |= INDIRECT;
      note(instruction, familyOf(handler) ?? null);
      noteValue(instruction, ((x instanceof Table ? x : y) as Table).metatable ?? NIL);
    }
  }

  private noteRead(instruction: Instruction, subject: Value, key: Value): void {
    const { name } = instruction;
    this.noteTypes(instruction, subject, key, NIL);
    if (subject instanceof Handle) note(instruction, subject.family);
    if (!name) noteString(instruction, key);
    if (subject === NIL || typeof subject === "string") return;
    const found = name ? findField(subject, name) : find(subject, key);
    if (found === undefined) instruction.outcome |= INDIRECT;
    else if (name) noteRoute(instruction, subject as Table, name, found);
    else if (!isItem(subject as Table, key)) instruction.outcome |= SEARCHED;
  }

  private noteAssignment(instruction: Instruction, subject: Value, key: Value, value: Value): void {
    const { name } = instruction;
    this.noteTypes(instruction, subject, key, value);
    if (subject instanceof Handle) note(instruction, subject.family);
    if (!name || subject instanceof Handle) noteString(instruction, name ? value : key);
    if (!(subject instanceof Table) || !(takesKeys(subject) || subject.get(key) !== NIL)) {
      if (subject !== NIL) instruction.outcome |= INDIRECT;
      return;
    }
    if (name) note(instruction, subject.shape);
    if (!(name ? isInSlot(subject, name) : value !== NIL && isItem(subject, key))) instruction.outcome |= SEARCHED;
  }
}

/** The last register of an open call holds a list, which stands for its items. */
function argumentAt({ a, b, open }: Instruction, registers: readonly Value[], index: number): Value {
  if (open && index >= b - 1) return listIn(registers, a + b)[index - (b - 1)] ?? NIL;
  return index < b ? registers[a + 1 + index] : NIL;
}

function isItem({ items }: Table, key: Value): boolean {
  return typeof key === "number" && (key | 0) === key && key >= 0 && key < items.length && items[key] !== NIL;
}

function isInSlot(table: Table, name: Name): boolean {
  const slot = name.slotIn(table.shape);
  return slot !== NO_SLOT && table.slot(slot) !== NIL;
}

function noteRoute(instruction: Instruction, table: Table, name: Name, found: Value): void {
  const { shape } = table;
  const isOwn = name.slotIn(shape) !== NO_SLOT;
  const metatable = isOwn ? undefined : table.metatable;
  noteValue(instruction, found);
  if (isOwn ? !isInSlot(table, name) : found === NIL || table.dictionary) instruction.outcome |= SEARCHED;
  if (!isOwn && metatable === undefined) return;
  for (const met of instruction.met ?? []) {
    if (met instanceof Route && met.shape === shape && met.metatable === metatable) return;
  }
  note(instruction, new Route(shape, metatable));
}

function noteValue(instruction: Instruction, value: Value): void {
  if (instruction.only === value || (instruction.outcome & VARIED) !== 0) return;
  if (instruction.only === NIL) instruction.outcome |= WAS_NIL;
  if (instruction.only === undefined || instruction.only === NIL) instruction.only = value;
  else forgetOnly(instruction);
}

export function forgetOnly(instruction: Instruction): void {
  instruction.only = undefined;
  instruction.outcome |= VARIED;
}

function noteString(instruction: Instruction, value: Value): void {
  if (typeof value !== "string" || (instruction.outcome & MANY_STRINGS) !== 0) return;
  instruction.strings ??= [];
  const { strings } = instruction;
  if (value.length <= MAX_STRING_LENGTH && strings.includes(value)) return;
  if (value.length <= MAX_STRING_LENGTH && strings.length < MAX_CASES) strings.push(value);
  else instruction.outcome |= MANY_STRINGS;
}

function note(instruction: Instruction, thing: unknown, room = MOST_MET): void {
  instruction.met ??= [];
  if (instruction.met.includes(thing)) return;
  if (instruction.met.length < room) instruction.met.push(thing);
  else instruction.outcome |= CROWDED;
}
