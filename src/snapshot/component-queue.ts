// The checked components of a load, from its plan to its build. They lie in flat lists: as objects they would
// outlive several collections, and make a large world load more slowly for each entity than a small one.
import type { Values } from "../core/schema/check.js";
import type { ComponentType } from "../core/schema/component.js";
import { Store } from "../core/storage/store.js";
import { EntityRef } from "../core/values/data.js";
import { Vec3 } from "../core/values/vec3.js";
import { fit, type SavedFields } from "./kept.js";

export interface PlannedComponent {
  readonly name: string;
  /** None, and no `values`, if all of it must be kept aside. */
  readonly store?: Store;
  readonly values?: Values;
  readonly rest?: SavedFields;
}

/** A checked number is finite. */
const NOT_GIVEN = Number.NaN;

/** One list for a whole world would be copied again and again as it grew. */
const ENTITIES_A_PAGE = 256;

export class ComponentQueue {
  private readonly pages: Page[] = [];
  private pushed = 0;
  private shifted = 0;

  /** One entity's. */
  push(parts: readonly PlannedComponent[]): void {
    if (this.pushed++ % ENTITIES_A_PAGE === 0) this.pages.push(new Page());
    this.pages[this.pages.length - 1].push(parts);
  }

  shift(): PlannedComponent[] {
    return this.pages[Math.floor(this.shifted++ / ENTITIES_A_PAGE)].shift();
  }
}

class Page {
  private readonly numbers: number[] = [];
  private readonly others: unknown[] = [];
  private nextNumber = 0;
  private nextOther = 0;

  push(parts: readonly PlannedComponent[]): void {
    const { numbers, others } = this;
    numbers.push(parts.length);
    for (const part of parts) {
      const { store, values, rest } = part;
      others.push(store && !rest ? store : part);
      if (!store || !values || rest) continue;
      others.push(store.type);
      for (const { kind, index } of store.type.stored) {
        if (kind === "number") numbers.push((values[index] as number | undefined) ?? NOT_GIVEN);
        else if (kind !== "vec3") others.push(values[index]);
        else {
          const vector = values[index] as Vec3 | undefined;
          numbers.push(vector?.x ?? NOT_GIVEN, vector?.y ?? 0, vector?.z ?? 0);
        }
      }
    }
  }

  shift(): PlannedComponent[] {
    const parts: PlannedComponent[] = [];
    for (let left = this.numbers[this.nextNumber++]; left > 0; left--) {
      const held = this.others[this.nextOther++] as Store | PlannedComponent;
      parts.push(held instanceof Store ? this.componentOf(held) : held);
    }
    return parts;
  }

  /** A handler of `sig_left` may have registered the component again since it was planned. */
  private componentOf(store: Store): PlannedComponent {
    const type = this.others[this.nextOther++] as ComponentType;
    const values = this.valuesOf(type);
    if (type === store.type) return { name: store.name, store, values };
    const fields = type.stored.flatMap(({ name, kind, index }): [string, unknown][] => {
      const value = values[index];
      return value === undefined ? [] : [[name, kind === "entity" ? new EntityRef(value as number) : value]];
    });
    return { name: store.name, store, ...fit(store.type, Object.fromEntries(fields)) };
  }

  private valuesOf({ stored }: ComponentType): Values {
    const { numbers } = this;
    return stored.map(({ kind }) => {
      if (kind !== "number" && kind !== "vec3") return this.others[this.nextOther++];
      const at = this.nextNumber;
      this.nextNumber += kind === "vec3" ? 3 : 1;
      if (Number.isNaN(numbers[at])) return undefined;
      return kind === "vec3" ? new Vec3(numbers[at], numbers[at + 1], numbers[at + 2]) : numbers[at];
    });
  }
}
