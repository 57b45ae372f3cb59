// Scalar promotion for a host's loop. A number that each call updates, such as a running total, would be boxed by each
// store. So quiet calls keep it in variables, which are stored when a call wakes and when the loop ends.
import type { Instruction } from "../bytecode/instruction.js";
import { Cell } from "../functions.js";
import { float, unboxed } from "../numbers/floats.js";
import type { Name } from "../table/shape.js";
import { isFloat, type Table, type Value } from "../values.js";
import { Wakefulness } from "./emit/emitter.js";
import type { Atom } from "./emit/expressions.js";
import { isBareNumber, number, type Operand, wholeness } from "./emit/operand.js";
import { UNHOISTED } from "./feedback.js";
import { safeTypes } from "./operations/numbers.js";
import { ANY_CELL, ANY_TABLE, type Location } from "./prologue.js";
import type { Translation } from "./translation.js";
import { SMALL } from "./types.js";

/** A constant cell, or a field that a constant table has. */
export interface Place {
  readonly holder: Cell | Table;
  readonly name?: Name;
  /** The JavaScript that can be read and assigned, in the pass in hand. */
  spell(code: Translation): string;
}

/** What lasts from one pass to the next. */
interface Plan {
  readonly places: (Place & { readonly writer: Instruction })[];
  /** What a call that may be quiet reaches in some other way. Nothing there can be promoted. */
  readonly barred: Set<Location>;
}

function isDouble(value: Value): boolean {
  return typeof value === "number" || isFloat(value);
}

function locationOf({ holder, name }: Place): Location {
  return name?.key ?? holder;
}

export class Promotion {
  private readonly plan: Plan;
  private readonly promoted: { place: Place; n: Atom; whole: Atom }[] = [];

  constructor(private readonly code: Translation) {
    this.plan = code.shared("promotion", () => ({ places: [], barred: new Set() }));
    for (const place of this.plan.places) {
      if (this.isBarred(place)) continue;
      const held = place.spell(code);
      code.prologue.check(code.call(isDouble, held), place.writer);
      code.prologue.add(place, () => {
        const n = code.variable(`${held} === null ? 0 : +${code.call(unboxed, held)}`);
        this.promoted.push({ place, n, whole: code.variable(`Number.isInteger(${held})`) });
      });
    }
  }

  /** The statements that put the variables back in their places. */
  get stores(): string {
    const { code } = this;
    return this.promoted
      .map(({ place, n, whole }) => `${place.spell(code)} = ${whole} ? ${n} : ${code.call(float, n)};`)
      .join(" ");
  }

  /** What the place holds, if it is promoted. */
  read(place: Place): Operand | undefined {
    const { code } = this;
    const variables = this.variablesOf(place);
    return variables && number(code.temp(variables.n), code.temp(variables.whole), safeTypes(code));
  }

  /** Returns whether the place is promoted, and so needs no store. */
  write(place: Place, assigned: Operand): boolean {
    const { code, plan } = this;
    const { instruction, state } = code;
    if (!isBareNumber(assigned) || (instruction.outcome & UNHOISTED) !== 0) this.bar(locationOf(place));
    const variables = this.variablesOf(place);
    if (variables) code.emit(`${variables.n} = ${assigned.parts[0]}; ${variables.whole} = ${wholeness(assigned)};`);
    // A small integer needs no box.
    const gains = state.wakefulness === Wakefulness.Quiet && assigned.types !== SMALL && !this.isBarred(place);
    if (gains && !plan.places.some((other) => isSame(other, place))) {
      plan.places.push({ ...place, writer: instruction });
      code.settled = false;
    }
    return variables !== undefined;
  }

  /** Call it for a read or a write that goes to memory, and that may be of a place there. */
  bar(location: Location): void {
    if (this.code.state.wakefulness === Wakefulness.Awake) return;
    this.plan.barred.add(location);
    if (this.promoted.some(({ place }) => this.isBarred(place))) this.code.settled = false;
  }

  private variablesOf(place: Place): { n: Atom; whole: Atom } | undefined {
    const { wakefulness } = this.code.state;
    if (wakefulness === Wakefulness.Mixed) this.bar(locationOf(place));
    if (wakefulness !== Wakefulness.Quiet || this.isBarred(place)) return undefined;
    return this.promoted.find((one) => isSame(one.place, place));
  }

  private isBarred(place: Place): boolean {
    const { barred } = this.plan;
    return barred.has(locationOf(place)) || barred.has(place.holder instanceof Cell ? ANY_CELL : ANY_TABLE);
  }
}

function isSame(a: Place, b: Place): boolean {
  return a.holder === b.holder && a.name?.key === b.name?.key;
}
