// A table that compiled code makes stays a draft, a mere list of operands, until something needs the table itself.
// So a constructor is one allocation with its final shape, and a table that is only read is none.

import { type Name, NO_SLOT, type Shape } from "../../table/shape.js";
import { INLINE_SLOTS, Table } from "../../table/table.js";
import type { Value } from "../../values.js";
import { not } from "../emit/expressions.js";
import { isNil, type Kind, NIL, type Operand } from "../emit/operand.js";
import type { Values } from "../inlined-call.js";
import type { Translation } from "../translation.js";
import * as Type from "../types.js";
import { arrayOf } from "./calls.js";
import { lacksEvent, readInherited } from "./fields.js";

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

  index(code, { of, items = [] }, { known }) {
    const { shape, metatable } = of as Layout;
    const { name } = code.instruction;
    const isPosition = typeof known === "number" && Number.isInteger(known);
    if (!isPosition && typeof known !== "string") return undefined;
    const own = isPosition ? known > 0 && items[shape.count + known - 1] : items[shape.slotOf(known as string)];
    return own || (metatable ? name && readInherited(code, metatable, name) : NIL);
  },

  assign(code, self, _, value) {
    const { name, third } = code.instruction;
    const { of, items = [] } = self;
    const { shape, metatable } = of as Layout;
    const isNew = name !== undefined && items.length === shape.count && name.slotIn(shape) === NO_SLOT;
    const next =
      isNew &&
      (third & value.types & Type.NIL) === 0 &&
      isAlone(code, self, [value]) &&
      shape.with((name as Name).key, false);
    if (!next || (metatable && !lacksEvent(code, metatable, code.vm.shapes.newIndex))) return false;
    code.guard(not(isNil(value)));
    code.state.replace(self, { ...self, of: { shape: next, metatable }, items: [...items, value] });
    return true;
  },
};

/** Whether just one register holds it, and it is not about to hold itself. */
function isAlone(code: Translation, draft: Operand, values: readonly Operand[]): boolean {
  return code.state.holders(draft) === 1 && !values.includes(draft);
}

export function newDraft({ vm }: Translation): Operand {
  return { kind: DRAFT, types: Type.TABLE, parts: [], of: { shape: vm.shapes.empty }, items: [] };
}

/** The draft with a metatable, if it can stay one. */
export function withMetatable(code: Translation, draft: Operand, { known }: Operand): Operand | undefined {
  if (draft.kind !== DRAFT || !(known instanceof Table) || metatableOf(draft)) return undefined;
  const given = { ...draft, of: { ...(draft.of as Layout), metatable: known } };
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
