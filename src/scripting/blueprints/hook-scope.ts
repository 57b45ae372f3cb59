import { spawnWorkOf } from "../../blueprints/spawn-work.js";
import type { EntityRecord } from "../../core/entities/record.js";
import type { World } from "../../core/world.js";
import type { Task } from "../../lua/tasks/task.js";
import { Scope } from "../ownership.js";

/**
 * Owns what one run of `onSpawn` or `onStart` starts. That of `onStart` ends with the entity, since each load starts
 * it anew. That of `onSpawn` is only watched, so that a load can say that it is lost.
 */
export class HookScope extends Scope {
  /** The run itself, once it has waited. */
  task: Task | undefined = undefined;

  constructor(private readonly hook: string) {
    super(hook, Number.MAX_VALUE);
    this.loading = hook === "onSpawn";
  }

  get going(): boolean {
    return this.owned.size > 0 || this.task?.finished === false;
  }

  /** Call it when the run first waits or ends. */
  follow(world: World, entity: EntityRecord): void {
    if (!this.going) return;
    if (this.hook === "onSpawn") {
      if (!entity.death) spawnWorkOf(world).add(entity, this);
    } else if (entity.death) this.end();
    else entity.tie(() => this.end());
  }

  private end(): void {
    this.task?.cancel();
    this.cancelAll();
  }
}
