import type { Entity } from "../../core/entities/entity-table.js";
import { checkInto, type Values, writableField } from "../../core/schema/check.js";
import type { ComponentType, FieldInfo } from "../../core/schema/component.js";
import { cloneValue, copyData, Foreign, type Remap, storable } from "../../core/values/data.js";

/** A component or a link that is being copied. */
export interface Original {
  readonly type: ComponentType;
  read(field: FieldInfo): unknown;
}

/** Between worlds, fields go by name, and a script's table becomes plain data; within one, it is not remapped. */
export function copiedValues(original: Original, type: ComponentType, sameWorld: boolean, remap: Remap): Values {
  const values = new Array<unknown>(type.stored.length);
  for (const field of original.type.stored) {
    let value = original.read(field);
    if (field.kind === "entity") value = remap(value as Entity);
    else if (!sameWorld && value instanceof Foreign) {
      value = storable(copyData(value.toData(field.label), field.label, remap));
    } else if (field.kind === "table") value = cloneValue(value, value instanceof Foreign ? undefined : remap);
    if (original.type === type) values[field.index] = value;
    else checkInto(values, writableField(type, field.name), value);
  }
  return values;
}
