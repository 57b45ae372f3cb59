// A loop's head has one state for the way in and for every way back. The forms of the registers that change are
// guessed on the way in. If a way back does not fit them they are widened, and the unit is translated again.

import type { Translation } from "../translation.js";
import { Hoisted, Wakefulness } from "./emitter.js";
import type { Atom } from "./expressions.js";
import { allParts, type Form, formOf, inForm, sameValue, widenedForLoop, withParts } from "./form.js";
import { type Operand, VALUE } from "./operand.js";

/** What is known of a loop from one translation to the next. */
export class LoopPlan {
  readonly forms = new Map<number, Form>();
  /** Whether a round may need the call's own budget, and whether it leaves what was hoisted stale. */
  wakes = false;
  callsOut = false;
}

export class Loop {
  private readonly label: string;
  private readonly atHead: readonly (Operand | undefined)[];

  /** The variable with the instructions that are owed at the head. */
  private readonly cost: Atom;
  private readonly wakefulness: Wakefulness;
  private readonly hoisted: Hoisted;

  /** `written` are the registers that the loop assigns. */
  constructor(
    private readonly code: Translation,
    private readonly plan: LoopPlan,
    written: Iterable<number>,
  ) {
    const { state } = code;
    const { registers } = state;
    const { forms } = plan;
    // Elsewhere a table that is made before a loop mostly escapes in it, and finding that out would take another pass.
    if (!code.surroundings) for (const held of registers) if (held?.items && held.kind.hasIdentity) code.box(held);
    for (const register of [...written, ...forms.keys()]) {
      const held = registers[register];
      if (held) forms.set(register, widenedForLoop(forms.get(register) ?? formOf(held, state), formOf(held, state)));
    }
    for (const [register, carried] of this.carried()) {
      registers[register] = withParts(carried, (part) => code.variable(part));
    }
    code.storeCells();
    if (plan.callsOut) code.prologue.invalidate();
    if (plan.wakes && state.wakefulness === Wakefulness.Quiet) state.wakefulness = Wakefulness.Mixed;
    this.cost = code.variable(`${state.owed()} | 0`);
    Object.assign(state, { varyingCost: this.cost, cost: 0 });
    this.wakefulness = state.wakefulness;
    this.hoisted = state.hoisted;
    state.facts.clear();
    this.label = code.newLabel();
    this.atHead = registers.slice();
    code.emit(`${this.label}: for (;;) {`);
  }

  /** Jumps back to the head. */
  repeat(): void {
    const { code, atHead } = this;
    const { forms } = this.plan;
    for (const [register, before] of atHead.entries()) {
      const now = code.state.registers[register];
      const form = forms.get(register);
      if (before === undefined || now === undefined || (form === undefined && sameValue(now, before))) continue;
      const wider = widenedForLoop(form ?? formOf(before, code.state), formOf(now, code.state));
      if (wider === form) continue;
      forms.set(register, wider);
      code.settled = false;
    }
    this.checkPlan();
    if (!code.settled) return;
    const moves = this.carried().flatMap(([register, carried]) => {
      const [before, parts] = [atHead[register], allParts(carried)];
      return before ? allParts(before).flatMap((target, i) => (target === parts[i] ? [] : [[target, parts[i]]])) : [];
    });
    // Boxing one may have boxed another that was taken to stay as it is.
    for (const [register, before] of atHead.entries()) {
      const now = code.state.registers[register];
      if (before === undefined || now === undefined || forms.has(register) || sameValue(now, before)) continue;
      forms.set(register, { kind: VALUE, types: now.types });
      code.settled = false;
    }
    this.checkPlan();
    code.storeCells();
    code.emit(`${this.cost} = ${code.state.owed()} | 0;`);
    // As if all at once, since a source may be another's target.
    const held = moves.map(([, source], i) => `const m${i} = ${source};`);
    code.emit(
      `{ ${[...held, ...moves.map(([target], i) => `${target} = m${i};`)].join(" ")} }`,
      `continue ${this.label};`,
    );
  }

  close(): void {
    this.code.emit("}");
  }

  private checkPlan(): void {
    const { code, plan } = this;
    const wakes = this.wakefulness === Wakefulness.Quiet && code.state.wakefulness !== Wakefulness.Quiet;
    const callsOut = this.hoisted === Hoisted.Valid && code.state.hoisted !== Hoisted.Valid;
    plan.wakes ||= wakes;
    plan.callsOut ||= callsOut;
    if (wakes || callsOut) code.settled = false;
  }

  /** What each register that changes holds, in its form. */
  private carried(): [register: number, operand: Operand][] {
    const { code } = this;
    return [...this.plan.forms].flatMap(([register, form]) => {
      const held = code.state.registers[register];
      return held ? [[register, inForm(code, held, form)] as [number, Operand]] : [];
    });
  }
}
