import { NULL_ENTITY } from "../../core/entities/entity-table.js";
import { EcsError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { type Data, EntityRef, Foreign, pathTo, type Remap, WholeFloat } from "../../core/values/data.js";
import { Handle } from "../../lua/handle.js";
import { tableEntries, tableSet } from "../../lua/tables.js";
import {
  isInteger,
  isNumber,
  isSame,
  NIL,
  numberOf,
  Table,
  textOf,
  typeWithArticle,
  type Value,
} from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { EntityHandle } from "../entity.js";
import { Vec3Handle } from "../vec3.js";
import { numberValue, toLua } from "./convert.js";
import { toHost } from "./to-host.js";

/** A table that is shared many times over is written out each time, which could go on for ever. */
const MOST_DATA_ITEMS = 50_000_000;
export const ENTRY_BYTES = 100;

/** A Lua value kept by the core: a table field, `world.data`, or an argument on its way through a signal. */
export class LuaValue extends Foreign {
  constructor(
    readonly bridge: Bridge,
    readonly value: Value,
  ) {
    super();
  }

  clone(remap?: Remap): Foreign {
    return new LuaValue(this.bridge, deepCopy(this.bridge, this.value, remap, new Map(), 0));
  }

  toData(path: string): Data {
    return new DataWriter(this.bridge, path).write(this.value);
  }

  toHost(): unknown {
    return toHost(this.bridge, this.value);
  }

  equals(other: unknown): boolean {
    return deepEqual(this.value, toLua(this.bridge, other), new Map(), 0);
  }
}

export function nestingError(what: string): EcsError {
  return new EcsError(`${what} is past the nesting limit of ${LIMITS.nesting} tables`);
}

/** Whether the keys are 1, 2, 3 and so on, in that order. */
export function isSequence(entries: readonly [Value, Value][]): boolean {
  return entries.every(([key], index) => key === index + 1);
}

/** Keeps cycles, sharing and metatables. Functions and handles stay the same values. */
function deepCopy(
  bridge: Bridge,
  value: Value,
  remap: Remap | undefined,
  copies: Map<Table, Value>,
  depth: number,
): Value {
  if (!(value instanceof Table)) {
    if (!remap || !(value instanceof EntityHandle) || value.record.death) return value;
    return toLua(bridge, new EntityRef(remap(value.record.entity)));
  }
  const known = copies.get(value);
  if (known) return known;
  if (depth >= LIMITS.nesting) throw nestingError("a table");
  const entries = tableEntries(value);
  bridge.vm.allocating(ENTRY_BYTES * (entries.length + 2));
  const table = bridge.vm.newTable();
  copies.set(value, table);
  table.metatable = value.metatable;
  for (const [key, item] of entries) {
    tableSet(table, deepCopy(bridge, key, remap, copies, depth + 1), deepCopy(bridge, item, remap, copies, depth + 1));
  }
  return table;
}

function deepEqual(a: Value, b: Value, assumed: Map<Table, Table>, depth: number): boolean {
  if (isSame(a, b) || Object.is(a, b)) return true;
  if (a instanceof Handle && b instanceof Handle) return a.equals?.(b) ?? false;
  if (!(a instanceof Table) || !(b instanceof Table) || depth > LIMITS.nesting) return false;
  if (assumed.get(a) === b) return true;
  assumed.set(a, b);
  return (
    a.count() === b.count() && tableEntries(a).every(([key, item]) => deepEqual(item, b.get(key), assumed, depth + 1))
  );
}

class DataWriter {
  private readonly open = new Set<Table>();
  private readonly keys: unknown[] = [];
  private items = 0;

  constructor(
    private readonly bridge: Bridge,
    private readonly root: string,
  ) {}

  write(value: Value): Data {
    if (isInteger(value)) return value;
    if (isNumber(value)) {
      const n = numberOf(value);
      return isInteger(numberValue(this.bridge, n)) ? new WholeFloat(n) : n;
    }
    if (typeof value === "string") {
      const text = textOf(value);
      this.bridge.vm.allocating(text.length);
      return text;
    }
    if (value === NIL || typeof value === "boolean") return value;
    if (value instanceof Table) return this.writeTable(value);
    if (value instanceof Vec3Handle) return value.vector;
    if (value instanceof EntityHandle) return new EntityRef(value.record.death ? NULL_ENTITY : value.record.entity);
    const kept = "numbers, strings, booleans, vectors, entities and tables";
    throw new EcsError(`${this.path()} is ${typeWithArticle(value)}, which is not data; keep only ${kept} there`);
  }

  private writeTable(table: Table): Data {
    if (this.open.has(table)) throw new EcsError(`${this.path()} leads back to a table that holds it; break the cycle`);
    if (this.open.size >= LIMITS.nesting) throw nestingError(`${this.path().slice(0, 80)}...`);
    const entries = tableEntries(table);
    this.items += entries.length + 10;
    if (this.items > MOST_DATA_ITEMS) throw new EcsError(`${this.root} is too large: it is past the limit of a save`);
    // A table no larger than a vector is covered by the cost of the call that reads it.
    if (this.bridge.vm.running && entries.length > 3) this.bridge.vm.charge(entries.length);
    this.open.add(table);
    const pairs = entries.map(([key, item]): [Data, Data] => {
      const name = this.write(key);
      this.keys.push(name);
      const data = this.write(item);
      this.keys.pop();
      return [name, data];
    });
    this.open.delete(table);
    return isSequence(entries) ? pairs.map(([, item]) => item) : new Map(pairs);
  }

  private path(): string {
    return this.keys.reduce<string>(pathTo, this.root);
  }
}
