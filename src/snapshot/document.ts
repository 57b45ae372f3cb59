// Checks all of a parsed save that does not depend on the world it is for.
import type { Entity } from "../core/entities/entity-table.js";
import { describeEntity } from "../core/entities/record.js";
import { LIMITS } from "../core/limits.js";
import { describeValue, isPlainObject } from "../core/values/data.js";
import { type Check, isFlag, isText, isTriple, listOf, optional, wholeIn } from "../core/values/json-checks.js";
import { isRuns, type Runs } from "../core/values/runs.js";
import { isEntityNumber } from "./decode.js";
import { damaged } from "./format.js";
import type { Room } from "./memory.js";
import type { ParsedSave } from "./parse.js";

export interface SavedEntity {
  readonly entity: Entity;
  readonly id?: string;
  readonly blueprint?: unknown;
  readonly enabled?: boolean;
  readonly destroyLater?: boolean;
  readonly children?: readonly Entity[];
}

export type SavedComponents = Record<string, Record<string, unknown>>;

export interface SaveDocument {
  readonly version: number;
  readonly tickRate?: number;
  readonly tick: number;
  readonly time: number;
  readonly lastEntity: Entity;
  readonly gravity: readonly number[];
  readonly maxSpeed: number;
  readonly random: readonly number[];
  readonly data: unknown;
  /** The offered built-in components that it holds. Any other component of such a name is a project's. */
  readonly builtIn?: readonly string[];
  /** The slots that are free, below the last entity's. */
  readonly vacant?: Runs;
  readonly sections?: Record<string, unknown>;
  readonly tables?: readonly { table: number; holds: unknown }[];
  readonly entities: readonly SavedEntity[];
}

type Rules = readonly (readonly [key: string, expected: string, test: Check])[];

const isAmount = (value: unknown): boolean => Number.isFinite(value) && (value as number) >= 0;
const isWord = (value: unknown): boolean => typeof value === "number" && (value | 0) === value;
const isSharedTable: Check = (value) => isPlainObject(value) && wholeIn(1)(value.table) && value.holds !== undefined;

function holdsObjects(json: unknown): json is SavedComponents {
  if (!isPlainObject(json)) return false;
  for (const key in json)
    if (typeof json[key] !== "object" || json[key] === null || Array.isArray(json[key])) return false;
  return true;
}

const WORLD_RULES: Rules = [
  ["tick", "a whole number", wholeIn(0)],
  ["time", "a number of seconds", Number.isFinite],
  ["lastEntity", "an entity's number", isEntityNumber],
  ["gravity", "three numbers", isTriple],
  ["maxSpeed", "a number that is not negative", isAmount],
  [
    "random",
    "four 32-bit integers, not all zero",
    (value) => listOf(isWord, 4)(value) && (value as number[]).some(Boolean),
  ],
  ["data", "a table", (value) => typeof value === "object" && value !== null],
  ["builtIn", "a list of components' names", optional(listOf(isText))],
  ["tickRate", "a number of ticks a second", optional((value) => isAmount(value) && value !== 0)],
  ["vacant", "a list of ascending numbers and [first, last] pairs", optional(isRuns)],
  ["sections", "an object", optional(isPlainObject)],
  ["tables", 'a list of objects with "table" and "holds"', optional(listOf(isSharedTable))],
  ["entities", "a list of objects", listOf(isPlainObject)],
];

const ENTITY_RULES: Rules = [
  ["entity", "an entity's number", (value) => isEntityNumber(value) && value > 0],
  ["id", "a string that is not empty", (value) => value === undefined || (typeof value === "string" && value !== "")],
  ["enabled", "true or false", optional(isFlag)],
  ["destroyLater", "true or false", optional(isFlag)],
  ["children", "a list of entities' numbers", optional(listOf(isEntityNumber))],
];

export interface CheckedDocument {
  readonly document: SaveDocument;
  /** Each entity's index in the list. */
  readonly places: ReadonlyMap<Entity, number>;
  readonly parents: ReadonlyMap<Entity, Entity>;
  /** What each shared table holds, by its number. */
  readonly shared: ReadonlyMap<unknown, unknown>;
  /** Ask once for each index of the entities. */
  componentsAt(index: number): SavedComponents;
}

export function checkDocument({ json, componentsAt }: ParsedSave, room: Room): CheckedDocument {
  checkRules(json, WORLD_RULES, () => "its");
  const document = json as unknown as SaveDocument;
  const places = new Map<Entity, number>();
  const ids = new Set<string>();
  for (const [index, saved] of document.entities.entries()) {
    checkRules(saved, ENTITY_RULES, () => `in item ${index + 1} of its entities,`);
    const { entity, id } = saved;
    if (places.has(entity)) throw damaged(describeEntity(entity), "is in it twice");
    if (entity > document.lastEntity) throw damaged(describeEntity(entity), 'is above its "lastEntity"');
    if (id !== undefined && ids.has(id)) throw damaged(`the id "${id}"`, "is in it twice");
    if (id !== undefined) ids.add(id);
    places.set(entity, index);
    room.took(100);
  }
  const shared = new Map<unknown, unknown>();
  for (const { table, holds } of document.tables ?? []) {
    if (shared.has(table)) throw damaged(`the shared table ${table}`, "is in it twice");
    shared.set(table, holds);
  }
  return {
    document,
    places,
    shared,
    parents: readHierarchy(document.entities, places),
    componentsAt(index) {
      const components = componentsAt(index);
      if (holdsObjects(components)) return components;
      const cause = `must be an object of objects, got ${describeValue(components)}`;
      throw damaged(`in item ${index + 1} of its entities, "components"`, cause);
    },
  };
}

function checkRules(json: object, rules: Rules, place: () => string): void {
  for (const [key, expected, test] of rules) {
    const value = (json as Record<string, unknown>)[key];
    if (!test(value)) throw damaged(`${place()} "${key}"`, `must be ${expected}, got ${describeValue(value)}`);
  }
}

function readHierarchy(entities: readonly SavedEntity[], places: ReadonlyMap<Entity, number>): Map<Entity, Entity> {
  const parents = new Map<Entity, Entity>();
  for (const { entity, children } of entities) {
    for (const child of children ?? []) {
      if (!places.has(child)) throw damaged(describeEntity(entity), `has the child ${child}, which is not in the save`);
      if (parents.has(child)) throw damaged(describeEntity(child), "is listed as a child twice");
      parents.set(child, entity);
    }
  }
  for (const child of parents.keys()) {
    let levels = 1;
    for (let above = parents.get(child); above !== undefined; above = parents.get(above)) {
      if (above === child) throw damaged(describeEntity(child), "is its own ancestor: the parents make a cycle");
      if (++levels <= LIMITS.nesting) continue;
      throw damaged(describeEntity(child), `is below a cycle, or past the nesting limit of ${LIMITS.nesting} levels`);
    }
  }
  return parents;
}
