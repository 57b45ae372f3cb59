// Each function has a short way for a plain list, and otherwise goes through metamethods as C Lua's does.
import { EcsError } from "../../core/errors.js";
import type { Args, Results } from "../args.js";
import { atOnce } from "../calls/call.js";
import { assign, findSmall, index, putSmall } from "../interpreter/indexing.js";
import { metamethod } from "../interpreter/metamethods.js";
import { equal, length, piece } from "../interpreter/operators.js";
import { defineNatives } from "../native.js";
import { toInteger } from "../numbers/arithmetic.js";
import type { Integer } from "../numbers/integers.js";
import type { Name } from "../table/shape.js";
import { basicTypeName, isTextual, isTruthy, NIL, Table, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { sort } from "./sort.js";

const MOST_RESULTS = 500_000;
const STEP_COST = 3;

/** A table, or what acts as one, by integer keys. */
export class List {
  /** `needs` are the metamethods that something other than a table must have. */
  constructor(
    private readonly args: Args,
    position: number,
    needs: readonly Name[],
    readonly subject: Value = args.at(position),
  ) {
    const acts = subject instanceof Table || needs.every((event) => metamethod(args.vm, subject, event) !== NIL);
    if (!acts) args.fail(position, "table");
  }

  length(): number {
    const {
      subject,
      args: { vm },
    } = this;
    if (subject instanceof Table && subject.metatable === undefined) return subject.length();
    const size = toInteger(
      vm,
      atOnce(vm, () => length(vm, subject)),
    );
    if (size === undefined) throw new EcsError("object length is not an integer");
    return Number(size);
  }

  get(key: Integer): Value {
    const {
      subject,
      args: { vm },
    } = this;
    vm.charge(STEP_COST);
    const found = subject instanceof Table && isSmall(key) ? findSmall(subject, key) : undefined;
    return found === undefined ? atOnce(vm, () => index(vm, subject, key)) : found;
  }

  set(key: Integer, value: Value): void {
    const {
      subject,
      args: { vm },
    } = this;
    vm.charge(STEP_COST);
    if (subject instanceof Table && isSmall(key) && putSmall(subject, key, value)) return;
    atOnce(vm, () => assign(vm, subject, key, value));
  }
}

function isSmall(key: Integer): key is number {
  return typeof key === "number" && (key | 0) === key;
}

/** Whether its items can be worked on as an array. */
export function isPlainList(value: Value): value is Table & { readonly isList: true } {
  return value instanceof Table && value.isList && value.metatable === undefined;
}

export function writableList(args: Args): List {
  const { index, newindex, len } = args.vm.events;
  return new List(args, 0, [index, newindex, len]);
}

export function tableLibrary(vm: Vm): Table {
  return defineNatives(vm.newTable(), { concat, insert, move, pack, remove, sort, unpack });
}

function insert(args: Args): undefined {
  const table = args.at(0);
  const value = args.at(args.count - 1);
  const plain = isPlainList(table) && value !== NIL;
  if (plain && args.count === 2) return void table.append(value);
  const list = writableList(args);
  const end = list.length() + 1;
  if (args.count !== 2 && args.count !== 3) throw new EcsError("wrong number of arguments to 'insert'");
  const position = args.count === 2 ? end : args.integer(1);
  if (args.count === 3 && (position < 1 || position > end)) args.reject(1, "position out of bounds");
  if (plain) {
    args.charge((end - position) >> 2);
    table.append(value);
    const { items } = table;
    for (let i = end; i > position; i--) items[i] = items[i - 1];
    items[position] = value;
    return;
  }
  for (let i = end; i > position; i--) list.set(i, list.get(i - 1));
  list.set(position, value);
}

function remove(args: Args): Value {
  const table = args.at(0);
  if (isPlainList(table) && table.items.length > 1) {
    const { items } = table;
    const position = args.integer(1, items.length - 1);
    if (position === items.length - 1) return table.pop();
    if (position >= 1 && position < items.length) {
      args.charge((items.length - position) >> 2);
      return removeItem(table, position);
    }
  }
  const list = writableList(args);
  const size = list.length();
  let position = args.integer(1, size);
  if (position !== size && (position < 1 || position > size + 1)) args.reject(0, "position out of bounds");
  const removed = list.get(position);
  for (; position < size; position++) list.set(position, list.get(position + 1));
  list.set(position, NIL);
  return removed;
}

function removeItem(table: Table, position: number): Value {
  const { items } = table;
  const removed = items[position];
  table.noteRemoved(items.length - 1);
  if (position > 1) {
    for (let i = position + 1; i < items.length; i++) items[i - 1] = items[i];
    items.pop();
  } else {
    // A queue's head: `shift` need not move the rest.
    items[1] = items[0];
    items.shift();
  }
  return removed;
}

function move(args: Args): Value {
  const { vm } = args;
  const { add, subtract, max } = vm.integers;
  const [first, last, to] = [args.exactInteger(1), args.exactInteger(2), args.exactInteger(3)];
  const source = new List(args, 0, [vm.events.index]);
  const target = new List(args, args.isNil(4) ? 0 : 4, [vm.events.newindex]);
  if (last < first) return target.subject;
  if (first <= 0 && last >= add(max, first)) args.reject(2, "too many elements to move");
  const span = subtract(last, first);
  if (to > subtract(max, span)) args.reject(3, "destination wrap around");
  const overlaps = to > first && to <= last && isTruthy(atOnce(vm, () => equal(vm, source.subject, target.subject)));
  for (let i = 0; i <= span; i++) {
    const offset = overlaps ? subtract(span, i) : i;
    target.set(add(to, offset), source.get(add(first, offset)));
  }
  return target.subject;
}

function concat(args: Args): string {
  const { vm } = args;
  const table = args.at(0);
  const list = new List(args, 0, [vm.events.index, vm.events.len]);
  const size = list.length();
  const separator = args.isNil(1) ? "" : args.binary(1);
  const first = args.isNil(2) ? 1 : args.exactInteger(2);
  const last = args.isNil(3) ? size : args.exactInteger(3);
  const items = isPlainList(table) && first >= 1 && last <= size ? table.items : undefined;
  if (items) args.charge(Math.max(Number(last) - Number(first), 0));
  const parts: string[] = [];
  let total = -separator.length;
  for (let i = first; i <= last; i = vm.integers.add(i, 1)) {
    const item = items ? items[i as number] : list.get(i);
    if (!isTextual(item))
      throw new EcsError(`invalid value (${basicTypeName(item)}) at index ${i} in table for 'concat'`);
    const part = piece(vm, item);
    total += separator.length + part.length;
    parts.push(part);
    // One more step would wrap around if `last` is the largest integer.
    if (i === last) break;
  }
  args.reserve(Math.max(total, 0));
  return parts.join(separator);
}

function pack(args: Args): Table {
  const table = args.vm.newTable();
  args.charge(args.count);
  table.setList(1, args.values);
  table.set("n", args.count);
  return table;
}

function unpack(args: Args): Results {
  const { vm } = args;
  const table = args.at(0);
  if (args.count === 1 && isPlainList(table) && table.items.length <= MOST_RESULTS) {
    vm.fuel -= table.items.length;
    return table.items.slice(1);
  }
  const list = new List(args, 0, []);
  const first = args.isNil(1) ? 1 : args.exactInteger(1);
  const last = args.isNil(2) ? list.length() : args.exactInteger(2);
  if (first > last) return undefined;
  const span = vm.integers.subtract(last, first);
  if (span < 0 || span >= MOST_RESULTS) throw new EcsError("too many results to unpack");
  const values: Value[] = [];
  for (let i = 0; i <= span; i++) values.push(list.get(vm.integers.add(first, i)));
  return values;
}
