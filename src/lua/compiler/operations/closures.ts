// Closures, and the cells that hold their upvalues.

import { Op } from "../../bytecode/instruction.js";
import type { Proto } from "../../bytecode/proto.js";
import { Cell, Closure } from "../../functions.js";
import type { Value } from "../../values.js";
import { Wakefulness } from "../emit/emitter.js";
import { type Atom, FALSE, not, pick, TRUE } from "../emit/expressions.js";
import { sameValue } from "../emit/form.js";
import { isBareNumber, isNil, type Kind, type Operand, value } from "../emit/operand.js";
import type { InlinedCall } from "../inlined-call.js";
import { ANY_CELL, type Location } from "../prologue.js";
import type { Place } from "../promotion.js";
import type { Translation } from "../translation.js";
import { ANY, FUNCTION, OTHER } from "../types.js";

/** How a closure that is not made yet holds its upvalues: those that are never assigned by value, and others by cell. */
class Captures {
  /** For each upvalue, its index among the items or among the parts. */
  readonly indices: readonly number[];

  constructor(
    readonly proto: Proto,
    readonly byValue: readonly boolean[],
  ) {
    this.indices = byValue.map((sort, at) => byValue.slice(0, at).filter((other) => other === sort).length);
  }

  cells<Part, Item>(parts: readonly Part[], items: readonly Item[], newCell: (item: Item) => Part): Part[] {
    return this.indices.map((index, at) => (this.byValue[at] ? newCell(items[index]) : parts[index]));
  }
}

/** A closure that is not made unless it escapes. `of` is its Captures. */
const LOCAL_CLOSURE: Kind = {
  hasIdentity: true,
  family: ({ proto }: Captures) => proto,
  make(captures: Captures, ...held: unknown[]) {
    const values = held.splice(captures.byValue.filter((sort) => !sort).length) as Value[];
    return captures.proto.closure(captures.cells(held as Cell[], values, (item) => new Cell(item)));
  },
  box(code, { of, parts }, items) {
    const captures = of as Captures;
    code.wake();
    const cells = captures.cells<string, Atom>(parts, items, (item) => `new ${code.constant(Cell)}(${item})`);
    return `${code.constant(captures.proto)}.closure([${cells}])`;
  },
};

interface Upvalue {
  readonly cell: string;
  /** Absent for a local of a call in hand, which is nothing that a host's loop could have hoisted. */
  readonly location?: Location;
}

/** What an upvalue holds, if it was captured by value. */
function capturedValue({ closure: { kind, of, items } }: InlinedCall, index: number): Operand | undefined {
  const captures = of as Captures;
  return kind === LOCAL_CLOSURE && captures.byValue[index] ? items?.[captures.indices[index]] : undefined;
}

function upvalueOf({ code, closure }: InlinedCall, index: number): Upvalue {
  if (closure.known instanceof Closure) {
    const location = closure.known.cells[index];
    return { cell: code.constant(location), location };
  }
  if (closure.kind !== LOCAL_CLOSURE) return { cell: `${closure.parts[0]}.cells[${index}]`, location: ANY_CELL };
  const { proto, indices } = closure.of as Captures;
  const cell = closure.parts[indices[index]];
  const known = code.constantNamed(cell);
  if (known instanceof Cell) return { cell, location: known };
  return { cell, location: proto.parsed.upvalues[index].instack ? undefined : ANY_CELL };
}

function placeOf(holder: Cell): Place {
  return { holder, spell: (code) => `${code.constant(holder)}.value` };
}

/** The key of the fact of what it holds. */
function keyOf({ cell, location }: Upvalue): string {
  return `cell ${location instanceof Cell ? "constant" : "varying"} ${cell} `;
}

export function readUpvalue(call: InlinedCall, index: number): Operand {
  const { code } = call;
  const captured = capturedValue(call, index);
  if (captured) return captured;
  const upvalue = upvalueOf(call, index);
  const { cell, location } = upvalue;
  const promoted = location instanceof Cell && code.promotion.read(placeOf(location));
  if (promoted) return promoted;
  if (location === ANY_CELL) code.promotion.bar(location);
  return code.fact(keyOf(upvalue), () => {
    const isConstant = location instanceof Cell;
    if (!isConstant) code.storeCells();
    const expected = code.expected(ANY);
    if (expected === undefined)
      return value(isConstant ? code.prologue.invariant(`${cell}.value`, location) : code.temp(`${cell}.value`));
    const condition = `${cell}.value === ${code.box(expected)}`;
    if (isConstant) code.prologue.guard(condition, location);
    else code.guard(condition);
    return expected;
  });
}

export function writeUpvalue(call: InlinedCall, index: number, assigned: Operand): void {
  writeCell(call.code, upvalueOf(call, index), assigned);
}

function writeCell(code: Translation, upvalue: Upvalue, assigned: Operand, exists: string = TRUE): void {
  const { cell, location } = upvalue;
  const held = code.state.facts.get(keyOf(upvalue)) as Operand | undefined;
  if (held && sameValue(held, assigned)) return;
  const stored = isBareNumber(assigned) ? assigned : code.boxed(assigned);
  if (location === ANY_CELL) code.promotion.bar(location);
  const { unstored, wakefulness } = code.state;
  if (location === undefined && exists === TRUE && wakefulness === Wakefulness.Quiet && isBareNumber(stored)) {
    // The order of the stores matters, since two variables may hold one cell.
    unstored.delete(cell);
    unstored.set(cell, stored);
  } else if (!(location instanceof Cell && code.promotion.write(placeOf(location), stored))) {
    code.storeCells();
    const storing = `${cell}.value = ${code.box(stored)};`;
    code.emit(exists === TRUE ? storing : `if (${exists}) ${storing}`);
  }
  // A constant is no other constant, but any cell that is not one may be any other.
  code.state.forget(location instanceof Cell ? "cell varying " : "cell ");
  if (location) code.prologue.noteWrite(location);
  if (exists === TRUE) code.state.facts.set(keyOf(upvalue), stored);
}

/** Keeps a captured local and its cell in step. */
export function share(call: InlinedCall, publishes: boolean): void {
  const { code } = call;
  const { a, b } = call.instruction;
  const [absent, [cell]] = [isNil(call.get(b)), call.get(b).parts];
  if (absent === TRUE) return;
  const read = (): Operand => {
    code.storeCells();
    return value(code.temp(absent === FALSE ? `${cell}.value` : pick(absent, code.box(call.get(a)), `${cell}.value`)));
  };
  if (publishes) writeCell(code, { cell }, call.get(a), not(absent));
  else if (absent === FALSE) call.set(a, code.fact(keyOf({ cell }), read));
  else call.set(a, read());
}

function capture(call: InlinedCall, local: number): Atom {
  const { code } = call;
  const register = call.proto.body.cells.get(local) as number;
  const [absent, held] = [isNil(call.get(register)), call.get(local)];
  const cell = code.temp(pick(absent, `new ${code.constant(Cell)}(${code.box(held)})`, call.get(register).parts[0]));
  if (absent === TRUE && isBareNumber(held)) code.state.facts.set(keyOf({ cell }), held);
  call.set(register, value(cell, OTHER));
  return cell;
}

/** Whether a local keeps its value from the instruction in hand on, which is in no loop. */
function isFinal({ proto, pc }: InlinedCall, local: number): boolean {
  const { code, shared } = proto.body;
  return !shared.has(local) && !code.slice(pc).some(({ op, a }) => op === Op.Publish && a === local);
}

function outerCell(call: InlinedCall, index: number): Atom {
  const { code } = call;
  const { cell, location } = upvalueOf(call, index);
  return location instanceof Cell ? code.constant(location) : code.temp(cell);
}

export function newClosure(call: InlinedCall, index: number): Operand {
  const { code, proto, closure } = call;
  const inner = proto.inner[index];
  const { upvalues } = inner.parsed;
  const only = inner.onlyClosure;
  // Lua gives the latest closure again for the same cells, so only one that never has the same can be made late.
  const mayWait = upvalues.some(({ instack }) => instack) && !call.inLoop && only === undefined;
  // A debugger may assign any local.
  const byValue = upvalues.map(
    ({ instack, idx }) => Boolean(instack) && mayWait && !code.compiler.debugging && isFinal(call, idx),
  );
  if (upvalues.some(({ instack, idx }) => !instack && capturedValue(call, idx))) code.box(closure);
  const parts = upvalues.flatMap(({ instack, idx }, at) =>
    byValue[at] ? [] : instack ? capture(call, idx) : outerCell(call, idx),
  );
  const items = upvalues.flatMap(({ idx }, at) => (byValue[at] ? call.get(idx) : []));
  const made = code.shared(`captures ${byValue}`, () => new Map<Proto, Captures>());
  if (!made.has(inner)) made.set(inner, new Captures(inner, byValue));
  const local: Operand = { kind: LOCAL_CLOSURE, types: FUNCTION, parts, items, of: made.get(inner) };
  if (mayWait) return local;
  if (only?.cells.every((cell, at) => code.constantNamed(parts[at]) === cell)) {
    code.guard(`${code.constant(inner)}.onlyClosure === ${code.constant(only)}`);
    return code.known(only);
  }
  return code.boxed(local);
}
