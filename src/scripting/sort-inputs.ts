// All that a script's sorting function can read, so that its order may be used again while none of that has changed.
// The world is covered by its counters, and variables and small tables by their values. A function that might read
// anything else, or that writes, is not followed, and sorts afresh each time.
import type { World } from "../core/world.js";
import { Op } from "../lua/bytecode/instruction.js";
import type { Proto } from "../lua/bytecode/proto.js";
import { type Cell, Closure, type LuaFunction, Native } from "../lua/functions.js";
import { tableEntries } from "../lua/tables.js";
import { isNumber, Table, textOf, type Value } from "../lua/values.js";
import type { Bridge } from "./bridge.js";
import { ComponentHandle } from "./components/component.js";
import { EntityHandle } from "./entity.js";
import { Vec3Handle } from "./vec3.js";

const UNFOLLOWED: readonly Op[] = [Op.SetUpvalue, Op.SetField, Op.SetIndex, Op.GetIndex, Op.Closure];
const PURE_GLOBALS = ["vec3", "getEntity", "tonumber", "type"];
const MOST_ENTRIES = 64;

/** Differs after any change to an entity, a component, a link or the clock. Each term only ever goes up. */
function changesOf({ stores, relations, table, hierarchy, ticks, changeClock, lifecycle }: World): number {
  let changes = 2 * table.nextId - table.count + hierarchy.version + changeClock + stores.redefinitions;
  for (const { writes, stamp, count } of stores.all) changes += writes + 2 * stamp + count;
  for (const { writes } of relations.all) changes += writes;
  return lifecycle.epoch * 2 ** 40 + changes + ticks;
}

export class SortInputs {
  private readonly changes: number;
  private readonly activity: string | undefined;
  private readonly cells = new Map<Cell, Value>();
  /** Of the globals, only those that are named. */
  private readonly tables = new Map<Table, [key: Value, value: Value][]>();
  /** Every member that the code reads by name, of whatever. */
  private readonly names = new Set<string>();
  private readonly protos = new Set<Proto>();
  private readonly followed: boolean;

  constructor(
    private readonly bridge: Bridge,
    fn: LuaFunction,
  ) {
    this.changes = changesOf(bridge.world);
    this.activity = bridge.world.activity;
    let known: number;
    let followed: boolean;
    // A function that is found late may name members of a table that was met early.
    do {
      known = this.names.size;
      followed = this.follow(fn, new Set());
    } while (followed && this.names.size > known);
    this.followed = followed && [...this.names].every((name) => this.isCounted(textOf(name)));
  }

  get unchanged(): boolean {
    const { world, vm } = this.bridge;
    if (!this.followed || this.activity !== world.activity || this.changes !== changesOf(world)) return false;
    for (const [cell, value] of this.cells) if (cell.value !== value) return false;
    for (const [table, entries] of this.tables) {
      if (table !== vm.globals && (table.metatable || table.count() !== entries.length)) return false;
      for (const [key, value] of entries) if (table.get(key) !== value) return false;
    }
    return true;
  }

  private follow(value: Value, met: Set<Value>): boolean {
    if (value === null || typeof value !== "object" || isNumber(value) || met.has(value)) return true;
    met.add(value);
    if (value instanceof Closure) return this.followClosure(value, met);
    if (value instanceof Table) return this.followTable(value, met);
    if (value instanceof Native) return this.isPure(value);
    return value instanceof EntityHandle || value instanceof ComponentHandle || value instanceof Vec3Handle;
  }

  private followClosure({ proto, cells }: Closure, met: Set<Value>): boolean {
    for (const { op, name } of this.protos.has(proto) ? [] : proto.body.code) {
      if (UNFOLLOWED.includes(op)) return false;
      if (name) this.names.add(name.key);
    }
    this.protos.add(proto);
    for (const cell of cells) this.cells.set(cell, cell.value);
    return cells.every((cell) => this.follow(cell.value, met));
  }

  private followTable(table: Table, met: Set<Value>): boolean {
    const named = Array.from(this.names, (name): [Value, Value] => [name, table.get(name)]);
    const isGlobals = table === this.bridge.vm.globals;
    if (!isGlobals && (table.metatable || table.count() > MOST_ENTRIES)) return false;
    this.tables.set(table, isGlobals ? named : tableEntries(table));
    return named.every(([, value]) => this.follow(value, met));
  }

  private isPure(fn: Native): boolean {
    const { globals, modules } = this.bridge.vm;
    if (this.bridge.hostObjects.unwrap(fn) !== undefined) return false;
    const math = modules.loaded.get("math");
    if (math instanceof Table && math.get(fn.name) === fn) return !fn.name.startsWith("random");
    return PURE_GLOBALS.includes(fn.name) && globals.get(fn.name) === fn;
  }

  /** False for a table, which is edited unseen, and for a game's own method, which may read anything. */
  private isCounted(name: string): boolean {
    const { stores, relations } = this.bridge.world;
    const types = [...stores.all.map(({ type }) => type), ...relations.all.map(({ type }) => type.schema)];
    return types.every(({ fieldsByName, methods, computed, isBuiltIn }) => {
      const field = fieldsByName.get(name);
      return (
        field?.kind !== "table" && !field?.rules.hostObject && (isBuiltIn || !(methods.has(name) || computed.has(name)))
      );
    });
  }
}
