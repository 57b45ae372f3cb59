// Values as JSON text. What JSON lacks is an object with one key that starts with "$"; a table's own key
// that starts with "$" gets a second one.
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
  pathTo,
  WholeFloat,
} from "../core/values/data.js";
import { Vec3 } from "../core/values/vec3.js";
import { tooLarge } from "./format.js";

export function encodeNumber(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
  return `{"$float":"${Number.isNaN(value) ? "nan" : value < 0 ? "-inf" : "inf"}"}`;
}

export function encodeVector({ x, y, z }: Vec3): string {
  return `[${encodeNumber(x)},${encodeNumber(y)},${encodeNumber(z)}]`;
}

/** Whether an object can have this key: it would move one that looks like an index to the front. */
function keepsItsPlace(key: unknown): boolean {
  return typeof key === "string" && !/^\d+$/.test(key);
}

export class Encoder {
  private rootPath: () => string = () => "";
  /** A script has one kind of table, so its maps need not come back as maps. */
  private fromScript = false;
  /** The tables that are being written, and the key at which each one is. */
  private readonly trail: object[] = [];
  private readonly keys: unknown[] = [];
  /** No more than has been written, so that tables which share their parts many times over end early. */
  private size = 0;

  constructor(
    private readonly isSaved: (entity: Entity) => boolean,
    private readonly allocating: (bytes: number) => void = () => {},
  ) {}

  entity(entity: Entity): string {
    return `{"$entity":${this.isSaved(entity) ? entity : NULL_ENTITY}}`;
  }

  /** `path` names the value in an error. */
  value(value: unknown, path: () => string): string {
    this.rootPath = path;
    this.fromScript = value instanceof Foreign && !(value instanceof ExactData);
    return this.write(value);
  }

  private write(value: unknown): string {
    if (typeof value === "number") return encodeNumber(value);
    if (typeof value === "string" || typeof value === "boolean") return JSON.stringify(value);
    if (value === null || value === undefined) return "null";
    if (value instanceof Vec3) return `{"$vec3":${encodeVector(value)}}`;
    if (value instanceof EntityRef) return this.entity(value.entity);
    if (value instanceof WholeFloat) {
      return Number.isInteger(value.value) ? `{"$float":${encodeNumber(value.value)}}` : encodeNumber(value.value);
    }
    if (value instanceof Foreign) return this.write(value.toData(this.path()));
    if (!isDataTable(value)) throw this.refusal(`is ${describeValue(value)}, which is not data`);
    if (this.trail.includes(value)) throw this.refusal("is a table that holds itself (a cycle)");
    if (this.trail.length >= LIMITS.nesting)
      throw this.refusal(`is past the nesting limit of ${LIMITS.nesting} tables`);
    this.trail.push(value);
    let text: string;
    if (Array.isArray(value)) text = `[${Array.from(value, (item, index) => this.item(index + 1, item)).join(",")}]`;
    else if (value instanceof Map && !(this.fromScript && [...value.keys()].every(keepsItsPlace))) {
      const pairs = Array.from(value, ([key, item]) => `[${this.item(key, key)},${this.item(key, item)}]`);
      text = `{"$map":[${pairs.join(",")}]}`;
    } else {
      const members = dataEntries(value).map(
        ([key, item]) => `${this.item(key, String(key).replace(/^\$/, "$$$$"))}:${this.item(key, item)}`,
      );
      text = `{${members.join(",")}}`;
    }
    this.trail.pop();
    return text;
  }

  private item(key: unknown, value: unknown): string {
    const before = this.size;
    this.keys.push(key);
    const text = this.write(value);
    this.keys.pop();
    this.allocating(text.length);
    this.size = before + text.length + 1;
    if (this.size > LIMITS.saveBytes) throw tooLarge();
    return text;
  }

  private path(): string {
    return this.keys.slice(0, 20).reduce<string>(pathTo, this.rootPath());
  }

  private refusal(cause: string): EcsError {
    return new EcsError(`${this.path()} ${cause}`);
  }
}
