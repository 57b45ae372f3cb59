// Kinds of field that only built-in components have.
import { checkNumber, checkVec3 } from "../core/schema/check.js";
import type { ComponentType } from "../core/schema/component.js";
import { Field } from "../core/schema/field.js";
import { dataEntries, describeValue, isDataTable } from "../core/values/data.js";
import type { Vec3, Vec3Like } from "../core/values/vec3.js";

/** @internal The place of each field among a component's columns. */
export function fieldPlaces<Fields>(type: ComponentType<Fields>): Readonly<Record<keyof Fields, number>> {
  const places = Object.fromEntries(type.stored.map(({ name, index }) => [name, index]));
  return Object.freeze(places) as Record<keyof Fields, number>;
}

/** A field that may be nil. `check` gets an empty label, since the field's own is put before its message. */
function optional<Value, Input>(luaType: string, doc: string, check: (given: unknown) => Value) {
  const parse = (given: unknown): Value | null => {
    try {
      return given === null || given === undefined ? null : check(given);
    } catch (error) {
      throw new Error((error as Error).message.trimStart());
    }
  };
  return new Field<Value | null, Input | null, never>("custom", null, { parse, luaType: `${luaType}?`, doc });
}

export function optionalNumber(doc: string, min?: number): Field<number | null, number | null, never> {
  return optional("number", doc, (given) => checkNumber("", given, min));
}

export function optionalVector(doc: string): Field<Vec3 | null, Vec3Like | null, never> {
  return optional("Vector", doc, (given) => checkVec3("", given));
}

/** Numbers that the engine keeps from tick to tick, so that saves and clones have them. Nil until it first does. */
export function memoryField(length: number): Field<unknown, never, never> {
  const parse = (given: unknown): readonly number[] | null => {
    if (given === null || given === undefined) return null;
    const numbers = isDataTable(given) ? dataEntries(given).map(([, number]) => checkNumber("", number)) : [];
    if (numbers.length !== length) throw new Error(`must be ${length} numbers, got ${describeValue(given)}`);
    return Object.freeze(numbers);
  };
  return new Field("custom", null, { parse, unlisted: true, readOnly: true });
}
