// What the compiler knows of a Lua value. Its parts are JavaScript variables or literals, never longer expressions,
// so they can be repeated freely. Nothing is boxed: a vec3 is three numbers, and an entity is its slot.
import { and, FALSE, literal, literalValue, not, OWN_SLOT, or, TRUE } from "./expressions.js";

/** Each kind, with what its parts hold while a union is of another kind. */
export const BLANK_PARTS = Object.freeze({
  nil: [],
  boolean: [FALSE],
  /** The value, and whether it is an integer. */
  number: ["0", FALSE],
  /** Its text. */
  string: ['""'],
  /** x, y, z, and whether compiled code made it, so that no Lua value stands for it yet. */
  vector: ["0", "0", "0", FALSE],
  entity: ["0"],
  /** Its slot; `of` is its store. */
  component: ["0"],
  /** A destroyed entity or component. */
  dead: [],
  /** A table that is found only when the code runs. */
  table: ["null"],
  /** One certain table, function or handle, which is `of`. */
  known: [],
  /** A table that the code itself makes; `of` is a LocalTable. */
  local: [],
  /** A function that the code itself makes; `of` is a Callee. */
  closure: [],
  /** Where a `pairs` loop has got to. */
  entry: ["null"],
  /** A query; `of` is a ScriptQuery. */
  query: [],
  /** The iterator of a query's loop; `of` is a ScriptQuery. */
  members: [],
  /** A value of which only this is known: it is no nil, boolean or number. */
  opaque: [],
} satisfies Record<string, string[]>);

export type Kind = keyof typeof BLANK_PARTS;

export interface Single {
  readonly kind: Kind;
  readonly parts: readonly string[];
  readonly of?: object;
}

/** One of several kinds. The variable `tag` says which. */
export interface Union {
  readonly kind: "union";
  readonly tag: string;
  readonly cases: readonly { readonly tag: number; readonly value: Single }[];
}

export type Operand = Single | Union;

export const NIL: Single = Object.freeze({ kind: "nil", parts: [] });
export const OPAQUE: Single = Object.freeze({ kind: "opaque", parts: [] });

export const boolean = (code: string): Single => ({ kind: "boolean", parts: [code] });
export const number = (code: string, isInteger: string): Single => ({ kind: "number", parts: [code, isInteger] });
export const integer = (code: string): Single => number(code, TRUE);
export const float = (code: string): Single => number(code, FALSE);
export const wholeLiteral = (n: number): Single => integer(literal(n));
export const string = (code: string): Single => ({ kind: "string", parts: [code] });
export const vector = (axes: readonly string[], made: string): Single => ({ kind: "vector", parts: [...axes, made] });
export const entity = (slot: string): Single => ({ kind: "entity", parts: [slot] });
export const component = (store: object, slot: string): Single => ({ kind: "component", parts: [slot], of: store });
export const table = (code: string): Single => ({ kind: "table", parts: [code] });
export const known = (object: object): Single => ({ kind: "known", parts: [], of: object });

export function singlesOf(operand: Operand): Single[] {
  return operand.kind === "union" ? operand.cases.map(({ value }) => value) : [operand];
}

export function mayBe(operand: Operand, kind: Kind): boolean {
  return singlesOf(operand).some((single) => single.kind === kind);
}

export function sameKind(a: Single, b: Single): boolean {
  return a.kind === b.kind && a.of === b.of;
}

export function sameOperand(a: Operand, b: Operand): boolean {
  if (a === b) return true;
  if (a.kind === "union" || b.kind === "union") return false;
  return sameKind(a, b) && a.parts.every((part, i) => part === b.parts[i]);
}

/** The condition under which `test` holds for the operand. */
export function when(operand: Operand, test: (single: Single) => string): string {
  if (operand.kind !== "union") return test(operand);
  const tests = operand.cases.map(({ value }) => test(value));
  if (tests.every((result) => result === TRUE)) return TRUE;
  return or(...operand.cases.map(({ tag }, i) => and(`${operand.tag} === ${tag}`, tests[i])));
}

export function isKind(operand: Operand, kind: Kind): string {
  return when(operand, (single) => String(single.kind === kind));
}

export function isTruthy(operand: Operand): string {
  return not(when(operand, ({ kind, parts }) => (kind === "boolean" ? not(parts[0]) : String(kind === "nil"))));
}

/** The operand on a path where it is sure to pass `keep`. */
export function narrowed(operand: Operand, keep: (single: Single) => boolean): Operand {
  if (operand.kind !== "union") return operand;
  const cases = operand.cases.filter(({ value }) => keep(value));
  if (cases.length === 0 || cases.length === operand.cases.length) return operand;
  return cases.length === 1 ? cases[0].value : { ...operand, cases };
}

export function withoutNil(operand: Operand): Operand {
  return narrowed(operand, ({ kind }) => kind !== "nil");
}

/** The kinds that a variable must have room for. A part is VARIES, or the one thing it ever holds. */
export type Shape = readonly Single[];

export const VARIES = "?";

function isFixed(part: string): boolean {
  return part === TRUE || part === FALSE || part === OWN_SLOT || literalValue(part) !== undefined;
}

/** `shape` itself if the operand fits in it already. */
export function widened(shape: Shape, operand: Operand): Shape {
  let result = shape;
  for (const single of singlesOf(operand)) {
    const held = result.find((other) => sameKind(other, single));
    const parts = single.parts.map((part, i) => (isFixed(part) && (!held || held.parts[i] === part) ? part : VARIES));
    const wider = { ...single, parts };
    if (!held) result = [...result, wider];
    else if (!sameOperand(held, wider)) result = result.map((other) => (other === held ? wider : other));
  }
  return result;
}
