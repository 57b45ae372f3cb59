import { type Entity, NO_SLOT } from "../../core/entities/entity-table.js";
import type { Cursor } from "../../core/queries/cursor.js";
import type { LuaFunction } from "../../lua/functions.js";
import type { RunOptions } from "../../lua/tasks/task.js";
import { float, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { MOST_OVERRUNS } from "../overruns.js";
import type { ScriptQuery } from "../query.js";

/** A line that sent entities to the interpreter. */
export interface Obstacle {
  /** "file:line" */
  readonly place: string;
  readonly reason: string;
  /** What to write instead. */
  readonly advice: string;
  readonly count: number;
}

export interface LoopStatus {
  /** Whether most visits so far ran compiled. */
  readonly compiled: boolean;
  readonly compiledEntities: number;
  readonly interpretedEntities: number;
  /** The most frequent first. */
  readonly obstacles: Obstacle[];
}

/** Does what the interpreter would do, for the entities that it can. */
export interface FastPath {
  /** How many visits it has made. */
  readonly entities: number;
  /** Moves the cursor on to the end, or to an entity that is left to the interpreter or is `stuck`. */
  advance(stuck: ReadonlySet<Entity>): void;
  obstacles(): Obstacle[];
}

/** Calls a system's `each` for every entity of its query. */
export class EachLoop {
  /** Entities for which it passed the instruction limit. They are left out, so that later ticks stay quick. */
  readonly stuck = new Set<Entity>();
  private readonly cursor: Cursor;
  private readonly row: Value[] = [];
  private readonly fastPath: FastPath | undefined;
  private interpretedEntities = 0;

  constructor(
    private readonly bridge: Bridge,
    private readonly query: ScriptQuery,
    private readonly fn: LuaFunction,
    private readonly options: RunOptions,
    /** False once the system has been removed, which ends a run at once. */
    private readonly wanted: () => boolean,
  ) {
    this.cursor = query.query.cursor();
    this.fastPath = undefined;
    this.row[query.query.stores.length + 1] = float(bridge.world.dt);
  }

  run(): void {
    const cursor = this.cursor.open(this.query.list());
    try {
      for (;;) {
        this.fastPath?.advance(this.stuck);
        const slot = cursor.next();
        if (slot === NO_SLOT || !this.interpret(slot)) break;
        cursor.overlookDeparture();
      }
    } finally {
      cursor.close();
      this.query.query.markSeen();
    }
  }

  status(): LoopStatus {
    const { fastPath, interpretedEntities } = this;
    const compiledEntities = fastPath?.entities ?? 0;
    const compiled = compiledEntities > 0 && compiledEntities >= interpretedEntities;
    return { compiled, compiledEntities, interpretedEntities, obstacles: fastPath?.obstacles() ?? [] };
  }

  /** Returns whether the loop may go on. */
  private interpret(slot: number): boolean {
    const { vm, world } = this.bridge;
    const entity = world.table.ids[slot];
    if (this.stuck.size > 0 && this.stuck.has(entity)) return true;
    this.interpretedEntities++;
    const outcome = vm.run(this.fn, this.query.fillRow(slot, this.row), this.options);
    if (outcome === "overrun") this.stuck.add(entity);
    return outcome !== "stopped" && this.stuck.size < MOST_OVERRUNS && this.wanted();
  }
}
