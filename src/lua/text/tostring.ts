import { EcsError } from "../../core/errors.js";
import { callBack } from "../calls/call.js";
import { metamethod } from "../interpreter/metamethods.js";
import { piece } from "../interpreter/operators.js";
import { basicTypeName, binaryOf, isTextual, NIL, type Value } from "../values.js";
import type { Vm } from "../vm.js";

/** What `tostring` gives when there is no `__tostring`, as binary. An address is a serial number, so runs agree. */
export function plainString(vm: Vm, value: Value): string {
  if (isTextual(value)) return piece(vm, value);
  if (value === NIL) return "nil";
  if (typeof value === "boolean") return String(value);
  const name = metamethod(vm, value, vm.events.name);
  return `${typeof name === "string" ? name : basicTypeName(value)}: 0x${vm.addressOf(value).toString(16).padStart(8, "0")}`;
}

/** What `tostring` gives, as binary. For natives only, as it may call Lua on their thread. */
export function luaString(vm: Vm, value: Value): string {
  const method = metamethod(vm, value, vm.events.tostring);
  if (method === NIL) return plainString(vm, value);
  const result = callBack(vm, method, [value]);
  if (!isTextual(result)) throw new EcsError("'__tostring' must return a string");
  return binaryOf(result);
}
