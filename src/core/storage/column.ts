// One field of one component, for every slot below the store's capacity. Slots that lack the
// component hold leftovers. Growing replaces the typed arrays.
import type { FieldInfo } from "../schema/component.js";
import { cloneValue, sameValue } from "../values/data.js";
import { Vec3 } from "../values/vec3.js";
import { grown, putAt } from "./slot-set.js";

/** One class for every kind, so that the code which walks a store's columns stays monomorphic. */
export class Column {
  /** A number, or the x of a vector. */
  floats = new Float64Array(0);
  floatsY = this.floats;
  floatsZ = this.floats;
  /** An integer or an entity. */
  integers = new Int32Array(0);
  flags = new Uint8Array(0);
  /** A string, an enum, a table or a custom value. */
  readonly references: unknown[] = [];
  readonly holds: "floats" | "vectors" | "integers" | "flags" | "references";

  constructor(readonly field: FieldInfo) {
    const { kind } = field;
    if (kind === "number") this.holds = "floats";
    else if (kind === "vec3") this.holds = "vectors";
    else if (kind === "integer" || kind === "entity") this.holds = "integers";
    else this.holds = kind === "boolean" ? "flags" : "references";
  }

  grow(capacity: number): void {
    if (this.holds === "integers") this.integers = grown(this.integers, capacity);
    else if (this.holds === "flags") this.flags = grown(this.flags, capacity);
    else if (this.holds !== "references") this.floats = grown(this.floats, capacity);
    if (this.holds !== "vectors") return;
    this.floatsY = grown(this.floatsY, capacity);
    this.floatsZ = grown(this.floatsZ, capacity);
  }

  /** Takes every slot's value from a column of the same kind and capacity. */
  copyFrom(other: Column): this {
    for (const array of ["floats", "floatsY", "floatsZ", "integers", "flags"] as const) this[array].set(other[array]);
    for (const reference of other.references) this.references.push(reference);
    return this;
  }

  /** The stored value: an entity may be dead, and a table may be `Foreign`. */
  get(slot: number): unknown {
    switch (this.holds) {
      case "floats":
        return this.floats[slot];
      case "vectors":
        return new Vec3(this.floats[slot], this.floatsY[slot], this.floatsZ[slot]);
      case "integers":
        return this.integers[slot];
      case "flags":
        return this.flags[slot] !== 0;
      default:
        return this.references[slot];
    }
  }

  /** Stores a checked value in a new component, which gets its own copy of a table. */
  initialise(slot: number, value: unknown): void {
    if (this.holds === "floats") this.floats[slot] = value as number;
    else this.set(slot, this.field.kind === "table" ? cloneValue(value) : value);
  }

  /** Stores a checked value, and returns whether it differs from the old one. */
  replace(slot: number, value: unknown): boolean {
    const old = this.get(slot);
    this.set(slot, value);
    if (this.field.kind === "custom") return !sameValue(old, value);
    return old instanceof Vec3 && value instanceof Vec3 ? !old.equals(value) : old !== value;
  }

  /** The arrays, as a loop over raw columns gets them. */
  raw(): unknown {
    return this.holds === "vectors" ? { x: this.floats, y: this.floatsY, z: this.floatsZ } : this[this.holds];
  }

  private set(slot: number, value: unknown): void {
    switch (this.holds) {
      case "floats":
        this.floats[slot] = value as number;
        break;
      case "vectors":
        this.floats[slot] = (value as Vec3).x;
        this.floatsY[slot] = (value as Vec3).y;
        this.floatsZ[slot] = (value as Vec3).z;
        break;
      case "integers":
        this.integers[slot] = value as number;
        break;
      case "flags":
        this.flags[slot] = value ? 1 : 0;
        break;
      default:
        putAt(this.references, slot, value);
    }
  }
}
