// The timers, tasks and connections that an entity's `onSpawn` started. A load brings none of them back, so a save
// notes who had any, and the load says so.
import { defineContext } from "../core/context.js";
import type { Entity } from "../core/entities/entity-table.js";
import type { EntityRecord } from "../core/entities/record.js";
import type { World } from "../core/world.js";
import { originAt } from "./spawning/handlers.js";
import type { BlueprintOrigin } from "./spawning/origin.js";

/** What one run of `onSpawn` started. */
interface Work {
  readonly going: boolean;
}

export class SpawnWork {
  private readonly started = new Map<Entity, Work[]>();
  /** The loaded entities that had some. */
  private lost: readonly Entity[] = [];
  /** Of the entities whose work the last load cut short, until that is told. */
  private cutShort: (BlueprintOrigin | undefined)[] = [];
  private untold = false;
  private readonly told = new Set<string>();

  constructor(private readonly world: World) {}

  add(record: EntityRecord, work: Work): void {
    const { entity } = record;
    const earlier = this.started.get(entity);
    if (!earlier) record.tie(() => this.started.delete(entity));
    this.started.set(entity, [...(earlier ?? []), work]);
  }

  /** Those for a save to note, in ascending order. */
  entities(): Entity[] {
    return [...new Set([...this.going(), ...this.lost])]
      .filter((entity) => this.world.isAlive(entity))
      .sort((a, b) => a - b);
  }

  /** Call it before a load of a save that notes `lost`, and what it returns after. */
  aroundLoad(lost: readonly Entity[]): () => void {
    const cutShort = this.originsOf(this.going());
    return () => {
      this.lost = lost;
      this.cutShort = cutShort;
      this.untold = true;
    };
  }

  /** One for each blueprint that has not had one. */
  takeWarnings(): string[] {
    const origins = this.untold ? [...this.cutShort, ...this.originsOf(this.lost)] : [];
    this.untold = false;
    this.cutShort = [];
    const mended = (origin?: BlueprintOrigin) =>
      origin?.recipe?.onSpawn.length === 0 && origin.recipe.onStart.length > 0;
    const subjects = new Set(origins.filter((origin) => !mended(origin)).map(subjectOf));
    const fresh = [...subjects].filter((subject) => !this.told.has(subject));
    for (const subject of fresh) this.told.add(subject);
    return fresh.map(
      (subject) =>
        `onSpawn of ${subject} started timers, tasks or connections that a load does not bring back; start them in a blueprint's onStart, or use self:setTimer`,
    );
  }

  private going(): Entity[] {
    return [...this.started].flatMap(([entity, works]) => (works.some(({ going }) => going) ? entity : []));
  }

  private originsOf(entities: Iterable<Entity>): (BlueprintOrigin | undefined)[] {
    const { world } = this;
    const alive = [...entities].filter((entity) => world.isAlive(entity));
    return [...new Set(alive.map((entity) => originAt(world, world.slotOf(entity))))];
  }
}

function subjectOf(origin: BlueprintOrigin | undefined): string {
  if (origin?.blueprint !== undefined) return `the blueprint '${origin.blueprint}'`;
  return origin?.link.child ? `a child in the blueprint '${origin.link.child[0]}'` : "a spawned table";
}

const SPAWN_WORK = defineContext<SpawnWork>("spawn work");

export function spawnWorkOf(world: World): SpawnWork {
  return world.context.tryGet(SPAWN_WORK) ?? world.context.set(SPAWN_WORK, new SpawnWork(world));
}
