// Deep comparison of Lua values.

import { tableEntries } from "../../lua/tables.js";
import { float, isNumber, isSame, NIL, numberOf, Table, textOf, type Value } from "../../lua/values.js";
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
    if (isNumber(a) && isNumber(b)) {
      return isSame(a, b) || (tolerance > 0 && Math.abs(numberOf(a) - numberOf(b)) <= tolerance) ? undefined : here;
    }
    if (a instanceof Vec3Handle || b instanceof Vec3Handle) {
      const [mine, theirs] = [axesOf(a), axesOf(b)];
      if (!mine || !theirs) return here;
      return AXES.map((axis, i) => compare(mine[i], theirs[i], `${path}.${axis}`)).find(Boolean);
    }
    if (a === b) return undefined;
    if (!(a instanceof Table) || !(b instanceof Table)) return here;
    const partners = compared.get(a) ?? new Set();
    if (partners.has(b)) return undefined;
    compared.set(a, partners.add(b));
    const extra = tableEntries(a).filter(([key]) => b.get(key) === NIL);
    for (const [key, wanted] of [...tableEntries(b), ...extra.map(([key]) => [key, NIL] as const)]) {
      const inner = compare(a.get(key), wanted, "");
      if (inner) return { ...inner, path: path + step(vm, key) + inner.path };
    }
    return undefined;
  };
  return compare(actual, expected, "");
}

function step(vm: Vm, key: Value): string {
  return typeof key === "string" && isLuaName(textOf(key)) ? `.${textOf(key)}` : `[${inspect(vm, key).split("\n")[0]}]`;
}

function axesOf(value: Value): Value[] | undefined {
  if (value instanceof Vec3Handle) return AXES.map((axis) => float(value.vector[axis]));
  if (!(value instanceof Table) || tableEntries(value).length !== AXES.length) return undefined;
  return AXES.map((axis, i) => value.get(value.get(1) === NIL ? axis : i + 1));
}
