// One field of one component, as lanes indexed by slot. Slots that lack the component hold leftovers. A new layout
// replaces the lanes.
import { type Entity, NULL_ENTITY } from "../entities/entity-table.js";
import type { FieldInfo } from "../schema/component.js";
import { cloneValue, EntityRef, sameValue, WholeFloat } from "../values/data.js";
import { Vec3 } from "../values/vec3.js";
import { type Layout, relaid, relaidReferences } from "./lanes.js";
import { putAt } from "./slot-set.js";

const VECTOR_LANES = ["floats", "floatsY", "floatsZ"] as const;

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
  references: unknown[] = [];
  readonly holds: "floats" | "vectors" | "integers" | "flags" | "references";
  /** Its lanes are then reached by code of their own, so that V8 keeps the common code fast. */
  private rare = false;

  constructor(readonly field: FieldInfo) {
    const { kind } = field;
    if (kind === "number") this.holds = "floats";
    else if (kind === "vec3") this.holds = "vectors";
    else if (kind === "integer" || kind === "entity") this.holds = "integers";
    else this.holds = kind === "boolean" ? "flags" : "references";
  }

  /** Takes the values of `from`, which is itself or a column of the same kind. */
  layOut(layout: Layout, from: Column = this): void {
    const { holds } = this;
    this.rare = layout.rare;
    if (holds === "integers") this.integers = relaid(from.integers, Int32Array, layout);
    else if (holds === "flags") this.flags = relaid(from.flags, Uint8Array, layout);
    else if (holds === "references") this.references = relaidReferences(from.references, layout);
    else
      for (const lane of holds === "floats" ? [holds] : VECTOR_LANES)
        this[lane] = relaid(from[lane], Float64Array, layout);
  }

  /** The stored value: an entity may be dead, and a table may be `Foreign`. */
  get(slot: number): unknown {
    if (this.rare) return this.getRare(slot);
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
    this.set(slot, this.field.kind === "table" ? cloneValue(value) : value);
  }

  /** `initialise` for a run of slots. */
  initialiseRun(start: number, end: number, value: unknown): void {
    if (this.holds !== "floats" || this.rare) for (let slot = start; slot < end; slot++) this.initialise(slot, value);
    else this.floats.fill(value as number, start, end);
  }

  /** Stores a checked value, and returns whether it differs from the old one. */
  replace(slot: number, value: unknown): boolean {
    const old = this.get(slot);
    this.set(slot, value);
    return differs(this.field, old, value);
  }

  /** Lets go of what a slot held. */
  release(slot: number): void {
    if (this.rare) for (const lane of this.holds === "vectors" ? VECTOR_LANES : [this.holds]) delete this[lane][slot];
    else if (this.holds === "references") this.references[slot] = undefined;
  }

  /** The arrays, as a loop over raw columns gets them. */
  raw(): unknown {
    return this.holds === "vectors" ? { x: this.floats, y: this.floatsY, z: this.floatsZ } : this[this.holds];
  }

  private set(slot: number, value: unknown): void {
    if (this.rare) this.setRare(slot, value);
    else if (this.holds === "floats") this.floats[slot] = value as number;
    else if (this.holds === "integers") this.integers[slot] = value as number;
    else if (this.holds === "flags") this.flags[slot] = value ? 1 : 0;
    else if (this.holds === "references") putAt(this.references, slot, value);
    else {
      this.floats[slot] = (value as Vec3).x;
      this.floatsY[slot] = (value as Vec3).y;
      this.floatsZ[slot] = (value as Vec3).z;
    }
  }

  private getRare(slot: number): unknown {
    if (this.holds === "vectors") return new Vec3(this.floats[slot], this.floatsY[slot], this.floatsZ[slot]);
    return this.holds === "flags" ? this.flags[slot] === 1 : this[this.holds][slot];
  }

  private setRare(slot: number, value: unknown): void {
    if (this.holds !== "vectors") this[this.holds][slot] = this.holds === "flags" ? Number(value) : value;
    else ({ x: this.floats[slot], y: this.floatsY[slot], z: this.floatsZ[slot] } = value as Vec3);
  }
}

/** Whether storing `value` in place of `old` is a change. */
export function differs(field: FieldInfo, old: unknown, value: unknown): boolean {
  if (field.kind === "custom" && !field.rules.hostObject) return !sameValue(old, value);
  return old instanceof Vec3 && value instanceof Vec3 ? !old.equals(value) : old !== value;
}

/** A field's value with floats and entities marked as such, for a receiver that does not know the field. */
export function exactValue(field: FieldInfo, value: unknown): unknown {
  if (field.kind === "entity") return value === NULL_ENTITY ? null : new EntityRef(value as Entity);
  return field.kind === "number" && Number.isInteger(value) ? new WholeFloat(value as number) : value;
}
