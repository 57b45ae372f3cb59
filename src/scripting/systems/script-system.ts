import { EcsError, messageOf } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { checkNumber } from "../../core/schema/check.js";
import type { SystemEntry, SystemSpec } from "../../core/systems.js";
import { grouped } from "../../core/words.js";
import type { ScriptError } from "../../lua/errors/script-error.js";
import type { LuaFunction } from "../../lua/functions.js";
import { carryLocals } from "../../lua/reload/carry-over.js";
import { sameFunction } from "../../lua/reload/same-function.js";
import type { RunOptions } from "../../lua/tasks/task.js";
import { float, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { expectBoolean, expectFunction, nameList, readOptions } from "../objects/options.js";
import { MOST_OVERRUNS, reportGivingUp } from "../overruns.js";
import { Scope } from "../ownership.js";
import { type QuerySpec, readQuerySpec, ScriptQuery } from "../query.js";
import type { Registrant } from "../registered-names.js";
import { fromLua } from "../values/convert.js";
import { EachLoop } from "./each-loop.js";

const HOOKS = ["init", "update", "each", "dispose"] as const;
const OPTIONS = [...HOOKS, "query", "priority", "before", "after", "enabled"] as const;

const NO_WAIT = "a system cannot wait, since it runs in every tick; wait in a task: startTask(function() ... end)";

/** A system written in Lua. */
export class ScriptSystem {
  readonly spec: SystemSpec;
  /** Set while it is in the world. */
  entry: SystemEntry | undefined = undefined;
  loop: EachLoop | undefined = undefined;
  readonly hooks: Partial<Record<(typeof HOOKS)[number], LuaFunction>> = {};
  private readonly querySpec: QuerySpec | undefined;
  private readonly options: RunOptions;
  private readonly dt: Value[];
  private query: ScriptQuery | undefined = undefined;
  /** What its `init` connected and started, if it is a definition file's. */
  private started: Scope | undefined = undefined;
  private initialised = false;
  private initSpawned = false;
  /** Whether the engine disabled it for a fault. */
  private faulty = false;
  private overruns = 0;
  /** Calls of `each` that failed in this tick, and in the ticks in a row in which all did. */
  private failures = 0;
  private failuresInARow = 0;
  private failedLastTick = false;

  constructor(
    private readonly bridge: Bridge,
    readonly name: string,
    table: Value,
    readonly registrant: Registrant,
  ) {
    const label = `system '${name}'`;
    const given = readOptions(label, table, OPTIONS);
    const read = <Result>(name: (typeof OPTIONS)[number], check: (value: Value) => Result): Result | undefined =>
      given[name] === undefined ? undefined : check(given[name]);
    for (const hook of HOOKS) this.hooks[hook] = read(hook, (fn) => expectFunction(`${hook} of ${label}`, fn));
    this.querySpec = read("query", (query) => readQuerySpec(`the query of ${label}`, query));
    if (given.each && !given.query) throw new EcsError(`${label} has 'each' but no query; add query = { "transform" }`);
    if (given.query && !given.each && !given.update) throw new EcsError(`${label} has a query but no 'each' function`);
    if (HOOKS.every((hook) => !given[hook]))
      throw new EcsError(`${label} does nothing; give it 'each', 'update' or 'init'`);
    this.options = { label, noWait: NO_WAIT, onFail: () => this.failures++ };
    this.dt = [float(bridge.world.dt)];
    this.spec = {
      priority: read("priority", (value) => checkNumber(`the priority of ${label}`, fromLua(bridge, value))),
      before: nameList(`'before' of ${label}`, given.before),
      after: nameList(`'after' of ${label}`, given.after),
      enabled: read("enabled", (value) => expectBoolean(`'enabled' of ${label}`, value)),
      update: given.each || given.update ? () => this.update() : undefined,
      dispose: () => this.dispose(),
    };
  }

  /** Looks up the components of its query. Throws if one is unknown. */
  resolve(): void {
    if (this.query || !this.querySpec) return;
    this.query = new ScriptQuery(this.bridge, this.querySpec);
    const { each } = this.hooks;
    if (each)
      this.loop = new EachLoop(
        this.bridge,
        this.query,
        each,
        this.options,
        () => this.entry !== undefined && !this.flooded,
      );
  }

  resolveOrExplain(): ScriptError | undefined {
    try {
      return void this.resolve();
    } catch (error) {
      const fault = new EcsError(`the query of ${this.options.label}: ${messageOf(error)}`);
      return this.bridge.vm.errorFrom(fault, this.registrant.place);
    }
  }

  /** Calls `init`, once. */
  initialise(): void {
    const { init } = this.hooks;
    if (this.initialised) return;
    this.initialised = true;
    if (!init) return;
    const { vm, world } = this.bridge;
    const file = this.registrant.scope;
    const scope = file && new Scope(file.file, file.layer);
    const { nextId } = world.table;
    this.started = scope;
    if (scope) scope.loading = true;
    vm.run(init, [], { label: `init of ${this.options.label}`, scope });
    if (scope) scope.loading = false;
    this.initSpawned = world.table.nextId !== nextId;
  }

  /** What its `init` started goes on, until its file is reloaded. */
  dispose(): void {
    const { initialised, started } = this;
    this.entry = undefined;
    this.initialised = false;
    this.started = undefined;
    if (started) this.registrant.scope?.owned.add({ cancel: () => started.cancelAll() });
    if (initialised && this.hooks.dispose) this.bridge.vm.run(this.hooks.dispose, [], this.options);
  }

  /** `dispose`, for a reload. */
  retire(): void {
    const { started } = this;
    this.started = undefined;
    this.dispose();
    started?.cancelAll();
  }

  /** Whether it is enabled, unless the file now says otherwise or the engine had disabled the old one. */
  enabledAfter(old: ScriptSystem, wasEnabled: boolean): boolean {
    const declared = this.spec.enabled ?? true;
    return old.faulty || declared !== (old.spec.enabled ?? true) ? declared : wasEnabled;
  }

  /** Whether running `init` again would double what it spawned, since no `dispose` clears that away. */
  get spawnedForGood(): boolean {
    return this.initSpawned && !this.hooks.dispose;
  }

  /** Whether its query has `added`, and some entities have the components that it asks for. */
  get watchesAdded(): boolean {
    if (!this.querySpec?.filter.added?.length) return false;
    return !this.resolveOrExplain() && (this.query?.query.membership.members.size ?? 0) > 0;
  }

  /** Goes on where the system that it replaces left off. */
  succeed(old: ScriptSystem): void {
    if (this.query && old.query) this.query.query.continueFrom(old.query.query);
    if (!old.spawnedForGood || !old.hooks.init || !this.hooks.init) return;
    carryLocals(old.hooks.init, this.hooks.init);
    this.started = old.started;
    old.started = undefined;
    this.initialised = true;
    this.initSpawned = true;
  }

  sameAs(other: ScriptSystem): boolean {
    const settings = ({ spec, querySpec }: ScriptSystem): string =>
      JSON.stringify([spec, querySpec?.names, querySpec?.filter, querySpec?.linked]);
    return settings(this) === settings(other) && HOOKS.every((hook) => this.sameHook(other, hook));
  }

  sameHook(other: ScriptSystem, hook: (typeof HOOKS)[number]): boolean {
    const [mine, theirs] = [this.hooks[hook], other.hooks[hook]];
    return mine && theirs ? sameFunction(mine, theirs) : mine === theirs;
  }

  private update(): void {
    const { vm } = this.bridge;
    const { update, each } = this.hooks;
    // A definition file may name a component that the script registers, so until now it was not a mistake.
    const fault = this.query ? undefined : this.resolveOrExplain();
    if (fault) {
      this.disable();
      vm.report(fault);
      return;
    }
    if (update && vm.run(update, this.dt, this.options) === "overrun" && ++this.overruns >= MOST_OVERRUNS) {
      this.giveUp(update);
    }
    if (!each || !this.entry) return;
    const members = this.query?.query.membership.members.size ?? 0;
    this.failedLastTick = this.failures > 0;
    this.failures = 0;
    this.loop?.run();
    if (this.loop && this.loop.stuck.size >= MOST_OVERRUNS) this.giveUp(each);
    this.failuresInARow = this.failures >= members ? this.failuresInARow + this.failures : 0;
    if (this.flooded) this.stopFailing(each, "again", "in one tick");
    else if (this.failuresInARow >= LIMITS.failuresInARow && this.failuresInARow > this.failures)
      this.stopFailing(each, "for every entity", "in a row");
  }

  /** Whether it is failing for the second tick running, and too often to see the tick out. */
  private get flooded(): boolean {
    return this.failedLastTick && this.failures >= LIMITS.failuresInARow;
  }

  /** An error costs far more than a call, so a large system that does nothing but fail would hold the world up. */
  private stopFailing(each: LuaFunction, how: string, when: string): void {
    const { vm } = this.bridge;
    const reason = `it failed ${how}, past the limit of ${grouped(LIMITS.failuresInARow)} errors ${when}`;
    this.failures = this.failuresInARow = 0;
    this.disable();
    vm.report(new EcsError(`${this.options.label} was disabled: ${reason}`), vm.placeOf(each));
  }

  private disable(): void {
    if (this.entry) Object.assign(this.entry, { enabled: false, faulty: true });
    this.faulty = true;
  }

  private giveUp(fn: LuaFunction): void {
    this.disable();
    this.overruns = 0;
    this.loop?.stuck.clear();
    reportGivingUp(this.bridge, fn, `${this.options.label} was disabled`);
  }
}
