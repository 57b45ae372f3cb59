// Where paths meet, a register needs one form that has room for what it holds on each of them.
import type { Translation } from "../translation.js";
import { ANY, NIL, SAFE, within } from "../types.js";
import type { State } from "./emitter.js";
import type { Atom } from "./expressions.js";
import { ABSENT, isBareNumber, type Kind, NUMBER, type Operand, VALUE, wholeness } from "./operand.js";

/** An operand with its parts left open. */
export interface Form {
  readonly kind: Kind;
  readonly types: number;
  readonly of?: unknown;
  readonly items?: readonly Form[];
}

/** Whether each holder may have a copy of it, since no box that is made for one could be told from another's. */
export function isPlain({ kind, items, origin }: Operand): boolean {
  return items === undefined && (!kind.hasIdentity || origin !== undefined);
}

/** What has an identity keeps its kind only while one register holds it, as the others could not follow. */
export function formOf(operand: Operand, state: State): Form {
  const { kind, types, of, items } = operand;
  const isShared = kind.hasIdentity && !isPlain(operand) && state.holders(operand) > 1;
  if (isShared || items?.every(isPlain) === false) return { kind: VALUE, types };
  return { kind, types, of, items: items?.map((item) => formOf(item, state)) };
}

/** `a` itself if `b` fits in it already. */
export function widened(a: Form, b: Form, widenItem: (a: Form, b: Form) => Form = widened): Form {
  const types = a.types | b.types;
  const same = a.kind === b.kind && a.of === b.of && a.items?.length === b.items?.length;
  if (same && a.items) {
    const items = a.items.map((item, i) => widenItem(item, b.items?.[i] as Form));
    return items.every((item, i) => item === a.items?.[i]) ? a : { ...a, items };
  }
  const { kind, of } = (same ? a : optionalOf(a, b)) ?? {
    kind: isBareNumber(a) && isBareNumber(b) ? NUMBER : VALUE,
    of: undefined,
  };
  return kind === a.kind && types === a.types ? a : { kind, types, of };
}

/** The optional kind that has room for both, if there is one. */
function optionalOf(a: Form, b: Form): Pick<Form, "kind" | "of"> | undefined {
  const [first, second = first] = [a, b].filter(({ types }) => types !== NIL);
  const [kind, other] = [first, second].map((form) => (form?.kind.required ? form.kind : form?.kind.optional));
  return kind && kind === other && first.of === second.of ? { kind, of: first.of } : undefined;
}

/** As `widened`, but so generously that a loop soon settles. */
export function widenedForLoop(a: Form, b: Form): Form {
  const form = widened(a, b, widenedForLoop);
  return form !== a && form.kind === VALUE && !within(form.types, SAFE) ? { kind: VALUE, types: ANY } : form;
}

/** The operand in a form that has room for it. */
export function inForm(code: Translation, operand: Operand, { items, ...form }: Form): Operand {
  const { kind } = form;
  if (kind === VALUE) return { ...form, parts: [code.box(operand)] };
  if (kind === NUMBER) return { ...form, parts: [operand.parts[0], wholeness(operand)] };
  if (kind.required && operand.types === NIL) return { ...form, parts: [ABSENT] };
  return {
    ...form,
    parts: operand.parts,
    items: items && operand.items?.map((item, i) => inForm(code, item, items[i])),
  };
}

/** Its own parts, and then those of its items. */
export function allParts({ parts, items = [] }: Operand): Atom[] {
  return [...parts, ...items.flatMap(allParts)];
}

/** An operand of the same form. `replace` is given each of `allParts` with its index. */
export function withParts(operand: Operand, replace: (part: Atom, index: number) => Atom): Operand {
  let index = 0;
  const rebuilt = ({ kind, types, of, parts, items }: Operand): Operand => ({
    kind,
    types,
    of,
    parts: parts.map((part) => replace(part, index++)),
    items: items?.map(rebuilt),
  });
  return rebuilt(operand);
}

/** Whether two operands are one value, and so need no variable between them. */
export function sameValue(a: Operand, b: Operand): boolean {
  return (a.origin ?? a) === (b.origin ?? b) || (a.known !== undefined && Object.is(a.known, b.known));
}
