// Each moment belongs to the innermost thing that runs, so the rows add up: a handler's time is not also its emitter's.
// The Lua functions that such a thing calls are sampled, by the instructions that they run, and take their share of it.
import type { Proto } from "../lua/bytecode/proto.js";
import { Closure, type LuaFunction } from "../lua/functions.js";
import type { Profiler } from "../lua/vm.js";
import type { Runtime } from "./runtime.js";

export interface ProfileRow {
  readonly kind: "system" | "handler" | "timer" | "task" | "script" | "function" | "engine";
  readonly name: string;
  /** "file:line" of its Lua function. */
  readonly place: string | undefined;
  /** For a system, its ticks. For what waits, each time it went on. A sampled function has 0. */
  calls: number;
  milliseconds: number;
  /** For a system with an `each`: true once that is compiled, and false where compiling is off. */
  readonly compiled?: boolean;
  /** The message of a bug in the JIT, which has left the row's function to the interpreter. */
  readonly jitFault?: string;
}

/** What a table shows after a row's figures. */
export function markOf({ compiled, jitFault }: ProfileRow): string {
  if (jitFault !== undefined) return `interpreted, since the JIT failed: ${jitFault}`;
  return compiled === undefined ? "" : compiled ? "compiled" : "interpreted";
}

/** Code from `load` can make new functions without end. */
const MOST_ROWS = 10_000;
const INSTRUCTIONS_BETWEEN_SAMPLES = 500;
/** A function with less of all the time than this stays in the rows of its callers. */
const NOTABLE_SHARE = 0.005;

/** Time and calls for everything that a world runs. */
class Profile implements Profiler {
  private readonly byName = new Map<string, ProfileRow>();
  private readonly byCode = new WeakMap<object, Map<string, ProfileRow>>();
  private readonly samples = new Map<ProfileRow, Map<Proto, number>>();
  private readonly running: ProfileRow[] = [];
  /** The label of the system that is running. Its own functions run for each entity, and read no clock. */
  private system: string | undefined = undefined;
  /** The `update` of that system, if it has an `each` too. */
  private update: LuaFunction | undefined = undefined;
  private since = 0;

  constructor(private readonly runtime: Runtime) {
    const { world, systems, vm } = runtime;
    vm.budget.slice = INSTRUCTIONS_BETWEEN_SAMPLES;
    vm.budget.interrupt();
    world.around = ({ name, activity }, run) => {
      if (activity === undefined) return this.timed(this.row("engine", name.replace(/^the | system$/g, "")), run);
      const hooks = systems.byName.get(name)?.hooks;
      const fn = hooks?.each ?? hooks?.update;
      this.system = activity;
      this.update = hooks?.each && hooks.update;
      this.timed(fn ? this.rowOfCode(fn, activity, name) : this.row("system", name), run);
      this.system = undefined;
    };
  }

  /** The slowest first. */
  rows(): ProfileRow[] {
    const rows = new Map([...this.byName.values()].map((row) => [row, { ...row, compiled: this.isCompiled(row) }]));
    const least = NOTABLE_SHARE * [...rows.keys()].reduce((sum, row) => sum + row.milliseconds, 0);
    const functions = [...this.sharesByFunction()].flatMap(([proto, shares]): ProfileRow[] => {
      const milliseconds = shares.reduce((sum, [, share]) => sum + share, 0);
      if (milliseconds < least || milliseconds === 0) return [];
      for (const [row, share] of shares) (rows.get(row) as ProfileRow).milliseconds -= share;
      return [this.functionRow(proto, milliseconds)];
    });
    return this.withJitFaults([...rows.values(), ...functions]).sort((a, b) => b.milliseconds - a.milliseconds);
  }

  enter(fn: LuaFunction, label = "function"): void {
    const outer = this.running[this.running.length - 1];
    if (label !== this.system) this.push(this.rowOfCode(fn, label));
    else if (fn === this.update) this.push(this.rowOfCode(fn, `update of ${label}`, `${outer.name} (update)`));
    else this.running.push(outer);
  }

  sample(proto: Proto): void {
    const row = this.running[this.running.length - 1];
    const counts = this.samples.get(row) ?? new Map<Proto, number>();
    if (row && (counts.has(proto) || counts.size < MOST_ROWS))
      this.samples.set(row, counts.set(proto, (counts.get(proto) ?? 0) + 1));
  }

  leave(): void {
    const row = this.running.pop();
    if (row && row !== this.running[this.running.length - 1]) this.charge(row);
  }

  private functionRow(proto: Proto, milliseconds: number): ProfileRow {
    return { kind: "function", name: this.nameOf(proto), place: proto.place, calls: 0, milliseconds };
  }

  /** A function that the JIT failed on gets a row however little time it took. */
  private withJitFaults(rows: ProfileRow[]): ProfileRow[] {
    for (const [proto, jitFault] of this.runtime.vm.compiler?.faults.byFunction ?? []) {
      if (!rows.some(({ place }) => place === proto.place)) rows.push(this.functionRow(proto, 0));
      for (const [at, row] of rows.entries()) if (row.place === proto.place) rows[at] = { ...row, jitFault };
    }
    return rows;
  }

  private isCompiled({ kind, name }: ProfileRow): boolean | undefined {
    const { systems, vm, world } = this.runtime;
    const compiled = kind === "system" ? systems.byName.get(name)?.loop?.compiled : undefined;
    // One that has run too seldom to be worth compiling gets no mark.
    return compiled === false && vm.compiler && world.code.allowed ? undefined : compiled;
  }

  /** For each function, the rows that it ran under, other than its own, and its part of their time. */
  private sharesByFunction(): Map<Proto, [ProfileRow, number][]> {
    const shares = new Map<Proto, [ProfileRow, number][]>();
    for (const [row, counts] of this.samples) {
      const all = [...counts.values()].reduce((sum, count) => sum + count, 0);
      for (const [proto, count] of counts) {
        if (proto.place !== row.place)
          shares.set(proto, [...(shares.get(proto) ?? []), [row, (row.milliseconds * count) / all]]);
      }
    }
    return shares;
  }

  /** A function is a value with no name of its own, so this is what its first line calls it. */
  private nameOf({ chunk, line }: Proto): string {
    const written = this.runtime.vm.sources.lineAt({ file: chunk.file, line }, []) ?? "";
    const [, declared, assigned] = /\bfunction\s+([\w.:]+)|([\w.]+)\s*=\s*function\b/.exec(written) ?? [];
    return declared ?? assigned ?? (line === 0 ? "(top level)" : "(unnamed)");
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
