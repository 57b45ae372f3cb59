// What `--set Blueprint.component.field=value` does. The value counts as the last word of that blueprint, whichever
// version of it is registered: its heirs inherit the value, and a spawn's overrides still beat it.
import { EcsError, messageOf, orElse, suggest } from "../../core/errors.js";
import { checkInto, writableField } from "../../core/schema/check.js";
import type { FieldInfo } from "../../core/schema/component.js";
import { booleanFrom, numberFrom, numbersFrom } from "../../core/values/from-text.js";
import type { World } from "../../core/world.js";
import { Definition } from "../definitions/definition.js";
import { type Recipe, requiredBy } from "./recipe.js";

export interface Amendment {
  readonly path: string;
  readonly blueprint: string;
  readonly component: string;
  readonly field: string;
  readonly text: string;
}

export function amendmentOf(path: string, text: string): Amendment {
  // A blueprint's name may have dots of its own.
  const [, blueprint, component, field] = /^(.+)\.([^.]+)\.([^.]+)$/.exec(path) ?? [];
  if (blueprint !== undefined) return { path, blueprint, component, field, text };
  throw new EcsError(`--set ${path}: a path is Blueprint.component.field, as in Tower.health.max`);
}

/** The value that it stands for in `recipe`. Throws if the field is not there, or cannot hold it. */
export function amendedValue(world: World, recipe: Recipe, amendment: Amendment): unknown {
  const { path, blueprint, component, field, text } = amendment;
  const stores = new Set(recipe.parts.flatMap((part) => [part.store, ...requiredBy(world, part)]));
  try {
    const store = [...stores].find(({ name }) => name === component);
    if (!store) {
      const names = [...stores].map(({ name }) => name);
      throw new EcsError(`${blueprint} has no component '${component}'${suggest(component, names)}`);
    }
    const info = writableField(store.type, field);
    const value = valueFor(info, text);
    checkInto([], info, value);
    return value;
  } catch (error) {
    throw new EcsError(`--set ${path}=${text}: ${messageOf(error)}`);
  }
}

export function amend(world: World, recipe: Recipe, amendment: Amendment): void {
  const layer = new Definition(amendment.blueprint, undefined);
  layer.components.set(amendment.component, new Map([[amendment.field, amendedValue(world, recipe, amendment)]]));
  recipe.apply(world, layer);
}

function valueFor({ kind, label }: FieldInfo, text: string): unknown {
  switch (kind) {
    case "number":
    case "integer":
      return numberFrom(text);
    case "boolean":
      return booleanFrom(text);
    case "vec3":
      return numbersFrom(text);
    case "entity":
      throw new EcsError(`${label} holds an entity, which only a script can give`);
    case "table":
    case "custom":
      return orElse<unknown>(() => JSON.parse(text), numbersFrom(text));
    default:
      return text;
  }
}
