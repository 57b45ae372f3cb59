// What is done for each new component, written out for one schema so that V8 sees each field on its own. Each piece
// has a plain form, which defines its meaning: `Column.initialise` and `checkValues`.
import { type CodeGenerator, Constants } from "../code-generator.js";
import { checkValue, type Values } from "../schema/check.js";
import type { ComponentType, FieldInfo, QuickCheck } from "../schema/component.js";
import type { Column } from "./column.js";

/** Past this many, the source costs more to make than it is likely to save. */
export const MOST_GENERATED_FIELDS = 64;

/** Stores a new component's values, or the defaults where there are none. */
export type Initialiser = (slot: number, values: Values) => void;

export function inRange(name: Constants["name"], { min, max }: FieldInfo, value: string): string {
  return `typeof ${value} === "number" && ${value} >= ${name(min)} && ${value} <= ${name(max)}`;
}

/** Statements that fill `slot` of a common store. `valueOf` gives the expression of a field's checked value, if any. */
export function initialising(
  { name }: Constants,
  columns: readonly Column[],
  valueAt: (index: number) => string,
): string {
  const statements = columns.map((column, index) => {
    const value = `${valueAt(index)} ?? ${name(column.field.initial)}`;
    if (column.holds === "floats") return `${name(column)}.floats[slot] = ${value};`;
    return `${name(column)}.initialise(slot, ${value});`;
  });
  return statements.join("\n");
}

/** For `initialising`, from a variable that holds `Values`. */
export function among(values: string): (index: number) => string {
  return (index) => `(${values}.length > ${index} ? ${values}[${index}] : undefined)`;
}

/** Whether `checking` can be written for it. */
export function isCheckable({ stored }: ComponentType): boolean {
  return (
    stored.length <= MOST_GENERATED_FIELDS &&
    !stored.some(({ name, rules }) => name in Object.prototype || rules.readOnly)
  );
}

/** Statements that check the object `given` into `value0` and on, or `giveUp` unless it is plain and names stored fields alone. */
export function checking({ name }: Constants, { stored }: ComponentType, giveUp: string): string {
  const checks = stored.map((field) => {
    const value = `value${field.index}`;
    const fits = field.kind === "number" && !field.rules.parse ? inRange(name, field, value) : "false";
    return `if (${value} !== undefined && !(${fits})) ${value} = ${name(checkValue)}(${name(field)}, ${value});`;
  });
  // Reading first tells V8 the object's shape, which makes the two tests after it nearly free.
  return `
    ${stored.map((field) => `let value${field.index} = given[${name(field.name)}];`).join("\n")}
    if (Object.getPrototypeOf(given) !== Object.prototype) ${giveUp};
    for (const key in given) if (true${stored.map((field) => ` && key !== ${name(field.name)}`).join("")}) ${giveUp};
    ${checks.join("\n")}`;
}

/** `code` is left out for a rare store, whose lanes only its columns may touch. */
export function initialiserOf(columns: readonly Column[], code: CodeGenerator | undefined): Initialiser {
  const plain: Initialiser = (slot, values) => {
    for (let i = 0; i < columns.length; i++) {
      columns[i].initialise(slot, (i < values.length ? values[i] : undefined) ?? columns[i].field.initial);
    }
  };
  if (!code || columns.length === 0 || columns.length > MOST_GENERATED_FIELDS) return plain;
  const constants = new Constants();
  const source = `return (slot, values) => { ${initialising(constants, columns, among("values"))} };`;
  return code.run<Initialiser>(source, constants.scope) ?? plain;
}

export function quickCheckOf(type: ComponentType, code: CodeGenerator): QuickCheck | undefined {
  if (type.stored.length === 0 || !isCheckable(type)) return undefined;
  const constants = new Constants();
  const values = type.stored.map(({ index }) => `value${index}`);
  const source = `return (given) => { ${checking(constants, type, "return undefined")} return [${values}]; };`;
  return code.run<QuickCheck>(source, constants.scope);
}
