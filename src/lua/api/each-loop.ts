import { type Entity, NO_SLOT } from "../../core/entities/entity-table.js";
import type { Cursor } from "../../core/queries/cursor.js";
import type { RunOptions } from "../vm/task.js";
import { float, type Value } from "../vm/values.js";
import type { Bridge } from "./bridge.js";
import { MOST_OVERRUNS } from "./overruns.js";
import type { ScriptQuery } from "./query.js";

/** Calls a system's `each` for every entity of its query. */
export class EachLoop {
  /** Entities for which it passed the instruction limit. They are left out, so that later ticks stay quick. */
  readonly stuck = new Set<Entity>();
  private readonly cursor: Cursor;
  private readonly row: Value[] = [];

  constructor(
    private readonly bridge: Bridge,
    private readonly query: ScriptQuery,
    private readonly fn: Value,
    private readonly options: RunOptions,
    /** False once the system has been removed, which ends a run at once. */
    private readonly wanted: () => boolean,
  ) {
    this.cursor = query.query.cursor();
    this.row[query.query.stores.length + 1] = float(bridge.world.dt);
  }

  run(): void {
    const cursor = this.cursor.open(this.query.list());
    try {
      for (let slot = cursor.next(); slot !== NO_SLOT && this.interpret(slot); slot = cursor.next());
    } finally {
      cursor.close();
      this.query.query.markSeen();
    }
  }

  /** Returns whether the loop may go on. */
  private interpret(slot: number): boolean {
    const { vm, world } = this.bridge;
    const entity = world.table.ids[slot];
    if (this.stuck.size > 0 && this.stuck.has(entity)) return true;
    const outcome = vm.run(this.fn, this.query.fillRow(slot, this.row), this.options);
    if (outcome === "overrun") this.stuck.add(entity);
    return outcome !== "stopped" && this.stuck.size < MOST_OVERRUNS && this.wanted();
  }
}
