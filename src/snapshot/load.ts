// Puts a save into a world, in two steps: a plan, which may fail and changes nothing, and a build, which cannot fail.

import { blueprintsOf } from "../blueprints/blueprints.js";
import { attachHandlers } from "../blueprints/spawning/handlers.js";
import type { BlueprintOrigin } from "../blueprints/spawning/origin.js";
import { checkOptions } from "../core/arguments.js";
import { type Entity, NO_SLOT, NULL_ENTITY } from "../core/entities/entity-table.js";
import { describeEntity } from "../core/entities/record.js";
import { EcsError, messageOf } from "../core/errors.js";
import type { Values } from "../core/schema/check.js";
import { DYING } from "../core/storage/masks.js";
import type { Store } from "../core/storage/store.js";
import { type Data, type DataTable, type Foreign, isDataTable, type Remap, storable } from "../core/values/data.js";
import { checkWorld, type World } from "../core/world.js";
import { decode } from "./decode.js";
import { readDocument, type SaveDocument, type SavedEntity } from "./document.js";
import { damaged } from "./format.js";
import { attachRequired, fit, keptOf, projectStore, type SavedFields } from "./kept.js";
import { decodeLink, encodeLink } from "./link.js";
import { pendingWarnings } from "./warnings.js";

export interface LoadOptions {
  /** Told of each component, field and blueprint in the save that the world has no place for. */
  readonly onWarning?: (message: string) => void;
}

interface Planned {
  readonly saved: SavedEntity;
  readonly origin: BlueprintOrigin | undefined;
  readonly parts: { name: string; store?: Store; values?: Values; rest?: SavedFields }[];
}

/** Replaces the world, all or nothing. Of all signals, only queries' `sig_left` and `sig_entered` fire. */
export function loadWorld(world: World, text: string, options: LoadOptions = {}): void {
  checkCall("loadWorld", world, options);
  const { lifecycle, table } = world;
  lifecycle.checkUnlocked();
  const { document, places } = readDocument(text);
  lifecycle.checkRoom(document.entities.length - table.count);
  const remap: Remap = (entity) => (places.has(entity) ? entity : NULL_ENTITY);
  const data = decode(document.data, remap, () => "world.data");
  if (!isDataTable(data)) throw damaged("world.data", "is not a table");
  const planned = plan(world, document, remap);

  announceLeaving(world);
  lifecycle.wipe();
  keptOf(world).clear();
  world.storedData = storable(data) as DataTable | Foreign;
  world.gravity = document.gravity;
  world.maxSpeed = document.maxSpeed;
  world.setClock(document.tick, document.time);
  world.generator.state.set(document.random);
  lifecycle.lastSpawned = document.lastEntity;
  table.nextId = Math.max(table.nextId, document.lastEntity + 1);
  const slots = build(world, planned, places, true);
  warn(world, options);
  if (world.queries.observed.length > 0) for (const slot of slots) world.queries.announce(slot);
}

/**
 * Adds the entities of a save to a live world, all or nothing, and returns the new entity for each saved
 * one. They are announced as spawns are, but `onSpawn` does not run. Clock and `world.data` stay.
 */
export function mergeSnapshot(world: World, text: string, options: LoadOptions = {}): Map<Entity, Entity> {
  checkCall("mergeSnapshot", world, options);
  const { lifecycle, table } = world;
  const { document, places } = readDocument(text);
  lifecycle.checkRoom(places.size);
  const first = table.nextId;
  table.checkIdsLeft(places.size);
  for (const { id } of document.entities) if (id !== undefined) world.roster.checkFree(id);
  const entities = new Map(Array.from(places, ([saved, index]) => [saved, first + index]));
  const planned = plan(world, document, (entity) => entities.get(entity) ?? NULL_ENTITY);

  const stores = build(world, planned, places, false).map((slot) => world.stores.of(slot));
  const { epoch } = lifecycle;
  warn(world, options);
  for (let i = 0; i < stores.length && epoch === lifecycle.epoch; i++) lifecycle.announceSpawn(first + i, stores[i]);
  return entities;
}

function checkCall(caller: string, world: World, options: LoadOptions): void {
  checkWorld(`the first argument of ${caller}`, world);
  checkOptions(caller, options, { onWarning: "a function" });
}

function plan(world: World, { entities, builtIn }: SaveDocument, remap: Remap): Planned[] {
  const { registry } = blueprintsOf(world);
  const children = new Set(entities.flatMap((saved) => saved.children ?? []));
  const origins = new Map<string | undefined, BlueprintOrigin>();
  const originOf = ({ blueprint, entity }: SavedEntity): BlueprintOrigin => {
    const key = typeof blueprint === "string" ? `"${blueprint}` : encodeLink(decodeLink(blueprint, entity));
    let origin = origins.get(key);
    if (!origin) {
      const { link, overlay } = decodeLink(blueprint, entity);
      origin = registry.adopt(link, overlay);
      origins.set(key, origin);
    }
    return origin;
  };
  return entities.map((saved) => {
    const subject = (): string => describeEntity(saved.id ?? saved.entity);
    const parts = Object.entries(saved.components).map(([name, json]) => {
      const fields = Object.entries(json) as [string, Data][];
      for (const field of fields) {
        if (typeof field[1] === "object") field[1] = decode(field[1], remap, () => `${subject()}: ${name}.${field[0]}`);
      }
      const store = builtIn?.includes(name) ? world.stores.use(name) : projectStore(world, name);
      if (!store) return { name, rest: new Map(fields) };
      const { values, rest } = fit(store.type, fields);
      try {
        // A child's values may only make sense with its parent's, as a collider's do.
        store.validate?.(values, children.has(saved.entity) ? NO_SLOT : undefined);
      } catch (error) {
        throw new EcsError(`cannot load ${subject()}: ${messageOf(error)}`);
      }
      return { name, store, values, rest };
    });
    return { saved, parts, origin: saved.blueprint === undefined ? undefined : originOf(saved) };
  });
}

/** Returns the slots, in the order of the save. */
function build(world: World, planned: readonly Planned[], places: Map<Entity, number>, sameIds: boolean): number[] {
  const { lifecycle, hierarchy, roster } = world;
  const kept = keptOf(world);
  const slots = planned.map(({ saved }) => lifecycle.create(sameIds ? saved.entity : undefined));
  for (const [index, { saved }] of planned.entries()) {
    const slot = slots[index];
    if (saved.id !== undefined) roster.setName(slot, saved.id);
    if (saved.enabled === false) hierarchy.markEnabled(slot, false);
    if (saved.destroyLater) lifecycle.destroyLater(slot);
    for (const child of saved.children ?? []) hierarchy.link(slots[places.get(child) as number], slot);
  }
  for (const [index, { parts, origin }] of planned.entries()) {
    const slot = slots[index];
    for (const { name, store, values, rest } of parts) {
      if (store && values) store.attach(slot, values);
      if (rest) kept.keep(slot, name, rest);
    }
    for (const { store } of parts) if (store) attachRequired(world, slot, store);
    world.queries.refresh(slot);
    if (origin) roster.setOrigin(slot, origin);
    attachHandlers(world, slot);
  }
  return slots;
}

/** So that whoever counts entries and exits of a query is still right after the load. */
function announceLeaving(world: World): void {
  if (world.queries.observed.length === 0) return;
  const { epoch } = world.lifecycle;
  for (const entity of world.entities()) {
    const slot = world.table.slotOf(entity);
    if (slot < 0 || epoch !== world.lifecycle.epoch) continue;
    world.masks.mark(slot, DYING, true);
    world.queries.announce(slot);
  }
}

function warn(world: World, { onWarning }: LoadOptions): void {
  if (!onWarning) return;
  try {
    for (const message of pendingWarnings(world)) onWarning(message);
  } catch (error) {
    world.report(error);
  }
}
