// Copies of entities and components, within a world or into another.
import { checkOptions } from "../../core/arguments.js";
import { type Entity, NO_SLOT, NULL_ENTITY } from "../../core/entities/entity-table.js";
import { EcsError } from "../../core/errors.js";
import type { Values } from "../../core/schema/check.js";
import type { ComponentType, FieldInfo } from "../../core/schema/component.js";
import { DISABLED } from "../../core/storage/masks.js";
import type { Store } from "../../core/storage/store.js";
import { Foreign, type Remap } from "../../core/values/data.js";
import { checkWorld, type World } from "../../core/world.js";
import { blueprintsOf, parseOverrides } from "../blueprints.js";
import { Definition } from "../definitions/definition.js";
import type { BlueprintData } from "../types.js";
import { cloneLinks } from "./clone-links.js";
import { copiedValues } from "./copied-values.js";
import { NO_HOOKS, originAt } from "./handlers.js";
import type { BlueprintOrigin } from "./origin.js";
import { Recipe } from "./recipe.js";
import { parentSlot, spawnRecipe } from "./spawn.js";

export interface CopyOptions {
  /** The world that gets the copy. There, a field that points at an entity which was not copied is empty. */
  readonly into?: World;
}

export interface CloneOptions extends CopyOptions {
  readonly overrides?: BlueprintData;
}

/**
 * A deep copy, children and outgoing links included, with the same parent and no string id. What points inside the
 * tree points inside the copy. It is a new entity, so `onSpawn` runs. All or nothing.
 */
export function cloneEntity(world: World, entity: Entity, options: CloneOptions = {}): Entity {
  const into = targetOf("cloneEntity", world, options, { overrides: "an object" });
  const { overrides } = options;
  const root = world.slotOf(entity);
  const table = overrides === undefined ? undefined : parseOverrides(into, overrides);
  const childrenOf = (slot: number): number[] =>
    slot === root && table?.dropsChildren ? [] : world.hierarchy.childrenOf(slot);
  const places = new Map<Entity, number>();
  const number = (slot: number): void => {
    places.set(world.table.ids[slot], places.size);
    // Registering a type may run handlers, so it comes before the copies' ids are worked out.
    for (const store of world.stores.of(slot)) counterpart(store, into);
    childrenOf(slot).forEach(number);
  };
  number(root);
  const first = into.table.nextId;
  const remap: Remap = (target) => {
    const place = places.get(target);
    return place !== undefined ? first + place : into === world ? target : NULL_ENTITY;
  };

  const writer = new Definition(undefined, undefined);
  const recipeOf = (slot: number): Recipe => {
    world.allocating(1024);
    const recipe = new Recipe();
    recipe.parts = world.stores.of(slot).map((source) => {
      const store = counterpart(source, into);
      return { store, type: store.type, values: valuesFor(store, source, slot, remap), writer };
    });
    recipe.enabled = !world.masks.is(slot, DISABLED);
    recipe.children = childrenOf(slot).map(recipeOf);
    recipe.origin = into === world ? originAt(world, slot) : emigrated(originAt(world, slot), into);
    recipe.onSpawn = recipe.origin?.hooks("onSpawn") ?? NO_HOOKS;
    recipe.onStart = recipe.origin?.hooks("onStart") ?? NO_HOOKS;
    return recipe.finish(into);
  };
  const copy = recipeOf(root);
  const recipe = table ? blueprintsOf(into).registry.resolver.overridden(copy, [table]) : copy;
  let built = 0;
  // A script's table can only point at entities that exist, so those are remapped last.
  const remapScriptTables = (copied: Recipe, made: Recipe): void => {
    const slot = into.slotOf(first + built++);
    for (const { store, values } of copied.parts) {
      for (const [index, value] of values.entries()) {
        if (!(value instanceof Foreign) || made.partNamed(store.name)?.values[index] !== value) continue;
        store.columns[index].replace(slot, value.clone(remap));
      }
    }
    for (const child of copied.children) remapScriptTables(child, child);
  };
  const inherited = into === world ? world.hierarchy.parentOf(root) : NO_SLOT;
  const parent = table?.parent === undefined ? inherited : parentSlot(into, table.parent);
  const copyLinks = cloneLinks(world, places.keys(), into, remap);
  return spawnRecipe(into, recipe, parent, () => {
    if (into === world) remapScriptTables(copy, recipe);
    return copyLinks();
  });
}

/** Gives `to` the values that `from` has, adding the component if need be. */
export function copyComponent(
  world: World,
  type: ComponentType,
  from: Entity,
  to: Entity,
  options?: CopyOptions,
): void {
  const into = targetOf("copyComponent", world, options);
  const source = locate(world, type, from);
  const store = counterpart(source.store, into);
  const slot = into.slotOf(to);
  const values = handedOver(source.store, source.slot, store);
  if (store.has(slot)) store.update(slot, values);
  else into.lifecycle.addOwn(slot, store, values);
}

/** Both must have the component. `options.into` is the world of `second`. */
export function swapComponents(
  world: World,
  type: ComponentType,
  first: Entity,
  second: Entity,
  options?: CopyOptions,
): void {
  const other = targetOf("swapComponents", world, options);
  const sides = [
    { from: locate(world, type, first), to: locate(other, type, second) },
    { from: locate(other, type, second), to: locate(world, type, first) },
  ].map(({ from, to }) => ({ ...to, values: handedOver(from.store, from.slot, to.store) }));
  // Both hold their new values before a handler hears of either.
  const changes = sides.map(({ store, slot, values }) => store.replace(slot, values));
  for (const [index, { store, slot, entity }] of sides.entries()) {
    const present = store.world.table.ids[slot] === entity && store.has(slot);
    if (present && changes[index].length > 0) store.announceChange(slot, changes[index]);
  }
}

function targetOf(caller: string, world: World, options: CopyOptions = {}, more = {}): World {
  checkWorld(`the first argument of ${caller}`, world);
  checkOptions(caller, options, { into: "an object", ...more });
  checkWorld(`'into' of ${caller}`, options.into ?? world);
  return options.into ?? world;
}

function locate(world: World, type: ComponentType, entity: Entity): { store: Store; slot: number; entity: Entity } {
  const store = world.stores.find(type?.name) ?? world.stores.get(type);
  const slot = world.slotOf(entity);
  if (!store.has(slot)) throw new EcsError(`${world.roster.describe(slot)} has no ${store.name} to copy`);
  return { store, slot, entity };
}

function counterpart(store: Store, world: World): Store {
  return world.stores.find(store.name) ?? world.stores.get(store.type);
}

function handedOver(source: Store, slot: number, target: Store): Values {
  const values = valuesFor(target, source, slot, (entity) => (source === target ? entity : NULL_ENTITY));
  target.validate?.(values);
  return values;
}

function valuesFor(target: Store, source: Store, slot: number, remap: Remap): Values {
  const original = { type: source.type, read: (field: FieldInfo) => source.read(slot, field) };
  return copiedValues(original, target.type, source === target, remap);
}

/** It follows the other world's blueprint of the same name. Functions given as overrides stay behind. */
function emigrated(origin: BlueprintOrigin | undefined, into: World): BlueprintOrigin | undefined {
  if (!origin || (origin.link.extends.length === 0 && !origin.link.child)) return undefined;
  const overlay = Object.assign(origin.overlay.copy(), { handlers: undefined, onSpawn: NO_HOOKS, onStart: NO_HOOKS });
  return blueprintsOf(into).registry.adopt(origin.link, overlay);
}
