// A loop's head has one state for the way in and for every way back. The forms of the registers that change are
// guessed on the way in. If a way back does not fit them they are widened, and the unit is translated again.

import type { Translation } from "../translation.js";
import type { Atom } from "./expressions.js";
import { type Form, formOf, partsIn, sameValue, widenedForLoop } from "./form.js";
import { type Operand, VALUE } from "./operand.js";

export class Loop {
  private readonly label: string;
  private readonly atHead: readonly (Operand | undefined)[];

  /** `forms` lasts from one translation to the next. `written` are the registers that the loop assigns. */
  constructor(
    private readonly code: Translation,
    private readonly forms: Map<number, Form>,
    written: Iterable<number>,
  ) {
    const { state } = code;
    const { registers } = state;
    for (const held of registers) if (held?.items && held.kind.hasIdentity) code.box(held);
    for (const register of [...written, ...forms.keys()]) {
      const held = registers[register];
      if (held) forms.set(register, widenedForLoop(forms.get(register) ?? formOf(held, state), formOf(held, state)));
    }
    for (const [register, parts] of this.carried()) {
      registers[register] = { ...(forms.get(register) as Form), parts: parts.map((part) => code.variable(part)) };
    }
    code.payUp();
    state.facts.clear();
    this.label = code.newLabel();
    this.atHead = registers.slice();
    code.emit(`${this.label}: for (;;) {`);
  }

  /** Jumps back to the head. */
  repeat(): void {
    const { code, forms, atHead } = this;
    for (const [register, before] of atHead.entries()) {
      const now = code.state.registers[register];
      const form = forms.get(register);
      if (before === undefined || now === undefined || (form === undefined && sameValue(now, before))) continue;
      const wider = widenedForLoop(form ?? formOf(before, code.state), formOf(now, code.state));
      if (wider === form) continue;
      forms.set(register, wider);
      code.settled = false;
    }
    if (!code.settled) return;
    const moves = this.carried().flatMap(([register, parts]) =>
      parts.flatMap((part, i) => {
        const target = atHead[register]?.parts[i];
        return target === undefined || target === part ? [] : [[target, part]];
      }),
    );
    // Boxing one may have boxed another that was taken to stay as it is.
    for (const [register, before] of atHead.entries()) {
      const now = code.state.registers[register];
      if (before === undefined || now === undefined || forms.has(register) || sameValue(now, before)) continue;
      forms.set(register, { kind: VALUE, types: now.types });
      code.settled = false;
    }
    code.payUp();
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

  /** The parts of each register that changes, in its form. */
  private carried(): [register: number, parts: readonly Atom[]][] {
    const { code } = this;
    return [...this.forms].flatMap(([register, form]) => {
      const held = code.state.registers[register];
      return held ? [[register, partsIn(code, held, form)] as [number, readonly Atom[]]] : [];
    });
  }
}
