import { type Cell, Closure } from "../functions.js";
import { END, keyAt, positionAfter, START, valueAt } from "../table/traversal.js";
import { clearTable } from "../tables.js";
import { Table, type Value } from "../values.js";

interface SavedTable {
  readonly table: Table;
  readonly metatable: Table | undefined;
  /** Each key, and then its value. */
  readonly items: readonly Value[];
}

/** The content of Lua tables and captured locals at one moment. Unlike a write barrier, it costs nothing between reloads. */
export class HeapSnapshot {
  private readonly reached = new Set<Table | Closure>();
  private readonly pending: (Table | Closure)[] = [];
  private readonly tables: SavedTable[] = [];
  private readonly cells = new Map<Cell, Value>();

  /** Adds all that can be reached from `root` and is not there yet. */
  add(root: Value): void {
    this.visit(root);
    for (let object = this.pending.pop(); object; object = this.pending.pop()) {
      if (object instanceof Closure) this.saveLocals(object);
      else this.saveTable(object);
    }
  }

  get changed(): boolean {
    return (
      [...this.cells].some(([cell, value]) => !Object.is(cell.value, value)) ||
      this.tables.some(({ table, metatable, items }) => table.metatable !== metatable || !holds(table, items))
    );
  }

  restore(): void {
    for (const [cell, value] of this.cells) cell.value = value;
    for (const { table, metatable, items } of this.tables) {
      table.metatable = metatable;
      if (holds(table, items)) continue;
      // Filled from empty, so that `pairs` keeps its order too.
      clearTable(table);
      for (let at = 0; at < items.length; at += 2) table.set(items[at], items[at + 1], true);
    }
  }

  private saveLocals({ cells }: Closure): void {
    for (const cell of cells) {
      if (!this.cells.has(cell)) this.cells.set(cell, cell.value);
      this.visit(cell.value);
    }
  }

  private saveTable(table: Table): void {
    const { metatable } = table;
    const items = itemsOf(table);
    this.tables.push({ table, metatable, items });
    if (metatable) this.visit(metatable);
    for (const item of items) this.visit(item);
  }

  private visit(value: Value): void {
    if (!(value instanceof Table || value instanceof Closure) || this.reached.has(value)) return;
    this.reached.add(value);
    this.pending.push(value);
  }
}

function holds(table: Table, items: readonly Value[]): boolean {
  const now = itemsOf(table);
  return now.length === items.length && now.every((item, at) => Object.is(item, items[at]));
}

function itemsOf(table: Table): Value[] {
  const items: Value[] = [];
  for (let at = positionAfter(table, START); at !== END; at = positionAfter(table, at)) {
    items.push(keyAt(table, at), valueAt(table, at));
  }
  return items;
}
