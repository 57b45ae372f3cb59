import { NULL_ENTITY } from "../../core/entities/entity-table.js";
import { EcsError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { type Data, EntityRef, Foreign, pathTo, type Remap, WholeFloat } from "../../core/values/data.js";
import { tableEntries, tableGet, tableSet } from "../../lua/tables.js";
import { copy, handleOf, type Table, tableValue, textOf, typeWithArticle, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { EntityHandle } from "../entity.js";
import { Vec3Handle } from "../vec3.js";
import { toLua } from "./convert.js";
import { toHost } from "./to-host.js";

/** A table that is shared many times over is written out each time, which could go on for ever. */
const MOST_DATA_ITEMS = 50_000_000;
const ENTRY_BYTES = 200;

/** A Lua value kept by the core: a table field, `world.data`, or an argument on its way through a signal. */
export class LuaValue extends Foreign {
  readonly value: Value;

  constructor(
    readonly bridge: Bridge,
    value: Value,
  ) {
    super();
    this.value = copy(value);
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
  return entries.every(([key], index) => key.ttisinteger() && key.value === index + 1);
}

/** Keeps cycles, sharing and metatables. Functions and handles stay the same values. */
function deepCopy(
  bridge: Bridge,
  value: Value,
  remap: Remap | undefined,
  copies: Map<Table, Value>,
  depth: number,
): Value {
  if (!value.ttistable()) {
    const handle = remap && handleOf(value);
    if (!remap || !(handle instanceof EntityHandle) || handle.record.death) return value;
    return toLua(bridge, new EntityRef(remap(handle.record.entity)));
  }
  const source: Table = value.value;
  const known = copies.get(source);
  if (known) return known;
  if (depth >= LIMITS.nesting) throw nestingError("a table");
  bridge.vm.allocating(ENTRY_BYTES * (source.strong.size + 2));
  const table = bridge.vm.newTable();
  const result = tableValue(table);
  copies.set(source, result);
  table.metatable = source.metatable;
  for (let entry = source.f; entry; entry = entry.n) {
    const key = deepCopy(bridge, entry.key, remap, copies, depth + 1);
    tableSet(table, key, deepCopy(bridge, entry.value, remap, copies, depth + 1));
  }
  return result;
}

function deepEqual(a: Value, b: Value, assumed: Map<Table, Table>, depth: number): boolean {
  if (a.ttisstring() && b.ttisstring()) return textOf(a) === textOf(b);
  if (a.ttisnil() || b.ttisnil()) return a.type === b.type;
  if (a.value === b.value || Object.is(a.value, b.value)) return true;
  const [first, second] = [handleOf(a), handleOf(b)];
  if (first && second) return first.equals?.(second) ?? false;
  if (!a.ttistable() || !b.ttistable() || depth > LIMITS.nesting) return false;
  const [mine, theirs]: Table[] = [a.value, b.value];
  if (assumed.get(mine) === theirs) return true;
  assumed.set(mine, theirs);
  return (
    mine.strong.size === theirs.strong.size &&
    tableEntries(mine).every(([key, item]) => deepEqual(item, tableGet(theirs, key), assumed, depth + 1))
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
    if (value.ttisfloat()) return Object.is(value.value | 0, value.value) ? new WholeFloat(value.value) : value.value;
    if (value.ttisinteger()) return value.value;
    if (value.ttisstring()) {
      const text = textOf(value);
      this.bridge.vm.allocating(text.length);
      return text;
    }
    if (value.ttisboolean()) return !value.l_isfalse();
    if (value.ttisnil()) return null;
    if (value.ttistable()) return this.writeTable(value.value);
    const handle = handleOf(value);
    if (handle instanceof Vec3Handle) return handle.vector;
    if (handle instanceof EntityHandle) return new EntityRef(handle.record.death ? NULL_ENTITY : handle.record.entity);
    const kept = "numbers, strings, booleans, vectors, entities and tables";
    throw new EcsError(`${this.path()} is ${typeWithArticle(value)}, which is not data; keep only ${kept} there`);
  }

  private writeTable(table: Table): Data {
    if (this.open.has(table)) throw new EcsError(`${this.path()} leads back to a table that holds it; break the cycle`);
    if (this.open.size >= LIMITS.nesting) throw nestingError(`${this.path().slice(0, 80)}...`);
    this.items += table.strong.size + 10;
    if (this.items > MOST_DATA_ITEMS) throw new EcsError(`${this.root} is too large: it is past the limit of a save`);
    if (this.bridge.vm.running) this.bridge.vm.charge(table.strong.size);
    this.open.add(table);
    const entries = tableEntries(table);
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
