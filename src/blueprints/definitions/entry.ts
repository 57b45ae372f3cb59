// Checks what was written for one component against its schema.
import { didYouMean, suggest } from "../../core/errors.js";
import { checkInto, checkValues, NO_VALUES, type Values, writableField } from "../../core/schema/check.js";
import type { ComponentType } from "../../core/schema/component.js";
import { describeValue } from "../../core/values/data.js";
import type { World } from "../../core/world.js";
import type { BlueprintError, Handler, OnFault } from "../types.js";
import { type Definition, type Entry, isHandler } from "./definition.js";
import { KEYWORDS } from "./parse.js";

export function unknownComponent(world: World, definition: Definition, name: string): BlueprintError {
  const names = world.stores.names();
  // "child" and "childs" are too far from "children" to count as slips of the finger.
  const near = /^childs?$/i.test(name) ? "; did you mean 'children'?" : didYouMean(name, [...names, ...KEYWORDS]);
  const hint = (world.stores.nameNow(name) === name && near) || world.stores.hint(name);
  return definition.fault([name], `there is no component '${name}'${hint}`, name);
}

/** Returns the values, and hands each handler to `onHandler`. */
export function checkEntry(
  definition: Definition,
  type: ComponentType,
  entry: Exclude<Entry, false>,
  onFault: OnFault,
  onHandler?: (signal: string, handler: Handler | false) => void,
): Values {
  if ("vector" in entry) {
    try {
      return checkValues(type, entry.vector);
    } catch (error) {
      onFault(definition.fault([type.name], error));
      return NO_VALUES;
    }
  }
  if (entry.size === 0) return NO_VALUES;
  const values = new Array<unknown>(type.stored.length);
  for (const [name, value] of entry) {
    let complaint: unknown;
    if (type.signals.has(name)) {
      if (value === false || isHandler(value)) onHandler?.(name, value);
      else complaint = `${type.name}.${name} is a signal and takes a function, or false, got ${describeValue(value)}`;
    } else if (!type.fieldsByName.has(name) && (isHandler(value) || name.startsWith("sig_"))) {
      complaint = `${type.name} has no signal '${name}'${suggest(name, type.signals.keys())}`;
    } else {
      try {
        checkInto(values, writableField(type, name), value);
      } catch (error) {
        complaint = error;
      }
    }
    if (complaint !== undefined) onFault(definition.fault([type.name, name], complaint));
  }
  return values;
}
