// The steps of both kinds of `for`, on the registers from `a` on.

import type { Instruction } from "../bytecode/instruction.js";
import { call } from "../calls/call.js";
import { type Returned, returnAll } from "../calls/results.js";
import { runtimeError } from "../errors/raising.js";
import { toNumber } from "../numbers/arithmetic.js";
import { Float, float } from "../numbers/floats.js";
import { type Integer, isSafe, narrowed } from "../numbers/integers.js";
import { advance, END, INVALID, keyAt, START, valueAt } from "../table/traversal.js";
import { isInteger, type LuaNumber, NIL, numberOf, Table, type Value } from "../values.js";
import type { Vm } from "../vm.js";

/** The hidden counter does not wrap, so a loop up to math.maxinteger ends. */
function exactSum(a: Integer, b: Integer): Integer {
  return typeof a === "number" && typeof b === "number" && isSafe(a + b) ? a + b : narrowed(BigInt(a) + BigInt(b));
}

export function prepareCount(vm: Vm, registers: Value[], a: number): void {
  const numberAt = (register: number, what: string): LuaNumber => {
    const number = toNumber(vm, registers[register]);
    if (number === undefined) throw runtimeError(vm, `'for' ${what} must be a number`);
    return number;
  };
  const [start, step] = [registers[a], registers[a + 2]];
  registers[a + 1] = numberAt(a + 1, "limit");
  if (isInteger(start) && isInteger(step)) registers[a] = exactSum(start, typeof step === "number" ? 0 - step : -step);
  else {
    const size = numberOf(numberAt(a + 2, "step"));
    registers[a + 2] = float(size);
    registers[a] = float(numberOf(numberAt(a, "initial value")) - size);
  }
}

/** Returns whether the loop goes on. */
export function stepCount(vm: Vm, registers: Value[], a: number): boolean {
  const [count, bound, step] = [registers[a], registers[a + 1], registers[a + 2]] as LuaNumber[];
  const whole = isInteger(step);
  const next = whole ? exactSum(count as Integer, step) : numberOf(count) + numberOf(step);
  const limit = whole && !(bound instanceof Float) ? bound : numberOf(bound);
  if (!(numberOf(step) > 0 ? next <= limit : limit <= next)) return false;
  if (whole && (next > vm.integers.max || next < vm.integers.min)) return false;
  registers[a + 3] = registers[a] = whole ? next : float(next as number);
  return true;
}

/** One round of `pairs` or `ipairs` with no call: whether the loop goes on, or `undefined` if the call is needed. */
export function iterateDirectly(
  vm: Vm,
  registers: Value[],
  { a, b, c }: Pick<Instruction, "a" | "b" | "c">,
): boolean | undefined {
  const [iterator, table, control] = [registers[a], registers[a + 1], registers[a + 2]];
  if (!(table instanceof Table)) return undefined;
  let key: Value;
  let value: Value;
  if (iterator === vm.next) {
    const position = advance(table, control, registers[b] as number);
    if (position === END || position === INVALID) return position === END ? false : undefined;
    registers[b] = position;
    key = keyAt(table, position);
    value = valueAt(table, position);
  } else if (iterator === vm.nextItem && typeof control === "number" && ((control + 1) | 0) === control + 1) {
    key = control + 1;
    value = table.getSmall(key);
    if (value === NIL) return endsList(table) ? false : undefined;
  } else return undefined;
  registers[a + 3] = registers[a + 2] = key;
  if (c > 1) registers[a + 4] = value;
  for (let i = 2; i < c; i++) registers[a + 3 + i] = NIL;
  return true;
}

const LONE_ROUND = { a: 0, b: 5, c: 2 };

/** A round of any iterator, as a call. Like the interpreter's, one of `pairs` or `ipairs` costs none. */
export function callIterator(vm: Vm, iterator: Value, subject: Value, control: Value): Returned {
  if (iterator === vm.next || iterator === vm.nextItem) {
    const registers = [iterator, subject, control, NIL, NIL, START];
    if (iterateDirectly(vm, registers, LONE_ROUND) !== undefined) return returnAll(vm, registers.slice(3, 5));
  }
  return call(vm, iterator, [subject, control]);
}

/** Whether a nil item is the end, with no `__index` to ask. */
export function endsList(table: Table): boolean {
  return table.metatable === undefined || table.metatable.getField(table.shape.shapes.index) === NIL;
}
