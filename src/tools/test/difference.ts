// Deep comparison of Lua values.

import { tableEntries, tableGet } from "../../lua/tables.js";
import { binaryOf, float, NIL, type Table, textOf, type Value } from "../../lua/values.js";
import type { Vm } from "../../lua/vm.js";
import { inspect, isLuaName } from "../../scripting/values/inspect.js";
import { Vec3Handle } from "../../scripting/vec3.js";

export interface Difference {
  /** As in ".items[2]"; empty for the values themselves. */
  readonly path: string;
  readonly actual: Value;
  readonly expected: Value;
}

const AXES = ["x", "y", "z"] as const;

/** The first place where two values differ. Tables count by content, and a vec3 equals a table that spells it. */
export function firstDifference(vm: Vm, actual: Value, expected: Value, tolerance: number): Difference | undefined {
  const compared = new Map<Table, Set<Table>>();
  const compare = (a: Value, b: Value, path: string): Difference | undefined => {
    const here = { path, actual: a, expected: b };
    vm.charge(10);
    if (a.ttisnumber() && b.ttisnumber()) {
      return a.value === b.value || Math.abs(a.value - b.value) <= tolerance ? undefined : here;
    }
    if (a.value instanceof Vec3Handle || b.value instanceof Vec3Handle) {
      const [mine, theirs] = [axesOf(a), axesOf(b)];
      if (!mine || !theirs) return here;
      return AXES.map((axis, i) => compare(mine[i], theirs[i], `${path}.${axis}`)).find(Boolean);
    }
    if (a.ttisstring() && b.ttisstring() ? binaryOf(a) === binaryOf(b) : a.value === b.value) return undefined;
    if (!a.ttistable() || !b.ttistable()) return here;
    const partners = compared.get(a.value) ?? new Set();
    if (partners.has(b.value)) return undefined;
    compared.set(a.value, partners.add(b.value));
    const extra = tableEntries(a.value).filter(([key]) => tableGet(b.value, key).ttisnil());
    for (const [key, wanted] of [...tableEntries(b.value), ...extra.map(([key]) => [key, NIL])]) {
      const inner = compare(tableGet(a.value, key), wanted, "");
      if (inner) return { ...inner, path: path + step(vm, key) + inner.path };
    }
    return undefined;
  };
  return compare(actual, expected, "");
}

function step(vm: Vm, key: Value): string {
  return key.ttisstring() && isLuaName(textOf(key)) ? `.${textOf(key)}` : `[${inspect(vm, key).split("\n")[0]}]`;
}

function axesOf(value: Value): Value[] | undefined {
  const held = value.value;
  if (held instanceof Vec3Handle) return AXES.map((axis) => float(held.vector[axis]));
  if (!value.ttistable() || tableEntries(held).length !== AXES.length) return undefined;
  return AXES.map((axis, i) => tableGet(held, tableGet(held, 1).ttisnil() ? axis : i + 1));
}
