// The timers, tasks and connections that an entity's `onSpawn` started. A load brings none of them back, so a save
// notes who had any, and the load says so.
import { defineContext } from "../core/context.js";
import type { Entity } from "../core/entities/entity-table.js";
import type { World } from "../core/world.js";

export class SpawnWork {
  /** How many each entity has going. */
  readonly going = new Map<Entity, number>();

  /** Returns what to call, once, when it ends. */
  begin(entity: Entity): () => void {
    const { going } = this;
    going.set(entity, (going.get(entity) ?? 0) + 1);
    return () => {
      const left = (going.get(entity) ?? 0) - 1;
      if (left > 0) going.set(entity, left);
      else going.delete(entity);
    };
  }
}

const SPAWN_WORK = defineContext<SpawnWork>("spawn work");

export function spawnWorkOf({ context }: World): SpawnWork {
  return context.tryGet(SPAWN_WORK) ?? context.set(SPAWN_WORK, new SpawnWork());
}
