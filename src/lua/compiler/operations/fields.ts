// The named fields of tables. A table's shape only ever grows, so a name that has had a slot in it keeps that slot.
// What a field has been found to hold is a fact, until something is written that could change it.

import * as slow from "../../interpreter/indexing.js";
import { type Name, NO_SLOT, Shape } from "../../table/shape.js";
import { furtherSlots, INLINE_SLOTS, NO_VALUES, Table } from "../../table/table.js";
import { and, FALSE } from "../emit/expressions.js";
import { isBareNumber, isNil, memberOf, type Operand, value } from "../emit/operand.js";
import { CROWDED, LONGEST_ROUTE, onlyMet, Route, SEARCHED } from "../feedback.js";
import { ANY_TABLE } from "../prologue.js";
import type { Place } from "../promotion.js";
import type { Translation } from "../translation.js";
import * as Type from "../types.js";

/** Where a field is, provided that the checks pass and that the slot is not nil. */
interface Way {
  readonly checks: readonly string[];
  readonly slot: string;
}

function slotIn(table: string, slot: number): string {
  return slot < INLINE_SLOTS ? `${table}.s${slot}` : `${table}.more[${slot - INLINE_SLOTS}]`;
}

/** The way to a field of a table that is known while compiling, as things stand. */
function wayIn(code: Translation, table: Table, name: Name, steps: number): Way | undefined {
  const slot = name.slotIn(table.shape);
  if (slot === NO_SLOT && table.dictionary) return undefined;
  if (slot === NO_SLOT) return wayPast(code, code.known(table), new Route(table.shape, table.metatable), name, steps);
  return table.slot(slot) === null ? undefined : { checks: [], slot: slotIn(code.constant(table), slot) };
}

function wayPast(code: Translation, table: Operand, route: Route, name: Name, steps: number): Way | undefined {
  const further = route.metatable && wayThrough(code, route.metatable, name, steps);
  if (!further) return undefined;
  const [v] = table.parts;
  const lacks = [hasShape(code, table, route.shape), `${v}.dictionary === undefined`];
  return { ...further, checks: [...lacks, `${v}.metatable === ${code.constant(route.metatable)}`, ...further.checks] };
}

function wayThrough(code: Translation, metatable: Table, name: Name, steps: number): Way | undefined {
  const slot = code.vm.shapes.index.slotIn(metatable.shape);
  const next = slot === NO_SLOT || steps === LONGEST_ROUTE ? null : metatable.slot(slot);
  const way = next instanceof Table ? wayIn(code, next, name, steps + 1) : undefined;
  return (
    way && { ...way, checks: [`${slotIn(code.constant(metatable), slot)} === ${code.constant(next)}`, ...way.checks] }
  );
}

function wayAlong(code: Translation, table: Operand, route: Route, name: Name): Way | undefined {
  const slot = name.slotIn(route.shape);
  if (slot === NO_SLOT) return wayPast(code, table, route, name, 0);
  return { checks: [hasShape(code, table, route.shape)], slot: slotIn(table.parts[0], slot) };
}

function hasShape(code: Translation, table: Operand, shape: Shape): string {
  return `${memberOf(table, "shape")} === ${code.constant(shape)}`;
}

/** The slot of a name that a table is sure to have, or that it has always had, which is then guarded. */
function ownSlot(code: Translation, table: Operand, name: Name, usual: unknown): string | undefined {
  const key = `shape ${table.parts[0]}`;
  const sure = table.known instanceof Table ? table.known.shape : (code.state.facts.get(key) as Shape | undefined);
  const shape = sure && name.slotIn(sure) !== NO_SLOT ? sure : usual;
  if (!(shape instanceof Shape) || name.slotIn(shape) === NO_SLOT) return undefined;
  if (shape !== sure) {
    code.guard(hasShape(code, table, shape));
    code.state.facts.set(key, shape);
    if (table.known === undefined) code.narrow(table, Type.TABLE);
  }
  return slotIn(table.parts[0], name.slotIn(shape));
}

/**
 * `expected` is what it has always held, if that is worth a guard. `constant` is the field's name, if the way leads
 * through constants alone.
 */
function follow(code: Translation, { checks, slot }: Way, expected?: Operand, constant?: Name): Operand {
  if (
    constant &&
    code.prologue.hoists(constant.key) &&
    (checks.length === 0 || code.prologue.hoists(code.vm.shapes.index.key))
  ) {
    code.prologue.guard(and(...checks, expected ? `${slot} === ${code.box(expected)}` : `${slot} !== null`));
    return expected ?? value(code.prologue.invariant(slot), Type.NOT_NIL);
  }
  if (expected) {
    code.guard(and(...checks, `${slot} === ${code.box(expected)}`));
    return expected;
  }
  const found = code.newName();
  code.guard(and(...checks, `(${found} = ${slot}) !== null`));
  return value(found, Type.NOT_NIL);
}

function keyOf(code: Translation, name: Name, table = ""): string {
  return `field ${code.constant(name.key)} ${table}`;
}

/** Call it when a field of this name has been written. Without one: when any field or a metatable may have been. */
export function forgetFields(code: Translation, name?: Name): void {
  code.state.forget(name === undefined || name.key.startsWith("__") ? "field " : keyOf(code, name));
  if (name === undefined) code.prologue.invalidate();
  else code.prologue.noteWrite(name.key);
}

/** Call it when any part of a table has been written. */
export function noteTableWrite(code: Translation, { known }: Operand): void {
  code.prologue.noteWrite(known instanceof Table ? known : ANY_TABLE);
}

/** The place of a field that a constant table has. Through any other table, a promoted field of this name may be reached. */
function placeOf(code: Translation, { known }: Operand, name: Name): Place | undefined {
  const slot = known instanceof Table ? name.slotIn(known.shape) : NO_SLOT;
  if (known instanceof Table && slot !== NO_SLOT && known.metatable === undefined)
    return { holder: known, name, spell: (pass) => slotIn(pass.constant(known), slot) };
  code.promotion.bar(name.key);
  return undefined;
}

/** `table` is a VALUE. */
export function readField(code: Translation, table: Operand, name: Name): Operand {
  const place = placeOf(code, table, name);
  const promoted = place && code.promotion.read(place);
  if (promoted) return promoted;
  return code.fact(keyOf(code, name, table.parts[0]), () => {
    const { met = [], outcome, global } = code.instruction;
    const routes = (outcome & CROWDED) === 0 ? met.filter((route) => route instanceof Route) : [];
    const known = table.known instanceof Table ? table.known : undefined;
    const current = known && wayIn(code, known, name, 0);
    if ((outcome & SEARCHED) === 0) {
      const only = routes.length === 1 ? routes[0] : undefined;
      const slot = ownSlot(code, table, name, only?.shape);
      const way = slot ? { checks: [], slot } : known ? current : only && wayAlong(code, table, only, name);
      const isConstant = known !== undefined && (slot === undefined || name.slotIn(known.shape) !== NO_SLOT);
      // A guess costs a guard, which pays for any value where that is hoisted.
      const guessed = global || (isConstant && code.prologue.hoists(name.key)) ? Type.NOT_NIL : Type.FUNCTION;
      if (way) return follow(code, way, code.expected(guessed), isConstant ? name : undefined);
    }
    // A search may follow a metatable that the table gets later.
    code.promotion.bar(name.key);
    const ways = current ? [current] : routes.flatMap((route) => wayAlong(code, table, route, name) ?? []);
    const usual = ways.map(({ checks, slot }) => `${and(...checks)} ? ${slot} : `).join("");
    const search = code.call(slow.findField, table.parts[0], code.constant(name));
    const found = usual === "" ? search : `(${usual}null) ?? ${search}`;
    const isInvariant = known && code.prologue.hoists(name.key) && code.prologue.hoists(code.vm.shapes.index.key);
    if (!isInvariant) return searched(code, found);
    const expected = code.instruction.name && code.expected(Type.ANY);
    code.prologue.guard(`(${found}) ${expected ? `=== ${code.box(expected)}` : "!== undefined"}`);
    return expected || value(code.prologue.invariant(found));
  });
}

/** The result of one of the searches that give `undefined` where Lua code would have to run. */
export function searched(code: Translation, search: string): Operand {
  const found = code.temp(search);
  code.guard(`${found} !== undefined`);
  return value(found);
}

/** A field of a table that lacks it and has this metatable, if `__index` tables lead to it. */
export function readInherited(code: Translation, metatable: Table, name: Name): Operand | undefined {
  code.promotion.bar(name.key);
  const way = wayThrough(code, metatable, name, 0);
  return way && follow(code, way, code.expected(Type.FUNCTION));
}

/** A metamethod that a metatable has now, which is guarded. */
export function readEvent(code: Translation, metatable: Table, event: Name): Operand | undefined {
  const slot = event.slotIn(metatable.shape);
  if (slot === NO_SLOT || metatable.slot(slot) === null) return undefined;
  const way = { checks: [], slot: slotIn(code.constant(metatable), slot) };
  return code.fact(`${keyOf(code, event, code.constant(metatable))} raw`, () =>
    follow(code, way, code.known(metatable.slot(slot))),
  );
}

/** Whether a metatable has never had this metamethod, which is then guarded. */
export function lacksEvent(code: Translation, metatable: Table, event: Name): boolean {
  if (event.slotIn(metatable.shape) !== NO_SLOT || metatable.dictionary !== undefined) return false;
  const table = code.known(metatable);
  return code.fact(`${keyOf(code, event, table.parts[0])} absent`, () => {
    code.guard(and(hasShape(code, table, metatable.shape), `${table.parts[0]}.dictionary === undefined`));
    return true;
  });
}

/** The condition under which a field can be written in a table of this shape, and the statement for that. */
function writeInShape(code: Translation, table: Operand, shape: Shape, name: Name, v: string): string | undefined {
  const [t] = table.parts;
  const slot = name.slotIn(shape);
  const fits = hasShape(code, table, shape);
  if (slot !== NO_SLOT) return `${fits} && ${slotIn(t, slot)} !== null) ${slotIn(t, slot)} = ${v};`;
  const next = shape.with(name.key, false);
  if (next === undefined || (code.instruction.third & Type.NIL) !== 0) return undefined;
  const isLast = `${t}.dictionary === undefined && ${t}.items === ${code.constant(NO_VALUES)}`;
  const storing =
    shape.count === INLINE_SLOTS ? `${t}.more = ${code.call(furtherSlots, v)}` : `${slotIn(t, shape.count)} = ${v}`;
  const adding = `{ ${t}.shape = ${code.constant(next)}; ${storing}; }`;
  return `${fits} && ${v} !== null && ${isLast} && ${code.call(slow.takesKeys, t)}) ${adding}`;
}

/** `table` is a VALUE, and `assigned` a VALUE or a bare number. */
export function writeField(code: Translation, table: Operand, name: Name, assigned: Operand): void {
  const place = placeOf(code, table, name);
  if (!place || !code.promotion.write(place, assigned)) storeField(code, table, name, assigned);
  forgetFields(code, name);
  noteTableWrite(code, table);
  if (isBareNumber(assigned) || isNil(assigned) === FALSE)
    code.state.facts.set(keyOf(code, name, table.parts[0]), assigned);
}

function storeField(code: Translation, table: Operand, name: Name, assigned: Operand): void {
  const { met = [], outcome } = code.instruction;
  const slot = (outcome & SEARCHED) === 0 ? ownSlot(code, table, name, onlyMet(code.instruction)) : undefined;
  if (slot) {
    code.guard(`${slot} !== null`);
    code.emit(`${slot} = ${code.box(assigned)};`);
  } else {
    const v = code.box(assigned);
    const shapes = (outcome & CROWDED) === 0 ? met.filter((shape) => shape instanceof Shape) : [];
    if (shapes.length === 0 && table.known instanceof Table) shapes.push(table.known.shape);
    const ways = shapes.flatMap((shape) => writeInShape(code, table, shape, name, v) ?? []);
    code.emit(...ways.map((way) => `if (${way} else`), "{");
    code.guard(code.call(slow.putField, table.parts[0], code.constant(name), v));
    code.emit("}");
  }
}
