import { type Blueprints, blueprintsOf } from "../blueprints/index.js";
import { startsOf } from "../blueprints/starts.js";
import { Collision } from "../components/collision.js";
import { installBuiltins } from "../components/index.js";
import { checkArgument } from "../core/arguments.js";
import { WARN_ONCE } from "../core/compat.js";
import type { Edition } from "../core/edition.js";
import { EcsError } from "../core/errors.js";
import { checkNumber } from "../core/schema/check.js";
import type { Signal } from "../core/signals/signal.js";
import { describeValue } from "../core/values/data.js";
import { World } from "../core/world.js";
import type { ScriptError } from "../lua/errors/script-error.js";
import type { Source } from "../lua/sources.js";
import type { Task } from "../lua/tasks/task.js";
import { text } from "../lua/values.js";
import { Vm, type VmOptions } from "../lua/vm.js";
import { installPhysics, type Physics, type PhysicsBackend, type Search } from "../physics/index.js";
import type { Display } from "../play/display.js";
import { installPlay } from "../play/index.js";
import { Input } from "../play/input.js";
import { Bridge } from "../scripting/bridge.js";
import { expectLoadInNewerGames, shareAddedGlobals } from "../scripting/compat.js";
import { teachCompiler } from "../scripting/compiled/dialect.js";
import { warnOfHiddenMembers } from "../scripting/components/compat.js";
import { ScriptComponents } from "../scripting/components/register-component.js";
import { engineGlobals, type Services } from "../scripting/globals.js";
import type { SaveSlots } from "../scripting/save-slots.js";
import { ScriptSystems } from "../scripting/systems/systems.js";
import { HostOnly } from "../scripting/values/bounds.js";
import { toLua } from "../scripting/values/convert.js";
import { loadWorld, MEMORY_CHECK, pendingWarnings, saveWorld } from "../snapshot/index.js";
import { writesVersion1 } from "../snapshot/version-1.js";
import { Definitions } from "./definitions/definitions.js";
import { Ending } from "./ending.js";
import { formatError, LineWriter } from "./output.js";
import type { Project } from "./project.js";
import type { ProjectSettings } from "./project-file.js";
import { Reloader } from "./reload/reloader.js";
import { Tuning } from "./tuning/tuning.js";
import type { Engine, EngineOptions, FileChanges, ReloadResult, Scalar } from "./types.js";

/** What the engine needs from the platform under it. */
export interface Platform {
  readonly project: Project;
  /** The physics to use unless the options name another. */
  readonly physics: (() => PhysicsBackend) | undefined;
  /** Takes the script's output as bytes, in place of `onPrint`. */
  write?(bytes: Uint8Array): void;
  /**
   * Polled while Lua runs, and between ticks, where a message ends the run with status 1. A save or a load gives
   * the bytes that it is about to borrow, and a message only refuses that.
   */
  checkMemory?(borrowed?: number): string | undefined;
  /** Polled while Lua runs. True ends the run in silence. */
  interrupted?(): boolean;
  readonly onJitFault?: VmOptions["onJitFault"];
}

/** After a long pause, as in a hidden tab, catching up on every tick would only make the next pause longer. */
const LONGEST_ADVANCE_SECONDS = 10;
const TICKS_BETWEEN_MEMORY_CHECKS = 4;

/** One engine: its parts put together. The command and the viewer use more of it than `Engine` shows. */
export class Runtime extends HostOnly implements Engine, Services {
  readonly world: World;
  readonly vm: Vm;
  readonly bridge: Bridge;
  readonly project: Project;
  /** What ecs-run.json said when this engine was made. */
  readonly settings: ProjectSettings;
  readonly blueprints: Blueprints;
  readonly physics: Physics;
  readonly components: ScriptComponents;
  readonly systems: ScriptSystems;
  readonly definitions: Definitions;
  readonly reloader: Reloader;
  readonly tuning: Tuning;
  readonly input: Input;
  readonly display: Display;
  readonly saves: SaveSlots;
  readonly sig_loaded: Signal<[]>;
  readonly warn: (message: string) => void;
  readonly ending = new Ending();
  loaded = false;
  /** The main script, once started. */
  main: Task | undefined = undefined;
  private readonly onError: (error: ScriptError) => void;
  private readonly lines: LineWriter;
  private readonly errorLines = new LineWriter((line) => this.warn(line));
  private quitCode: number | undefined = undefined;
  private spareTicks = 0;
  private started = false;
  private disposed = false;

  constructor(
    readonly options: EngineOptions,
    platform: Platform,
  ) {
    super();
    this.project = platform.project;
    this.settings = this.project.settings?.() ?? {};
    const {
      edition = this.settings.edition,
      tickRate = this.settings.tickRate,
      strict = this.settings.strict,
    } = options;
    const { seed, maxEntities, maxInstructions, physics } = options;
    this.world = new World({ edition, tickRate, seed, maxEntities, onError: (error) => this.reportFromWorld(error) });
    this.onError = this.world.heldError.guard((error) =>
      options.onError ? options.onError(error) : console.error(formatError(error)),
    );
    this.warn = this.world.heldError.guard((text) =>
      options.onWarning ? options.onWarning(text) : console.warn(text),
    );
    this.lines = new LineWriter(options.onPrint ?? ((line) => console.log(line)));
    this.vm = new Vm({
      random: this.world.generator,
      edition: this.world.edition,
      compile: options.compile !== false && this.world.code,
      writeError: (bytes) => this.errorLines.write(bytes),
      onWarning: this.warn,
      onJitFault: platform.onJitFault,
      write: platform.write ?? ((bytes) => this.lines.write(bytes)),
      onError: this.onError,
      findModule: (path) => this.project.findModule(path),
      maxInstructions: maxInstructions === undefined ? undefined : checkNumber("maxInstructions", maxInstructions, 1),
      strict,
      checkMemory: platform.checkMemory && (() => platform.checkMemory?.(this.ending.firing ? 0 : undefined)),
      interrupted: platform.interrupted && (() => !this.ending.firing && platform.interrupted?.() === true),
    });
    this.world.locate = () => this.vm.where();
    this.world.context.set(WARN_ONCE, (message) => this.vm.warnOnce(message));
    this.world.allocating = (bytes) => this.vm.allocating(bytes);
    if (platform.checkMemory) this.world.context.set(MEMORY_CHECK, platform.checkMemory);
    installBuiltins(this.world);
    this.physics = installPhysics(this.world, {
      backend: physics === false ? undefined : (physics ?? platform.physics),
      readAsset: (path) => this.definitions.lastRead.readAsset(path),
      warn: (message) => this.warn(message),
      replaysFirstRelease: () => writesVersion1(this.world),
    });
    this.display = installPlay(this.world, { warn: this.warn, checkAsset: (path) => this.project.assetPath?.(path) });
    this.blueprints = blueprintsOf(this.world);
    this.tuning = new Tuning(this.world, options);
    this.bridge = new Bridge(this.vm, this.world);
    this.components = new ScriptComponents(this.bridge);
    this.systems = new ScriptSystems(this.bridge);
    this.definitions = new Definitions(this);
    this.reloader = new Reloader(this);
    this.input = new Input(this.world);
    this.saves = options.saves ?? memorySlots();
    this.sig_loaded = this.world.signal("world.sig_loaded");
    for (const [name, value] of engineGlobals(this.bridge, this)) this.vm.setGlobal(name, value);
    shareAddedGlobals(this.bridge);
    warnOfHiddenMembers(this.bridge);
    teachCompiler(this.bridge, this.input);
    const args = (options.args ?? []).map((arg, index): [number, string] => [index + 1, arg]);
    this.vm.setGlobal("arg", toLua(this.bridge, new Map([...args, [0, options.file ?? "main.lua"]])));
  }

  get edition(): Edition {
    return this.world.edition;
  }

  get search(): Search {
    return this.physics;
  }

  get exitCode(): number | undefined {
    return this.quitCode ?? (this.vm.outOfMemory ? 1 : undefined);
  }

  /** Whether it has quit, run out of memory or been interrupted. */
  get stopped(): boolean {
    return this.vm.stopped;
  }

  get idle(): boolean {
    return this.stopped || ((this.world.paused || !this.world.busy) && this.bridge.hostObjects.pending === 0);
  }

  get results(): ReadonlyMap<string, Scalar> {
    return this.tuning.results;
  }

  param<Value extends Scalar>(name: string, fallback: Value): Value {
    return this.tuning.param(name, fallback) as Value;
  }

  report(name: string, value: Scalar | undefined): void {
    this.tuning.report(name, value);
  }

  /** The last step of start-up, after `definitions.loadAll` and any load: systems' `init`, then the main script. */
  start(script: Source | undefined): void {
    this.systems.initialiseAll();
    this.definitions.heed(script);
    if (script && this.options.source === undefined) this.definitions.noteMain(script);
    if (script) this.main = this.startScript(script, () => this.reloader.noteMainFailed());
    // Only now is it known which of a loaded save's components and blueprints the script does not register.
    if (this.loaded) for (const warning of pendingWarnings(this.world)) this.warn(warning);
    this.started = true;
    this.ending.begun = !script || this.main !== undefined;
    startsOf(this.world).release();
    if (this.stopped) this.end();
  }

  run(source: string, name = "script.lua"): void {
    this.checkUsable();
    if (typeof source !== "string") throw new EcsError(`run takes Lua source text, got ${describeValue(source)}`);
    checkArgument("the name of what is run", name, "a string");
    this.world.heldError.during(() => this.startScript({ name, text: source }));
    if (this.stopped) this.end();
  }

  step(ticks = 1): void {
    this.checkUsable();
    if (this.vm.running) throw new EcsError("step was called from inside a script");
    for (
      let left = checkNumber("the ticks to step", ticks, 0);
      left >= 1 && !this.stopped && !this.world.paused;
      left--
    ) {
      this.world.step();
      if (this.world.tick % TICKS_BETWEEN_MEMORY_CHECKS === 0 && this.mayGrowUnseen) this.vm.checkMemory();
    }
    if (this.stopped) this.end();
  }

  /** Physics and the host's systems take memory while no Lua runs. Checking allocates, so other worlds are spared it. */
  private get mayGrowUnseen(): boolean {
    const { stores, systems } = this.world;
    return stores.get(Collision).count > 0 || systems.count > this.systems.byName.size;
  }

  advance(realSeconds: number): number {
    const seconds = Math.min(checkNumber("the seconds to advance", realSeconds, 0), LONGEST_ADVANCE_SECONDS);
    if (!this.world.paused) this.spareTicks += seconds * this.world.timeScale * this.world.tickRate;
    // The tolerance makes sixty sixtieths a whole second.
    const ticks = Math.floor(this.spareTicks + 1e-9);
    this.spareTicks -= ticks;
    this.step(ticks);
    return ticks;
  }

  expose(name: string, value: unknown): void {
    this.checkUsable();
    checkArgument("the name to expose it under", name, "a string");
    this.vm.setGlobal(name, this.bridge.hostObjects.live(value));
  }

  save(): string {
    return saveWorld(this.world, { onWarning: this.warn });
  }

  load(save: string): void {
    this.checkUsable();
    // Before the script has run, much that the save needs is not there yet.
    const early = !this.started && !this.vm.running;
    if (early) expectLoadInNewerGames(this.bridge, () => !this.started);
    this.world.heldError.during(() => {
      startsOf(this.world).held = early;
      const { loadChanges } = this.bridge;
      const release = loadChanges?.hold();
      try {
        loadWorld(this.world, save, { onWarning: early ? undefined : this.warn });
        this.loaded = true;
        this.sig_loaded.emit();
      } finally {
        release?.();
      }
      if (!early) for (const warning of loadChanges?.takeWarnings() ?? []) this.warn(warning);
    });
  }

  reload(changes?: FileChanges): ReloadResult {
    this.checkUsable();
    return this.world.heldError.during(() => this.reloader.reload(changes));
  }

  quit(code: number): void {
    if (this.bridge.ownership.trial) throw new EcsError("a definition file may not quit while it is reloaded");
    this.quitCode ??= code;
    this.halt();
  }

  /** Ends all running Lua, and the tick that it is in. */
  halt(): void {
    this.vm.stop();
    this.world.halted = true;
  }

  /** Fires `sig_ending`, unless that is done. */
  end(): void {
    this.world.heldError.during(() => this.ending.fire(this.world, this.vm));
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.world.heldError.during(() => {
      this.end();
      this.world.dispose();
      this.halt();
      this.vm.dispose();
      this.lines.flush();
      this.errorLines.flush();
    });
  }

  private startScript(script: Source, onFail?: () => void): Task | undefined {
    try {
      const args = (this.options.args ?? []).map((arg) => text(arg));
      const task = this.vm.createTask(this.vm.load(script), args, { label: "main script", onFail });
      task.start();
      return task;
    } catch (error) {
      this.vm.report(error);
      return undefined;
    }
  }

  private checkUsable(): void {
    if (this.disposed) throw new EcsError("this engine was disposed; make another with createEngine");
  }

  /** The host's own exception stays reachable as the `cause`, with its stack. */
  private reportFromWorld(thrown: unknown): void {
    if (this.stopped) return;
    const error = this.vm.errorFrom(thrown);
    if (error !== thrown) error.cause = thrown;
    this.onError(error);
  }
}

function memorySlots(): SaveSlots {
  const slots = new Map<string, string>();
  return { read: (slot) => slots.get(slot), write: (slot, save) => void slots.set(slot, save) };
}
