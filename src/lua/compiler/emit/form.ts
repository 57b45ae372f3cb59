// Where paths meet, a register needs one form that has room for what it holds on each of them.

import type { Translation } from "../translation.js";
import { ANY, SAFE, within } from "../types.js";
import type { State } from "./emitter.js";
import type { Atom } from "./expressions.js";
import { isBareNumber, type Kind, NUMBER, type Operand, VALUE, wholeness } from "./operand.js";

/** An operand with its parts left open. */
export interface Form {
  readonly kind: Kind;
  readonly types: number;
  readonly of?: unknown;
}

/** What has an identity keeps its kind only while one register holds it, as the others could not follow. */
export function formOf(operand: Operand, state: State): Form {
  const { kind, types, of, items } = operand;
  const boxed = items !== undefined || (kind.hasIdentity && state.holders(operand) > 1);
  return boxed ? { kind: VALUE, types } : { kind, types, of };
}

/** `a` itself if `b` fits in it already. */
export function widened(a: Form, b: Form): Form {
  const types = a.types | b.types;
  const bare = (form: Form): boolean => isBareNumber({ ...form, parts: [] });
  const same = a.kind === b.kind && a.of === b.of;
  const kind = same ? a.kind : bare(a) && bare(b) ? NUMBER : VALUE;
  if (kind === a.kind && types === a.types) return a;
  return { kind, types, of: same ? a.of : undefined };
}

/** As `widened`, but so generously that a loop soon settles. */
export function widenedForLoop(a: Form, b: Form): Form {
  const form = widened(a, b);
  return form !== a && form.kind === VALUE && !within(form.types, SAFE) ? { kind: VALUE, types: ANY } : form;
}

/** The operand's parts in a form that has room for it. */
export function partsIn(code: Translation, operand: Operand, { kind }: Form): readonly Atom[] {
  if (kind === VALUE) return [code.box(operand)];
  return kind === NUMBER ? [operand.parts[0], wholeness(operand)] : operand.parts;
}

/** Whether two operands are one value, and so need no variable between them. */
export function sameValue(a: Operand, b: Operand): boolean {
  return (a.origin ?? a) === (b.origin ?? b) || (a.known !== undefined && Object.is(a.known, b.known));
}
