import type { Entity } from "../entities/entity-table.js";
import { EcsError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { Vec3 } from "./vec3.js";

/** An entity inside a table field, marked so that Lua sees an entity and loads and clones can remap it. */
export class EntityRef {
  constructor(readonly entity: Entity) {}
}

/** A float with a whole value, which as a plain number would reach Lua as an integer. */
export class WholeFloat {
  constructor(readonly value: number) {}
}

/** What a table field, `world.data` or a blueprint may hold. */
export type Data = null | boolean | number | bigint | string | Vec3 | EntityRef | WholeFloat | DataTable;
export type DataTable = Data[] | { [key: string]: Data } | Map<Data, Data>;

export type Remap = (entity: Entity) => Entity;

/** A value that a script language owns. The core stores, copies and compares it without looking inside. */
export abstract class Foreign {
  /** A deep copy, with the entities in it remapped. */
  abstract clone(remap?: Remap): Foreign;
  /** The exact value. Throws, naming the place under `path`, for what is not data: a function or a cycle. */
  abstract toData(path: string): Data;
  /** The value as TypeScript code would like it. Tables come as frozen copies. */
  abstract toHost(): unknown;
  /** Whether the two hold the same, however deep. */
  abstract equals(other: unknown): boolean;
}

/** Loaded data that holds a `WholeFloat`: kept exact for Lua and the next save, shown plain to TypeScript. */
export class ExactData extends Foreign {
  constructor(private readonly data: Data) {
    super();
  }

  clone(remap?: Remap): Foreign {
    return new ExactData(copyData(this.data, "table", remap));
  }

  toData(): Data {
    return this.data;
  }

  toHost(): unknown {
    return rebuild(this.data, "table", 0, (leaf) => (leaf instanceof WholeFloat ? leaf.value : leaf), Object.freeze);
  }

  equals(other: unknown): boolean {
    return sameValue(this.data, other);
  }
}

/** `data` in the form that a table field or `world.data` stores. */
export function storable(data: Data): Data | Foreign {
  return holdsWholeFloat(data) ? new ExactData(data) : data;
}

function holdsWholeFloat(data: Data): boolean {
  if (Array.isArray(data)) return data.some(holdsWholeFloat);
  if (data instanceof Map) return [...data].some((entry) => entry.some(holdsWholeFloat));
  return isPlainObject(data) ? Object.values(data).some(holdsWholeFloat) : data instanceof WholeFloat;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function isDataTable(value: unknown): value is DataTable {
  return Array.isArray(value) || value instanceof Map || isPlainObject(value);
}

/** A table's keys and values, with lists counted from 1 as Lua does. */
export function dataEntries(table: DataTable): [Data, Data][] {
  if (Array.isArray(table)) return table.map((item, index) => [index + 1, item]);
  return table instanceof Map ? [...table] : Object.entries(table);
}

/** `path` followed by `key`, as a script would write it. */
export function pathTo(path: string, key: unknown): string {
  if (typeof key === "string" && /^[A-Za-z_]\w*$/.test(key)) return `${path}.${key}`;
  return `${path}[${typeof key === "string" ? JSON.stringify(key) : typeof key === "object" ? "a table" : String(key)}]`;
}

/** A deep copy. Throws, naming the place under `path`, for anything that is not data. */
export function copyData(value: unknown, path: string, remap?: Remap): Data {
  return rebuild(value, path, 0, (leaf) =>
    leaf instanceof EntityRef && remap && remap(leaf.entity) !== leaf.entity ? new EntityRef(remap(leaf.entity)) : leaf,
  );
}

function rebuild(
  value: unknown,
  path: string,
  depth: number,
  mapLeaf: (leaf: Data) => Data,
  finish: (table: object) => void = () => {},
): Data {
  if (value === null || value === undefined) return null;
  if (typeof value === "number" || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "bigint") return value;
  if (value instanceof Vec3 || value instanceof EntityRef || value instanceof WholeFloat) return mapLeaf(value);
  if (!isDataTable(value)) throw new EcsError(`${path} is ${describeValue(value)}, which is not data`);
  if (depth >= LIMITS.nesting) {
    throw new EcsError(`${path.slice(0, 80)} holds itself, or is past the nesting limit of ${LIMITS.nesting} tables`);
  }
  const inner = (item: unknown, key: unknown): Data =>
    rebuild(item, typeof item === "number" ? path : pathTo(path, key), depth + 1, mapLeaf, finish);
  let copy: DataTable;
  if (Array.isArray(value)) copy = Array.from(value, inner);
  else if (value instanceof Map) copy = new Map([...value].map(([key, item]) => [inner(key, key), inner(item, key)]));
  else copy = Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item, key)]));
  finish(copy);
  return copy;
}

/** A copy of a stored value that shares nothing mutable with it. */
export function cloneValue(value: unknown, remap?: Remap): unknown {
  if (value instanceof Foreign) return value.clone(remap);
  return typeof value === "object" ? copyData(value, "table", remap) : value;
}

/** A stored value or signal argument as TypeScript code sees it. */
export function hostValue(value: unknown): unknown {
  if (typeof value !== "object") return value;
  if (value instanceof WholeFloat) return value.value;
  if (value instanceof EntityRef) return value.entity;
  return value instanceof Foreign ? value.toHost() : value;
}

/** Whether two stored values hold the same, however deep. */
export function sameValue(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b) || a === b) return true;
  if (a instanceof Foreign) return a.equals(b);
  if (b instanceof Foreign) return b.equals(a);
  if (a instanceof WholeFloat) return sameValue(a.value, b);
  if (b instanceof WholeFloat) return a === b.value;
  if (a instanceof Vec3) return b instanceof Vec3 && a.equals(b);
  if (a instanceof EntityRef) return b instanceof EntityRef && a.entity === b.entity;
  if (!isDataTable(a) || !isDataTable(b) || depth > LIMITS.nesting) return false;
  const mine = dataEntries(a);
  const theirs = new Map(dataEntries(b));
  return (
    mine.length === theirs.size &&
    mine.every(([key, item]) => theirs.has(key) && sameValue(item, theirs.get(key), depth + 1))
  );
}

/** A value in a few words, for the "got ..." of an error. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return "nil";
  if (value instanceof WholeFloat) return describeValue(value.value);
  if (typeof value === "string")
    return `the string ${JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value)}`;
  if (typeof value === "number") {
    return Number.isFinite(value)
      ? `the number ${value}`
      : Number.isNaN(value)
        ? "NaN"
        : `${value < 0 ? "-" : ""}infinity`;
  }
  if (typeof value === "boolean") return `the boolean ${value}`;
  if (value instanceof Vec3) return "a vec3";
  if (value instanceof EntityRef) return "an entity";
  if (isDataTable(value) || value instanceof Foreign) return "a table";
  if (value instanceof Opaque) return value.description;
  return typeof value === "object" ? `a ${value.constructor?.name ?? "host"} object` : `a ${typeof value}`;
}

/** Stands for a script value that no field can hold, so that the usual check can say what it was. */
export class Opaque {
  constructor(readonly description: string) {}
}
