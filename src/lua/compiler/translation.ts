// One pass over the code of a unit. Compiled code has only the fast way of each instruction, behind guards. A guard
// comes before its instruction has had any effect, so when one fails the interpreter can simply carry that out.
//
// Fuel is counted while compiling, and taken in one go before each call out, or at a loop's head once it has run out.
// So the count is the interpreter's wherever it is looked at.

import type { Instruction } from "../bytecode/instruction.js";
import { UNWIND } from "../calls/results.js";
import type { Value } from "../values.js";
import type { Vm } from "../vm.js";
import type { Compiler } from "./compiler.js";
import { DeadEnd, Emitter, Hoisted, type Line, type State, Wakefulness } from "./emit/emitter.js";
import { type Atom, FALSE, not, or, TRUE, ZERO } from "./emit/expressions.js";
import type { Join } from "./emit/join.js";
import { identityOf, type Operand, VALUE, value, withItems } from "./emit/operand.js";
import { Cause, Exit } from "./exits.js";
import { DESTROYS } from "./feedback.js";
import type { InlinedCall } from "./inlined-call.js";
import { Prologue } from "./prologue.js";
import { Promotion } from "./promotion.js";
import { LONG, typeOf } from "./types.js";
import { Spill, type Unit } from "./unit.js";

/** What a host's loop must do around the calls in it. It also sets a variable `awake` to false before each. */
export interface Surroundings {
  /** A statement that gives the call its own budget. It is left out on paths that stay quiet. */
  readonly waking: string;
  /** A statement for before anything else runs that may look at the loop, or end it. */
  readonly leaving: string;
}

export class Translation extends Emitter {
  readonly vm: Vm;
  /** The innermost call in hand. */
  current!: InlinedCall;
  /** False once something has been found that the code made so far does not allow for. */
  settled = true;
  /** How many instructions have been translated. */
  size = 0;
  /** Where failed guards go, if not out of the unit. */
  fallback: Join | undefined = undefined;
  readonly prologue: Prologue;
  readonly promotion: Promotion;
  /** What has been boxed for the instruction in hand, which may still hold the operands. */
  private boxes = new Map<Operand, Operand>();

  constructor(
    readonly compiler: Compiler,
    readonly unit: Unit,
    private readonly lasting: Map<string, unknown>,
    readonly surroundings?: Surroundings,
  ) {
    super();
    this.vm = compiler.vm;
    this.prologue = new Prologue(this);
    this.promotion = new Promotion(this);
    if (surroundings) Object.assign(this.state, { wakefulness: Wakefulness.Quiet, hoisted: Hoisted.Valid });
  }

  get instruction(): Instruction {
    return this.current.instruction;
  }

  /** Starts on an instruction. */
  begin({ cost }: Instruction): void {
    this.size++;
    this.state.cost += cost;
    this.fallback = undefined;
    this.forgetBoxes();
  }

  forgetBoxes(): void {
    if (this.boxes.size > 0) this.boxes = new Map();
  }

  /** `within`, for a path other than that of the instruction in hand. */
  onPath<Result>(lines: Line[], state: State, make: () => Result): Result {
    const { boxes } = this;
    this.boxes = new Map();
    const result = this.within(lines, state, make);
    this.boxes = boxes;
    return result;
  }

  override branch(condition: string, translate: () => void): void {
    const { boxes, fallback } = this;
    this.boxes = new Map(boxes);
    try {
      super.branch(condition, translate);
    } finally {
      this.boxes = boxes;
      this.fallback = fallback;
    }
  }

  override known(known: Value): Operand {
    const plain = super.known(known);
    return this.compiler.dialect?.unbox(this, plain) ?? plain;
  }

  /** The operand as a VALUE. */
  boxed(operand: Operand): Operand {
    const { kind, origin, parts, items, types } = operand;
    const ready = kind === VALUE ? operand : (origin ?? this.boxes.get(identityOf(operand)));
    if (ready) return ready;
    const inner = items?.map((item) => this.box(item)) ?? [];
    const made =
      kind.box?.(this, operand, inner) ?? this.call(kind.make, this.constant(operand.of), ...parts, ...inner);
    const box = value(this.temp(made), types);
    this.boxes.set(identityOf(operand), box);
    if (kind.hasIdentity || items) this.state.replace(operand, box);
    return box;
  }

  box(operand: Operand): Atom {
    return this.boxed(operand).parts[0];
  }

  /** The one value that the instruction in hand has always given, if it is of these types. */
  expected(types: number): Operand | undefined {
    const { only, unpredictable } = this.instruction;
    return only === undefined || unpredictable || (typeOf(only) & types & ~LONG) === 0 ? undefined : this.known(only);
  }

  guard(condition: string): void {
    if (condition === TRUE) return;
    if (condition === FALSE) this.giveUp();
    const { fallback } = this;
    if (fallback) this.branch(not(condition), () => fallback.arrive());
    else this.emit(`if (${not(condition)}) ${this.exit(Cause.Surprise)}`);
  }

  /** A guard that is sure to fail. */
  giveUp(): never {
    if (this.fallback) this.fallback.arrive();
    else this.emit(this.exit(Cause.Surprise));
    throw new DeadEnd();
  }

  /** The statement that hands the instruction in hand to the interpreter. */
  exit(cause: Cause): string {
    const { unit, state, surroundings, current } = this;
    const index = this.addExit(cause, current.pc);
    const args = [`${index}`, "depth", state.owed(current.instruction.cost), ...unit.exits[index].variables];
    const leaving = `return ${this.call(unit.leave, ...args)};`;
    return surroundings ? `{ ${this.waking()} ${surroundings.leaving} ${leaving} }` : leaving;
  }

  /**
   * Carries out an expression that may run any code, throw, or unwind, and returns the variable with its result.
   * `surprise` may give a condition on that, under which the interpreter takes over.
   */
  callOut(expression: string, surprise: (result: string) => string = () => FALSE): Atom {
    const { unit, current, compiler } = this;
    const mortals = this.boxMortals();
    this.payUp();
    const index = this.addExit(Cause.Aftermath, current.pc + 1, mortals);
    const { variables } = unit.exits[index];
    const site = this.constant(current.site());
    const spill = compiler.debugging
      ? this.temp(
          `new ${this.constant(Spill)}(${site}, ${this.constant(unit)}, ${this.constant(unit.exits[index])}, [${variables}])`,
        )
      : undefined;
    this.emit(`${this.surroundings?.leaving ?? ""} calls[depth] = ${spill ?? site}; vm.depth = depth + 1;`);
    const result = this.temp(expression);
    const deaths = [...mortals].map(([{ kind }, { parts }]) => not(kind.isAlive?.(parts[0]) ?? TRUE));
    const stopped = spill ? `${spill}.frame !== undefined || ${this.constant(unit)}.discarded` : FALSE;
    const leaving = spill
      ? `${this.constant(unit)}.leaveSpill(${spill}, depth, ${result})`
      : this.call(unit.leaveAfter, `${index}`, "depth", result, ...variables);
    this.emit(
      `if (${or(`${result} === ${this.constant(UNWIND)}`, stopped, ...deaths, surprise(result))}) return ${leaving};`,
    );
    this.forgetAll();
    return result;
  }

  /** Takes what is owed from the fuel. */
  payUp(): void {
    const { state } = this;
    this.wake();
    if (state.owed() !== ZERO) this.emit(`vm.fuel -= ${state.owed()};`);
    state.cost = 0;
    state.varyingCost = undefined;
  }

  /** Call it before whatever may keep memory, so that the host is asked about that in time. */
  wake(): void {
    if (this.state.wakefulness !== Wakefulness.Awake) this.emit(this.waking());
    this.state.unstored.clear();
    this.state.wakefulness = Wakefulness.Awake;
  }

  /** Call it before a cell that is no constant is read or written in memory, and where paths meet. */
  storeCells(): void {
    if (this.state.unstored.size > 0) this.emit(this.cellStores());
    this.state.unstored.clear();
  }

  /** Call it when anything at all may have changed. */
  forgetAll(): void {
    this.state.facts.clear();
    this.prologue.invalidate();
  }

  /** One object for each key, in every pass. */
  shared<Result>(key: string, make: () => Result): Result {
    if (!this.lasting.has(key)) this.lasting.set(key, make());
    return this.lasting.get(key) as Result;
  }

  /** Reads something of the host's that changes only along with its `layoutVersion`. */
  assume<Part>(read: () => Part): Part {
    const part = read();
    this.unit.assumptions.push(() => read() === part);
    this.prologue.hoist(this.unit, (hoisted) => {
      const [unit, version] = [this.constant(this.unit), `${this.constant(this.compiler.dialect?.host)}.layoutVersion`];
      const leaving = hoisted ? "break checks;" : this.exit(Cause.Stale);
      this.emit(`if (${version} !== ${unit}.version && !${unit}.holdsAt(${version})) ${leaving}`);
      return true;
    });
    return part;
  }

  private cellStores(): string {
    const boxed = (held: Operand): string => held.kind.box?.(this, held, []) ?? held.parts[0];
    return [...this.state.unstored].map(([cell, held]) => `${cell}.value = ${boxed(held)};`).join(" ");
  }

  private waking(): string {
    const { wakefulness } = this.state;
    if (wakefulness === Wakefulness.Awake) return "";
    const statement = `${this.cellStores()} ${this.promotion.stores} ${this.surroundings?.waking} awake = true;`;
    return wakefulness === Wakefulness.Quiet ? statement : `if (!awake) { ${statement} }`;
  }

  /** Handles must exist while other code runs, so that they can tell of a death. */
  private boxMortals(): Map<Operand, Operand> {
    for (const operand of [...this.state.registers]) {
      for (const item of operand ? withItems(operand) : []) if (item.kind.endsAtCall) this.boxed(item);
    }
    const held = this.state.registers.flatMap((operand) =>
      operand && operand.kind !== VALUE ? [...withItems(operand)] : [],
    );
    const mortals = new Map(held.filter(({ kind }) => kind.isAlive).map((mortal) => [mortal, this.boxed(mortal)]));
    if ((this.instruction.outcome & DESTROYS) === 0) return mortals;
    for (const [mortal, box] of mortals) this.state.replace(mortal, box);
    return new Map();
  }

  private addExit(cause: Cause, pc: number, boxes?: ReadonlyMap<Operand, Operand>): number {
    const { proto, instruction } = this.current;
    return this.unit.exits.push(new Exit(cause, proto, instruction, this.current.plans(pc), boxes)) - 1;
  }
}
