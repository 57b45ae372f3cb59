// Where paths meet. Each jumps to the end of a labelled block, having set the variables that stand for what differs.
import { CAUSES } from "../causes.js";
import { DeadEnd, type Emitter, type Line, type State, untilDeadEnd } from "./emitter.js";
import { TRUE } from "./expressions.js";
import { NIL, type Operand, type Shape, type Single, sameOperand, widened } from "./operand.js";
import { inOrder, Variable } from "./variable.js";

interface Arrival {
  readonly moves: Line[];
  readonly state: State;
  readonly results: readonly Operand[];
}

export class Join {
  readonly label: string;
  private readonly arrivals: Arrival[] = [];

  constructor(private readonly code: Emitter) {
    this.label = code.newName();
  }

  arrive(results: readonly Operand[] = []): void {
    const { code, arrivals } = this;
    if (arrivals.length > 0 && arrivals[0].results.length !== results.length) code.leave(CAUSES.resultCount);
    const moves: Line[] = [];
    arrivals.push({ moves, state: code.state, results });
    code.emit(moves, `break ${this.label};`);
  }

  /** Ends the block, and goes on from there with the merged state. */
  close(): Operand[] {
    const { code, arrivals } = this;
    code.emit("}");
    if (arrivals.length === 0) throw new DeadEnd();
    const [{ state: first }, ...others] = arrivals;
    const differing = new Set<string>();
    for (const { state } of others) {
      for (const key of state.keys()) if (state.get(key) !== first.get(key)) differing.add(key);
      for (const key of first.keys()) if (!state.has(key)) differing.add(key);
    }
    code.state = first;
    for (const key of differing)
      first.set(
        key,
        this.merge(({ state }) => state.get(key) ?? NIL),
      );
    return arrivals[0].results.map((_, i) => this.merge(({ results }) => results[i]));
  }

  private merge(read: (arrival: Arrival) => Operand): Operand {
    const values = this.arrivals.map(read);
    if (values.every((value) => sameOperand(value, values[0]))) return values[0];
    const variable = new Variable(values.reduce<Shape>(widened, []), this.code.newName);
    for (const [i, { moves }] of this.arrivals.entries()) moves.push(inOrder(variable.movesFrom(values[i])));
    return variable.operand;
  }
}

export type Choice<Result> = readonly [condition: string, translate: () => Result];

/** Takes the first choice whose condition holds. The last one's must be TRUE. */
export function chooseAll(code: Emitter, choices: readonly Choice<readonly Operand[]>[]): readonly Operand[] {
  if (choices[0][0] === TRUE) return choices[0][1]();
  const join = new Join(code);
  code.emit(`${join.label}: {`);
  for (const [condition, translate] of choices) {
    const arrive = (): void => join.arrive(translate());
    if (condition !== TRUE) code.branch(condition, arrive);
    else {
      untilDeadEnd(arrive);
      break;
    }
  }
  return join.close();
}

export function choose(code: Emitter, ...choices: Choice<Operand>[]): Operand {
  return chooseAll(
    code,
    choices.map(([condition, translate]) => [condition, () => [translate()]]),
  )[0];
}

/** Translates `use` once for each kind that the operand may be. */
export function splitAll(
  code: Emitter,
  operand: Operand,
  use: (single: Single) => readonly Operand[],
): readonly Operand[] {
  if (operand.kind !== "union") return use(operand);
  const last = operand.cases.length - 1;
  return chooseAll(
    code,
    operand.cases.map(({ tag, value }, i) => [i === last ? TRUE : `${operand.tag} === ${tag}`, () => use(value)]),
  );
}

export function split(code: Emitter, operand: Operand, use: (single: Single) => Operand): Operand {
  return splitAll(code, operand, (single) => [use(single)])[0];
}

export function forEachKind(code: Emitter, operand: Operand, use: (single: Single) => void): void {
  splitAll(code, operand, (single) => {
    use(single);
    return [];
  });
}

export function orNil(code: Emitter, condition: string, make: () => Operand): Operand {
  return choose(code, [condition, make], [TRUE, () => NIL]);
}
