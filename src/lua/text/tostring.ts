import type { lua_State, Table } from "#fengari";
import { EcsError } from "../../core/errors.js";
import { callBack } from "../native.js";
import { basicTypeName, binaryOf, isTextual, NIL, type Value } from "../values.js";

export function metatableOf(L: lua_State, value: Value): Table | undefined {
  return (
    (value.ttistable() || value.ttisfulluserdata() ? value.value.metatable : L.l_G.mt[value.type & 15]) ?? undefined
  );
}

/** `name` is ASCII. */
export function metafield(L: lua_State, value: Value, name: string): Value {
  return metatableOf(L, value)?.strong.get(name)?.value ?? NIL;
}

/** What `tostring` gives when there is no `__tostring`, as binary. An address is a serial number, so runs agree. */
export function plainString(L: lua_State, value: Value): string {
  if (value.ttisfloat()) L.l_G.fuel -= 40;
  if (isTextual(value)) return binaryOf(value);
  if (value.ttisnil()) return "nil";
  if (value.ttisboolean()) return String(value.value);
  const g = L.l_G;
  const object = Object(value.value);
  // Not fengari's own ids, which also count what an inspector allocates and what compiled code does not.
  if (!g.ids.has(object)) g.ids.set(object, ++g.addresses);
  const address = Number(g.ids.get(object)).toString(16);
  const name = metafield(L, value, "__name");
  return `${name.ttisstring() ? binaryOf(name) : basicTypeName(value)}: 0x${address.padStart(8, "0")}`;
}

/** What `tostring` gives, as binary. For natives only, as it may call Lua on their thread. */
export function luaString(L: lua_State, value: Value): string {
  const method = metafield(L, value, "__tostring");
  if (method.ttisnil()) return plainString(L, value);
  const [result] = callBack(L, method, [value]);
  if (!isTextual(result)) throw new EcsError("'__tostring' must return a string");
  return binaryOf(result);
}
