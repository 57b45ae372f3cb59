import { type Entity, NO_SLOT } from "../../core/entities/entity-table.js";
import type { Cursor } from "../../core/queries/cursor.js";
import { settle } from "../../lua/calls/call.js";
import { UNWIND } from "../../lua/calls/results.js";
import { Role } from "../../lua/calls/thread.js";
import type { Unit } from "../../lua/compiler/unit.js";
import { Closure, type LuaFunction, Native } from "../../lua/functions.js";
import type { Outcome, RunOptions } from "../../lua/tasks/task.js";
import { float, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { compileKernel, type Kernel, type Visit } from "../compiled/kernel.js";
import { MOST_OVERRUNS } from "../overruns.js";
import type { ScriptQuery } from "../query.js";

/**
 * Entities for one call of a kernel. V8 optimises a function fully only once it has been called often; until then a long
 * loop runs in code that treats no array as a constant.
 */
const BATCH = 256;
/** Quiet calls burn no fuel, so the host is asked this often whether to stop. */
const BATCHES_BETWEEN_POLLS = 64;
/** What a visit adds to the heat. It is more than a call does, since a kernel spares far more. */
const VISIT_HEAT = 60;

/** Calls a system's `each` for every entity of its query: one at a time until it is hot, and then through a kernel. */
export class EachLoop implements Visit {
  /** Entities for which it passed the instruction limit. They are left out, so that later ticks stay quick. */
  readonly stuck = new Set<Entity>();
  readonly cursor: Cursor;
  visited: Entity = 0;
  heat = 0;
  failedUnits = 0;
  unit: Unit | undefined = undefined;
  /** How many visits were not a kernel's. */
  singleVisits = 0;
  private batchesRun = 0;
  private kernel: Kernel | undefined = undefined;
  /** Runs the kernel for as long as it can. Having no name, it is left out of tracebacks. */
  private readonly batches = new Native("", () => this.runBatches());
  private readonly row: Value[] = [];

  constructor(
    private readonly bridge: Bridge,
    private readonly query: ScriptQuery,
    private readonly fn: LuaFunction,
    private readonly options: RunOptions,
    /** False once the system has been removed, which ends a run at once. */
    private readonly wanted: () => boolean,
  ) {
    this.cursor = query.query.cursor();
    this.row[query.query.stores.length + 1] = float(bridge.world.dt);
  }

  get compiled(): boolean {
    return this.kernel !== undefined;
  }

  run(): void {
    const cursor = this.cursor.open(this.query.list());
    try {
      while (cursor.index < cursor.list.count) {
        const outcome = this.mayUseKernel()
          ? this.bridge.vm.run(this.batches, this.row, this.options)
          : this.visitNext();
        if (outcome === "overrun") this.stuck.add(this.visited);
        if (outcome === "stopped" || this.stuck.size >= MOST_OVERRUNS || !this.wanted()) break;
        cursor.overlookDeparture();
      }
    } finally {
      cursor.close();
      this.query.query.markSeen();
    }
  }

  mayGoOn(): boolean {
    const { vm } = this.bridge;
    this.cursor.overlookDeparture();
    // Each call has a thread of its own, as far as a script can tell.
    return vm.fuel >= 0 && this.unit !== undefined && vm.thread.role === Role.Task && this.wanted();
  }

  private mayUseKernel(): boolean {
    const {
      fn,
      bridge: { vm },
    } = this;
    if (
      this.unit === undefined &&
      fn instanceof Closure &&
      this.singleVisits > 0 &&
      vm.compiler?.warms(this, fn.proto, VISIT_HEAT)
    ) {
      this.kernel = compileKernel(this.bridge, this, fn, this.query.query);
    }
    // A run inside another shares that one's budget.
    return this.unit !== undefined && !vm.running && this.batchEnd() > this.cursor.index;
  }

  private visitNext(): Outcome {
    const { vm, world } = this.bridge;
    const slot = this.cursor.next();
    if (slot === NO_SLOT || (this.stuck.size > 0 && this.stuck.has(world.table.ids[slot]))) return "done";
    this.visited = world.table.ids[slot];
    this.singleVisits++;
    return vm.run(this.fn, this.query.fillRow(slot, this.row), this.options);
  }

  private runBatches(): typeof UNWIND | null {
    const {
      cursor,
      bridge: { vm },
    } = this;
    const kernel = this.kernel as Kernel;
    const { depth } = vm;
    do {
      vm.depth = depth;
      vm.budget.renew();
      if (vm.fuel < 0) vm.poll();
      const end = this.batchEnd();
      if (++this.batchesRun % BATCHES_BETWEEN_POLLS === 0 && vm.options.interrupted?.()) vm.stop();
      // After a deoptimisation, V8 can be left entering the loop's fast code from the slow code on every call, and then
      // never sees the function as hot again. A run over no entities returns from the slow code, which does count.
      kernel(cursor.index);
      if (settle(vm, depth, kernel(end)) === UNWIND) return UNWIND;
    } while (this.mayGoOn() && this.batchEnd() > cursor.index);
    vm.count = 0;
    return null;
  }

  private batchEnd(): number {
    const { index, list } = this.cursor;
    const end = Math.min(list.count, index + BATCH);
    if (this.stuck.size === 0) return end;
    const { ids } = this.bridge.world.table;
    let next = index;
    while (next < end && !this.stuck.has(ids[list.slots[next]])) next++;
    return next;
  }
}
