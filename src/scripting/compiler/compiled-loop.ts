// Runs a system's kernel, and decides when to compile again and when to stop trying.
import type { Entity } from "../../core/entities/entity-table.js";
import type { Cursor } from "../../core/queries/cursor.js";
import { NIL, type Value } from "../../lua/values.js";
import type { FastPath, Obstacle } from "../systems/each-loop.js";
import { CAUSES, type Cause } from "./causes.js";
import type { Exit } from "./emit/emitter.js";
import { compileKernel, type Kernel, type Report } from "./kernel.js";
import type { Ending, Subject } from "./translation.js";

/**
 * Entities for one call of a kernel. V8 optimises a function fully only once it has been called often; until then a long
 * loop runs in code that treats no array as a constant.
 */
const BATCH = 256;
/** The host is asked whether to stop this often, and after every batch that may have been long. */
const BATCHES_BETWEEN_POLLS = 64;
/** After this many, each compilation is paid for by a rest that takes about as long. */
const FREE_COMPILATIONS = 64;
/** The share of entities that ran compiled is judged after this many have fallen back. */
const TRIAL = 256;
/** Rests are counted in entities. Each is twice as long as the last, until a trial goes well. */
const SHORTEST_REST = 1024;
const LONGEST_REST = 65_536;

type Tally = { -readonly [Key in keyof Obstacle]: Obstacle[Key] };

export class CompiledLoop implements FastPath {
  entities = 0;
  private kernel: Kernel | undefined = undefined;
  private layoutVersion = -1;
  private compilations = 0;
  private readonly report: Report = { skipped: 0, met: NIL };
  private readonly tallies = new Map<string, Tally>();
  private readonly talliesByExit = new WeakMap<object, Tally>();
  /** The obstacle met last, which a rest is put down to. */
  private blamed: Tally | undefined = undefined;
  private unpolledBatches = 0;
  private resting = 0;
  private nextRest = SHORTEST_REST;
  private trialFallbacks = 0;
  private entitiesBeforeTrial = 0;

  constructor(
    private readonly subject: Subject,
    private readonly fn: Value,
    private readonly cursor: Cursor,
  ) {}

  obstacles(): Obstacle[] {
    return [...this.tallies.values()].map((tally) => ({ ...tally })).sort((a, b) => b.count - a.count);
  }

  advance(stuck: ReadonlySet<Entity>): void {
    const { cursor, report } = this;
    const { vm } = this.subject.bridge;
    while (cursor.index < cursor.list.count && !vm.stopped && !vm.running) {
      const kernel = this.resting > 0 ? undefined : this.currentKernel();
      if (!kernel) {
        this.resting--;
        if (this.blamed) this.blamed.count++;
        return;
      }
      const start = cursor.index;
      const end = this.batchEnd(stuck);
      if (end === start) return;
      // After a deoptimisation, V8 can be left entering the loop's fast code from the slow code on every call, and then
      // never sees the function as hot again. A run over no entities returns from the slow code, which does count.
      kernel.run(start);
      report.skipped = 0;
      const result = kernel.run(end);
      this.entities += cursor.index - start - report.skipped;
      if (result < 0) this.finish(kernel.endings[-result - 1]);
      else if (result > 0 && !this.mayRetry(kernel.exits[result - 1], cursor.index > start)) return;
      else if (cursor.index < cursor.list.count) this.poll(kernel);
    }
  }

  private poll({ hasLoops }: Kernel): void {
    const { vm } = this.subject.bridge;
    if (!hasLoops && ++this.unpolledBatches < BATCHES_BETWEEN_POLLS) return;
    this.unpolledBatches = 0;
    if (vm.options.interrupted?.()) vm.stop();
  }

  private batchEnd(stuck: ReadonlySet<Entity>): number {
    const { index, list } = this.cursor;
    const end = Math.min(list.count, index + BATCH);
    if (stuck.size === 0) return end;
    const { ids } = this.subject.bridge.world.table;
    let next = index;
    while (next < end && !stuck.has(ids[list.slots[next]])) next++;
    return next;
  }

  private currentKernel(): Kernel | undefined {
    const { layoutVersion } = this.subject.bridge.world;
    if (this.layoutVersion !== layoutVersion) {
      if (!this.kernel?.layoutChecks.every((holds) => holds())) this.kernel = undefined;
      this.layoutVersion = layoutVersion;
    }
    return this.kernel ?? this.compile();
  }

  private compile(): Kernel | undefined {
    const mustRest = ++this.compilations > FREE_COMPILATIONS && this.compilations % 2 === 1;
    const made = mustRest ? CAUSES.unsteady : compileKernel(this.subject, this.fn, this.cursor, this.report);
    if ("run" in made) this.kernel = made;
    else {
      this.blamed = this.tallyOf(this.subject.bridge.vm.placeOf(this.fn), made);
      this.resting = mustRest ? SHORTEST_REST : made === CAUSES.forbidden ? Infinity : LONGEST_REST;
    }
    return this.kernel;
  }

  private finish({ later, cause }: Ending): void {
    const { cursor } = this;
    const { lifecycle, tick } = this.subject.bridge.world;
    const slot = cursor.list.slots[cursor.index++];
    this.entities++;
    if (later) lifecycle.destroyLater(slot, cause);
    else lifecycle.erase(slot, { cause, tick });
    cursor.overlookDeparture();
  }

  /** Whether the kernel may have another go at the entity, which otherwise falls back. */
  private mayRetry(exit: Exit, progressed: boolean): boolean {
    if (exit.learn) {
      exit.learn(this.report.met);
      this.kernel = undefined;
      return true;
    }
    // The entities before it have used some of the fuel.
    if (exit.cause === CAUSES.budget && progressed) return true;
    if (!this.talliesByExit.has(exit)) this.talliesByExit.set(exit, this.tallyOf(exit.place, exit.cause));
    this.blamed = this.talliesByExit.get(exit) as Tally;
    this.blamed.count++;
    if (++this.trialFallbacks === TRIAL) this.judgeTrial();
    return false;
  }

  private judgeTrial(): void {
    const mostlyFellBack = this.entities - this.entitiesBeforeTrial < TRIAL / 4;
    if (mostlyFellBack) this.resting = this.nextRest;
    this.nextRest = mostlyFellBack ? Math.min(2 * this.nextRest, LONGEST_REST) : SHORTEST_REST;
    this.trialFallbacks = 0;
    this.entitiesBeforeTrial = this.entities;
  }

  private tallyOf(place: string, { reason, advice }: Cause): Tally {
    const key = `${place} ${reason}`;
    if (!this.tallies.has(key)) this.tallies.set(key, { place, reason, advice, count: 0 });
    return this.tallies.get(key) as Tally;
  }
}
