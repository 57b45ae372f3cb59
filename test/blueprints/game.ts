import { afterEach, expect } from "vitest";
import { BlueprintError, blueprintsOf } from "../../src/blueprints/index.js";
import { Health } from "../../src/components/health.js";
import { ComponentType } from "../../src/core/schema/component.js";
import { Field } from "../../src/core/schema/field.js";
import { defineComponent, field, Vec3, World, type WorldOptions } from "../../src/engine/core.js";

export { Health };
export const Place = defineComponent("place", {
  fields: { x: 0, y: 0, z: 0, position: new Field("vec3", new Vec3(), { aliasOf: ["x", "y", "z"] }) },
});
export const Motion = defineComponent("motion", { fields: { speed: 0 }, requires: [Place] });
export const Stats = defineComponent("stats", { fields: { speed: 0, armour: 0 } });
export const Bag = defineComponent("bag", { fields: { items: field.table<object>([]), owner: field.entity() } });
export const Enemy = defineComponent("enemy");
export const Model = defineComponent("model", { fields: { mesh: "cube" } });

const reported: unknown[] = [];
afterEach(() => expect(reported.splice(0)).toEqual([]));

/** A world in which "missing.obj" is a mesh that does not exist, and a handler's error fails the test. */
export function newGame(options: WorldOptions = {}) {
  const world = new World({ onError: (error) => reported.push(error), ...options });
  world.register(Place, Motion, Stats, Bag, Enemy, Health, Model);
  world.stores.get(Model).validate = ([mesh]) => {
    if (mesh === "missing.obj") throw new BlueprintError("there is no mesh missing.obj");
  };
  return { world, blueprints: blueprintsOf(world) };
}

/** A component as a script makes it, which can be defined again. */
export function scripted(name: string, spec: ConstructorParameters<typeof ComponentType>[1]) {
  return Object.assign(new ComponentType<Record<string, object>>(name, spec), { place: "types.lua:1" });
}

export function faultOf(step: () => unknown): BlueprintError {
  try {
    step();
  } catch (error) {
    if (error instanceof BlueprintError) return error;
    throw error;
  }
  throw new Error("wanted a BlueprintError");
}
