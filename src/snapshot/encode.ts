// Values as JSON text. What JSON lacks is an object with one key that starts with "$"; a table's own key
// that starts with "$" gets a second one. A script's table that is in several places is written once, apart.
import { type Entity, NULL_ENTITY } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import { LIMITS } from "../core/limits.js";
import {
  dataEntries,
  describeValue,
  EntityRef,
  ExactData,
  Foreign,
  isDataTable,
  isPlainObject,
  pathTo,
  WholeFloat,
} from "../core/values/data.js";
import { Vec3 } from "../core/values/vec3.js";
import { tooLarge } from "./format.js";
import type { Losses } from "./losses.js";
import type { Room } from "./memory.js";
import type { Referents } from "./referents.js";
import type { Census, ScriptTables, TableShape } from "./tables.js";

export function encodeNumber(value: number): string {
  if ((value & 1023) === value) return Object.is(value, -0) ? "-0" : String(value);
  // `String` would keep each result in a cache, and so make the collector copy it.
  if (Number.isFinite(value)) return JSON.stringify(value);
  return `{"$float":"${Number.isNaN(value) ? "nan" : value < 0 ? "-inf" : "inf"}"}`;
}

export function encodeVector({ x, y, z }: Vec3): string {
  return `[${encodeNumber(x)},${encodeNumber(y)},${encodeNumber(z)}]`;
}

/** For a value that holds nothing else and needs no world. */
export function encodePlain(value: unknown): string | undefined {
  if (typeof value === "number") return encodeNumber(value);
  if (typeof value === "string" || typeof value === "boolean") return JSON.stringify(value);
  if (typeof value === "bigint") return `{"$integer":"${value}"}`;
  if (value instanceof Vec3) return `{"$vec3":${encodeVector(value)}}`;
  return value === null || value === undefined ? "null" : undefined;
}

/** Whether an object can have this key: it would move one that looks like an index to the front. */
function keepsItsPlace(key: unknown): boolean {
  return typeof key === "string" && !(key.charCodeAt(0) <= 0x39 && /^\d+$/.test(key));
}

/** Whether `test` holds for each key of `contents`, which has keys and values in turn. */
function everyKey(contents: readonly unknown[], test: (key: unknown, index: number) => boolean): boolean {
  for (let i = 0; i < contents.length; i += 2) if (!test(contents[i], i / 2)) return false;
  return true;
}

const isItsIndex = (key: unknown, index: number): boolean => key === index + 1;

const MOST_KEYS_SHOWN = 20;
/** What a piece of text takes besides its characters. */
const ITEM_BYTES = 32;

export interface EncoderOptions {
  holds(entity: Entity): boolean;
  readonly room: Room;
  /** Without them a script's table is written as a tree, and with no class. */
  readonly scripts?: {
    readonly tables: ScriptTables;
    readonly census: Census;
    readonly losses: Losses | undefined;
    readonly referents: Referents;
    /** By record, the number of each entity that is gone and is met more than once. */
    readonly goneNumbers: ReadonlyMap<object, number>;
  };
}

/** A shared table, and where it was first met. */
interface Shared {
  readonly number: number;
  readonly rootPath: () => string;
  readonly keys: readonly unknown[];
}

export class Encoder {
  private rootPath: () => string = () => "";
  /** A script has one kind of table, so its maps need not come back as maps. */
  private fromScript = false;
  /** The tables that are being written, and the key at which each one is. */
  private readonly trail: object[] = [];
  private keys: unknown[] = [];
  /** By record, whether an entity that is gone has been met more than once. */
  private readonly gone = new Map<object, boolean>();
  private readonly shared = new Map<object, Shared>();
  /** No more than has been written, so that tables which share their parts many times over end early. */
  private size = 0;

  constructor(private readonly options: EncoderOptions) {}

  entity(entity: Entity): string {
    return `{"$entity":${encodeNumber(this.options.holds(entity) ? entity : NULL_ENTITY)}}`;
  }

  /** A stored value. `path` names it in an error. */
  value(stored: unknown, path: () => string): string {
    this.rootPath = path;
    this.fromScript = stored instanceof Foreign && !(stored instanceof ExactData);
    return this.write(this.options.scripts?.tables.inside(stored) ?? stored);
  }

  /** A section's data, in which a script's table is marked, since it is read back by itself. */
  section(data: unknown, path: () => string): string {
    if (data instanceof Foreign || this.options.scripts?.tables.inside(data)) {
      return `{"$value":${this.value(data, path)}}`;
    }
    if (Array.isArray(data)) return `[${data.map((item) => this.section(item, path)).join(",")}]`;
    if (!isPlainObject(data)) return this.value(data, path);
    const members = Object.entries(data).filter(([, item]) => item !== undefined);
    return `{${members.map(([key, item]) => `${JSON.stringify(escaped(key))}:${this.section(item, path)}`).join(",")}}`;
  }

  /** What `goneNumbers` should have been. */
  goneNumbers(): Map<object, number> {
    const repeated = [...this.gone].filter(([, again]) => again);
    return new Map(repeated.map(([record], index) => [record, index + 1]));
  }

  /** A line for each shared table. Ask last: the loop also reaches those that it meets on its way. */
  sharedTables(): string[] {
    const lines: string[] = [];
    for (const [table, { number, rootPath, keys }] of this.shared) {
      this.rootPath = rootPath;
      this.keys = [...keys];
      lines.push(`{"table":${number},"holds":${this.scriptTable(table)}}`);
    }
    return lines;
  }

  private write(value: unknown): string {
    const plain = encodePlain(value);
    if (plain !== undefined) return plain;
    const { scripts } = this.options;
    if (scripts?.tables.isTable(value)) {
      const { anyShared, found } = scripts.census;
      return anyShared && found.get(value) ? this.reference(value) : this.scriptTable(value);
    }
    if (value instanceof EntityRef) return this.entityInTable(value);
    if (value instanceof WholeFloat) {
      return Number.isInteger(value.value) ? `{"$float":${encodeNumber(value.value)}}` : encodeNumber(value.value);
    }
    if (value instanceof Foreign) return this.write(value.toData(this.path()));
    if (!isDataTable(value)) {
      const kept = this.fromScript ? "; keep only numbers, strings, booleans, vectors, entities and tables there" : "";
      throw this.refusal(`is ${describeValue(value)}, which is not data${kept}`);
    }
    if (this.trail.includes(value)) throw this.refusal("is a table that holds itself (a cycle)");
    const contents: unknown[] = [];
    if (Array.isArray(value)) for (let i = 0; i < value.length; i++) contents.push(i + 1, value[i]);
    else for (const [key, item] of dataEntries(value)) contents.push(key, item);
    const asMap = value instanceof Map && !(this.fromScript && everyKey(contents, keepsItsPlace));
    return this.table(value, contents, Array.isArray(value) ? "list" : asMap ? "map" : "names");
  }

  private entityInTable(reference: EntityRef): string {
    const { scripts } = this.options;
    const record = scripts?.referents.deadRecordOf(reference);
    if (!scripts || !record) return this.entity(reference.entity);
    this.gone.set(record, this.gone.has(record));
    const number = scripts.goneNumbers.get(record);
    return number === undefined ? this.entity(NULL_ENTITY) : `{"$gone":${number}}`;
  }

  private reference(table: object): string {
    let shared = this.shared.get(table);
    if (!shared) {
      shared = { number: this.shared.size + 1, rootPath: this.rootPath, keys: this.keys.slice(0, MOST_KEYS_SHOWN) };
      this.shared.set(table, shared);
    }
    return `{"$table":${shared.number}}`;
  }

  private scriptTable(table: object): string {
    const { tables, losses } = this.options.scripts as NonNullable<EncoderOptions["scripts"]>;
    const contents = tables.contents(table);
    const shape = everyKey(contents, isItsIndex) ? "list" : everyKey(contents, keepsItsPlace) ? "names" : "map";
    const name = tables.classOf(table);
    if (typeof name === "object") losses?.noteMetatable(name, () => this.path());
    const text = this.table(table, contents, shape);
    return typeof name === "string" ? `{"$class":[${JSON.stringify(name)},${text}]}` : text;
  }

  private table(table: object, contents: readonly unknown[], shape: TableShape): string {
    if (this.trail.length >= LIMITS.nesting)
      throw this.refusal(`is past the nesting limit of ${LIMITS.nesting} tables`);
    this.trail.push(table);
    const items: string[] = [];
    for (let i = 0; i < contents.length; i += 2) {
      const key = contents[i];
      if (shape === "list") items.push(this.item(key, contents[i + 1]));
      else if (shape === "map") items.push(`[${this.item(key, key)},${this.item(key, contents[i + 1])}]`);
      else items.push(`${this.item(key, escaped(key as string))}:${this.item(key, contents[i + 1])}`);
    }
    this.trail.pop();
    if (items.length > 1000) this.options.room.need(items.reduce((bytes, item) => bytes + 2 * item.length, 0));
    const text = items.join(",");
    return shape === "list" ? `[${text}]` : shape === "map" ? `{"$map":[${text}]}` : `{${text}}`;
  }

  private item(key: unknown, value: unknown): string {
    const before = this.size;
    this.keys.push(key);
    const text = this.write(value);
    this.keys.pop();
    this.options.room.took(text.length + ITEM_BYTES);
    this.size = before + text.length + 1;
    if (this.size > LIMITS.saveBytes) throw tooLarge();
    return text;
  }

  private path(): string {
    return this.keys.slice(0, MOST_KEYS_SHOWN).reduce<string>(pathTo, this.rootPath());
  }

  private refusal(cause: string): EcsError {
    return new EcsError(`${this.path()} ${cause}`);
  }
}

function escaped(key: string): string {
  return key.startsWith("$") ? `$${key}` : key;
}
