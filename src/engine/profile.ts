// Each moment belongs to the innermost thing that runs, so the rows add up: a handler's time is not also its emitter's.
import { Closure, type LuaFunction } from "../lua/functions.js";
import type { Profiler } from "../lua/vm.js";
import type { Runtime } from "./runtime.js";

export interface Compilation {
  readonly compiled: boolean;
  /** The "file:line" that kept it out of the compiler. */
  readonly place?: string;
  /** What is wrong with that line, and what to write. */
  readonly reason?: string;
}

export interface ProfileRow {
  readonly kind: "system" | "handler" | "timer" | "task" | "script" | "engine";
  readonly name: string;
  /** "file:line" of its Lua function. */
  readonly place: string | undefined;
  /** For a system, its ticks. For what waits, each time it went on. */
  calls: number;
  milliseconds: number;
  /** For a system with an `each` function. */
  readonly compilation?: Compilation;
}

/** Code from `load` can make new functions without end. */
const MOST_ROWS = 10_000;
/** An interpreted call takes as long as a hundred compiled ones, so even this share of them matters. */
const NOTABLE_SHARE = 0.01;

/** Time and calls for everything that a world runs. */
class Profile implements Profiler {
  private readonly byName = new Map<string, ProfileRow>();
  private readonly byCode = new WeakMap<object, Map<string, ProfileRow>>();
  private readonly running: ProfileRow[] = [];
  /** The label of the system that is running. Its own functions run for each entity, and read no clock. */
  private system: string | undefined = undefined;
  private since = 0;

  constructor(private readonly runtime: Runtime) {
    const { world, systems } = runtime;
    world.around = ({ name, activity }, run) => {
      if (activity === undefined) return this.timed(this.row("engine", name.replace(/^the | system$/g, "")), run);
      const hooks = systems.byName.get(name)?.hooks;
      const fn = hooks?.each ?? hooks?.update;
      this.system = activity;
      this.timed(fn ? this.rowOfCode(fn, activity, name) : this.row("system", name), run);
      this.system = undefined;
    };
  }

  /** The slowest first. */
  rows(): ProfileRow[] {
    return [...this.byName.values()]
      .map((row) => ({ ...row, compilation: row.kind === "system" ? this.compilationOf(row.name) : undefined }))
      .sort((a, b) => b.milliseconds - a.milliseconds);
  }

  enter(fn: LuaFunction, label = "function"): void {
    if (label === this.system) this.running.push(this.running[this.running.length - 1]);
    else this.push(this.rowOfCode(fn, label));
  }

  leave(): void {
    const row = this.running.pop();
    if (row && row !== this.running[this.running.length - 1]) this.charge(row);
  }

  private compilationOf(system: string): Compilation | undefined {
    const status = this.runtime.systems.byName.get(system)?.loop?.status();
    if (!status || status.compiledEntities + status.interpretedEntities === 0) return undefined;
    const { compiled, compiledEntities, interpretedEntities, obstacles } = status;
    const [worst] = obstacles;
    const share = (worst?.count ?? 0) / (compiledEntities + interpretedEntities);
    if (share < NOTABLE_SHARE) return { compiled };
    const portion = compiled ? `${Math.round(100 * share)}% of its calls were interpreted` : "interpreted";
    return { compiled, place: worst.place, reason: `${portion} because ${worst.reason}; ${worst.advice}` };
  }

  private timed(row: ProfileRow, run: () => void): void {
    this.push(row);
    try {
      run();
    } finally {
      this.leave();
    }
  }

  private push(row: ProfileRow): void {
    this.charge(this.running[this.running.length - 1]);
    this.running.push(row);
    row.calls++;
  }

  /** Gives the time since the last call to a row. */
  private charge(row: ProfileRow | undefined): void {
    const now = performance.now();
    if (row) row.milliseconds += now - this.since;
    this.since = now;
  }

  private rowOfCode(fn: LuaFunction, label: string, system?: string): ProfileRow {
    const code: object = fn instanceof Closure ? fn.proto : this;
    const rows = this.byCode.get(code) ?? new Map<string, ProfileRow>();
    const known = rows.get(label);
    if (known) return known;
    const place = fn instanceof Closure ? this.runtime.vm.placeOf(fn) : undefined;
    const row = system === undefined ? this.row(kindOf(label), label, place) : this.row("system", system, place);
    if (rows.size < MOST_ROWS) this.byCode.set(code, rows.set(label, row));
    return row;
  }

  private row(kind: ProfileRow["kind"], name: string, place?: string): ProfileRow {
    const key = `${kind} ${name} ${place}`;
    const known = this.byName.get(key);
    if (known) return known;
    if (this.byName.size >= MOST_ROWS && place !== undefined) return this.row(kind, "(others)");
    const row = { kind, name, place, calls: 0, milliseconds: 0 };
    this.byName.set(key, row);
    return row;
  }
}

function kindOf(label: string): ProfileRow["kind"] {
  if (label === "after" || label === "every") return "timer";
  if (label === "task") return "task";
  return /^main script$|^(init of )?system '|\.lua$/i.test(label) ? "script" : "handler";
}

/** A world's profile. The first call starts it, and must not come from inside a tick or a script. */
export function profileOf(runtime: Runtime): { rows(): ProfileRow[] } {
  const profile = runtime.vm.profiler instanceof Profile ? runtime.vm.profiler : new Profile(runtime);
  runtime.vm.profiler = profile;
  return profile;
}
