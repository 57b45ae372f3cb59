// The `field` library: what a plain default cannot say.

import { EcsError } from "../../core/errors.js";
import { checkNumber } from "../../core/schema/check.js";
import { Field, type FieldKind } from "../../core/schema/field.js";
import type { Args } from "../../lua/args.js";
import { tableEntries } from "../../lua/tables.js";
import { isInteger, isNumber, NIL, numberOf, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import type { Kind } from "../objects/kind.js";
import { memberName, targetOf } from "../objects/members.js";
import { expectText, readOptions } from "../objects/options.js";
import { fromLua } from "../values/convert.js";
import { LuaValue } from "../values/lua-value.js";
import { readVec3 } from "../vec3.js";

export const FIELD: Kind<Field> = { name: "field", variable: "field", describe: ({ kind }) => `field.${kind}` };

/** One of the `fields` of a component or a relation, as the core takes it. */
export function readDefault(bridge: Bridge, value: Value): unknown {
  const given = targetOf(FIELD, value) ?? fromLua(bridge, value);
  return given instanceof LuaValue ? given.clone() : given;
}

function ranged(bridge: Bridge, kind: FieldKind, args: Args): Field {
  const options = args.isNil(1) ? {} : readOptions(`the range of field.${kind}`, args.at(1), ["min", "max"]);
  // An infinite bound is no bound.
  const bound = (name: string, value: Value | undefined): number | undefined =>
    value !== undefined && !(isNumber(value) && Math.abs(numberOf(value)) === Infinity)
      ? checkNumber(`${name} of field.${kind}`, fromLua(bridge, value))
      : undefined;
  const rules = { min: bound("min", options.min), max: bound("max", options.max) };
  if (!args.isNil(0) && !isNumber(args.at(0))) args.fail(0, "default number");
  const zeroInRange = Math.min(Math.max(0, rules.min ?? 0), rules.max ?? Infinity);
  return new Field(kind, args.isNil(0) ? zeroInRange : args.number(0), rules);
}

function enumField(args: Args): Field {
  const given = args.table(0);
  const options = tableEntries(given).flatMap(([key, item]) => {
    if (isInteger(key)) return [expectText("each choice of field.enum", item)];
    if (memberName(key) === "default") return [];
    throw new EcsError(`field.enum takes a list of strings, but this has the key '${memberName(key)}'`);
  });
  if (options.length === 0) throw new EcsError('field.enum needs at least one choice: field.enum{ "idle", "chase" }');
  const initial = args.isNil(1) ? given.get("default") : args.at(1);
  return new Field("enum", initial === NIL ? options[0] : expectText("the default of field.enum", initial), {
    options,
  });
}

export const FIELD_MAKERS: Readonly<Record<string, (bridge: Bridge, args: Args) => Field>> = {
  number: (bridge, args) => ranged(bridge, "number", args),
  integer: (bridge, args) => ranged(bridge, "integer", args),
  enum: (_, args) => enumField(args),
  vec3: (bridge, args) => new Field("vec3", readVec3(bridge, args)),
  entity: () => new Field("entity", null),
};
