// What a store does for each new component, written out for one schema so that V8 sees each field on its own.
// Both have a plain form, which defines the meaning: `Column.initialise` and `checkValues`.
import type { CodeGenerator } from "../code-generator.js";
import { checkValue, type Values } from "../schema/check.js";
import type { ComponentType, FieldInfo, QuickCheck } from "../schema/component.js";
import type { Column } from "./column.js";

/** Past this many, the source costs more to make than it is likely to save. */
export const MOST_GENERATED_FIELDS = 64;

/** Stores a new component's values, or the defaults where there are none. */
export type Initialiser = (slot: number, values: Values) => void;

/** For generated code: `field0`, `name0`, `min0` and `max0`, and so on by index. */
export function fieldConstants(fields: readonly FieldInfo[]): Record<string, unknown> {
  return Object.fromEntries(
    fields.flatMap((field) =>
      Object.entries({ field, name: field.name, min: field.min, max: field.max }).map(([key, value]) => [
        key + field.index,
        value,
      ]),
    ),
  );
}

export function inRange(value: string, index: number): string {
  return `typeof ${value} === "number" && ${value} >= min${index} && ${value} <= max${index}`;
}

/** `code` is left out for a rare store, whose lanes only its columns may touch. */
export function initialiserOf(columns: readonly Column[], code: CodeGenerator | undefined): Initialiser {
  const plain: Initialiser = (slot, values) => {
    for (let i = 0; i < columns.length; i++) {
      columns[i].initialise(slot, (i < values.length ? values[i] : undefined) ?? columns[i].field.initial);
    }
  };
  if (!code || columns.length === 0 || columns.length > MOST_GENERATED_FIELDS) return plain;
  const scope: Record<string, unknown> = {};
  const steps = columns.map((column, i) => {
    Object.assign(scope, { [`column${i}`]: column, [`initial${i}`]: column.field.initial });
    const value = `(values.length > ${i} ? values[${i}] : undefined) ?? initial${i}`;
    return column.holds === "floats" ? `column${i}.floats[slot] = ${value};` : `column${i}.initialise(slot, ${value});`;
  });
  return code.run<Initialiser>(`return (slot, values) => { ${steps.join("\n")} };`, scope) ?? plain;
}

/** Handles a plain object that names stored fields alone, and gives `undefined` for anything else. */
export function quickCheckOf({ stored }: ComponentType, code: CodeGenerator): QuickCheck | undefined {
  const inherited = stored.some(({ name }) => name in Object.prototype);
  if (inherited || stored.length === 0 || stored.length > MOST_GENERATED_FIELDS) return undefined;
  const each = (write: (index: number, field: FieldInfo) => string, between = "\n"): string =>
    stored.map((field) => write(field.index, field)).join(between);
  const isPlain = (i: number, { kind }: FieldInfo): string => (kind === "number" ? inRange(`value${i}`, i) : "false");
  // Reading first tells V8 the object's shape, which makes the two tests after it nearly free.
  return code.run<QuickCheck>(
    `return (given) => {
      ${each((i) => `let value${i} = given[name${i}];`)}
      if (Object.getPrototypeOf(given) !== Object.prototype) return undefined;
      for (const key in given) if (${each((i) => `key !== name${i}`, " && ")}) return undefined;
      ${each((i, field) => `if (value${i} !== undefined && !(${isPlain(i, field)})) value${i} = checkValue(field${i}, value${i});`)}
      return [${each((i) => `value${i}`, ", ")}];
    };`,
    { checkValue, ...fieldConstants(stored) },
  );
}
