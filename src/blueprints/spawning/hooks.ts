import type { Entity } from "../../core/entities/entity-table.js";
import type { World } from "../../core/world.js";
import { type Handler, ScriptHandler } from "../types.js";

export interface Hook {
  readonly name: string;
}

export const ON_SPAWN: Hook = { name: "onSpawn" };
export const ON_START: Hook = { name: "onStart" };

/** Runs each of `handlers` while the entity and the world of `epoch` last. Throws what one of them throws. */
export function runHook(world: World, hook: Hook, handlers: readonly Handler[], entity: Entity, epoch: number): void {
  const { chain } = world;
  const outer = chain.depth;
  // A link in the chain of signals, so that an onSpawn which spawns its own kind is cut like any other loop.
  if (!chain.admits(outer + 1, hook)) return;
  chain.depth = outer + 1;
  try {
    for (let i = 0; i < handlers.length && epoch === world.lifecycle.epoch && world.isAlive(entity); i++) {
      const handler = handlers[i];
      if (handler instanceof ScriptHandler) handler.start(entity);
      else handler(entity);
    }
  } finally {
    chain.unwindTo(outer);
  }
}
