import type { Table } from "#fengari";
import { tableGet } from "../../../lua/tables.js";
import type { Value } from "../../../lua/values.js";
import type { Bridge } from "../../bridge.js";
import { ENTITY } from "../../entity.js";
import { INPUT } from "../../input.js";
import type { Kind } from "../../objects/kind.js";
import { QUERY } from "../../query.js";
import { VEC3 } from "../../vec3.js";
import { WORLD } from "../../world.js";
import { BASE } from "./base.js";
import { ENTITY_METHODS, GLOBALS, INPUT_METHODS, QUERY_METHODS, WORLD_METHODS } from "./engine.js";
import { MATH } from "./math.js";
import type { Native, Natives } from "./native.js";
import { newVector, VEC3_METHODS } from "./vec3.js";

/** By the function itself, not its name, so call this before any script could replace one. */
export function findNatives(bridge: Bridge): Map<unknown, Native> {
  const found = new Map<unknown, Native>();
  const add = (natives: Natives, find: (name: string) => Value | undefined): void => {
    for (const [name, native] of Object.entries(natives)) found.set(find(name)?.value, native);
  };
  const addFrom = (table: Table, natives: Natives): void => add(natives, (name) => tableGet(table, name));
  const addMethods = <Self>(kind: Kind<Self>, natives: Natives): void =>
    add(natives, (name) => bridge.membersOf(kind).byName.get(name)?.method);
  const { globals } = bridge.vm;
  addFrom(globals, { ...BASE, ...GLOBALS, vec3: newVector });
  addFrom(tableGet(globals, "math").value, MATH);
  addMethods(VEC3, VEC3_METHODS);
  addMethods(ENTITY, ENTITY_METHODS);
  addMethods(WORLD, WORLD_METHODS);
  addMethods(INPUT, INPUT_METHODS);
  addMethods(QUERY, QUERY_METHODS);
  return found;
}
