// The breakpoints as the editor set them. They name files and lines, so they outlast any reload or restart.
import { EcsError, messageOf } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { Random } from "../../core/random.js";
import { Vm } from "../../lua/vm.js";
import { readSource } from "../../node/files/read.js";
import { stoppingLines } from "../tracing/points.js";
import { subjectWithId } from "./data-watch.js";
import { Trigger, type TriggerSpec } from "./trigger.js";

export interface Breakpoint {
  readonly id: number;
  /** None if it is written wrongly. */
  readonly trigger: Trigger | undefined;
  /** Why it cannot stop the run. */
  fault: string | undefined;
}

export interface LineBreakpoint extends Breakpoint {
  readonly asked: number;
  /** The first line from there on that has code. */
  line: number;
}

const NONE: readonly Breakpoint[] = [];

export class Breakpoints {
  onErrors = true;
  private readonly byPath = new Map<string, LineBreakpoint[]>();
  /** Those that are in force, by path and line. */
  private readonly byLine = new Map<string, Breakpoint[][]>();
  private byData = new Map<string, Breakpoint[]>();
  /** By all that was asked for. An editor sends a file's whole list again, and the others should keep their counts. */
  private readonly known = new WeakMap<Breakpoint, string>();
  private lastId = 0;
  /** It only parses: a file's breakpoints come before any world has read it. */
  private readonly parser = new Vm({
    random: new Random(),
    compile: false,
    maxInstructions: Infinity,
    write() {},
    onError() {},
  });

  get dataIds(): string[] {
    return [...this.byData.keys()];
  }

  atLine(path: string, line: number): readonly Breakpoint[] {
    return this.byLine.get(path)?.[line] ?? NONE;
  }

  onData(id: string): Breakpoint[] {
    return this.byData.get(id) ?? [];
  }

  setLines(path: string, specs: readonly (TriggerSpec & { line: number })[]): LineBreakpoint[] {
    const before = this.byPath.get(path) ?? [];
    const breakpoints = specs.map((spec) => this.make(spec, before, { asked: spec.line, line: spec.line }));
    this.byPath.set(path, breakpoints);
    this.place(path);
    return breakpoints;
  }

  setData(specs: readonly (TriggerSpec & { dataId: string })[]): Breakpoint[] {
    const before = [...this.byData.values()].flat();
    this.byData = new Map();
    return specs.map((spec) => {
      const breakpoint = this.make(spec, before, {});
      if (!subjectWithId(spec.dataId)) breakpoint.fault = "it names no field or entity";
      if (!breakpoint.fault) this.byData.set(spec.dataId, [...this.onData(spec.dataId), breakpoint]);
      return breakpoint;
    });
  }

  /** Reads the files again, and returns the breakpoints that have moved, or come into force or out of it. */
  followFiles(): LineBreakpoint[] {
    return [...this.byPath.keys()].flatMap((path) => this.place(path));
  }

  forgetHits(): void {
    for (const { trigger } of [...this.byPath.values(), ...this.byData.values()].flat()) if (trigger) trigger.hits = 0;
  }

  private make<More extends object>(
    spec: TriggerSpec,
    before: readonly (Breakpoint & More)[],
    more: More,
  ): Breakpoint & More {
    const asked = JSON.stringify(spec);
    const same = before.find((breakpoint) => this.known.get(breakpoint) === asked);
    if (same) return same;
    let [trigger, fault]: [Trigger?, string?] = [];
    try {
      trigger = new Trigger(this.parser, spec);
    } catch (error) {
      if (!(error instanceof EcsError)) throw error;
      fault = error.message;
    }
    const breakpoint = { id: ++this.lastId, trigger, fault, ...more };
    this.known.set(breakpoint, asked);
    return breakpoint;
  }

  private place(path: string): LineBreakpoint[] {
    const breakpoints = this.byPath.get(path)?.filter(({ trigger }) => trigger) ?? [];
    const byLine: Breakpoint[][] = [];
    this.byLine.set(path, byLine);
    if (breakpoints.length === 0) return [];
    let [lines, missing]: [number[], string] = [[], "there is no code on or after this line"];
    try {
      const [{ main }] = this.parser.sources.parse(readSource(path, path, LIMITS.stringBytes));
      lines = stoppingLines(main.proto).sort((a, b) => a - b);
    } catch (error) {
      missing = messageOf(error);
    }
    return breakpoints.filter((breakpoint) => {
      const { asked, line, fault } = breakpoint;
      const found = lines.find((candidate) => candidate >= asked);
      Object.assign(breakpoint, { line: found ?? line, fault: found === undefined ? missing : undefined });
      if (found !== undefined) byLine[found] = [...(byLine[found] ?? []), breakpoint];
      return breakpoint.line !== line || breakpoint.fault !== fault;
    });
  }
}
