// Keeps Lua values from one run of a file for the next.
import { OpCodesI } from "#fengari";
import { Closure } from "../functions.js";
import { clearTable, tableEntries } from "../tables.js";
import { NIL, Table, type Value } from "../values.js";

function upvalueNames({ cells, proto }: Closure): string[] {
  return cells.map((_, index) => proto.upvalueName(index));
}

/** `now` will not run, so the file's locals that it would have assigned or filled get the values that `old` left. */
export function carryLocals(old: Value, now: Value): void {
  if (!(old instanceof Closure) || !(now instanceof Closure)) return;
  const oldNames = upvalueNames(old);
  for (const [index, name] of upvalueNames(now).entries()) {
    const cell = now.cells[index];
    const unfilled = cell.value === NIL || (cell.value instanceof Table && cell.value.count() === 0);
    const assigned = now.proto.parsed.code.some(({ opcode, B }) => opcode === OpCodesI.OP_SETUPVAL && B === index);
    if ((unfilled || assigned) && oldNames.includes(name)) cell.value = old.cells[oldNames.indexOf(name)].value;
  }
}

/** Makes `old` a module's table in the place of `now`, so that whoever holds it sees the new content. */
export function refillTable(old: Table, now: Table): void {
  const entries = tableEntries(now);
  clearTable(old);
  for (const [key, item] of entries) {
    old.set(key, item === now ? old : item);
    // All of a file's functions share one cell for each of its locals.
    for (const cell of item instanceof Closure ? item.cells : []) if (cell.value === now) cell.value = old;
  }
  old.metatable = now.metatable;
}
