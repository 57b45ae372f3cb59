// Writes that cannot wait in a variable, because their place is found only at run time, are made at once and noted.
import { TValue } from "#fengari";
import { CAUSES } from "../causes.js";
import type { Emitter } from "../emit/emitter.js";

const CAPACITY = 1024;

class Journal {
  /** A cell or a column. */
  readonly targets = new Array<unknown>(CAPACITY).fill(null);
  /** The cell's old type, or the slot in the column. */
  readonly places = new Int32Array(CAPACITY);
  readonly numbers = new Float64Array(CAPACITY);
  readonly others = new Array<unknown>(CAPACITY).fill(null);

  undo(count: number): void {
    for (let i = count - 1; i >= 0; i--) {
      const target = this.targets[i];
      if (target instanceof TValue) Object.assign(target, { type: this.places[i], value: this.others[i] });
      else if (Array.isArray(target)) target[this.places[i]] = this.others[i];
      else (target as Float64Array)[this.places[i]] = this.numbers[i];
    }
  }
}

function note(code: Emitter, target: string, place: string, list: "numbers" | "others", old: string): void {
  const journal = code.hoist(Journal, () => {
    const made = new Journal();
    code.emit("var noted = 0;");
    code.opening.push("noted = 0;");
    code.undoing.push(`${code.constant(made)}.undo(noted);`);
    return made;
  });
  const at = (array: unknown): string => `${code.constant(array)}[noted]`;
  code.leaveIf(`noted === ${CAPACITY}`, CAUSES.manyWrites);
  code.emit(`${at(journal.targets)} = ${target}; ${at(journal.places)} = ${place}; ${at(journal[list])} = ${old};`);
  code.emit("noted++;");
}

export function noteCell(code: Emitter, cell: string): void {
  note(code, cell, `${cell}.type`, "others", `${cell}.value`);
}

export function noteSlot(code: Emitter, column: object, slot: string): void {
  const name = code.constant(column);
  note(code, name, slot, Array.isArray(column) ? "others" : "numbers", `${name}[${slot}]`);
}
