// Reads a table into a Definition, and finds the faults that need no schema.
import { didYouMean, messageOf } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import type { Values } from "../../core/schema/check.js";
import { type ComponentInit, ComponentType } from "../../core/schema/component.js";
import { copyData, describeValue, Foreign, isDataTable, isPlainObject } from "../../core/values/data.js";
import { Vec3 } from "../../core/values/vec3.js";
import type { World } from "../../core/world.js";
import { BlueprintError, type OnFault } from "../types.js";
import { Definition, type Entry, isHandler, kindOf } from "./definition.js";

export const KEYWORDS = "extends children onSpawn onStart formerly sig_destroyed sig_timer enabled id parent".split(
  " ",
);

/** A project may have a component called `onStart` or `formerly`, which no component's value could be taken for. */
function isKeyword(key: string, value: unknown): boolean {
  if (key !== "onStart" && key !== "formerly") return KEYWORDS.includes(key);
  const given = value instanceof Foreign ? value.toHost() : value;
  return Array.isArray(given) ? given.length > 0 : !isPlainObject(given) && typeof given !== "boolean";
}

const NO_MEMBERS: Entry = new Map();

/** Fills `definition` from `data`. A registered one gets copies of the values. */
export function parse(world: World, definition: Definition, data: unknown, onFault: OnFault): Definition {
  if (!isPlainObject(data)) {
    if (asList(data)?.length === 0) return definition;
    const got = isDataTable(data) ? "a list" : describeValue(data);
    onFault(definition.fault([], `expected a table of components by name, such as { transform = {} }, got ${got}`));
    return definition;
  }
  for (const key in data) {
    const value = data[key];
    if (value === undefined) continue;
    let complaint: string | undefined;
    if (key === "children") complaint = readChildren(world, definition, value, onFault);
    else if (key === "components") complaint = readTyped(world, definition, value);
    else if (isKeyword(key, value)) complaint = readKeyword(definition, key, value);
    else complaint = readComponent(world, definition, key, value, onFault);
    if (complaint !== undefined) onFault(definition.fault([key], complaint));
  }
  return definition;
}

/** An empty script table may arrive as either kind. */
function asList(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  return isPlainObject(value) && Object.keys(value).length === 0 ? [] : undefined;
}

// Each reader returns what is wrong with the value, if anything.

function readKeyword(definition: Definition, key: string, value: unknown): string | undefined {
  const wanted = (what: string): string => `${key} must be ${what}, got ${describeValue(value)}`;
  if (key === "extends") {
    const names = typeof value === "string" ? [value] : asList(value);
    if (!names?.every((name) => typeof name === "string")) return wanted("a blueprint's name, or a list of names");
    definition.parents = [...names];
  } else if (key === "onSpawn" || key === "onStart") {
    if (!isHandler(value)) return wanted("a function");
    definition[key] = value;
  } else if (key.startsWith("sig_")) {
    if (value !== false && !isHandler(value)) return wanted("a function, or false to drop an inherited one");
    definition.handlers = new Map(definition.handlers).set(key, value);
  } else if (key === "formerly") {
    const names = typeof value === "string" ? [value] : asList(value instanceof Foreign ? value.toHost() : value);
    if (!names?.every((name) => typeof name === "string")) return wanted("its earlier name, or a list of names");
    if (definition.container || definition.owner === undefined) return "only a registered blueprint has 'formerly'";
    if (names.includes(definition.owner)) return "formerly must be an earlier name, not the one that it has";
    definition.formerly = [...names];
  } else if (key === "enabled") {
    if (typeof value !== "boolean") return wanted("a boolean (true or false)");
    definition.enabled = value;
  } else if (key === "id") {
    if (typeof value !== "string" || value === "") return wanted("a string that is not empty");
    definition.id = value;
  } else if (definition.container) return "a child cannot have 'parent': its parent is the entity that lists it";
  else if (definition.owner !== undefined)
    return "'parent' belongs in a spawn's overrides; to inherit, write 'extends'";
  else definition.parent = value;
  return undefined;
}

function readChildren(world: World, definition: Definition, value: unknown, onFault: OnFault): string | undefined {
  definition.dropsChildren = value === false;
  const list = value === false ? [] : asList(value);
  if (!list) return `children must be a list, such as { { extends = "Tail" } }, or false, got ${describeValue(value)}`;
  if (!definition.container) {
    const count = countChildren(list, 1, new Map());
    if (Number.isNaN(count))
      return `children hold themselves, or are past the nesting limit of ${LIMITS.nesting} levels`;
    if (count > world.maxEntities) return `its children are past the limit of ${world.maxEntities} live entities`;
  }
  const counts = new Map<string, number>();
  definition.children = Array.from(list, (data, index) => {
    const child = new Definition(definition.owner, undefined, definition, index);
    parse(world, child, typeof data === "string" ? { extends: data } : data, onFault);
    const kind = kindOf(child);
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    child.key = `${kind}#${counts.get(kind)}`;
    return child;
  });
  return undefined;
}

/** NaN if too deep. One table may be listed many times over, so that a few make billions of children. */
function countChildren(list: unknown, depth: number, known: Map<unknown, number>): number {
  if (!Array.isArray(list) || list.length === 0) return 0;
  if (depth >= LIMITS.nesting) return Number.NaN;
  let count = known.get(list);
  if (count !== undefined) return count;
  count = list.length;
  for (let i = 0; i < list.length && !Number.isNaN(count); i++) {
    if (isPlainObject(list[i])) count += countChildren(list[i].children, depth + 1, known);
  }
  known.set(list, count);
  return count;
}

function readTyped(world: World, definition: Definition, value: unknown): string | undefined {
  const list = Array.isArray(value) ? (value as (ComponentType | ComponentInit | undefined)[]) : [undefined];
  for (const item of list) {
    const { type, values = [] }: { type?: unknown; values?: Values } =
      item instanceof ComponentType ? { type: item } : (item ?? {});
    if (!(type instanceof ComponentType)) return "write each component as a key of its own, such as { transform = {} }";
    if (definition.components.has(type.name)) return `${type.name} is given twice`;
    world.stores.get(type);
    const given = type.stored.filter(({ index }) => values[index] !== undefined);
    definition.components.set(type.name, new Map(given.map(({ name, index }) => [name, values[index]])));
  }
  return undefined;
}

function readComponent(
  world: World,
  definition: Definition,
  name: string,
  given: unknown,
  onFault: OnFault,
): string | undefined {
  if (definition.components.has(name)) return `${name} is given twice`;
  const kept = (value: unknown, path: string): unknown => {
    // Also for one spawn: a table that cannot be copied must fail now, and not half way through.
    if (value instanceof Foreign) return value.clone();
    return definition.owner !== undefined && isDataTable(value) ? copyData(value, path) : value;
  };
  let entry: Entry;
  try {
    const value = given instanceof Foreign ? given.toData(name) : given;
    if (name === "" || name.startsWith("sig_")) return misplaced(world, name, value);
    if (isPlainObject(value)) {
      const members = new Map<string, unknown>();
      for (const member in value) {
        try {
          if (value[member] !== undefined) members.set(member, kept(value[member], `${name}.${member}`));
        } catch (error) {
          onFault(definition.fault([name, member], error));
        }
      }
      entry = members;
    } else if (value === false) entry = false;
    else if (value === true || asList(value)?.length === 0) entry = NO_MEMBERS;
    else if (Array.isArray(value) || value instanceof Vec3) entry = { vector: kept(value, name) };
    else return misplaced(world, name, value);
  } catch (error) {
    if (error instanceof BlueprintError) throw error;
    return messageOf(error);
  }
  definition.components.set(name, entry);
  return undefined;
}

function misplaced(world: World, name: string, value: unknown): string {
  const holder = world.stores.all.find(({ type }) => type.signals.has(name) || type.fieldsByName.has(name));
  let hint = didYouMean(name, [...KEYWORDS, ...world.stores.names()]);
  if (world.stores.find(name)) hint = "";
  else if (holder) hint = `; did you mean ${holder.name} = { ${name} = ... }?`;
  if (name.startsWith("sig_")) return `an entity has no signal '${name}'${hint}`;
  if (name === "") return "a component's name cannot be empty";
  const got = value instanceof Map ? "a table with a value that has no name" : describeValue(value);
  return `${name} must be a table of field values by name, true or false, got ${got}${hint}`;
}
