// What the compiler knows of a Lua value. An operand never changes. Its parts are atoms, never longer
// expressions, so they can be repeated freely. Only a VALUE is held as the interpreter would hold it;
// the other kinds are *boxed* into that form when they are stored, passed out, or needed by the interpreter.
import { listOf } from "../../calls/results.js";
import { float as floatValue } from "../../numbers/floats.js";
import type { Value } from "../../values.js";
import type { Translation } from "../translation.js";
import * as Type from "../types.js";
import { type Atom, FALSE, literal, NULL, TRUE } from "./expressions.js";

export interface Kind {
  /** The value, from the operand's `of` and from what its parts and then its items hold. */
  readonly make: (of: never, ...parts: never[]) => Value;
  /** Code for that, where there is a better way than to call `make`. */
  box?(code: Translation, operand: Operand, items: readonly Atom[]): string;
  /** Whether two boxes could be told apart, so that it must be boxed only once. */
  readonly hasIdentity?: boolean;
  /** For what a call may destroy: the condition under which it has not, given its box. */
  isAlive?(box: string): string;
  /** Whether its parts hold only until other code runs, so that it must be boxed before a call out. */
  readonly endsAtCall?: boolean;
  /** The kind that also has room for nil, and for such a kind, the one that has not. See `withNil`. */
  optional?: Kind;
  readonly required?: Kind;
  /** For a kind with an identity and no items: parts that say "I am my one item", given those of that item. */
  aliasOf?(parts: readonly Atom[]): readonly Atom[];
  /** For a function: what `familyOf` would give. */
  family?(of: never): object;

  // Each of these may decline, with `undefined` or false, before it has had any effect.
  index?(code: Translation, self: Operand, key: Operand): Operand | undefined;
  assign?(code: Translation, self: Operand, key: Operand, value: Operand): boolean;
  /** One or both of the operands are of this kind. */
  calculate?(code: Translation, left: Operand, right: Operand): Operand | undefined;
  equals?(code: Translation, self: Operand, other: Operand): string | undefined;
}

export interface Operand {
  readonly kind: Kind;
  readonly types: number;
  readonly parts: readonly Atom[];
  /** What is the same on every path, such as a component's store. */
  readonly of?: unknown;
  /** The operands inside a list or a table. */
  readonly items?: readonly Operand[];
  /** Its value, if that is known while compiling. */
  readonly known?: Value;
  /** The VALUE that it is a closer look at. */
  readonly origin?: Operand;
  /** For a copy that was made because one of its items changed its form: the first operand for the same object. */
  readonly original?: Operand;
}

/** What all the copies of an operand have in common. */
export function identityOf(operand: Operand): Operand {
  return operand.original ?? operand;
}

export const VALUE: Kind = { make: (_: unknown, value: Value) => value };

/** A float as a bare JavaScript number. */
export const FLOAT: Kind = {
  make: (_: unknown, n: number) => floatValue(n),
  box: (code, { parts }) => code.call(floatValue, parts[0]),
};

/** A bare JavaScript number, and whether it is an integer. */
export const NUMBER: Kind = {
  make: (_: unknown, n: number, whole: boolean) => (whole ? n : floatValue(n)),
  box: (code, { parts: [n, whole] }) => `(${whole} ? ${n} : ${code.call(floatValue, n)})`,
};

/** An open list of values whose length is known. */
const LIST: Kind = {
  make: (_: unknown, ...items: Value[]) => items as unknown as Value,
  box: (code, _, items) => code.call(listOf, ...items),
};

export const NIL: Operand = { kind: VALUE, types: Type.NIL, parts: [NULL], known: null };

/** The one part of an optional kind while it stands for nil. */
export const ABSENT = literal(-1);

/** Gives a kind whose one part is never negative its optional form, so that "this or nil" needs no box. */
export function withNil(kind: Kind): Kind {
  const make = kind.make as (of: unknown, part: number) => Value;
  kind.optional = {
    required: kind,
    make: (of: unknown, part: number) => (part < 0 ? null : make(of, part)),
    isAlive: (box) => `(${box} === null || ${kind.isAlive?.(box) ?? TRUE})`,
    equals: kind.equals,
  };
  return kind;
}

/** An operand of an optional kind, where it is known not to be nil. */
export function present({ kind, types, parts, of }: Operand): Operand {
  return { kind: kind.required as Kind, types: types & ~Type.NIL, parts, of };
}

export function value(code: Atom, types = Type.ANY): Operand {
  return { kind: VALUE, types, parts: [code] };
}

export function boolean(code: Atom): Operand {
  return { ...value(code, Type.BOOLEAN), known: code === TRUE ? true : code === FALSE ? false : undefined };
}

export function integer(code: Atom): Operand {
  return value(code, Type.SMALL);
}

export function float(code: Atom): Operand {
  return { kind: FLOAT, types: Type.FLOAT, parts: [code] };
}

/** `integers` are the types that it has when `whole` holds. */
export function number(code: Atom, whole: Atom, integers: number): Operand {
  if (whole === TRUE) return value(code, integers);
  return whole === FALSE ? float(code) : { kind: NUMBER, types: integers | Type.FLOAT, parts: [code, whole] };
}

export function list(items: readonly Operand[]): Operand {
  return { kind: LIST, types: Type.OTHER, parts: [], items };
}

/** Whether its first part is a bare JavaScript number. */
export function isBareNumber({ kind, types }: Pick<Operand, "kind" | "types">): boolean {
  return kind === FLOAT || kind === NUMBER || (kind === VALUE && Type.within(types, Type.SAFE));
}

/** For a bare number: the condition under which it is an integer. */
export function wholeness({ kind, parts }: Operand): Atom {
  return kind === NUMBER ? parts[1] : kind === FLOAT ? FALSE : TRUE;
}

export function isTruthy({ types, parts: [code], known, kind }: Operand): string {
  if (known !== undefined) return String(known !== null && known !== false);
  if (kind.required) return `${code} >= 0`;
  if (kind !== VALUE || (types & (Type.NIL | Type.BOOLEAN)) === 0) return TRUE;
  if (types === Type.BOOLEAN) return code;
  return (types & Type.BOOLEAN) === 0 ? `${code} !== null` : `(${code} !== null && ${code} !== false)`;
}

export function isNil({ kind, types, parts }: Operand): string {
  if (kind.required) return `${parts[0]} < 0`;
  return types === Type.NIL ? TRUE : (types & Type.NIL) === 0 ? FALSE : `${parts[0]} === null`;
}

/** Reads a property of a VALUE, which gives `undefined` for a value of another type. */
export function memberOf({ types, parts: [v] }: Operand, property: string): string {
  return `${v}${(types & Type.NIL) === 0 ? "." : "?."}${property}`;
}

/** The types that an operand is likely to have, given what its instruction has met. Nil is left out: that is an error. */
export function likely({ types }: Operand, met: number): number {
  return types & met & ~Type.NIL || types;
}

/** The operand and all that is inside it. */
export function* withItems(operand: Operand): Generator<Operand> {
  yield operand;
  for (const item of operand.items ?? []) yield* withItems(item);
}
