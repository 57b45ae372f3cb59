// Shows the debugger the points that it has armed. Only a function with an armed point leaves the compiler.
import type { Instruction } from "../../lua/bytecode/instruction.js";
import type { Proto } from "../../lua/bytecode/proto.js";
import type { Frame } from "../../lua/calls/frame.js";
import type { Fiber } from "../../lua/tasks/runner.js";
import type { Value } from "../../lua/values.js";
import type { Vm, Watcher } from "../../lua/vm.js";
import { framesOfTask, runningFrames } from "../looking/stacks.js";
import { type Place, placesOf } from "./points.js";

/** Added to an instruction's `watch`, whose lower bits the compiler's feedback counts down. */
const ARMED = 2 ** 20;

export interface Point extends Place {
  /** The real path of its file. */
  readonly path: string;
  /** These name its function and itself, in every world that runs the file. */
  readonly code: string;
  readonly key: string;
  /** Whether it is the first of its function. */
  readonly first: boolean;
  armed: boolean;
}

export class Tracer implements Watcher {
  private readonly feedback: Watcher | undefined;
  private readonly byProto = new Map<Proto, readonly Point[]>();
  private readonly byInstruction = new Map<Instruction, Point[]>();
  private readonly traced = new Set<Proto>();
  private wanted: (point: Point) => boolean = () => false;

  /** Make it before any Lua runs. */
  constructor(
    private readonly vm: Vm,
    private readonly pathOf: (file: string) => string,
    private readonly reached: (point: Point, frame: Frame) => void,
  ) {
    this.feedback = vm.watcher;
    vm.watcher = this;
    vm.compiler?.debuggable();
  }

  /** Gives the compiled calls in progress real frames, and returns the innermost of all. */
  materialise(): Frame | undefined {
    this.vm.compiler?.materialise();
    return runningFrames(this.vm).at(0)?.frame;
  }

  /** Those of a task's frames that can be stopped in, innermost first, and the `code` of their points. */
  reachOf(fiber: Fiber | undefined): { frames: Frame[]; codes: Set<string> } {
    const all = fiber ? framesOfTask(this.vm, fiber).map(({ frame }) => frame) : [];
    const frames = all.filter(({ proto }) => this.pointsOf(proto).length > 0);
    return { frames, codes: new Set(frames.map(({ proto }) => this.pointsOf(proto)[0].code)) };
  }

  /** Arms just these points, also in the functions that are loaded later. */
  arm(wanted: (point: Point) => boolean): void {
    this.wanted = wanted;
    let changed = false;
    for (const proto of this.byProto.keys()) changed = this.armIn(proto) || changed;
    if (changed) this.tellCompiler();
  }

  /** For after a variable was set, which compiled code may have taken for a constant. */
  recompile(): void {
    this.vm.compiler?.interpretOnly(() => true);
    this.tellCompiler();
  }

  loaded(proto: Proto): void {
    this.feedback?.loaded(proto);
    const file = this.vm.sources.of(proto);
    if (!file) return;
    const path = this.pathOf(file.name);
    const code = `${path}:${proto.line}-${proto.parsed.lastlinedefined}`;
    const points = placesOf(proto).map((place, rank): Point => {
      const key = `${code} ${place.kind} ${place.index}`;
      return { ...place, path, code, key, first: rank === 0, armed: false };
    });
    this.byProto.set(proto, points);
    for (const point of points)
      this.byInstruction.set(point.instruction, [...(this.byInstruction.get(point.instruction) ?? []), point]);
    if (this.armIn(proto)) this.tellCompiler();
  }

  watch(frame: Frame, instruction: Instruction): void {
    const { watch } = instruction;
    if (watch % ARMED > 0) this.forFeedback(instruction, () => this.feedback?.watch(frame, instruction));
    if (watch < ARMED) return;
    for (const point of this.byInstruction.get(instruction) ?? []) if (point.armed) this.reached(point, frame);
  }

  delivered(instruction: Instruction, first: Value): void {
    if (instruction.watch % ARMED > 0)
      this.forFeedback(instruction, () => this.feedback?.delivered(instruction, first));
  }

  /** None for code that has no file. */
  private pointsOf(proto: Proto): readonly Point[] {
    return this.byProto.get(proto) ?? [];
  }

  private forFeedback(instruction: Instruction, show: () => void): void {
    const armed = instruction.watch < ARMED ? 0 : ARMED;
    instruction.watch -= armed;
    show();
    instruction.watch += armed;
  }

  /** Returns whether that changes if it may be compiled. */
  private armIn(proto: Proto): boolean {
    const points = this.pointsOf(proto);
    for (const point of points) {
      point.armed = this.wanted(point);
      point.instruction.watch %= ARMED;
    }
    const armed = new Set(points.flatMap(({ armed, instruction }) => (armed ? [instruction] : [])));
    for (const instruction of armed) instruction.watch += ARMED;
    if (armed.size === 0) return this.traced.delete(proto);
    return this.traced.size < this.traced.add(proto).size;
  }

  private tellCompiler(): void {
    this.vm.compiler?.interpretOnly((proto) => this.traced.has(proto));
  }
}
