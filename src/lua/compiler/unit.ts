// One piece of compiled code: a function, a stretch of a frame that the interpreter was running, or a host's loop around a
// function. It is thrown away once it has left by its exits too often, and made again for what has been met since.
import type { Proto } from "../bytecode/proto.js";
import type { Frame } from "../calls/frame.js";
import { type Returned, UNWIND } from "../calls/results.js";
import { Site } from "../calls/stack.js";
import { Reason } from "../calls/unwinding.js";
import { GO_ON, interpret, type Step } from "../interpreter/frames.js";
import type { Vm } from "../vm.js";
import { Cause, type Exit } from "./exits.js";
import { DESTROYS, LONG_LOOP, summaryOf, watchAgain } from "./feedback.js";

const FIRST_PATIENCE = 6;
const WATCHED_EXITS = 3;

/** Whoever keeps a unit, and is told to let go of it. */
export interface Owner {
  /** How many of its units have been thrown away. Each is given more patience than the last. */
  failedUnits: number;
  unit: Unit | undefined;
}

/** A Site that has the values of its calls with it, for a debugger. */
export class Spill extends Site {
  /** The innermost of its frames, once they have been made. The calls then go on in those. */
  frame: Frame | undefined = undefined;

  constructor(
    site: Site,
    readonly unit: Unit,
    readonly exit: Exit,
    readonly values: readonly unknown[],
  ) {
    super(site.proto, site.instruction, site.caller, site.inLoop);
  }
}

export class Unit {
  readonly exits: Exit[] = [];
  /** The functions that were compiled into it. */
  readonly protos = new Set<Proto>();
  /** Each says whether something of the host's that the code was made for is still so. */
  readonly assumptions: (() => boolean)[] = [];
  /** The host's version at which they were last found to hold. */
  version = -1;
  discarded = false;
  /** The code, if it has a frame. */
  enter: (frame: Frame) => Step = () => GO_ON;
  private failures = 0;

  constructor(
    private readonly vm: Vm,
    readonly owner: Owner,
    readonly hasFrame: boolean,
    private readonly onDiscard?: () => void,
  ) {}

  /** What compiled code calls to take an exit. `depth` is its place in `vm.calls`. */
  readonly leave = (index: number, depth: number, owed: number, ...values: unknown[]): Step => {
    const exit = this.exits[index];
    this.vm.fuel -= owed;
    if (exit.cause === Cause.LongLoop) {
      exit.instruction.outcome |= LONG_LOOP;
      this.discard();
    } else if (exit.cause !== Cause.Planned) this.blame(exit);
    return this.goOn(exit.frames(values, this.frameAt(depth)), depth, GO_ON);
  };

  /** The same after a call, whose instruction is then owed `result`. */
  readonly leaveAfter = (index: number, depth: number, result: Returned, ...values: unknown[]): Step => {
    const exit = this.exits[index];
    if (result !== UNWIND) this.blame(exit);
    else if (this.vm.unwinding.reason === Reason.Error) return UNWIND;
    return this.goOn(exit.frames(values, this.frameAt(depth)), depth, result);
  };

  leaveSpill({ frame, exit, values }: Spill, depth: number, result: Returned): Step {
    if (frame === undefined) return this.leaveAfter(this.exits.indexOf(exit), depth, result, ...values);
    return result === UNWIND && this.vm.unwinding.reason === Reason.Error ? UNWIND : this.goOn(frame, depth, result);
  }

  frameAt(depth: number): Frame | undefined {
    return this.hasFrame ? (this.vm.calls[depth - 1] as Frame) : undefined;
  }

  /** Whether the assumptions still hold, now that the host is at another version. */
  holdsAt(version: number): boolean {
    const holds = this.assumptions.every((assumption) => assumption());
    if (holds) this.version = version;
    else this.discard();
    return holds;
  }

  /** For a frame that it was not made for. */
  decline(): Step {
    this.discard();
    return GO_ON;
  }

  /** Code of it that is running goes on until it leaves. */
  discard(): void {
    if (this.discarded) return;
    this.discarded = true;
    this.owner.unit = undefined;
    this.onDiscard?.();
  }

  private goOn(innermost: Frame, depth: number, step: Step): Step {
    const { vm } = this;
    if (this.hasFrame) {
      vm.calls[depth - 1] = innermost;
      return step;
    }
    vm.depth = depth;
    return interpret(vm, innermost, step, false);
  }

  private blame(exit: Exit): void {
    if (this.discarded) return;
    if (++exit.taken <= WATCHED_EXITS) watchAgain(exit.proto);
    if (++this.failures <= FIRST_PATIENCE * 2 ** this.owner.failedUnits) return;
    this.owner.failedUnits++;
    this.discard();
    // Where nothing new has been met, compiling the same way again would fail the same way.
    for (const { taken, cause, instruction, summary } of this.exits) {
      if (4 * taken < this.failures || summaryOf(instruction) !== summary) continue;
      if (cause === Cause.Aftermath) instruction.outcome |= DESTROYS;
      else if (cause === Cause.Surprise) instruction.unpredictable = true;
    }
  }
}
