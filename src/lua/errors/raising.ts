// The language's own errors, in the words of C Lua.
import { CONSTANT, Op } from "../bytecode/instruction.js";
import { callsOf, isLuaCall, levelsOf, placeOfCall } from "../calls/stack.js";
import { metatableOf } from "../interpreter/metamethods.js";
import { binaryToText } from "../text/bytes.js";
import { text, typeName, type Value } from "../values.js";
import type { Vm } from "../vm.js";

/** A Lua error on its way through JavaScript. It is no Error, as a stack trace would only cost time. */
export class LuaError {
  constructor(readonly value: Value) {}
}

/** Which operand of the running instruction holds a value. */
export type Operand = "a" | "b" | "c";

/** It gets the place of the running function, if that is written in Lua. */
export function runtimeError(vm: Vm, message: string): LuaError {
  const running = vm.calls[vm.depth - 1];
  return new LuaError(text(isLuaCall(running) ? `${placeOfCall(running)}: ${message}` : message));
}

/** A type as the language's errors name it: by the `__name` of its metatable, if there is one. */
export function declaredTypeName(vm: Vm, value: Value): string {
  const name = typeof value === "object" ? metatableOf(vm, value)?.getField(vm.events.name) : undefined;
  return typeof name === "string" ? binaryToText(name) : typeName(value);
}

/** As in " (global 'score')", or "". */
export function variableNote(vm: Vm, operand: Operand | undefined): string {
  const running = vm.calls[vm.depth - 1];
  if (operand === undefined || !isLuaCall(running) || running.instruction[operand] === CONSTANT) return "";
  const found = running.proto.nameOf(running.instruction, running.instruction[operand]);
  return found ? ` (${found.sort} '${found.name}')` : "";
}

export function typeError(vm: Vm, value: Value, action: string, operand?: Operand): LuaError {
  return runtimeError(vm, `attempt to ${action} a ${declaredTypeName(vm, value)} value${variableNote(vm, operand)}`);
}

export function callError(vm: Vm, value: Value): LuaError {
  const running = vm.calls[vm.depth - 1];
  const isCall = isLuaCall(running) && (running.instruction.op === Op.Call || running.instruction.op === Op.TailCall);
  return typeError(vm, value, "call", isCall ? "a" : undefined);
}

/** The value that `error` raises: a string gets the place of the call `level` steps out from the running native. */
export function placed(vm: Vm, value: Value, level: number): Value {
  if (level <= 0 || typeof value !== "string") return value;
  const direct = level === 1 && vm.depth - 2 >= vm.thread.base ? vm.calls[vm.depth - 2] : undefined;
  const call = isLuaCall(direct) ? direct : levelsOf(callsOf(vm, vm.thread), level)[level]?.call;
  vm.fuel -= Math.min(level, 1_000_000);
  if (!isLuaCall(call)) return value;
  const place = text(placeOfCall(call));
  vm.checkLength(place.length + value.length);
  return `${place}: ${value}`;
}
