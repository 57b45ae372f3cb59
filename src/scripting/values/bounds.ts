// Where a script's reach into the host's objects ends.
import { Blueprints } from "../../blueprints/blueprints.js";
import { Context } from "../../core/context.js";
import { Query } from "../../core/queries/query.js";
import { ComponentType } from "../../core/schema/component.js";
import { Events } from "../../core/signals/events.js";
import { Systems } from "../../core/systems.js";
import { World } from "../../core/world.js";

export const FORBIDDEN_KEYS = ["constructor", "prototype", "__proto__"];

/** The base of a class in a higher layer that no script may get hold of. */
export abstract class HostOnly {}

/** TypeScript's `private` hides nothing from a script, and these lead to the files and to the code generator. */
const ENGINE_CLASSES = [HostOnly, World, Query, Systems, Blueprints, Context, Events, ComponentType];

function isPrototype(value: object): boolean {
  const owner: unknown = Object.getOwnPropertyDescriptor(value, "constructor")?.value;
  return typeof owner === "function" && owner.prototype === value;
}

/** The values through which a script could reach the rest of JavaScript, whoever hands them over. */
export function isOutOfBounds(value: object): boolean {
  if (value === globalThis || value === Reflect || value === Object || isPrototype(value)) return true;
  if (typeof value !== "function") return ENGINE_CLASSES.some((engineClass) => value instanceof engineClass);
  return value === Function || Object.getPrototypeOf(value) === Function || value.name === "eval";
}

/** Whether `key` is the object's own or its class's, rather than something that every object inherits. */
export function offers(object: object, key: string): boolean {
  if (FORBIDDEN_KEYS.includes(key)) return false;
  for (let holder = object; holder !== null; holder = Object.getPrototypeOf(holder)) {
    if (holder === Object.prototype || holder === Array.prototype) return false;
    if (Object.hasOwn(holder, key)) return true;
  }
  return false;
}
