// Moves the fields of one component from an old blueprint's values to a new one's.
import { checkValue, NO_VALUES, withDefaults } from "../../core/schema/check.js";
import type { FieldInfo } from "../../core/schema/component.js";
import { formerFields } from "../../core/schema/renames.js";
import type { Store } from "../../core/storage/store.js";
import { cloneValue, sameValue } from "../../core/values/data.js";
import type { Part } from "../spawning/recipe.js";

/** What became of one entity, as bits. */
export const TOOK = 1;
export const KEPT = 2;

/** Stands for the value of a gauge that no blueprint gives: whatever its limit is. */
const FULL = Symbol("full");

interface Step {
  readonly field: FieldInfo;
  /** None for a field that is new, and so cannot hold a value of the entity's own. */
  readonly old: unknown;
  readonly next: unknown;
  readonly pinned: boolean;
  /** For a gauge, the index of its limit. */
  readonly limit: number;
}

export class FieldPatch {
  private readonly steps: Step[] = [];
  private readonly values: unknown[];

  /** A part that is left out stands for the component's defaults. */
  constructor(
    readonly store: Store,
    before: Part | undefined,
    after: Part | undefined,
    pinned: ReadonlySet<string> | undefined,
  ) {
    const { type } = store;
    const oldType = before?.type ?? type;
    const [oldGiven, newGiven] = [before?.values ?? NO_VALUES, after?.values ?? NO_VALUES];
    const [oldValues, newValues] = [withDefaults(oldType, oldGiven), withDefaults(type, newGiven)];
    const gauges: Step[] = [];
    for (const field of type.stored) {
      const oldIndex = formerFields(oldType, type, field.name)[0]?.index ?? -1;
      const [wasGiven, isGiven] = [oldGiven[oldIndex] !== undefined, newGiven[field.index] !== undefined];
      const limit = type.gauges.find(({ index }) => index === field.index)?.limit.index ?? -1;
      // A default that changed is not the blueprint's doing, and live components keep their values.
      if (!wasGiven && !isGiven && limit < 0) continue;
      const old = limit >= 0 && !wasGiven ? FULL : carriedOver(field, oldValues[oldIndex]);
      const next = limit >= 0 && !isGiven ? FULL : newValues[field.index];
      if (next !== FULL && old !== undefined && sameValue(old, next)) continue;
      (limit < 0 ? this.steps : gauges).push({ field, old, next, pinned: pinned?.has(field.name) === true, limit });
    }
    // Gauges come last, once their limits are settled.
    if (this.steps.length > 0 || gauges.some(({ old, next }) => old !== next)) this.steps.push(...gauges);
    this.values = new Array<unknown>(type.stored.length);
  }

  get idle(): boolean {
    return this.steps.length === 0;
  }

  /** Throws if the values that `slot` would take do not go with those that it keeps. */
  validate(slot: number): void {
    if (this.decide(slot) & TOOK) this.store.validate?.(this.values, slot);
  }

  /** Emits nothing: what must be announced goes into `later`. */
  apply(slot: number, later: (slot: number, step: () => void) => void): number {
    const { store } = this;
    const outcome = this.decide(slot);
    if ((outcome & TOOK) === 0) return outcome;
    const changed = store.replace(slot, this.values);
    if (changed.length > 0 && store.isWatched(slot, -1)) {
      later(slot, () => store.has(slot) && store.announceChange(slot, changed));
    }
    return outcome;
  }

  /** Fills `values` with what `slot` takes. */
  private decide(slot: number): number {
    const { store, steps, values } = this;
    const { columns } = store;
    let outcome = 0;
    for (let i = 0; i < steps.length; i++) {
      const { field, old, next, pinned, limit } = steps[i];
      const held = columns[field.index].get(slot);
      const full = limit < 0 ? undefined : columns[limit].floats[slot];
      const follows = !pinned && (old === undefined || sameValue(held, old === FULL ? full : old));
      if (!follows) values[field.index] = undefined;
      else if (next === FULL) values[field.index] = values[limit] ?? full;
      else values[field.index] = field.kind === "table" ? cloneValue(next) : next;
      if (old !== next) outcome |= follows ? TOOK : KEPT;
    }
    return outcome;
  }
}

/** The old value as `field` holds it now. A schema that changed may have had to let go of it. */
function carriedOver(field: FieldInfo, old: unknown): unknown {
  try {
    return old === undefined ? undefined : checkValue(field, old);
  } catch {
    return undefined;
  }
}
