// A script's tables, as a save reads and builds them. Unlike the host's data, which is a tree, they have an identity:
// one may be in several places or hold itself, and may have a class.
import { defineContext } from "../core/context.js";
import type { Store } from "../core/storage/store.js";
import { type Data, type DataTable, dataEntries, isPlainObject } from "../core/values/data.js";
import type { World } from "../core/world.js";
import { tooLarge } from "./format.js";

/** As many as a `Map` holds. */
const MOST_TABLES = 2 ** 24 - 1;

/** What the keys of a table are: 1, 2, 3 and so on; names; or anything. */
export type TableShape = "list" | "names" | "map";

export interface ScriptTables<Table extends object = object> {
  /** The table that a stored value is, if it is one. */
  inside(stored: unknown): Table | undefined;
  /** The reverse of `inside`. */
  stored(table: Table): unknown;
  isTable(value: unknown): value is Table;
  /** Keys and values in turn, in the table's order. Each is a table, or else `Data` or `Opaque`. */
  contents(table: Table): unknown[];
  /** Visits the keys and values that are tables. */
  eachInner(table: Table, visit: (inner: Table) => void): void;
  /** The name of its class. A metatable that has none stands for itself. */
  classOf(table: Table): string | object | undefined;
  create(shape: TableShape): Table;
  /** Takes what `contents` gives, once the entities in it exist. */
  fill(table: Table, contents: readonly unknown[]): void;
  /** The class need not be known yet. */
  setClass(table: Table, name: string): void;
  knowsClass(name: string): boolean;
}

/** In a world with no scripts they are plain data, remembered so that the next save writes them as they came. */
class PlainTables implements ScriptTables<DataTable> {
  private readonly classes = new WeakMap<object, string | undefined>();

  inside(stored: unknown): DataTable | undefined {
    return this.isTable(stored) ? stored : undefined;
  }

  stored(table: DataTable): unknown {
    return table;
  }

  isTable(value: unknown): value is DataTable {
    return this.classes.has(value as object);
  }

  contents(table: DataTable): unknown[] {
    return dataEntries(table).flat();
  }

  eachInner(table: DataTable, visit: (inner: DataTable) => void): void {
    for (const item of this.contents(table)) if (this.isTable(item)) visit(item);
  }

  classOf(table: DataTable): string | undefined {
    return this.classes.get(table);
  }

  create(shape: TableShape): DataTable {
    const table = shape === "list" ? [] : shape === "map" ? new Map() : {};
    this.classes.set(table, undefined);
    return table;
  }

  fill(table: DataTable, contents: readonly Data[]): void {
    for (let i = 0; i < contents.length; i += 2) {
      const [key, value] = [contents[i], contents[i + 1]];
      if (Array.isArray(table)) table.push(value);
      else if (table instanceof Map) table.set(key, value);
      // Defined rather than assigned, so that "__proto__" is a key like any other.
      else Object.defineProperty(table, key as string, { value, enumerable: true, writable: true, configurable: true });
    }
  }

  setClass(table: DataTable, name: string): void {
    this.classes.set(table, name);
  }

  knowsClass(): boolean {
    return false;
  }
}

export const SCRIPT_TABLES = defineContext<ScriptTables>("script tables");

export function scriptTablesOf({ context }: World): ScriptTables {
  return context.tryGet(SCRIPT_TABLES) ?? context.set<ScriptTables>(SCRIPT_TABLES, new PlainTables());
}

/** Those that `world.data` and the components lead to. */
export function scriptTablesIn(world: World): Iterable<object> {
  const census = new Census(scriptTablesOf(world));
  census.addWorld(world, world.table.used.list());
  return census.found.keys();
}

/** Counts the ways to each table that can be reached from those it is given. */
export class Census {
  /** Whether there is more than one way to it. */
  readonly found = new Map<object, boolean>();
  anyShared = false;
  private readonly unopened: object[] = [];

  constructor(
    private readonly tables: ScriptTables,
    private readonly onTable: () => void = () => {},
  ) {}

  add(stored: unknown): void {
    const root = this.tables.inside(stored);
    if (root) this.meet(root);
    for (let table = this.unopened.pop(); table; table = this.unopened.pop()) this.tables.eachInner(table, this.meet);
  }

  /** `world.data`, and the table fields of these slots. */
  addWorld(world: World, slots: Int32Array, includes: (store: Store) => boolean = () => true): void {
    this.add(world.storedData);
    for (const store of world.stores.all) {
      if (store.count === 0 || !includes(store)) continue;
      for (const column of store.columns) {
        if (column.field.kind === "table") for (const slot of slots) if (store.has(slot)) this.add(column.get(slot));
      }
    }
  }

  /** Whatever a section's data holds. */
  addSection(data: unknown): void {
    if (typeof data !== "object" || data === null) return;
    if (this.tables.inside(data)) this.add(data);
    else if (Array.isArray(data) || isPlainObject(data)) for (const item of Object.values(data)) this.addSection(item);
  }

  private readonly meet = (table: object): void => {
    const again = this.found.has(table);
    if (this.found.size === MOST_TABLES) throw tooLarge();
    this.found.set(table, again);
    if (again) this.anyShared = true;
    else {
      this.onTable();
      this.unopened.push(table);
    }
  };
}
