// The operators in full, with their metamethods and errors.
import { Op } from "../bytecode/instruction.js";
import { call, callThen } from "../calls/call.js";
import { type Returned, returnOne } from "../calls/results.js";
import { declaredTypeName, runtimeError, typeError, variableNote } from "../errors/raising.js";
import { Handle, Userdata } from "../handle.js";
import { calculate, isBitwise, toInteger, toNumber, wrapped } from "../numbers/arithmetic.js";
import { Float } from "../numbers/floats.js";
import type { Name } from "../table/shape.js";
import { LONG_STRING } from "../text/long-strings.js";
import {
  binaryOf,
  isFloat,
  isNumber,
  isSame,
  isTextual,
  isTruthy,
  type LuaNumber,
  NIL,
  Table,
  type Value,
} from "../values.js";
import type { Vm } from "../vm.js";
import { eventOf, metamethod } from "./metamethods.js";

export const WIDER_INTEGERS = 'for 64 bits, put { "edition": 2 } in ecs-run.json or run with --edition 2';
const WRAPPED = `an integer passed 32 bits here and wrapped around; make one operand a float, or ${WIDER_INTEGERS}`;

/** What writing a float counts against the instruction limit. */
export const FLOAT_TEXT_COST = 20;

export function eitherMetamethod(vm: Vm, a: Value, b: Value, event: Name): Value {
  return metamethod(vm, a, event) ?? metamethod(vm, b, event);
}

export function arithmetic(vm: Vm, op: Op, a: Value, b: Value): Returned {
  const result = calculate(vm, op, a, b);
  if (result !== undefined) {
    if (wrapped(vm, op, a, b, result)) vm.warnOnce(WRAPPED);
    return result;
  }
  const numeric = toNumber(vm, a) !== undefined && toNumber(vm, b) !== undefined;
  if (numeric && !isBitwise(op)) {
    throw runtimeError(vm, op === Op.Modulo ? "attempt to perform 'n%0'" : "attempt to divide by zero");
  }
  const handler = eitherMetamethod(vm, a, b, eventOf(vm, op));
  if (handler !== NIL) return call(vm, handler, [a, b]);
  if (numeric) {
    const note = variableNote(vm, toInteger(vm, a) === undefined ? "b" : "c");
    throw runtimeError(vm, `number${note} has no integer representation`);
  }
  const action = isBitwise(op) ? "perform bitwise operation on" : "perform arithmetic on";
  throw toNumber(vm, a) === undefined ? typeError(vm, a, action, "b") : typeError(vm, b, action, "c");
}

export function length(vm: Vm, value: Value): Returned {
  if (typeof value === "string") return value.length;
  const handler = metamethod(vm, value, vm.events.len);
  if (handler !== NIL) return call(vm, handler, [value, value]);
  if (value instanceof Table) return value.length();
  throw typeError(vm, value, "get length of", "b");
}

/** The bytes of a string or a number, paid for. */
export function piece(vm: Vm, value: string | LuaNumber): string {
  if (typeof value === "string") return value;
  if (isFloat(value)) vm.fuel -= FLOAT_TEXT_COST;
  return binaryOf(value);
}

export function concatenate(vm: Vm, a: Value, b: Value): Returned {
  if (isTextual(a) && isTextual(b)) {
    const [left, right] = [piece(vm, a), piece(vm, b)];
    return left.length + right.length < LONG_STRING ? left + right : vm.longStrings.join(left, right);
  }
  const handler = eitherMetamethod(vm, a, b, vm.events.concat);
  if (handler !== NIL) return call(vm, handler, [a, b]);
  throw isTextual(a) ? typeError(vm, b, "concatenate", "c") : typeError(vm, a, "concatenate", "b");
}

/** `a == b`, or `undefined` where that may call a metamethod or costs by the length of a string. */
export function plainEquality(a: Value, b: Value): boolean | undefined {
  if (typeof a === "string") return a.length < LONG_STRING ? a === b : undefined;
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a instanceof Float) return isSame(a, b);
  if (a instanceof Table) return b instanceof Table && (hasEquality(a) || hasEquality(b)) ? undefined : false;
  if (a instanceof Handle && b instanceof Handle) return a.equals?.(b) ?? false;
  return a instanceof Userdata && b instanceof Userdata ? undefined : false;
}

function hasEquality({ metatable, shape }: Table): boolean {
  return metatable !== undefined && metatable.getField(shape.shapes.equal) !== NIL;
}

/** The truth of what this and `compare` return is the answer. */
export function equal(vm: Vm, a: Value, b: Value): Returned {
  const plain = plainEquality(a, b);
  if (plain !== undefined) return plain;
  if (typeof a === "string") {
    if (typeof b === "string" && a.length === b.length) vm.longStrings.compare(a, b);
    return a === b;
  }
  const handler = eitherMetamethod(vm, a, b, vm.events.eq);
  return handler !== NIL && call(vm, handler, [a, b]);
}

/** `a < b`, or with `orEqual`, `a <= b`. */
export function compare(vm: Vm, a: Value, b: Value, orEqual: boolean): Returned {
  if (isNumber(a) && isNumber(b)) {
    const [x, y] = [a instanceof Float ? a.n : a, b instanceof Float ? b.n : b];
    return orEqual ? x <= y : x < y;
  }
  if (typeof a === "string" && typeof b === "string") {
    if (a.length >= LONG_STRING) vm.longStrings.compare(a, b);
    return orEqual ? a <= b : a < b;
  }
  const handler = eitherMetamethod(vm, a, b, orEqual ? vm.events.le : vm.events.lt);
  if (handler !== NIL) return call(vm, handler, [a, b]);
  const opposite = orEqual ? eitherMetamethod(vm, b, a, vm.events.lt) : NIL;
  if (opposite !== NIL) {
    return callThen(vm, opposite, [b, a], { name: "", returned: (less) => returnOne(vm, !isTruthy(less)) });
  }
  const [left, right] = [declaredTypeName(vm, a), declaredTypeName(vm, b)];
  throw runtimeError(vm, `attempt to compare ${left === right ? `two ${left} values` : `${left} with ${right}`}`);
}
