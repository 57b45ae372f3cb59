// Where paths meet. Each jumps to the end of a labelled block, having set the variables that stand for what differs.

import type { Translation } from "../translation.js";
import { DeadEnd, Hoisted, type Line, type State, Wakefulness } from "./emitter.js";
import type { Atom } from "./expressions.js";
import { allParts, type Form, formOf, inForm, sameValue, widened, withParts } from "./form.js";
import { type Operand, VALUE } from "./operand.js";

interface Arrival {
  readonly moves: Line[];
  readonly state: State;
}

export class Join {
  readonly label: string;
  /** Where the registers of the call in hand end. */
  private readonly top: number;
  private readonly arrivals: Arrival[] = [];

  constructor(private readonly code: Translation) {
    this.label = code.newLabel();
    this.top = code.current.top;
  }

  /** The state belongs to the join from here on. */
  arrive(): void {
    const moves: Line[] = [];
    this.arrivals.push({ moves, state: this.code.state });
    this.code.emit(moves, `break ${this.label};`);
  }

  /** `arrive`, half way through an instruction that has these results on this path. */
  arriveWith(results: readonly Operand[]): void {
    const { registers } = this.code.state;
    registers.length = this.top;
    registers.push(...results);
    this.arrive();
  }

  /** `close`, after `arriveWith`. */
  closeWithResults(): Operand[] {
    this.close();
    this.code.forgetBoxes();
    return this.code.state.registers.splice(this.top) as Operand[];
  }

  /** Ends the block, and goes on from there with the merged state. */
  close(): void {
    const { code, arrivals } = this;
    code.emit("}");
    if (arrivals.length === 0) throw new DeadEnd();
    const { state } = arrivals[0];
    if (arrivals.length > 1) {
      for (const i of arrivals.keys()) this.onPath(i, () => code.storeCells());
      while (this.boxWhatDiffers());
      state.registers = state.registers.map((_, register) => {
        const operands = this.held(register);
        return operands && this.merge(operands);
      });
      this.mergeCosts(state);
      for (const [key, fact] of state.facts) {
        if (arrivals.some((other) => other.state.facts.get(key) !== fact)) state.facts.delete(key);
      }
    }
    code.state = state;
  }

  /** What a register holds on each path, unless it is dead on one. */
  private held(register: number): Operand[] | undefined {
    const operands = this.arrivals.map(({ state }) => state.registers[register]);
    return operands.includes(undefined) ? undefined : (operands as Operand[]);
  }

  private formFor(operands: readonly Operand[]): Form {
    return operands.map((operand, i) => formOf(operand, this.arrivals[i].state)).reduce((a, b) => widened(a, b));
  }

  private onPath<Result>(i: number, make: () => Result): Result {
    return this.code.onPath(this.arrivals[i].moves, this.arrivals[i].state, make);
  }

  /** Boxing what has an identity changes every register that holds it, so that comes first. */
  private boxWhatDiffers(): boolean {
    let boxed = false;
    for (let register = 0; register < this.arrivals[0].state.registers.length; register++) {
      const operands = this.held(register);
      if (!operands?.some(({ kind, items }) => kind.hasIdentity || items)) continue;
      if (operands.every((operand) => operand === operands[0]) || this.aliased(operands)) continue;
      if (this.formFor(operands).kind !== VALUE) continue;
      for (const [i, operand] of operands.entries()) {
        this.arrivals[i].state.registers[register] = this.onPath(i, () => this.code.boxed(operand));
      }
      boxed = true;
    }
    return boxed;
  }

  /**
   * The one operand among these that another register holds too, on every path. The merged operand can then stay
   * unboxed, with that one as its item and parts that say whether it is the same.
   */
  private aliased(operands: readonly Operand[]): Operand | undefined {
    const [{ kind }] = operands;
    if (!kind.aliasOf || operands.some((operand) => operand.kind !== kind || operand.items)) return undefined;
    const [shared, ...others] = new Set(
      operands.filter((operand, i) => formOf(operand, this.arrivals[i].state).kind !== kind),
    );
    const isKept = (_: unknown, register: number): boolean =>
      this.held(register)?.every((held) => held === shared) ?? false;
    return shared && others.length === 0 && this.arrivals[0].state.registers.some(isKept) ? shared : undefined;
  }

  private merge(operands: readonly Operand[]): Operand {
    const [first] = operands;
    if (operands.every((operand) => operand === first)) return first;
    if (operands.every((operand) => sameValue(operand, first)))
      return first.known === undefined ? (first.origin ?? first) : first;
    const shared = this.aliased(operands);
    const form = shared ? undefined : this.formFor(operands);
    const given = operands.map((operand, i) => {
      if (form) return this.onPath(i, () => inForm(this.code, operand, form));
      return operand === shared ? { ...operand, parts: operand.kind.aliasOf?.(operand.parts) ?? [] } : operand;
    });
    const parts = given.map(allParts);
    const merged = withParts(given[0], (_, index) => this.common(parts.map((all) => all[index])));
    return shared ? { ...merged, items: [shared] } : merged;
  }

  private common(parts: readonly Atom[]): Atom {
    return parts.every((part) => part === parts[0]) ? parts[0] : this.variableFor(parts);
  }

  private variableFor(sources: readonly string[]): Atom {
    const name = this.code.newName();
    for (const [i, { moves }] of this.arrivals.entries()) moves.push(`${name} = ${sources[i]};`);
    return name;
  }

  /** A path that has called out runs the prologue again, so that it costs the other paths nothing. */
  private mergeHoisted(): Hoisted {
    const { arrivals, code } = this;
    if (arrivals.every(({ state }) => state.hoisted === Hoisted.Valid)) return Hoisted.Valid;
    const stale = arrivals.filter(({ state }) => state.hoisted === Hoisted.Stale);
    if (stale.length === arrivals.length || (stale.length > 0 && !code.prologue.mayCopy)) return Hoisted.Stale;
    for (const { moves } of stale) moves.push(code.prologue.copy());
    return Hoisted.Unchecked;
  }

  private mergeCosts(merged: State): void {
    const { arrivals } = this;
    merged.hoisted = this.mergeHoisted();
    if (arrivals.some(({ state }) => state.wakefulness !== merged.wakefulness)) merged.wakefulness = Wakefulness.Mixed;
    if (arrivals.every(({ state }) => state.owed() === merged.owed())) return;
    merged.varyingCost = this.variableFor(arrivals.map(({ state }) => state.owed()));
    merged.cost = 0;
  }
}
