// A table that compiled code makes stays a draft, a mere list of operands, until something needs the table itself.
// So a constructor is one allocation with its final shape, and a table that is only read is none.

import { type Name, NO_SLOT, type Shape } from "../../table/shape.js";
import { INLINE_SLOTS, Table } from "../../table/table.js";
import type { Value } from "../../values.js";
import { not } from "../emit/expressions.js";
import { isPlain } from "../emit/form.js";
import { isNil, type Kind, likely, NIL, type Operand } from "../emit/operand.js";
import { SEARCHED } from "../feedback.js";
import type { Values } from "../inlined-call.js";
import type { Translation } from "../translation.js";
import * as Type from "../types.js";
import { arrayOf } from "./calls.js";
import { itemAt } from "./dispatch.js";
import { lacksEvent, readInherited } from "./fields.js";
import { asSmall } from "./numbers.js";

/** A position that varies takes a comparison for each item. */
const MAX_LISTED = 8;

export interface Layout {
  readonly shape: Shape;
  readonly metatable?: Table;
}

/** `of` is its layout. Its items are its fields, by slot, and then those of its list. None is nil. */
export const DRAFT: Kind = {
  hasIdentity: true,

  make({ shape, metatable }: Layout, ...values: Value[]): Table {
    const table = new Table(shape.shapes.empty);
    for (let slot = 0; slot < shape.count; slot++) table.set(shape.keys[slot], values[slot]);
    if (values.length > shape.count) table.setList(1, values.slice(shape.count));
    table.metatable = metatable;
    return table;
  },

  box(code, { of }, values) {
    const { shape, metatable } = of as Layout;
    const { count } = shape;
    code.wake();
    const table = code.temp(`new ${code.constant(Table)}(${code.constant(shape)})`);
    if (metatable) code.emit(`${table}.metatable = ${code.constant(metatable)};`);
    for (let slot = 0; slot < Math.min(count, INLINE_SLOTS); slot++) code.emit(`${table}.s${slot} = ${values[slot]};`);
    // The null makes each array one that holds any value.
    if (count > INLINE_SLOTS) code.emit(`${table}.more = [${values.slice(INLINE_SLOTS, count)}, null];`);
    if (values.length > count)
      code.emit(`${table}.items = [null, ${values.slice(count)}]; ${table}.listed = ${values.length - count};`);
    return table;
  },

  index(code, self, key) {
    const { metatable } = self.of as Layout;
    const { name } = code.instruction;
    const list = listOfDraft(self);
    const { right, outcome } = code.instruction;
    if (list && key.known === undefined && likely(key, right) === Type.SMALL && (outcome & SEARCHED) === 0)
      return itemAt(code, list, asSmall(code, key));
    if (!Number.isInteger(key.known) && typeof key.known !== "string") return undefined;
    const own = placeOf(self, key);
    if (own !== undefined) return self.items?.[own];
    return metatable ? name && readInherited(code, metatable, name) : NIL;
  },

  assign(code, self, key, value) {
    const { name, third } = code.instruction;
    const { of, items = [] } = self;
    const { shape, metatable } = of as Layout;
    const own = placeOf(self, key);
    if (own !== undefined && (third & value.types & Type.NIL) === 0 && !value.items && isAlone(code, self, [])) {
      code.guard(not(isNil(value)));
      code.state.replace(self, { ...self, items: items.with(own, value) });
      return true;
    }
    const isNew = name !== undefined && items.length === shape.count && name.slotIn(shape) === NO_SLOT;
    const next =
      isNew &&
      (third & value.types & Type.NIL) === 0 &&
      isAlone(code, self, [value]) &&
      shape.with((name as Name).key, false);
    if (!next || (metatable && !lacksEvent(code, metatable, code.vm.shapes.newIndex))) return false;
    code.guard(not(isNil(value)));
    code.state.replace(self, { ...self, of: layoutOf(code, next, metatable), items: [...items, value] });
    return true;
  },
};

/** One object for each, so that drafts that are alike can be merged where paths meet. */
function layoutOf(code: Translation, shape: Shape, metatable?: Table): Layout {
  const layouts = code.shared(`layouts ${shape.id}`, () => new Map<Table | undefined, Layout>());
  if (!layouts.has(metatable)) layouts.set(metatable, { shape, metatable });
  return layouts.get(metatable) as Layout;
}

/** The items from 1 on, of a short draft that has no metatable, if they are plain. */
export function listOfDraft({ kind, of, items = [] }: Operand): readonly Operand[] | undefined {
  if (kind !== DRAFT || (of as Layout).metatable) return undefined;
  const list = items.slice((of as Layout).shape.count);
  return list.length <= MAX_LISTED && list.every(isPlain) ? list : undefined;
}

/** Which of a draft's items a constant key has, if any. */
function placeOf({ of, items = [] }: Operand, { known }: Operand): number | undefined {
  const { shape } = of as Layout;
  const isPosition = typeof known === "number" && Number.isInteger(known) && known > 0;
  const place = isPosition ? shape.count + known - 1 : typeof known === "string" ? shape.slotOf(known) : NO_SLOT;
  return place !== NO_SLOT && place < items.length ? place : undefined;
}

/** Whether just one register holds it, and it is not about to hold itself. */
function isAlone(code: Translation, draft: Operand, values: readonly Operand[]): boolean {
  return code.state.holders(draft) === 1 && !values.includes(draft);
}

export function newDraft(code: Translation): Operand {
  return { kind: DRAFT, types: Type.TABLE, parts: [], of: layoutOf(code, code.vm.shapes.empty), items: [] };
}

/** The draft with a metatable, if it can stay one. */
export function withMetatable(code: Translation, draft: Operand, { known }: Operand): Operand | undefined {
  if (draft.kind !== DRAFT || !(known instanceof Table) || metatableOf(draft)) return undefined;
  const given = { ...draft, of: layoutOf(code, (draft.of as Layout).shape, known) };
  code.state.replace(draft, given);
  return given;
}

export function metatableOf({ kind, of }: Operand): Table | undefined {
  return kind === DRAFT ? (of as Layout).metatable : undefined;
}

export function setList(code: Translation, table: Operand, values: Values): void {
  const { c: first, unpredictable } = code.instruction;
  const { fixed, rest } = values;
  const isFirst = table.kind === DRAFT && first === 1 && table.items?.length === (table.of as Layout).shape.count;
  if (
    isFirst &&
    rest === undefined &&
    !unpredictable &&
    isAlone(code, table, fixed) &&
    fixed.every(({ known }) => known !== null)
  ) {
    for (const item of fixed) code.guard(not(isNil(item)));
    code.state.replace(table, { ...table, items: [...(table.items ?? []), ...fixed] });
  } else code.emit(`${code.box(table)}.setList(${first}, ${arrayOf(code, values)});`);
}
