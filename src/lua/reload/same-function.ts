import type { ParsedFunction } from "#fengari";
import { constantValue } from "../bytecode/proto.js";
import { Closure } from "../functions.js";
import { Float } from "../numbers/floats.js";
import { basicTypeName, type Value } from "../values.js";

/** The same code with the same plain values around it, wherever in its file it now stands. */
export function sameFunction(a: Value, b: Value): boolean {
  if (!(a instanceof Closure) || !(b instanceof Closure)) return a === b;
  return (
    sameCode(a.proto.parsed, b.proto.parsed) && sameList(a.cells, b.cells, (x, y) => sameConstant(x.value, y.value))
  );
}

function sameList<Item>(a: readonly Item[], b: readonly Item[], same: (a: Item, b: Item) => boolean): boolean {
  return a.length === b.length && a.every((item, index) => same(item, b[index]));
}

/** Tables and functions are made anew by every load, so for them only the type can tell. */
function sameConstant(a: Value, b: Value): boolean {
  if (a instanceof Float) return b instanceof Float && Object.is(a.n, b.n);
  return typeof a === "object" ? basicTypeName(a) === basicTypeName(b) : Object.is(a, b);
}

function sameCode(a: ParsedFunction, b: ParsedFunction): boolean {
  return (
    sameList(a.code, b.code, (x, y) => x.opcode === y.opcode && x.Ax === y.Ax) &&
    sameList(a.k, b.k, (x, y) => sameConstant(constantValue(x), constantValue(y))) &&
    sameList(a.p, b.p, sameCode)
  );
}
