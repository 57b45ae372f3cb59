// Values across the border. A Lua table stays a Lua table wherever it can, wrapped in a LuaValue.

import { type Entity, NULL_ENTITY } from "../../core/entities/entity-table.js";
import { EcsError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { linkBehind } from "../../core/relations/link-view.js";
import { checkValue } from "../../core/schema/check.js";
import type { FieldInfo } from "../../core/schema/component.js";
import { Signal } from "../../core/signals/signal.js";
import { isView, locate } from "../../core/storage/view.js";
import { dataEntries, EntityRef, Foreign, isDataTable, Opaque, WholeFloat } from "../../core/values/data.js";
import { Vec3 } from "../../core/values/vec3.js";
import { integerOrFloat } from "../../lua/numbers/numerals.js";
import { tableSet } from "../../lua/tables.js";
import { float, isNumber, NIL, numberOf, Table, text, textOf, typeWithArticle, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { componentValue } from "../components/component.js";
import { deadEntityValue, EntityHandle, entityValue, liveRecord } from "../entity.js";
import { linkValue } from "../link.js";
import { readable, wrongType } from "../objects/options.js";
import { signalValue } from "../signal.js";
import { Vec3Handle, vec3Value } from "../vec3.js";
import { ENTRY_BYTES, LuaValue } from "./lua-value.js";

/** Whole numbers that fit become integers; larger ones stay floats, so that they do not wrap. */
export function numberValue({ vm }: Bridge, number: number): Value {
  const fits =
    vm.integers.bits === 32 ? Object.is(number | 0, number) : Number.isSafeInteger(number) && !Object.is(number, -0);
  return fits ? number : float(number);
}

export function listValue(bridge: Bridge, items: readonly Value[]): Table {
  const table = bridge.vm.newTable();
  bridge.vm.charge(20 + items.length);
  for (let i = 0; i < items.length; i++) table.setSmall(i + 1, items[i]);
  return table;
}

/** `nil` if it is gone. */
export function entityOrNil(bridge: Bridge, entity: Entity): Value {
  const slot = bridge.world.table.slotOf(entity);
  return slot < 0 ? NIL : entityValue(bridge, slot);
}

/** Any host value in Lua. Data is copied into tables; other objects are handed over as they are. */
export function toLua(bridge: Bridge, value: unknown, depth = 0): Value {
  if (value === null || value === undefined) return NIL;
  if (typeof value === "number") return numberValue(bridge, value);
  if (typeof value === "bigint") return integerOrFloat(bridge.vm.integers, value);
  if (typeof value === "string") return text(value);
  if (typeof value === "boolean") return value;
  if (value instanceof LuaValue && value.bridge === bridge) return value.value;
  if (value instanceof Foreign) return toLua(bridge, value.toData("table"), depth);
  if (value instanceof WholeFloat) return float(value.value);
  if (value instanceof Vec3) return vec3Value(bridge, value);
  if (value instanceof Signal) return signalValue(bridge, value);
  if (value instanceof EntityRef) {
    const slot = bridge.world.table.slotOf(value.entity);
    return slot < 0 ? deadEntityValue(bridge, value) : entityValue(bridge, slot);
  }
  if (isView(value)) {
    const { store, slot } = locate(value);
    if (store.world === bridge.world) return componentValue(bridge, store, slot);
  }
  const link = linkBehind(value);
  if (link?.relation.world === bridge.world) return linkValue(bridge, link);
  if (!isDataTable(value)) return bridge.hostObjects.wrap(value);
  if (depth >= LIMITS.nesting) throw new EcsError(`a host value is past the nesting limit of ${LIMITS.nesting} tables`);
  const entries = dataEntries(value);
  bridge.vm.allocating(ENTRY_BYTES * (entries.length + 2));
  const table = bridge.vm.newTable();
  for (const [key, item] of entries) tableSet(table, toLua(bridge, key, depth + 1), toLua(bridge, item, depth + 1));
  return table;
}

/** A Lua value in the form that the core checks and stores. */
export function fromLua(bridge: Bridge, value: Value): unknown {
  if (isNumber(value)) return numberOf(value);
  if (typeof value === "string") return textOf(value);
  if (value === NIL || typeof value === "boolean") return value;
  if (value instanceof Table) return new LuaValue(bridge, value);
  if (value instanceof Vec3Handle) return value.vector;
  if (value instanceof EntityHandle) return new EntityRef(liveRecord(value, "took a reference").entity);
  const data = readable(value);
  return data instanceof Table ? new LuaValue(bridge, data) : new Opaque(typeWithArticle(value));
}

/** `fromLua` for a known field. The core would take a number for an entity, as TypeScript gives them. */
export function fieldInput(bridge: Bridge, field: FieldInfo | undefined, value: Value): unknown {
  if (field?.kind === "entity" && (isNumber(value) || typeof value === "string"))
    throw wrongType(field.label, "an entity (use getEntity) or nil", value);
  if (!field?.rules.hostObject || value === NIL) return fromLua(bridge, value);
  return bridge.hostObjects.unwrap(value) ?? new Opaque(typeWithArticle(value));
}

export function checkedInput(bridge: Bridge, field: FieldInfo, value: Value): unknown {
  return checkValue(field, fieldInput(bridge, field, value));
}

/** A signal's argument in Lua. `param` is "name:kind". */
export function argumentValue(bridge: Bridge, value: unknown, param: string | undefined): Value {
  if (typeof value === "number" && param !== undefined) {
    if (param.endsWith(":number")) return float(value);
    if (param.endsWith(":entity")) return value === NULL_ENTITY ? NIL : toLua(bridge, new EntityRef(value));
  }
  return toLua(bridge, value);
}
