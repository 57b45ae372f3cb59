import { EcsError } from "../../core/errors.js";
import { checkNumber } from "../../core/schema/check.js";
import type { SystemEntry, SystemSpec } from "../../core/systems.js";
import type { RunOptions } from "../vm/task.js";
import { float, type Value } from "../vm/values.js";
import type { Bridge } from "./bridge.js";
import type { Claim } from "./claims.js";
import { EachLoop } from "./each-loop.js";
import { expectBoolean, expectFunction, nameList, readOptions } from "./objects/options.js";
import { MOST_OVERRUNS, reportGivingUp } from "./overruns.js";
import { type QuerySpec, readQuerySpec, ScriptQuery } from "./query.js";
import { fromLua } from "./values/convert.js";

const HOOKS = ["init", "update", "each", "dispose"] as const;
const OPTIONS = [...HOOKS, "query", "priority", "before", "after", "enabled"] as const;

const NO_WAIT = "a system cannot wait, since it runs in every tick; wait in a task: startTask(function() ... end)";

/** A system written in Lua. */
export class ScriptSystem {
  readonly spec: SystemSpec;
  /** Set while it is in the world. */
  entry: SystemEntry | undefined = undefined;
  loop: EachLoop | undefined = undefined;
  readonly hooks: Partial<Record<(typeof HOOKS)[number], Value>> = {};
  private readonly querySpec: QuerySpec | undefined;
  private readonly options: RunOptions;
  private readonly dt: Value[];
  private initialised = false;
  private overruns = 0;

  constructor(
    private readonly bridge: Bridge,
    readonly name: string,
    table: Value,
    readonly claim: Claim,
  ) {
    const label = `system '${name}'`;
    const given = readOptions(label, table, OPTIONS);
    for (const hook of HOOKS) this.hooks[hook] = given[hook] && expectFunction(`${hook} of ${label}`, given[hook]);
    if (given.each && !given.query) throw new EcsError(`${label} has 'each' but no query; add query = { "transform" }`);
    if (given.query && !given.each && !given.update) throw new EcsError(`${label} has a query but no 'each' function`);
    if (HOOKS.every((hook) => !given[hook]))
      throw new EcsError(`${label} does nothing; give it 'each', 'update' or 'init'`);
    this.querySpec = given.query && readQuerySpec(`the query of ${label}`, given.query);
    this.options = { label, noWait: NO_WAIT };
    this.dt = [float(bridge.world.dt)];
    this.spec = {
      priority: given.priority && checkNumber(`the priority of ${label}`, fromLua(bridge, given.priority)),
      before: nameList(`'before' of ${label}`, given.before),
      after: nameList(`'after' of ${label}`, given.after),
      enabled: given.enabled && expectBoolean(`'enabled' of ${label}`, given.enabled),
      update: given.each || given.update ? () => this.update() : undefined,
      dispose: () => this.dispose(),
    };
  }

  /** Looks up the components of its query. Throws if one is unknown. */
  resolve(): void {
    if (this.loop || !this.querySpec) return;
    const query = new ScriptQuery(this.bridge, this.querySpec);
    const { each } = this.hooks;
    if (each) this.loop = new EachLoop(this.bridge, query, each, this.options, () => this.entry !== undefined);
  }

  /** Calls `init`, once. What that connects or starts belongs to the system's file. */
  initialise(): void {
    const { init } = this.hooks;
    if (this.initialised) return;
    this.initialised = true;
    if (!init) return;
    const { scope } = this.claim;
    if (scope) scope.loading = true;
    this.bridge.vm.run(init, [], { label: `init of ${this.options.label}`, scope });
    if (scope) scope.loading = false;
  }

  dispose(): void {
    this.entry = undefined;
    if (this.initialised && this.hooks.dispose) this.bridge.vm.run(this.hooks.dispose, [], this.options);
  }

  private update(): void {
    const { vm } = this.bridge;
    const { update, each } = this.hooks;
    if (update && vm.run(update, this.dt, this.options) === "overrun" && ++this.overruns >= MOST_OVERRUNS) {
      this.giveUp(update);
    }
    if (!each || !this.entry) return;
    try {
      this.resolve();
    } catch (error) {
      // A definition file may name a component that the script registers, so until now it was not a mistake.
      this.entry.enabled = false;
      vm.report(error, this.claim.place);
    }
    this.loop?.run();
    if (this.loop && this.loop.stuck.size >= MOST_OVERRUNS) this.giveUp(each);
  }

  private giveUp(fn: Value): void {
    if (this.entry) this.entry.enabled = false;
    this.overruns = 0;
    this.loop?.stuck.clear();
    reportGivingUp(this.bridge, fn, `${this.options.label} was disabled`);
  }
}
