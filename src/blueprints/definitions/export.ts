// Definitions and recipes as plain tables again.
import { NULL_ENTITY } from "../../core/entities/entity-table.js";
import { withDefaults } from "../../core/schema/check.js";
import { cloneValue, EntityRef, Foreign, isPlainObject } from "../../core/values/data.js";
import { ENTITY_ITSELF } from "../spawning/handlers.js";
import type { Part, Recipe } from "../spawning/recipe.js";
import type { BlueprintData } from "../types.js";
import type { Definition } from "./definition.js";

type Pair = [string, unknown];

const tableOf = (pairs: Pair[]): Record<string, unknown> =>
  Object.fromEntries(pairs.filter(([, value]) => value !== undefined));

/** As it was written. The values are not copies. */
export function writtenTable(definition: Definition): Record<string, unknown> {
  const { parents, formerly, children } = definition;
  return tableOf([
    ["extends", parents.length > 1 ? parents : parents[0]],
    ["formerly", formerly.length > 1 ? formerly : formerly[0]],
    ["id", definition.id],
    ["enabled", definition.enabled],
    ...Array.from(definition.components, ([name, entry]): Pair => {
      return [name, entry && ("vector" in entry ? entry.vector : Object.fromEntries(entry))];
    }),
    ["children", definition.dropsChildren ? false : children.length > 0 ? children.map(writtenTable) : undefined],
    ["onSpawn", definition.onSpawn],
    ["onStart", definition.onStart],
    ...definition.handlers,
  ]);
}

/** Copies of every listed field, defaults included. */
export function fieldValues({ type, values }: Part): Record<string, unknown> {
  const all = withDefaults(type, values);
  return tableOf(
    type.stored.map(({ name, kind, index, rules }) => {
      if (rules.readOnly) return [name, undefined];
      const value = rules.unlisted ? values[index] : all[index];
      if (kind === "entity") return [name, value === NULL_ENTITY ? undefined : new EntityRef(value as number)];
      return [name, rules.hostObject ? undefined : cloneValue(value)];
    }),
  );
}

/** With inheritance worked out. Children stay as they were written, as their trees may be vast. */
export function resolvedTable(recipe: Recipe): BlueprintData {
  const handlersOf = (component: string): Pair[] =>
    [...(recipe.handlers?.get(component) ?? [])].filter(([, handler]) => handler);
  const children = recipe.children.map(({ definition }) => copyOfWritten(writtenTable(definition)));
  return tableOf([
    ["id", recipe.id],
    ["enabled", recipe.enabled ? undefined : false],
    ...recipe.parts.map((part): Pair => {
      return [part.type.name, tableOf([...Object.entries(fieldValues(part)), ...handlersOf(part.type.name)])];
    }),
    ["children", children.length > 0 ? children : undefined],
    ["onSpawn", recipe.onSpawn.at(-1)],
    ["onStart", recipe.onStart.at(-1)],
    ...handlersOf(ENTITY_ITSELF),
  ]);
}

function copyOfWritten(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOfWritten);
  if (isPlainObject(value)) return tableOf(Object.entries(value).map(([key, item]) => [key, copyOfWritten(item)]));
  return value instanceof Foreign || value instanceof Map ? cloneValue(value) : value;
}
