// A loop is first translated as if nothing changed in it. What turns out to change gets a variable in the next pass.
import { CAUSES } from "../causes.js";
import type { State } from "../emit/emitter.js";
import { NIL, type Shape, sameOperand, widened } from "../emit/operand.js";
import { atOnce, inOrder, type Move, Variable } from "../emit/variable.js";
import type { Translation } from "../translation.js";

export class Loop {
  private readonly label: string;
  private readonly shapes: Map<string, Shape>;
  private readonly variables = new Map<string, { shape: Shape; variable: Variable }>();
  private readonly atHeader: State;
  private readonly costBefore: number;
  /** The most that the interpreter could spend on one round. */
  private cost = 0;

  constructor(private readonly code: Translation) {
    this.label = code.newName();
    this.costBefore = code.cost;
    code.hasLoops = true;
    this.shapes = code.draft.at(`loop ${code.site}`, () => new Map());
    for (const [key, carried] of this.shapes) {
      const shape = widened(carried, code.get(key));
      const variable = new Variable(shape, code.newName);
      code.emit(inOrder(variable.movesFrom(code.get(key))));
      code.state.set(key, variable.operand);
      this.variables.set(key, { shape, variable });
    }
    this.atHeader = new Map(code.state);
    code.emit(`${this.label}: for (;;) {`);
  }

  /** Jumps back to the header. */
  repeat(): void {
    const { code, shapes } = this;
    const moves: Move[] = [];
    for (const key of new Set([...this.atHeader.keys(), ...code.state.keys()])) {
      const value = code.get(key);
      const held = this.variables.get(key);
      if (held && widened(held.shape, value) === held.shape) moves.push(...held.variable.movesFrom(value));
      else if (held || !sameOperand(value, this.atHeader.get(key) ?? NIL)) {
        shapes.set(key, widened(shapes.get(key) ?? [], value));
        code.settled = false;
      }
    }
    const exit = code.exit(CAUSES.budget);
    code.emit(() => `if ((fuel -= ${this.cost}) < 0) ${exit}`, atOnce(moves), `continue ${this.label};`);
  }

  close(): void {
    this.cost = this.code.cost - this.costBefore;
    this.code.emit("}");
  }
}
