// Decides what is compiled, and when. Code is interpreted until it is hot: by then its instructions have met what they
// will be compiled for, and a script that runs once has cost nothing.

import type { CodeGenerator } from "../../core/code-generator.js";
import { type Instruction, Op } from "../bytecode/instruction.js";
import type { Entry, Proto } from "../bytecode/proto.js";
import type { Frame } from "../calls/frame.js";
import type { Site } from "../calls/stack.js";
import { isStackOverflow } from "../errors/stack-overflow.js";
import { Native } from "../functions.js";
import type { Vm } from "../vm.js";
import type { Dialect, Intrinsic } from "./dialect.js";
import { type FunctionSource, functionText } from "./emit/variables.js";
import { JitFaults } from "./faults.js";
import { Feedback, onlyMet, SUSPENDS } from "./feedback.js";
import { Flow } from "./flow.js";
import { findIntrinsics } from "./intrinsics/index.js";
import { frameSource, functionSource } from "./roots.js";
import { type Surroundings, Translation } from "./translation.js";
import { type Owner, Spill, Unit } from "./unit.js";

const MOST_PASSES = 30;
const LONGEST_FUNCTION = 20_000;
/** What a call or a round adds to the heat, at the most: a long function mostly runs only a part of itself. */
const MOST_HEAT = 60;
/** Fewer instructions than this after a suspension are quicker to interpret. */
const SHORTEST_SEQUEL = 4;
const NEVER = -(2 ** 30);

/** What is compiled once it is hot. */
export interface Candidate extends Owner {
  heat: number;
}

export class Compiler {
  readonly feedback: Feedback;
  readonly faults: JitFaults;
  dialect: Dialect | undefined = undefined;
  /** About how many instructions a function or a loop runs before it is compiled. */
  threshold = 2500;
  /** Whether code is made so that a debugger can look into it. */
  debugging = false;
  /** How many units have been made. */
  made = 0;
  private readonly intrinsics: ReadonlyMap<object, Intrinsic>;
  private readonly flows = new WeakMap<Proto, Flow>();
  private readonly debugged = new Set<Unit>();
  private isHeldBack: (proto: Proto) => boolean = () => false;

  constructor(
    readonly vm: Vm,
    private readonly generator: CodeGenerator,
  ) {
    this.feedback = new Feedback(vm);
    this.faults = new JitFaults(vm.options.onJitFault);
    this.intrinsics = findIntrinsics(vm);
  }

  /**
   * What compiled code calls at a loop's head and at its start. It returns what is still owed. Written out in each
   * loop, its rare branch would make V8 throw away that loop's optimised code when it is first taken.
   */
  readonly checkFuel = (site: Site, depth: number, owed: number): number => {
    if (owed <= this.vm.fuel) return owed;
    this.poll(site, depth, owed);
    return 0;
  };

  noteCall(proto: Proto): void {
    if (proto.unit !== undefined || !this.warms(proto, proto, proto.body.code.length)) return;
    const made = this.compile<Entry>(proto, proto, (code) => functionSource(code, proto), {
      onDiscard: () => {
        proto.entry = this.vm.interpret;
      },
    });
    if (made) proto.entry = made;
  }

  /** The compiled form of the loop, if this round has made it hot. */
  noteRound({ proto, pc }: Frame, loop: Instruction): Unit | undefined {
    return this.warms(loop, proto, MOST_HEAT / 3) ? this.compileFrom(proto, pc - 1, loop) : undefined;
  }

  /** The same for the code after a call that has just returned from another frame, or from a suspension. */
  noteReturn({ proto, pc }: Frame, call: Instruction): Unit | undefined {
    if (call.op !== Op.Call || !(onlyMet(call) instanceof Native)) return undefined;
    call.outcome |= SUSPENDS;
    if (!this.warms(call, proto, MOST_HEAT / 3)) return undefined;
    const next = proto.body.code.slice(pc, pc + SHORTEST_SEQUEL);
    if (!next.some(({ op, target }) => op === Op.Return || (op === Op.Jump && target < pc)))
      return this.compileFrom(proto, pc, call);
    call.heat = NEVER;
    return undefined;
  }

  /** Counts a run of this many instructions, and says whether it is time to compile. */
  warms(candidate: Candidate, proto: Proto, instructions: number): boolean {
    candidate.heat += Math.min(instructions, MOST_HEAT);
    if (candidate.heat <= this.threshold) return false;
    // Should it be needed again, a few runs will have shown what is new.
    candidate.heat = this.threshold - (this.threshold >> 2);
    return this.generator.allowed && this.mayCompile(proto);
  }

  /**
   * The JavaScript function for the source that `write` gives, of all or part of `proto`. The candidate then has its
   * unit. It never throws: what cannot be compiled stays with the interpreter.
   */
  compile<Code>(
    candidate: Candidate,
    proto: Proto,
    write: (code: Translation) => FunctionSource,
    options: { hasFrame?: boolean; surroundings?: Surroundings; scope?: object; onDiscard?: () => void },
  ): Code | undefined {
    const lasting = new Map<string, unknown>();
    try {
      for (let pass = 0; pass < MOST_PASSES; pass++) {
        const unit = new Unit(this.vm, candidate, options.hasFrame ?? false, options.onDiscard);
        const code = new Translation(this, unit, lasting, options.surroundings);
        const source = write(code);
        if (code.settled) return this.finish(candidate, code, source, options.scope);
      }
    } catch (error) {
      // An overflow is no bug: JavaScript's stack is nearly full, or the blocks nest too deeply for its parser.
      if (!isStackOverflow(error)) this.faults.record(proto, error);
    }
    candidate.heat = NEVER;
    return undefined;
  }

  mayCompile(proto: Proto): boolean {
    return (
      proto.parsed.code.length <= LONGEST_FUNCTION && !this.isHeldBack(proto) && !this.faults.byFunction.has(proto)
    );
  }

  intrinsicFor(family: object): Intrinsic | undefined {
    return this.intrinsics.get(family) ?? this.dialect?.intrinsic(family);
  }

  flowOf(proto: Proto): Flow {
    if (!this.flows.has(proto)) this.flows.set(proto, new Flow(proto));
    return this.flows.get(proto) as Flow;
  }

  /** Call it before any Lua runs. */
  debuggable(): void {
    this.debugging = true;
  }

  /** Keeps these functions in the interpreter. Compiled code that is running leaves at its next call's return or poll. */
  interpretOnly(predicate: (proto: Proto) => boolean): void {
    this.isHeldBack = predicate;
    for (const unit of this.debugged) {
      if ([...unit.protos].some(predicate)) unit.discard();
      if (unit.discarded) this.debugged.delete(unit);
    }
  }

  /** Gives every compiled call in progress real frames, in which it then goes on. */
  materialise(): void {
    const { calls, depth } = this.vm;
    for (let at = 0; at < depth; at++) {
      const spill = calls[at];
      if (!(spill instanceof Spill)) continue;
      const existing = spill.unit.frameAt(at);
      spill.frame = spill.exit.frames(spill.values, existing);
      calls[at] = existing ? new Native("", () => null) : spill.frame;
      if (existing) calls[at - 1] = spill.frame;
    }
  }

  private compileFrom(proto: Proto, pc: number, owner: Instruction): Unit | undefined {
    const made = this.compile<Unit["enter"]>(owner, proto, (code) => frameSource(code, proto, pc), { hasFrame: true });
    if (made && owner.unit) owner.unit.enter = made;
    return owner.unit;
  }

  private finish<Code>(
    candidate: Candidate,
    { unit, constants }: Translation,
    source: FunctionSource,
    more?: object,
  ): Code | undefined {
    const { vm } = this;
    const scope = {
      ...more,
      ...Object.fromEntries(constants.map((value, i) => [`k${i}`, value])),
      vm,
      calls: vm.calls,
      results: vm.results,
    };
    // V8 shares code between equal sources, even of two engines, and then no longer treats the constants as such.
    const made = this.generator.run<Code>(
      `// ${Math.random()}\nreturn ${functionText(this.faults.nameFor(unit), source)};`,
      scope,
    );
    if (made === undefined) return undefined;
    this.made++;
    candidate.unit = unit;
    if (this.debugging) this.debugged.add(unit);
    return made;
  }

  private poll(site: Site, depth: number, owed: number): void {
    const { vm } = this;
    vm.fuel -= owed;
    vm.calls[depth] = site;
    vm.depth = depth + 1;
    vm.poll();
  }
}
