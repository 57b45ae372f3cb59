// Makes entities from the parts that TypeScript code lists. Everything is checked before the first one exists.
import { EcsError } from "../errors.js";
import { checkNumber, NO_VALUES, type Values } from "../schema/check.js";
import { type ComponentInit, ComponentType } from "../schema/component.js";
import type { Store } from "../storage/store.js";
import { type BatchWorld, createBatch, type Filler } from "./batches.js";
import type { EntityRange } from "./entity-range.js";
import type { Entity } from "./entity-table.js";

export type Part = ComponentType | ComponentInit;

/** Whatever else a host has passed comes back as it is, for the look-up to refuse. */
export function typeOf(part: Part): ComponentType {
  return (part as ComponentInit | undefined)?.type ?? (part as ComponentType);
}

function valuesOf(part: Part): Values {
  return (part as Partial<ComponentInit>).values ?? NO_VALUES;
}

/** The store of each part, followed by those that they require. */
export function storesFor(world: BatchWorld, parts: readonly Part[]): Store[] {
  const stores = new Array<Store>(parts.length);
  let anyRequire = false;
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i];
    const type = typeOf(part);
    const store = world.stores.get(type);
    for (let earlier = 0; earlier < i; earlier++) {
      if (stores[earlier] === store) throw new EcsError(`spawn was given ${store.name} twice`);
    }
    if (store.type !== type && part !== type) throw new EcsError(`${store.name} was reloaded; get its type again`);
    if (store.validate && !(part instanceof ComponentType)) store.validate(valuesOf(part));
    anyRequire ||= store.type.requires.length > 0;
    stores[i] = store;
  }
  for (let i = 0; anyRequire && i < parts.length; i++) {
    for (const required of world.stores.requiredBy(stores[i])) if (!stores.includes(required)) stores.push(required);
  }
  return stores;
}

export function spawnOne(world: BatchWorld, parts: readonly Part[]): Entity {
  const { lifecycle } = world;
  lifecycle.checkRoom(1);
  const stores = storesFor(world, parts);
  const slot = lifecycle.create();
  for (let i = 0; i < stores.length; i++) stores[i].attach(slot, i < parts.length ? valuesOf(parts[i]) : NO_VALUES);
  world.queries.refresh(slot);
  const entity = world.table.ids[slot];
  lifecycle.announceSpawn(entity, stores);
  return entity;
}

/** As `count` calls of `spawnOne`: each is announced before the next exists. */
export function spawnAlike(world: BatchWorld, count: number, parts: readonly Part[]): Entity[] {
  world.lifecycle.checkRoom(checkNumber("the count of spawnMany", count, 0));
  if (count < 1 || isHeard(world)) return Array.from({ length: count }, () => spawnOne(world, parts));
  const { first, length } = createBatch(
    world,
    Math.floor(count),
    storesFor(world, parts),
    parts.map(valuesOf),
    undefined,
  );
  const entities = new Array<Entity>(length);
  for (let i = 0; i < length; i++) entities[i] = first + i;
  return entities;
}

/** All exist before the first is announced. */
export function spawnFilled(world: BatchWorld, count: number, parts: readonly Part[], fill?: Filler): EntityRange {
  if (!Number.isInteger(checkNumber("the count of spawnBatch", count, 0))) {
    throw new EcsError(`the count of spawnBatch must be a whole number, got ${count}`);
  }
  const stores = storesFor(world, parts);
  const entities = createBatch(world, count, stores, parts.map(valuesOf), fill);
  const { lifecycle } = world;
  const { epoch } = lifecycle;
  if (isHeard(world))
    for (const entity of entities) if (epoch === lifecycle.epoch) lifecycle.announceSpawn(entity, stores);
  return entities;
}

function isHeard({ sig_spawned, stores, queries }: BatchWorld): boolean {
  return sig_spawned.active || stores.anySignals || queries.observed.length > 0;
}
