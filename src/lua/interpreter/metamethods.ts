import { Op } from "../bytecode/instruction.js";
import { Handle, Userdata } from "../handle.js";
import type { Name, Shapes } from "../table/shape.js";
import { NIL, Table, type Value } from "../values.js";
import type { Vm } from "../vm.js";

const OPERATORS = [
  "add",
  "sub",
  "mul",
  "mod",
  "pow",
  "div",
  "idiv",
  "band",
  "bor",
  "bxor",
  "shl",
  "shr",
  "unm",
  "bnot",
] as const;
const OTHERS = [
  "index",
  "newindex",
  "len",
  "concat",
  "eq",
  "lt",
  "le",
  "call",
  "tostring",
  "name",
  "pairs",
  "metatable",
] as const;

export type Event = (typeof OPERATORS)[number] | (typeof OTHERS)[number];
export type Events = Readonly<Record<Event, Name>>;

/** The metamethod that each instruction may call. */
export const EVENT_OF_OP: ReadonlyMap<Op, Event> = new Map<Op, Event>([
  ...OPERATORS.map((event, op): [Op, Event] => [op, event]),
  [Op.Length, "len"],
  [Op.Concat, "concat"],
  [Op.GetField, "index"],
  [Op.GetIndex, "index"],
  [Op.SetField, "newindex"],
  [Op.SetIndex, "newindex"],
  [Op.Equal, "eq"],
  [Op.Less, "lt"],
  [Op.LessEqual, "le"],
]);

export function eventNames(shapes: Shapes): Events {
  return Object.fromEntries([...OPERATORS, ...OTHERS].map((event) => [event, shapes.name(`__${event}`)])) as Events;
}

export function eventOf(vm: Vm, op: Op): Name {
  return vm.events[EVENT_OF_OP.get(op) as Event];
}

export function metatableOf(vm: Vm, value: Value): Table | undefined {
  if (value instanceof Table || value instanceof Userdata) return value.metatable;
  if (typeof value === "string") return vm.stringMetatable;
  return value instanceof Handle ? vm.handleMetatable : undefined;
}

/** Nil if there is none. All handles share one metatable, but each has only the operators that its class implements. */
export function metamethod(vm: Vm, value: Value, event: Name): Value {
  if (value instanceof Table) return value.metatable === undefined ? NIL : value.metatable.getField(event);
  if (value instanceof Handle && lacks(vm.events, value, event)) return NIL;
  return metatableOf(vm, value)?.getField(event) ?? NIL;
}

function lacks({ call, len, add, sub, mul, div, unm }: Events, handle: Handle, event: Name): boolean {
  if (event === call) return handle.call === undefined;
  if (event === len) return handle.length === undefined;
  return handle.arith === undefined && [add, sub, mul, div, unm].includes(event);
}
