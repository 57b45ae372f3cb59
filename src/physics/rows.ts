// Numbers that a step reads or writes for every moving body. As fields of an object each would be a box of its own,
// and a step has pushed those out of the cache by the time they are needed. So they lie side by side, a row a slot.
import { capacityFor, grown } from "../core/storage/slot-set.js";
import type { Point } from "./backend.js";

export class Rows {
  values = new Float64Array(0);

  constructor(private readonly width: number) {}

  /** Fills the row of `slot`, and returns where it starts. */
  open(slot: number, value: number): number {
    const at = slot * this.width;
    if (at >= this.values.length) this.values = grown(this.values, capacityFor(slot) * this.width);
    this.values.fill(value, at, at + this.width);
    return at;
  }
}

/** Three numbers of a row. It is good until the row is opened again. */
export class RowPoint implements Point {
  constructor(
    private readonly rows: Rows,
    private readonly at: number,
  ) {}

  get x(): number {
    return this.rows.values[this.at];
  }

  set x(value: number) {
    this.rows.values[this.at] = value;
  }

  get y(): number {
    return this.rows.values[this.at + 1];
  }

  set y(value: number) {
    this.rows.values[this.at + 1] = value;
  }

  get z(): number {
    return this.rows.values[this.at + 2];
  }

  set z(value: number) {
    this.rows.values[this.at + 2] = value;
  }
}
