// Puts a save into a world, in two steps: a plan, which may fail and changes nothing, and a build, which cannot fail.

import { attachHandlers } from "../blueprints/spawning/handlers.js";
import { startsOf } from "../blueprints/starts.js";
import { checkOptions } from "../core/arguments.js";
import { type Entity, NULL_ENTITY } from "../core/entities/entity-table.js";
import { sectionsOf } from "../core/save-sections.js";
import { DYING } from "../core/storage/masks.js";
import type { DataTable, Foreign } from "../core/values/data.js";
import { boundsOf, countOf } from "../core/values/runs.js";
import { checkWorld, type World } from "../core/world.js";
import { checkDocument, type SaveDocument } from "./document.js";
import { attachLoaded, attachRequired, keptOf } from "./kept.js";
import { Room } from "./memory.js";
import { parseSave } from "./parse.js";
import { Plan } from "./plan.js";
import { pendingWarnings } from "./warnings.js";

export interface LoadOptions {
  /** Told of each component, field, blueprint and class in the save that the world has no place for. */
  readonly onWarning?: (message: string) => void;
}

/** About what a slot takes in the columns, whether or not an entity is in it. */
const SLOT_BYTES = 100;

/** Replaces the world, all or nothing. Of all signals, only queries' `sig_left` and `sig_entered` fire. */
export function loadWorld(world: World, text: string, options: LoadOptions = {}): void {
  checkCall("loadWorld", world, options);
  const { lifecycle, table } = world;
  lifecycle.checkUnlocked();
  const room = new Room(world);
  const plan = parseSave(text, room, (parsed) => {
    const checked = checkDocument(parsed, room);
    const { places } = checked;
    lifecycle.checkRoom(places.size - table.count);
    return new Plan(world, checked, (entity) => (places.has(entity) ? entity : NULL_ENTITY), false, room);
  });
  const { document } = plan.checked;
  const slots = slotsFor(world, document, room);

  announceLeaving(world);
  lifecycle.wipe();
  keptOf(world).clear();
  keptOf(world).classes = plan.decoder.classes;
  const { unclaimed } = sectionsOf(world);
  unclaimed.clear();
  for (const [name, saved] of plan.unclaimed) unclaimed.set(name, { saved, loading: plan.loading });
  world.storedData = plan.data as DataTable | Foreign;
  world.gravity = document.gravity;
  world.maxSpeed = document.maxSpeed;
  world.setClock(document.tick, document.time);
  world.generator.state.set(document.random);
  lifecycle.lastSpawned = document.lastEntity;
  table.nextId = Math.max(table.nextId, document.lastEntity + 1);
  for (const [index, { entity }] of document.entities.entries()) lifecycle.create(entity, slots[index]);
  build(world, plan, slots);
  startsOf(world).forget();
  startsOf(world).owe(slots);
  warn(world, options);
  if (world.queries.observed.length > 0) for (const slot of slots) world.queries.announce(slot);
  startsOf(world).run();
}

/**
 * Adds the entities of a save to a live world, all or nothing, and returns the new entity for each saved
 * one. They are announced as spawns are, and `onStart` runs, but not `onSpawn`. Clock and `world.data` stay.
 */
export function mergeSnapshot(world: World, text: string, options: LoadOptions = {}): Map<Entity, Entity> {
  checkCall("mergeSnapshot", world, options);
  const { lifecycle, table } = world;
  const room = new Room(world);
  const first = table.nextId;
  const { plan, entities } = parseSave(text, room, (parsed) => {
    const checked = checkDocument(parsed, room);
    const { document, places } = checked;
    lifecycle.checkRoom(places.size);
    table.checkIdsLeft(places.size);
    for (const { id } of document.entities) if (id !== undefined) world.roster.checkFree(id);
    const entities = new Map(Array.from(places, ([saved, index]) => [saved, first + index]));
    return { entities, plan: new Plan(world, checked, (entity) => entities.get(entity) ?? NULL_ENTITY, true, room) };
  });
  room.need(entities.size * SLOT_BYTES);

  keptOf(world).classes = new Map([...plan.decoder.classes, ...keptOf(world).classes]);
  const slots = Array.from(entities, () => lifecycle.create());
  build(world, plan, slots);
  startsOf(world).owe(slots);
  const stores = slots.map((slot) => world.stores.of(slot));
  const { epoch } = lifecycle;
  warn(world, options);
  for (let i = 0; i < stores.length && epoch === lifecycle.epoch; i++) lifecycle.announceSpawn(first + i, stores[i]);
  startsOf(world).run();
  return entities;
}

function checkCall(caller: string, world: World, options: LoadOptions): void {
  checkWorld(`the first argument of ${caller}`, world);
  checkOptions(caller, options, { onWarning: "a function" });
}

/**
 * Each entity gets the slot that it had, since later spawns fill the vacant ones, and queries go by slot. Only a
 * world that could never have held so many packs them together.
 */
function slotsFor(world: World, { entities, vacant = [] }: SaveDocument, room: Room): number[] {
  const fits = entities.length + countOf(vacant) <= world.maxEntities;
  const gaps = fits ? vacant.map(boundsOf) : [];
  if (fits) room.need((entities.length + countOf(vacant) - world.table.capacity) * SLOT_BYTES);
  let [slot, gap] = [0, 0];
  return entities.map(() => {
    while (gaps[gap]?.[0] === slot) slot = gaps[gap++][1] + 1;
    return slot++;
  });
}

/** `slots` holds an empty entity for each of the plan's. */
function build(world: World, plan: Plan, slots: readonly number[]): void {
  const { lifecycle, hierarchy, roster } = world;
  const { document, places } = plan.checked;
  const kept = keptOf(world);
  for (const [index, { id, enabled, destroyLater, children }] of document.entities.entries()) {
    const slot = slots[index];
    if (id !== undefined) roster.setName(slot, id);
    if (enabled === false) hierarchy.markEnabled(slot, false);
    if (destroyLater) lifecycle.destroyLater(slot);
    for (const child of children ?? []) hierarchy.link(slots[places.get(child) as number], slot);
  }
  plan.decoder.fillTables();
  for (const [index, origin] of plan.origins.entries()) {
    const slot = slots[index];
    const parts = plan.components.shift();
    for (const { name, store, values, rest } of parts) {
      if (store && values) attachLoaded(store, slot, values);
      if (rest) kept.keep(slot, name, rest, store);
    }
    for (const { store } of parts) if (store) attachRequired(world, slot, store);
    world.queries.refresh(slot);
    if (origin) roster.setOrigin(slot, origin);
    attachHandlers(world, slot);
  }
  for (const step of plan.steps) step();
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
