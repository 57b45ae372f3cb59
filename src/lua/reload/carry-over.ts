// Keeps Lua values from one run of a file for the next.
import { type LClosure, OpCodesI, type Proto } from "#fengari";
import { tableEntries, tableSet } from "../tables.js";
import { decoded } from "../threads.js";
import { NIL, type Table, type Value } from "../values.js";

function upvalueNames({ upvalues }: Proto): (string | undefined)[] {
  return upvalues.map(({ name }) => (name ? decoded(name.getstr()) : undefined));
}

/** `now` will not run, so the file's locals that it would have assigned or filled get the values that `old` left. */
export function carryLocals(old: Value, now: Value): void {
  if (!old.ttisLclosure() || !now.ttisLclosure()) return;
  const [from, to]: LClosure[] = [old.value, now.value];
  const oldNames = upvalueNames(from.p);
  for (const [index, name] of upvalueNames(to.p).entries()) {
    const cell = to.upvals[index];
    const unfilled = cell.ttisnil() || (cell.ttistable() && (cell.value as Table).strong.size === 0);
    const assigned = to.p.code.some(({ opcode, B }) => opcode === OpCodesI.OP_SETUPVAL && B === index);
    if ((unfilled || assigned) && oldNames.includes(name)) cell.setfrom(from.upvals[oldNames.indexOf(name)]);
  }
}

/** Makes the table `old` a module's table in the place of `now`, so that whoever holds it sees the new content. */
export function refillTable(old: Value, now: Value): void {
  const [target, source]: Table[] = [old.value, now.value];
  const entries = tableEntries(source);
  for (const [key] of tableEntries(target)) tableSet(target, key, NIL);
  for (const [key, item] of entries) {
    tableSet(target, key, item.value === source ? old : item);
    // All of a file's functions share one cell for each of its locals.
    for (const cell of item.ttisLclosure() ? (item.value as LClosure).upvals : []) {
      if (cell.value === source) cell.setfrom(old);
    }
  }
  target.metatable = source.metatable;
}
