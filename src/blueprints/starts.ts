// Each loaded entity is owed one run of its blueprint's `onStart`. It comes as soon as the blueprint is known, and the
// oldest entity's first, so that connections are made in the order that they had.
import { defineContext } from "../core/context.js";
import type { Entity } from "../core/entities/entity-table.js";
import type { World } from "../core/world.js";
import { blueprintsOf } from "./blueprints.js";
import { originAt } from "./spawning/handlers.js";
import { ON_START, runHook } from "./spawning/hooks.js";

export class Starts {
  /** Set while a script that was started on a save has yet to define what `onStart` may call. */
  held = false;
  private owed: Entity[] = [];

  constructor(private readonly world: World) {
    blueprintsOf(world).registry.sig_settled.connect(() => this.run());
  }

  owe(slots: readonly number[]): void {
    const { world, owed } = this;
    for (const slot of slots) {
      const origin = originAt(world, slot);
      if (origin && (!origin.recipe || origin.recipe.onStart.length > 0)) owed.push(world.table.ids[slot]);
    }
    owed.sort((a, b) => a - b);
  }

  release(): void {
    this.held = false;
    this.run();
  }

  forget(): void {
    this.owed = [];
  }

  run(): void {
    const { world, owed } = this;
    if (this.held || owed.length === 0) return;
    const { epoch } = world.lifecycle;
    const originOf = (entity: Entity) => (world.isAlive(entity) ? originAt(world, world.slotOf(entity)) : undefined);
    const due = owed.filter((entity) => originOf(entity)?.recipe);
    this.owed = owed.filter((entity) => world.isAlive(entity) && !originOf(entity)?.recipe);
    for (const entity of due) {
      try {
        const handlers = originOf(entity)?.hooks("onStart");
        if (handlers?.length && !world.halted) runHook(world, ON_START, handlers, entity, epoch);
      } catch (error) {
        world.report(error);
      }
    }
  }
}

const STARTS = defineContext<Starts>("starts");

export function startsOf(world: World): Starts {
  return world.context.tryGet(STARTS) ?? world.context.set(STARTS, new Starts(world));
}
