import { type LClosure, TValue } from "#fengari";
import { tableEntries, tableSet } from "../tables.js";
import { copy, NIL, type Table, type Value } from "../values.js";

interface SavedTable {
  readonly table: Table;
  readonly metatable: Table | null;
  /** Four items an entry, which is far cheaper than copies: the type and value of its key, then of its value. */
  readonly items: readonly unknown[];
}

/** The content of Lua tables and captured locals at one moment. Unlike a write barrier, it costs nothing between reloads. */
export class HeapSnapshot {
  private readonly reached = new Set<Table | LClosure>();
  private readonly pending: (Table | LClosure)[] = [];
  private readonly tables: SavedTable[] = [];
  private readonly cells = new Map<Value, Value>();

  /** Adds all that can be reached from `root` and is not there yet. */
  add(root: Value): void {
    this.visit(root);
    for (let object = this.pending.pop(); object; object = this.pending.pop()) {
      if ("upvals" in object) this.saveLocals(object);
      else this.saveTable(object);
    }
  }

  restore(): void {
    for (const [cell, value] of this.cells) cell.setfrom(value);
    for (const { table, metatable, items } of this.tables) {
      table.metatable = metatable;
      const now = itemsOf(table);
      if (now.length === items.length && now.every((item, at) => Object.is(item, items[at]))) continue;
      const valueAt = (at: number): Value => new TValue(items[at] as number, items[at + 1]);
      // Filled from empty, so that `pairs` keeps its order too.
      for (const [key] of tableEntries(table)) tableSet(table, key, NIL);
      for (let at = 0; at < items.length; at += 4) tableSet(table, valueAt(at), valueAt(at + 2));
    }
  }

  private saveLocals({ upvals }: LClosure): void {
    for (const cell of upvals) {
      if (!this.cells.has(cell)) this.cells.set(cell, copy(cell));
      this.visit(cell);
    }
  }

  private saveTable(table: Table): void {
    const { metatable } = table;
    this.tables.push({ table, metatable, items: itemsOf(table) });
    if (metatable) this.reach(metatable);
    for (let entry = table.f; entry; entry = entry.n) {
      this.visit(entry.key);
      this.visit(entry.value);
    }
  }

  private visit(value: Value): void {
    if (value.ttistable() || value.ttisLclosure()) this.reach(value.value);
  }

  private reach(object: Table | LClosure): void {
    if (this.reached.has(object)) return;
    this.reached.add(object);
    this.pending.push(object);
  }
}

function itemsOf(table: Table): unknown[] {
  const items: unknown[] = [];
  for (let entry = table.f; entry; entry = entry.n) {
    items.push(entry.key.type, entry.key.value, entry.value.type, entry.value.value);
  }
  return items;
}
