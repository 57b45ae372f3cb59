// Where paths meet. Each jumps to the end of a labelled block, having set the variables that stand for what differs.

import type { Translation } from "../translation.js";
import { DeadEnd, type Line, type State } from "./emitter.js";
import type { Atom } from "./expressions.js";
import { type Form, formOf, partsIn, sameValue, widened } from "./form.js";
import { type Operand, VALUE } from "./operand.js";

interface Arrival {
  readonly moves: Line[];
  readonly state: State;
}

export class Join {
  readonly label: string;
  private readonly arrivals: Arrival[] = [];

  constructor(private readonly code: Translation) {
    this.label = code.newLabel();
  }

  /** The state belongs to the join from here on. */
  arrive(): void {
    const moves: Line[] = [];
    this.arrivals.push({ moves, state: this.code.state });
    this.code.emit(moves, `break ${this.label};`);
  }

  /** Ends the block, and goes on from there with the merged state. */
  close(): void {
    const { code, arrivals } = this;
    code.emit("}");
    if (arrivals.length === 0) throw new DeadEnd();
    const { state } = arrivals[0];
    if (arrivals.length > 1) {
      while (this.boxWhatDiffers());
      this.mergeCosts(state);
      state.registers = state.registers.map((_, register) => this.merge(register));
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
    return operands.map((operand, i) => formOf(operand, this.arrivals[i].state)).reduce(widened);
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
      if (operands.every((operand) => operand === operands[0]) || this.formFor(operands).kind !== VALUE) continue;
      for (const [i, operand] of operands.entries()) {
        this.arrivals[i].state.registers[register] = this.onPath(i, () => this.code.boxed(operand));
      }
      boxed = true;
    }
    return boxed;
  }

  private merge(register: number): Operand | undefined {
    const operands = this.held(register);
    if (operands === undefined || operands.every((operand) => operand === operands[0])) return operands?.[0];
    const [first] = operands;
    if (operands.every((operand) => sameValue(operand, first)))
      return first.known === undefined ? (first.origin ?? first) : first;
    const form = this.formFor(operands);
    const given = operands.map((operand, i) => this.onPath(i, () => partsIn(this.code, operand, form)));
    return { ...form, parts: given[0].map((_, part) => this.common(given.map((parts) => parts[part]))) };
  }

  private common(parts: readonly Atom[]): Atom {
    return parts.every((part) => part === parts[0]) ? parts[0] : this.variableFor(parts);
  }

  private variableFor(sources: readonly string[]): Atom {
    const name = this.code.newName();
    for (const [i, { moves }] of this.arrivals.entries()) moves.push(`${name} = ${sources[i]};`);
    return name;
  }

  private mergeCosts(merged: State): void {
    const { arrivals } = this;
    if (arrivals.some(({ state }) => !state.quiet))
      for (const i of arrivals.keys()) this.onPath(i, () => this.code.wake());
    if (arrivals.every(({ state }) => state.owed() === merged.owed())) return;
    merged.varyingCost = this.variableFor(arrivals.map(({ state }) => state.owed()));
    merged.cost = 0;
  }
}
