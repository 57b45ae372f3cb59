// A recording of version 1 ends with the hash of a version 1 save, so its replay must write that version: no
// sections, no shared tables, and only the fields that the built-in components had then.
import { defineContext } from "../core/context.js";
import type { ComponentType, FieldInfo } from "../core/schema/component.js";
import type { World } from "../core/world.js";

const WRITES_VERSION_1 = defineContext<true>("writes version 1");

const BUILT_IN_FIELDS: Readonly<Record<string, string>> = {
  collision: `mesh body mass bounciness friction sensor gravityScale lockRotation layer collidesWith linearVelocity
    angularVelocity`,
  health: "max current",
  lifetime: "seconds",
  render: "mesh texture color visible",
  transform: "x y z rotation scale",
  velocity: "x y z",
};

/** From now on every save of `world` has version 1. */
export function writeVersion1(world: World): void {
  world.context.set(WRITES_VERSION_1, true);
}

export function writesVersion1(world: World): boolean {
  return world.context.has(WRITES_VERSION_1);
}

export function fieldsInVersion1({ name, stored, fieldsByName }: ComponentType): readonly FieldInfo[] {
  if (!Object.hasOwn(BUILT_IN_FIELDS, name)) return stored;
  const fields = BUILT_IN_FIELDS[name].split(/\s+/).map((field) => fieldsByName.get(field));
  return fields.every((field) => field !== undefined) ? fields : stored;
}
