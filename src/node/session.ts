import { EventEmitter } from "node:events";
import { EcsError, messageOf } from "../core/errors.js";
import { ticksIn } from "../core/timers.js";
import type { Project } from "../engine/project.js";
import { Runtime } from "../engine/runtime.js";
import type { EngineOptions } from "../engine/types.js";
import { ScriptError } from "../lua/errors/script-error.js";
import type { Source } from "../lua/sources.js";
import type { DiskProject } from "./disk-project.js";
import { FileError } from "./files/failure.js";
import type { History } from "./history/history.js";
import { memoryGuard } from "./memory-guard.js";
import { nodePlatform } from "./platform.js";

type MemoryGuard = ReturnType<typeof memoryGuard>;

/** A project that knows the name of its main script. */
export interface ScriptProject extends Project {
  readonly script: string | undefined;
}

export interface SessionOptions<Files extends ScriptProject = DiskProject> {
  readonly project: Files;
  readonly engine?: Omit<EngineOptions, "source" | "files" | "file" | "setup" | "onError" | "onPrint" | "onWarning">;
  /** A save to load before the script starts. */
  readonly load?: Source;
  /** Runs exactly this many ticks, unless it is stopped first. */
  readonly ticks?: number;
  /** Without `ticks` and `realtime`, the most ticks to run while waiting for the world to go idle. */
  readonly mostTicks?: number;
  /** Keeps to the clock's pace, and does not end when the world is idle. */
  readonly realtime?: boolean;
  /** A world that has quit, or whose script does not compile, waits for `restart`. */
  readonly watch?: boolean;
  /** Short sessions can share one, which then asks the system for its limits only once. */
  readonly memoryGuard?: MemoryGuard;
  /** Called now and then while Lua runs, when no event can arrive. It may call `stop`. */
  poll?(): void;
}

/** Why a run ended. "broken" is a main script that does not compile; "cut off" is `mostTicks`. */
export type Ending = "quit" | "idle" | "done" | "cut off" | "broken" | "out of memory" | "stopped";

export interface SessionEvents {
  /** A new world, before any Lua has run in it. */
  runtime: [runtime: Runtime];
  /** The definitions have loaded, and the main script has reached its first wait. */
  started: [runtime: Runtime];
  /** Whoever reloads files emits this first. Errors that were seen before are news again. */
  reloading: [];
  /** A save has been followed and no file is left broken, so the errors from before `reloading` are past. */
  mended: [];
  /** The world is about to be left, for an earlier moment of the same run. */
  rewinding: [];
  /** Between two ticks, something that a player did is about to be carried out. */
  beforeAction: [];
  /** A debugger is about to block the thread, perhaps in the middle of a tick. */
  held: [];
  beforeTick: [];
  afterTick: [];
  output: [bytes: Uint8Array];
  scriptError: [error: ScriptError];
  /** A line for the user that is neither output nor an error. */
  notice: [text: string];
  /** No more ticks will run, and `sig_ending` is next. */
  ending: [ending: Ending];
  /** The last world can still be read. */
  ended: [ending: Ending];
}

/** The longest that ticks keep signals and sockets waiting. */
const SLICE_MS = 20;
/** A world that falls further behind the clock than this slows down instead of catching up. */
const LONGEST_LAG_MS = 250;
const DEFAULT_SECONDS = 60;

/** What `--ticks` and `--seconds` mean to a session. */
export function runLength(
  { ticks, seconds }: { readonly ticks?: number; readonly seconds?: number },
  tickRate: number | undefined,
): Pick<SessionOptions, "ticks" | "mostTicks"> {
  return {
    ticks: seconds === undefined ? ticks : ticksIn(seconds, tickRate),
    mostTicks: ticksIn(DEFAULT_SECONDS, tickRate),
  };
}

/** One run: its current world, and the loop that ticks it. */
export class Session<Files extends ScriptProject = DiskProject> extends EventEmitter<SessionEvents> {
  readonly project: Files;
  paused = false;
  /** Game seconds for each real second, when it keeps to the clock. */
  speed = 1;
  /** The ticks of the whole run, whatever loads, restarts and `world.paused` did to the world's own count. */
  ticks = 0;
  /** While one of these returns true, something will yet happen to an idle world. */
  readonly pending = new Set<() => boolean>();
  ending: Ending | undefined = undefined;
  /** Only a run that can go back has one. */
  history: History | undefined = undefined;
  /** Whether `rewind` has left the world, so that nothing which it still does counts. */
  abandoned = false;
  private script: Source | undefined = undefined;
  private current: Runtime | undefined = undefined;
  private broken = false;
  private toldOfWait = false;
  private owedMs = 0;
  private readonly checkMemory: MemoryGuard;

  constructor(readonly options: SessionOptions<Files>) {
    super();
    this.project = options.project;
    this.checkMemory = options.memoryGuard ?? memoryGuard();
    this.setMaxListeners(0);
  }

  /** There is one from the first "runtime" event on. */
  get runtime(): Runtime {
    if (!this.current) throw new EcsError("the run has not started");
    return this.current;
  }

  /** Makes the first world, unless that is done. Throws an EcsError if the script or the save cannot be read. */
  start(): void {
    if (!this.current) this.begin(this.readScript());
  }

  /** Starts, and ticks until the run ends. */
  async run(): Promise<Ending> {
    this.start();
    let last = performance.now();
    while (!this.checkEnd()) {
      const now = performance.now();
      const waitMs = this.history?.journey ? this.hurry(now) : this.slice(now, now - last);
      last = now;
      if (this.checkEnd()) break;
      await new Promise((resume) => (waitMs > 0 ? setTimeout(resume, waitMs) : setImmediate(resume)));
    }
    const ending = this.ending as Ending;
    this.emit("ending", ending);
    this.runtime.end();
    this.emit("ended", ending);
    return ending;
  }

  /** Replaces the world with a fresh one, from the files as they are now. If the script is gone, the old one runs on. */
  restart(): void {
    if (this.ending) return;
    try {
      this.begin(this.readScript());
    } catch (error) {
      if (!(error instanceof EcsError)) throw error;
      this.emit("scriptError", new ScriptError(error.message));
    }
  }

  /** For the history. It may be called from inside Lua: the loop makes the same world afresh once that has ended. */
  rewind(): void {
    this.emit("rewinding");
    this.abandoned = true;
    this.current?.halt();
  }

  /** One tick, also while paused. */
  stepOnce(): void {
    if (this.checkEnd() || this.stalled) return;
    this.ticks++;
    this.emit("beforeTick");
    this.runtime.step();
    this.emit("afterTick");
  }

  /** Ends the run. Lua that is running goes no further. */
  stop(): void {
    this.ending ??= "stopped";
    this.current?.halt();
  }

  /** The world as a save, unless that would replace a good one with a world that never ran, or exhaust memory. */
  save(): string {
    if (this.broken) throw new EcsError("the script did not start");
    if (this.runtime.vm.outOfMemory) throw new EcsError("memory ran out");
    return this.runtime.save();
  }

  notice(text: string): void {
    this.emit("notice", text);
  }

  dispose(): void {
    this.current?.dispose();
  }

  /** Whether nothing more can happen to the world, from inside it or out. */
  get idle(): boolean {
    return this.runtime.idle && ![...this.pending].some((pending) => pending());
  }

  /** Whether its script has quit, or never started. */
  get stalled(): boolean {
    return this.broken || this.runtime.stopped;
  }

  private readScript(): Source | undefined {
    return this.project.script === undefined ? undefined : this.project.read(this.project.script);
  }

  private begin(script: Source | undefined): void {
    const { engine, load, poll } = this.options;
    const { history } = this;
    const isNews = (kind: string): boolean => history === undefined || history.outside.isNews(kind);
    // Halted first, so that a restart runs no more of the old script than the end of a run does.
    this.current?.halt();
    this.current?.dispose();
    const runtime = new Runtime(
      {
        ...engine,
        file: script?.name,
        saves: engine?.saves && (history?.outside.slots(engine.saves) ?? engine.saves),
        onError: (error) =>
          (!this.ending || this.current?.ending.firing) && isNews("error") && this.emit("scriptError", error),
        onWarning: (text) => isNews("warning") && this.notice(`warning: ${text}`),
      },
      {
        ...nodePlatform(this.project, this.checkMemory),
        write: (bytes) => isNews("output") && this.emit("output", bytes),
        interrupted: () => {
          poll?.();
          return this.ending !== undefined;
        },
      },
    );
    this.current = runtime;
    this.script = script;
    this.abandoned = false;
    this.broken = true;
    this.toldOfWait = false;
    this.emit("runtime", runtime);
    runtime.definitions.loadAll();
    runtime.definitions.heed(load);
    try {
      if (load) runtime.load(load.text);
    } catch (error) {
      throw new FileError(`cannot load ${load?.name}: ${messageOf(error)}`);
    }
    runtime.start(script);
    this.broken = script !== undefined && runtime.main === undefined;
    this.emit("started", runtime);
  }

  /** `slice` for a journey through the history, which takes no notice of the clock or of a pause. */
  private hurry(now: number): number {
    if (this.abandoned) this.begin(this.script);
    while (this.history?.journey && !this.stalled && !this.ending && performance.now() - now < SLICE_MS)
      this.stepOnce();
    this.owedMs = 0;
    return 0;
  }

  /** Runs the ticks that are due, for a short while. Returns how long to sleep. */
  private slice(now: number, elapsedMs: number): number {
    const { realtime } = this.options;
    const { dt, timeScale } = this.runtime.world;
    const pace = this.speed * (realtime ? timeScale : 1);
    if (this.paused || !(pace > 0)) return SLICE_MS;
    const tickMs = (1000 * dt) / pace;
    this.owedMs = realtime ? Math.min(this.owedMs + elapsedMs, tickMs + LONGEST_LAG_MS) : Infinity;
    while (this.owedMs >= tickMs && !this.paused && !this.ending && performance.now() - now < SLICE_MS) {
      if (this.abandoned) return 0;
      this.owedMs -= tickMs;
      // Time passes for a world that waits for a save too, so that `ticks` still bounds the run.
      if (this.stalled && !this.checkEnd()) this.ticks++;
      else this.stepOnce();
    }
    return Math.min(tickMs - this.owedMs - (performance.now() - now), SLICE_MS);
  }

  private checkEnd(): boolean {
    if (!this.abandoned) this.ending ??= this.findEnding();
    return this.ending !== undefined;
  }

  private findEnding(): Ending | undefined {
    const { ticks, mostTicks = Infinity, realtime, watch } = this.options;
    const { runtime } = this;
    if (this.stalled) {
      const ending = runtime.vm.outOfMemory ? "out of memory" : this.broken ? "broken" : "quit";
      if (!watch) return ending;
      if (!this.toldOfWait) this.notice(`${ending === "quit" ? "the script has quit; " : ""}waiting for the next save`);
      this.toldOfWait = true;
    }
    if (ticks !== undefined && this.ticks >= ticks) return "done";
    if (realtime) return undefined;
    if (this.idle) {
      if (ticks === undefined) return "idle";
      // The ticks that are left would only move the clock.
      if (!runtime.world.paused) runtime.world.ticks += ticks - this.ticks;
      this.ticks = ticks;
      return "done";
    }
    return ticks === undefined && this.ticks >= mostTicks ? "cut off" : undefined;
  }
}
