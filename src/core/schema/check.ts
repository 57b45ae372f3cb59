// The one place where a value is accepted for a field, whether it comes from TypeScript, Lua, a
// blueprint or a save.
import { LAST_ENTITY, NULL_ENTITY } from "../entities/entity-table.js";
import { didYouMean, EcsError, messageOf, suggest } from "../errors.js";
import {
  copyData,
  dataEntries,
  describeValue,
  EntityRef,
  Foreign,
  isDataTable,
  isPlainObject,
  WholeFloat,
} from "../values/data.js";
import { Vec3 } from "../values/vec3.js";
import type { ComponentType, FieldInfo } from "./component.js";

/** Checked values by `FieldInfo.index`; `undefined` where none was given. */
export type Values = readonly unknown[];

export const NO_VALUES: Values = Object.freeze([]);

const AXES = ["x", "y", "z"];

function refuse(label: string, expected: string, value: unknown, mend = ""): never {
  throw new EcsError(`${label} must be ${expected}, got ${describeValue(value)}${mend}`);
}

/** `label` names the thing in the error, as in "health.max". */
export function checkNumber(label: string, given: unknown, min = -Infinity, max = Infinity): number {
  const value = given instanceof WholeFloat ? given.value : given;
  if (typeof value !== "number") refuse(label, "a number", value);
  if (!Number.isFinite(value)) refuse(label, "a finite number", value);
  if (value < min || value > max) {
    const range =
      max === Infinity ? `at least ${min}` : min === -Infinity ? `at most ${max}` : `between ${min} and ${max}`;
    refuse(label, range, value);
  }
  return value;
}

export function checkVec3(label: string, given: unknown, uniform = false): Vec3 {
  const value = given instanceof Foreign ? given.toData(label) : given;
  if (uniform && (typeof value === "number" || value instanceof WholeFloat)) {
    const size = checkNumber(label, value);
    return new Vec3(size, size, size);
  }
  if (value instanceof Vec3) {
    if (!Number.isFinite(value.x + value.y + value.z)) checkVec3(label, [value.x, value.y, value.z]);
    return value;
  }
  const forms = `a vector: vec3(1, 2, 3), {1, 2, 3} or {x=1, y=2, z=3}${uniform ? ", or one number" : ""}`;
  if (!isDataTable(value)) refuse(label, forms, value);
  const entries = dataEntries(value);
  const named = entries.length > 0 && entries.every(([key]) => AXES.includes(key as string));
  if (!named && (entries.length !== 3 || !entries.every(([key]) => key === 1 || key === 2 || key === 3))) {
    const stray = entries.find(([key]) => typeof key === "string" && !AXES.includes(key));
    const held = stray ? `the key '${String(stray[0])}'` : `${entries.length} value${entries.length === 1 ? "" : "s"}`;
    refuse(label, forms, value, ` with ${held}`);
  }
  // An axis left out does nothing: it adds 0, or scales by 1.
  const parts = uniform ? [1, 1, 1] : [0, 0, 0];
  for (const [key, part] of entries) {
    const axis = named ? AXES.indexOf(key as string) : (key as number) - 1;
    parts[axis] = checkNumber(`${label}.${AXES[axis]}`, part);
  }
  return new Vec3(parts[0], parts[1], parts[2]);
}

/** The form in which `field` stores `value`. Throws if it cannot hold it. */
export function checkValue(field: FieldInfo, value: unknown): unknown {
  if (field.kind === "number" && typeof value === "number" && value >= field.min && value <= field.max) return value;
  return checkAnyValue(field, value);
}

function checkAnyValue(field: FieldInfo, value: unknown): unknown {
  const { label, rules } = field;
  if (rules.parse) {
    const plain = value instanceof Foreign ? value.toData(label) : value instanceof WholeFloat ? value.value : value;
    try {
      return rules.parse(plain);
    } catch (error) {
      throw new EcsError(`${label} ${messageOf(error)}`);
    }
  }
  switch (field.kind) {
    case "number":
      return checkNumber(label, value, rules.min, rules.max);
    case "integer": {
      const number = checkNumber(label, value, rules.min, rules.max);
      if (!Number.isInteger(number)) refuse(label, "an integer", number, "; round it with math.floor");
      return checkNumber(label, number, field.min, field.max) | 0;
    }
    case "boolean":
      return typeof value === "boolean" ? value : refuse(label, "a boolean (true or false)", value);
    case "enum": {
      const options = rules.options ?? [];
      if (options.includes(value as string)) return value;
      const hint = typeof value === "string" ? didYouMean(value, options) : "";
      const listed = options.map((option) => JSON.stringify(option)).join(", ");
      return refuse(label, `one of ${listed}`, value, hint);
    }
    case "vec3":
      return checkVec3(label, value, rules.uniform);
    case "entity":
      if (value === null || value === undefined) return NULL_ENTITY;
      if (value instanceof EntityRef) return value.entity;
      if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= LAST_ENTITY) return value;
      return refuse(label, "an entity or nil", value);
    case "table":
      if (value instanceof Foreign) return value;
      return isDataTable(value) ? copyData(value, label) : refuse(label, "a table", value);
    default:
      return typeof value === "string" ? value : refuse(label, "a string", value);
  }
}

/** The field that `name` may be written to. */
export function writableField(type: ComponentType, name: string): FieldInfo {
  const found = type.fieldsByName.get(name);
  if (found && !found.rules.readOnly) return found;
  if (found || name === "entity" || type.computed.has(name)) throw new EcsError(`${type.name}.${name} is read-only`);
  if (type.signals.has(name)) {
    throw new EcsError(`${type.name}.${name} is a signal and cannot be assigned; write ${name}:connect(fn)`);
  }
  if (type.methods.has(name)) throw new EcsError(`${type.name}.${name} is a method and cannot be assigned`);
  const now = type.renames.fieldNow(name);
  const hint = now === name ? suggest(name, type.fieldNames()) : `; it is now '${now}'`;
  throw new EcsError(`${type.name} has no field '${name}'${hint}`);
}

/** Checks `value` into `values`. An alias fills only those of its parts that are not given by name. */
export function checkInto(values: unknown[], field: FieldInfo, value: unknown): void {
  const checked = checkValue(field, value);
  if (field.parts === undefined) values[field.index] = checked;
  else {
    const { x, y, z } = checked as Vec3;
    for (const [axis, part] of field.parts.entries()) values[part.index] ??= checkValue(part, [x, y, z][axis]);
  }
}

/** Checks a table of field values. A component with an alias, such as velocity, also takes a bare vector. */
export function checkValues(type: ComponentType, given: unknown): Values {
  if (given === undefined) return NO_VALUES;
  return (typeof given === "object" && given !== null && type.quickCheck?.(given)) || checkAnyValues(type, given);
}

function checkAnyValues(type: ComponentType, given: unknown): Values {
  const values = new Array<unknown>(type.stored.length);
  if (isPlainObject(given)) {
    const { stored } = type;
    let next = 0;
    for (const name in given) {
      const value = given[name];
      if (value === undefined) continue;
      // Fields are mostly given in the order declared, which spares a look-up.
      if (next < stored.length && stored[next].name === name) values[next] = checkValue(stored[next++], value);
      else checkInto(values, writableField(type, name), value);
    }
    return values;
  }
  if (Array.isArray(given) && given.length === 0) return NO_VALUES;
  const alias = type.fields.find((field) => field.parts);
  if (!alias || !(Array.isArray(given) || given instanceof Vec3)) {
    const example = type.stored.length > 0 ? `{ ${type.stored[0].name} = ... }` : "{}";
    refuse(type.name, `a table of field values by name, such as ${example}`, given);
  }
  checkInto(values, alias, given);
  return values;
}

/** What a new component made from `given` holds in every field. Tables are shared, not copied. */
export function withDefaults(type: ComponentType, given: Values): Values {
  const { stored } = type;
  const values = new Array<unknown>(stored.length);
  for (let i = 0; i < stored.length; i++) values[i] = (i < given.length ? given[i] : undefined) ?? stored[i].initial;
  for (const { index, limit } of type.gauges) {
    const full = values[limit.index] as number;
    values[index] = clampGauge((given[index] as number | undefined) ?? full, full);
  }
  return values;
}

export function clampGauge(level: number, full: number): number {
  return Math.min(Math.max(level, 0), full);
}
