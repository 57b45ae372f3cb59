import type { Proto } from "#fengari";
import { binaryOf, type Value } from "../values.js";

/** The same code with the same plain values around it, wherever in its file it now stands. */
export function sameFunction(a: Value, b: Value): boolean {
  if (!a.ttisLclosure() || !b.ttisLclosure()) return a.value === b.value;
  return sameCode(a.value.p, b.value.p) && sameList<Value>(a.value.upvals, b.value.upvals, sameConstant);
}

function sameList<Item>(a: readonly Item[], b: readonly Item[], same: (a: Item, b: Item) => boolean): boolean {
  return a.length === b.length && a.every((item, index) => same(item, b[index]));
}

/** Tables and functions are made anew by every load, so for them only the type can tell. */
function sameConstant(a: Value, b: Value): boolean {
  if (a.type !== b.type) return false;
  if (a.ttisstring()) return binaryOf(a) === binaryOf(b);
  return a.ttisnumber() || a.ttisboolean() ? Object.is(a.value, b.value) : true;
}

function sameCode(a: Proto, b: Proto): boolean {
  return (
    sameList(a.code, b.code, (x, y) => x.opcode === y.opcode && x.Ax === y.Ax) &&
    sameList(a.k, b.k, sameConstant) &&
    sameList(a.p, b.p, sameCode)
  );
}
