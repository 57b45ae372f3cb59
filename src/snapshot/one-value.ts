// One value by itself, written as a save would: for an edit in the inspector, which a recording keeps.
import { NULL_ENTITY } from "../core/entities/entity-table.js";
import type { World } from "../core/world.js";
import { Decoder } from "./decode.js";
import { Encoder } from "./encode.js";
import { Room } from "./memory.js";
import { referentsOf } from "./referents.js";
import { scriptTablesOf } from "./tables.js";

/** `label` names it in an error. */
export function encodeValue(world: World, value: unknown, label: string): string {
  return new Encoder({ holds: (entity) => world.isAlive(entity), room: new Room(world) }).value(value, () => label);
}

/** In the form that a field stores. `json` is used up. */
export function decodeValue(world: World, json: unknown, label: string): unknown {
  const decoder = new Decoder({
    remap: (entity) => (world.isAlive(entity) ? entity : NULL_ENTITY),
    referents: referentsOf(world),
    tables: scriptTablesOf(world),
    shared: new Map(),
    wideNumbersAreFloats: false,
    room: new Room(world),
  });
  const value = decoder.value(json, () => label);
  decoder.fillTables();
  return value;
}
