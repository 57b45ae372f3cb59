// The reverse of encode.ts, for input that nobody vouches for. The parsed JSON is used up. A value with a shared table
// or a class in it becomes a script's table, which stays empty until `fillTables`, since it may hold entities.
import { type Entity, LAST_ENTITY, NULL_ENTITY } from "../core/entities/entity-table.js";
import { LIMITS } from "../core/limits.js";
import {
  type DataTable,
  dataEntries,
  describeValue,
  EntityRef,
  ExactData,
  isDataTable,
  isPlainObject,
  type Remap,
  WholeFloat,
} from "../core/values/data.js";
import { Vec3 } from "../core/values/vec3.js";
import { damaged, ODD_NUMBERS } from "./format.js";
import type { Room } from "./memory.js";
import type { Referents } from "./referents.js";
import type { ScriptTables, TableShape } from "./tables.js";

export function isEntityNumber(value: unknown): value is Entity {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= LAST_ENTITY;
}

type Place = () => string;

export interface DecoderOptions {
  readonly remap: Remap;
  readonly tables: ScriptTables;
  readonly referents: Referents;
  /** What each shared table holds, by its number. */
  readonly shared: ReadonlyMap<unknown, unknown>;
  /** Set for a save that was written when integers had 32 bits, and is read where they have more. */
  readonly wideNumbersAreFloats: boolean;
  readonly room: Room;
}

const TABLE_BYTES = 200;

export class Decoder {
  /** The classes that were met, each with its first place. */
  readonly classes = new Map<string, string>();
  private readonly made = new Map<unknown, object>();
  private readonly unread: { table: object; json: unknown; place: Place }[] = [];
  private readonly unfilled: { table: object; contents: unknown[]; className: string | undefined }[] = [];
  /** The entities in tables: live ones by their number, and those that are gone by that of their mark. */
  private readonly live = new Map<Entity, EntityRef>();
  private readonly gone = new Map<unknown, EntityRef>();
  private place: Place = () => "";
  private inSection = false;
  // What the value that is being read has turned out to hold.
  private anyScriptTable = false;
  private anyWholeFloat = false;

  constructor(private readonly options: DecoderOptions) {}

  /** In the form that a field stores. `place` names it in an error. */
  value(json: unknown, place: Place): unknown {
    this.place = place;
    this.anyScriptTable = this.anyWholeFloat = false;
    const data = this.read(json, 0);
    if (this.anyScriptTable) return this.options.tables.stored(this.asScriptTable(data) as object);
    return this.anyWholeFloat && isDataTable(data) ? new ExactData(data) : data;
  }

  section(json: unknown, place: Place): unknown {
    this.place = place;
    this.inSection = true;
    const data = this.read(json, 0);
    this.inSection = false;
    return data;
  }

  /** Ask last: the loop also reaches the tables that it meets on its way. */
  readSharedTables(): void {
    for (const { table, json, place } of this.unread) {
      this.place = place;
      this.readInto(table, json, 0);
    }
  }

  fillTables(): void {
    const { tables, referents } = this.options;
    for (const reference of this.live.values()) referents.tie(reference);
    for (const { table, contents, className } of this.unfilled) {
      tables.fill(table, contents);
      if (className !== undefined) tables.setClass(table, className);
    }
  }

  private read(json: unknown, depth: number): unknown {
    if (typeof json !== "object" || json === null) {
      const wide =
        this.options.wideNumbersAreFloats && Number.isSafeInteger(json) && Math.abs(json as number) >= 2 ** 31;
      return wide && depth > 0 && json !== -(2 ** 31) ? this.wholeFloat(json as number) : json;
    }
    if (Array.isArray(json)) {
      for (let i = 0; i < json.length; i++) json[i] = this.inner(json[i], depth);
      return json;
    }
    const object = json as Record<string, unknown>;
    let escapes = false;
    for (const key in object) {
      if (!key.startsWith("$")) continue;
      if (!key.startsWith("$$")) return this.readMarked(object, depth);
      escapes = true;
    }
    for (const key in object) object[key] = this.inner(object[key], depth);
    if (!escapes) return object;
    return Object.fromEntries(Object.entries(object).map(([key, item]) => [key.replace(/^\$/, ""), item]));
  }

  private inner(json: unknown, depth: number): unknown {
    if (depth >= LIMITS.nesting) throw damaged(this.place(), `is past the nesting limit of ${LIMITS.nesting} tables`);
    return this.read(json, depth + 1);
  }

  private readMarked(json: Record<string, unknown>, depth: number): unknown {
    const keys = Object.keys(json);
    const [tag] = keys;
    const content = json[tag];
    if (keys.length === 1) {
      if (tag === "$entity" && isEntityNumber(content)) return this.reference(this.options.remap(content), depth);
      if (tag === "$gone" && isEntityNumber(content) && depth > 0) {
        if (!this.gone.has(content)) this.gone.set(content, this.options.referents.gone());
        return this.gone.get(content);
      }
      if (tag === "$float" && Number.isInteger(content)) return this.wholeFloat(content as number);
      if (tag === "$float" && ODD_NUMBERS.has(content)) return numberIn(json);
      if (tag === "$integer" && isInteger64(content)) {
        return Number.isSafeInteger(Number(content)) ? Number(content) : BigInt(content);
      }
      if (tag === "$vec3" && Array.isArray(content) && content.length === 3) {
        const [x, y, z] = content.map(numberIn);
        if (x !== undefined && y !== undefined && z !== undefined) return new Vec3(x, y, z);
      }
      if (tag === "$map" && Array.isArray(content) && content.every(isPair)) {
        this.options.room.need(content.length * TABLE_BYTES);
        return new Map(content.map(([key, item]) => [this.inner(key, depth), this.inner(item, depth)]));
      }
      if (tag === "$value" && this.inSection) {
        this.inSection = false;
        const value = this.value(content, this.place);
        this.inSection = true;
        // It stays a value of its own, so that the next save marks it again.
        return isDataTable(value) && !this.options.tables.isTable(value) ? new ExactData(value) : value;
      }
      if (tag === "$table" && !this.inSection) return this.sharedTable(content);
      if (tag === "$class" && !this.inSection && isClassed(json)) {
        return this.readInto(this.newTable(shapeOf(json)), json, depth);
      }
    }
    throw damaged(this.place(), `holds an object marked with ${describeValue(tag)} that makes no sense`);
  }

  private reference(entity: Entity, depth: number): EntityRef {
    if (entity === NULL_ENTITY || depth === 0 || this.inSection) return new EntityRef(entity);
    if (!this.live.has(entity)) this.live.set(entity, new EntityRef(entity));
    return this.live.get(entity) as EntityRef;
  }

  private wholeFloat(value: number): WholeFloat {
    this.anyWholeFloat = true;
    return new WholeFloat(value);
  }

  private sharedTable(number: unknown): object {
    this.anyScriptTable = true;
    let table = this.made.get(number);
    if (table) return table;
    const json = this.options.shared.get(number);
    if (json === undefined) {
      throw damaged(this.place(), `points at the shared table ${JSON.stringify(number)}, which is not in the save`);
    }
    table = this.newTable(shapeOf(json));
    this.made.set(number, table);
    const place = this.place();
    this.unread.push({ table, json, place: () => place });
    return table;
  }

  private newTable(shape: TableShape): object {
    this.anyScriptTable = true;
    this.options.room.took(TABLE_BYTES);
    return this.options.tables.create(shape);
  }

  /** `json` is a table, with or without a class. */
  private readInto(table: object, json: unknown, depth: number): object {
    const [className, content] = isClassed(json) ? json.$class : [undefined, json];
    // Checked before it is read, so that a class cannot wrap a class without end.
    const data = isClassed(content) ? undefined : this.read(content, depth);
    if (!isDataTable(data) || this.options.tables.isTable(data)) {
      throw damaged(this.place(), "holds a shared table or an object of a class that is no table");
    }
    if (className !== undefined && !this.classes.has(className)) this.classes.set(className, this.place());
    return this.fillLater(table, data, className);
  }

  private asScriptTable(data: unknown): unknown {
    if (!isDataTable(data) || this.options.tables.isTable(data)) return data;
    const table = data as DataTable;
    return this.fillLater(this.newTable(Array.isArray(table) ? "list" : table instanceof Map ? "map" : "names"), table);
  }

  private fillLater(table: object, data: DataTable, className?: string): object {
    const contents: unknown[] = [];
    for (const [key, item] of dataEntries(data)) contents.push(this.asScriptTable(key), this.asScriptTable(item));
    this.options.room.took(contents.length * 16);
    this.unfilled.push({ table, contents, className });
    return table;
  }
}

function isClassed(json: unknown): json is { $class: [string, unknown] } {
  const content = isPlainObject(json) ? json.$class : undefined;
  return Array.isArray(content) && content.length === 2 && typeof content[0] === "string";
}

function shapeOf(json: unknown): TableShape {
  const content = isClassed(json) ? json.$class[1] : json;
  return Array.isArray(content) ? "list" : isPlainObject(content) && "$map" in content ? "map" : "names";
}

function isInteger64(json: unknown): json is string {
  return typeof json === "string" && /^-?\d{1,19}$/.test(json) && BigInt.asIntN(64, BigInt(json)) === BigInt(json);
}

function numberIn(json: unknown): number | undefined {
  return typeof json === "number" ? json : isPlainObject(json) ? ODD_NUMBERS.get(json.$float) : undefined;
}

function isPair(json: unknown): json is [unknown, unknown] {
  return Array.isArray(json) && json.length === 2 && json[0] !== null && !Number.isNaN(numberIn(json[0]));
}
