import type { LClosure } from "#fengari";
import { tableEntries, tableSet } from "../../vm/tables.js";
import { copy, NIL, type Table, type Value } from "../../vm/values.js";

interface SavedTable {
  readonly table: Table;
  readonly metatable: Table | null;
  readonly entries: [Value, Value][];
}

const same = (a: Value, b: Value): boolean => a.type === b.type && Object.is(a.value, b.value);

/** The content of Lua tables and captured locals at one moment. It costs nothing between reloads, as a write barrier would. */
export class HeapSnapshot {
  private readonly reached = new Set<Table | LClosure>();
  private readonly tables: SavedTable[] = [];
  private readonly cells = new Map<Value, Value>();

  /** Adds all that can be reached from `root` and is not there yet. */
  add(root: Value): void {
    const pending: (Table | LClosure)[] = [];
    const reach = (object: Table | LClosure | null): void => {
      if (!object || this.reached.has(object)) return;
      this.reached.add(object);
      pending.push(object);
    };
    const visit = (value: Value): void => void ((value.ttistable() || value.ttisLclosure()) && reach(value.value));
    visit(root);
    for (let object = pending.pop(); object; object = pending.pop()) {
      if ("upvals" in object) {
        for (const cell of object.upvals) {
          if (!this.cells.has(cell)) this.cells.set(cell, copy(cell));
          visit(cell);
        }
        continue;
      }
      const entries = tableEntries(object);
      this.tables.push({ table: object, metatable: object.metatable, entries });
      reach(object.metatable);
      for (const [key, item] of entries) {
        visit(key);
        visit(item);
      }
    }
  }

  restore(): void {
    for (const [cell, value] of this.cells) cell.setfrom(value);
    for (const { table, metatable, entries } of this.tables) {
      table.metatable = metatable;
      if (holds(table, entries)) continue;
      // Filled from empty, so that `pairs` keeps its order too.
      for (const [key] of tableEntries(table)) tableSet(table, key, NIL);
      for (const [key, item] of entries) tableSet(table, key, item);
    }
  }
}

function holds(table: Table, entries: readonly [Value, Value][]): boolean {
  let entry = table.f;
  for (const [key, item] of entries) {
    if (!entry || !same(entry.key, key) || !same(entry.value, item)) return false;
    entry = entry.n;
  }
  return !entry;
}
