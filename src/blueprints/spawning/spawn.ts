// Turns a recipe into entities. Only `onSpawn` and `onStart` can fail once the first of them exists, and that destroys
// them again.
import { type Entity, NO_SLOT, NULL_ENTITY } from "../../core/entities/entity-table.js";
import { EcsError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { describeValue, EntityRef } from "../../core/values/data.js";
import type { World } from "../../core/world.js";
import type { Handler } from "../types.js";
import { attachHandlers } from "./handlers.js";
import { type Hook, ON_SPAWN, ON_START, runHook } from "./hooks.js";
import type { Recipe } from "./recipe.js";

/** The slot of what was given as `parent`. */
export function parentSlot(world: World, given: unknown): number {
  if (given === undefined || given === null || given === NULL_ENTITY) return NO_SLOT;
  const entity = typeof given === "string" ? world.find(given) : given instanceof EntityRef ? given.entity : given;
  if (typeof entity !== "number") throw new EcsError(`parent must be an entity or its id, got ${describeValue(given)}`);
  if (typeof given === "string" && entity === NULL_ENTITY) {
    throw new EcsError(`parent is "${given}", but no live entity has that id`);
  }
  return world.slotOf(entity);
}

/**
 * The entities get consecutive ids, each before its children. Returns the first. `onBuilt` precedes all signals, and
 * what it returns follows those of the spawn.
 */
export function spawnRecipe(world: World, recipe: Recipe, parent: number, onBuilt?: () => () => void): Entity {
  checkSpawn(world, recipe, parent);
  const { lifecycle } = world;
  const { epoch } = lifecycle;
  const first = world.table.nextId;
  if (recipe.size === 1 && !onBuilt) {
    build(world, recipe, parent, undefined);
    lifecycle.announceSpawn(first, recipe.stores);
    runOrUndo(world, ON_SPAWN, recipe.onSpawn, first, first, epoch);
    runOrUndo(world, ON_START, recipe.onStart, first, first, epoch);
    return first;
  }
  const built: Recipe[] = [];
  build(world, recipe, parent, built);
  const announceRest = onBuilt?.();
  for (let i = 0; i < built.length && epoch === lifecycle.epoch; i++)
    lifecycle.announceSpawn(first + i, built[i].stores);
  announceRest?.();
  for (let i = 0; i < built.length; i++) runOrUndo(world, ON_SPAWN, built[i].onSpawn, first + i, first, epoch);
  for (let i = 0; i < built.length; i++) runOrUndo(world, ON_START, built[i].onStart, first + i, first, epoch);
  return first;
}

function checkSpawn(world: World, recipe: Recipe, parent: number): void {
  world.lifecycle.checkRoom(recipe.size);
  world.table.checkIdsLeft(recipe.size);
  if (parent !== NO_SLOT) world.hierarchy.checkParent(parent, recipe.height);
  if (recipe.height > LIMITS.nesting) {
    throw new EcsError(`children are past the nesting limit of ${LIMITS.nesting} levels`);
  }
  if (recipe.anyIds) {
    const seen = new Set<string>();
    for (const id of recipe.ids()) {
      world.roster.checkFree(id);
      if (seen.has(id)) throw new EcsError(`two entities of one spawn would have the id "${id}"; change one`);
      seen.add(id);
    }
  }
  recipe.validate();
}

function build(world: World, recipe: Recipe, parent: number, built: Recipe[] | undefined): void {
  const { parts, origin, children } = recipe;
  const slot = world.lifecycle.create();
  built?.push(recipe);
  if (recipe.id !== undefined) world.roster.setName(slot, recipe.id);
  if (!recipe.enabled) world.hierarchy.markEnabled(slot, false);
  if (parent !== NO_SLOT) world.hierarchy.link(slot, parent);
  for (let i = 0; i < parts.length; i++) parts[i].store.attach(slot, parts[i].values);
  world.queries.refresh(slot);
  if (origin) world.roster.setOrigin(slot, origin);
  if (origin?.handlers) attachHandlers(world, slot);
  for (let i = 0; i < children.length; i++) build(world, children[i], slot, built);
}

function runOrUndo(
  world: World,
  hook: Hook,
  handlers: readonly Handler[],
  entity: Entity,
  root: Entity,
  epoch: number,
): void {
  if (handlers.length === 0) return;
  try {
    runHook(world, hook, handlers, entity, epoch);
  } catch (error) {
    if (epoch === world.lifecycle.epoch && world.isAlive(root)) world.destroy(root);
    throw error;
  }
}
