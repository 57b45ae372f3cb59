// Lua's tables as a save reads and builds them, and the classes that give them their metatables back.
import { EntityRef, Opaque, WholeFloat } from "../../core/values/data.js";
import { END, keyAt, positionAfter, START, valueAt } from "../../lua/table/traversal.js";
import { tableSet } from "../../lua/tables.js";
import { isInteger, isNumber, numberOf, Table, textOf, typeWithArticle, type Value } from "../../lua/values.js";
import { referentsOf, type ScriptTables, scriptTablesIn } from "../../snapshot/index.js";
import { Room } from "../../snapshot/memory.js";
import type { Bridge } from "../bridge.js";
import { EntityHandle } from "../entity.js";
import { Vec3Handle } from "../vec3.js";
import { toLua } from "./convert.js";
import { LuaValue } from "./lua-value.js";

export class SavedTables implements ScriptTables<Table> {
  private readonly metatables = new Map<string, Table>();
  /** A metatable that was replaced keeps its name, for the tables that still have it. */
  private readonly names = new WeakMap<Table, string>();
  /** The loaded tables whose class is not registered yet. */
  private readonly waiting = new Map<Table, string>();
  private waitingSince = 0;
  private readonly room: Room;

  constructor(private readonly bridge: Bridge) {
    this.room = new Room(bridge.world);
  }

  /** The tables of an earlier class of that name follow. */
  defineClass(name: string, metatable: Table): void {
    const old = this.metatables.get(name);
    this.metatables.set(name, metatable);
    this.names.set(metatable, name);
    for (const [table, wanted] of this.waiting) {
      if (wanted !== name) continue;
      table.metatable ??= metatable;
      this.waiting.delete(table);
    }
    if (old === undefined || old === metatable) return;
    for (const table of scriptTablesIn(this.bridge.world) as Iterable<Table>) {
      if (table.metatable && this.names.get(table.metatable) === name) table.metatable = metatable;
    }
  }

  inside(stored: unknown): Table | undefined {
    return stored instanceof LuaValue && stored.value instanceof Table ? stored.value : undefined;
  }

  stored(table: Table): unknown {
    return new LuaValue(this.bridge, table);
  }

  isTable(value: unknown): value is Table {
    return value instanceof Table;
  }

  contents(table: Table): unknown[] {
    const contents: unknown[] = [];
    for (let at = positionAfter(table, START); at !== END; at = positionAfter(table, at)) {
      contents.push(this.savedForm(keyAt(table, at)), this.savedForm(valueAt(table, at)));
    }
    return contents;
  }

  eachInner(table: Table, visit: (inner: Table) => void): void {
    for (let at = positionAfter(table, START); at !== END; at = positionAfter(table, at)) {
      const key = keyAt(table, at);
      const value = valueAt(table, at);
      if (key instanceof Table) visit(key);
      if (value instanceof Table) visit(value);
    }
  }

  classOf(table: Table): string | Table | undefined {
    const { metatable } = table;
    return metatable ? (this.names.get(metatable) ?? metatable) : this.waiting.get(table);
  }

  create(): Table {
    return this.bridge.vm.newTable();
  }

  fill(table: Table, contents: readonly unknown[]): void {
    const value = (item: unknown): Value => (item instanceof Table ? item : toLua(this.bridge, item));
    for (let i = 0; i < contents.length; i += 2) tableSet(table, value(contents[i]), value(contents[i + 1]));
  }

  setClass(table: Table, name: string): void {
    const { epoch } = this.bridge.world.lifecycle;
    if (this.waitingSince !== epoch) this.waiting.clear();
    this.waitingSince = epoch;
    table.metatable = this.metatables.get(name);
    if (!table.metatable) this.waiting.set(table, name);
  }

  knowsClass(name: string): boolean {
    return this.metatables.has(name);
  }

  private savedForm(value: Value): unknown {
    if (typeof value === "string") {
      // A string that was joined from others takes its memory only when it is first read.
      this.room.need(value.length);
      this.room.took(value.length);
      return textOf(value);
    }
    if (isInteger(value) || typeof value === "boolean" || value instanceof Table) return value;
    if (isNumber(value)) {
      const number = numberOf(value);
      return Number.isSafeInteger(number) && !Object.is(number, -0) ? new WholeFloat(number) : number;
    }
    if (value instanceof Vec3Handle) return value.vector;
    if (!(value instanceof EntityHandle)) return new Opaque(typeWithArticle(value));
    const { record } = value;
    return record.death ? referentsOf(this.bridge.world).gone(record) : new EntityRef(record.entity);
  }
}
