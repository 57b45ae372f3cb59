// The reverse of encode.ts, for input that nobody vouches for.
import { type Entity, LAST_ENTITY } from "../core/entities/entity-table.js";
import { LIMITS } from "../core/limits.js";
import { type Data, describeValue, EntityRef, isPlainObject, type Remap, WholeFloat } from "../core/values/data.js";
import { Vec3 } from "../core/values/vec3.js";
import { damaged, ODD_NUMBERS } from "./format.js";

export function isEntityNumber(value: unknown): value is Entity {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= LAST_ENTITY;
}

/** `json` is used up. `place` names it in an error. */
export function decode(json: unknown, remap: Remap, place: () => string, depth = 0): Data {
  if (typeof json !== "object" || json === null) return json as Data;
  const inner = (item: unknown): Data => {
    if (depth >= LIMITS.nesting) throw damaged(place(), `is past the nesting limit of ${LIMITS.nesting} tables`);
    return decode(item, remap, place, depth + 1);
  };
  if (Array.isArray(json)) return json.map(inner);
  const entries = Object.entries(json);
  if (!entries.some(([key]) => key.startsWith("$") && !key.startsWith("$$"))) {
    return Object.fromEntries(entries.map(([key, item]) => [key.startsWith("$") ? key.slice(1) : key, inner(item)]));
  }
  const [tag, content] = entries[0];
  if (entries.length === 1) {
    if (tag === "$entity" && isEntityNumber(content)) return new EntityRef(remap(content));
    if (tag === "$float" && Number.isInteger(content)) return new WholeFloat(content);
    if (tag === "$float" && ODD_NUMBERS.has(content)) return numberIn(json) as number;
    if (tag === "$vec3" && Array.isArray(content) && content.length === 3) {
      const [x, y, z] = content.map(numberIn);
      if (x !== undefined && y !== undefined && z !== undefined) return new Vec3(x, y, z);
    }
    if (tag === "$map" && Array.isArray(content) && content.every(isPair)) {
      return new Map(content.map(([key, item]) => [inner(key), inner(item)]));
    }
  }
  throw damaged(place(), `holds an object marked with ${describeValue(tag)} that makes no sense`);
}

function numberIn(json: unknown): number | undefined {
  return typeof json === "number" ? json : isPlainObject(json) ? ODD_NUMBERS.get(json.$float) : undefined;
}

function isPair(json: unknown): json is [unknown, unknown] {
  return Array.isArray(json) && json.length === 2 && json[0] !== null && !Number.isNaN(numberIn(json[0]));
}
