// A view class that reads and writes straight in the columns. A view notes its store's `stamp` when it is made, and
// while that stands, its slot and its schema are still good. Everything else goes to `readField` and `writeField`,
// which are never handed the view itself: that lets V8 do without allocating it.
import type { CodeGenerator } from "../code-generator.js";
import type { ComponentType, FieldInfo } from "../schema/component.js";
import { fieldConstants, inRange, MOST_GENERATED_FIELDS } from "./generated.js";

/** What the plain class lends to the fast one. */
export interface PlainView<Class> {
  readonly plain: Class;
  /** The key of the getter that gives a view's store. */
  readonly STORE: symbol;
  readonly readField: unknown;
  readonly writeField: unknown;
}

interface Access {
  readonly lane: string;
  readonly read?: string;
  /** The test of a value that can be stored as it is. */
  readonly fits?: string;
}

function accessOf({ kind, index, rules }: FieldInfo): Access | undefined {
  if (kind === "number") return { lane: "floats", fits: inRange("value", index) };
  if (kind === "integer")
    return { lane: "integers", fits: `${inRange("value", index)} && Object.is(value | 0, value)` };
  if (kind === "boolean") return { lane: "flags", read: " !== 0" };
  return kind === "string" || kind === "enum" || rules.hostObject ? { lane: "references" } : undefined;
}

function accessorsOf(field: FieldInfo, hasGauges: boolean): string {
  const { index } = field;
  const { lane, read = "", fits } = accessOf(field) as Access;
  const direct = `if (this.#stamp === store.stamp && store.unwatched && ${fits}) {
      const lane = store.columns[${index}].${lane}, slot = this.#slot;
      if (lane[slot] !== value) store.writes++;
      lane[slot] = value;
    } else `;
  return `
    get [name${index}]() {
      const store = this.#store;
      if (this.#stamp === store.stamp) return store.columns[${index}].${lane}[this.#slot]${read};
      return readField(store, this.entity, field${index});
    }
    set [name${index}](value) {
      const store = this.#store;
      ${fits && !hasGauges && !field.rules.parse ? direct : ""}writeField(store, this.entity, field${index}, value);
    }`;
}

/** The plain class itself where code cannot be generated. */
export function fastViewClass<Class extends { prototype: object }>(
  type: ComponentType,
  { plain, ...helpers }: PlainView<Class>,
  code: CodeGenerator,
): Class {
  const fields = type.stored.filter(accessOf).slice(0, MOST_GENERATED_FIELDS);
  // It does not say `extends`, because a constructor that every view class called would be a slow one.
  const fast = code.run<Class>(
    `return class ComponentView {
      #store;
      #slot;
      #stamp;
      constructor(store, entity, slot) {
        this.entity = entity;
        this.#store = store;
        this.#slot = slot;
        this.#stamp = store.stamp;
      }
      get [STORE]() {
        return this.#store;
      }
      ${fields.map((field) => accessorsOf(field, type.gauges.length > 0)).join("")}
    };`,
    { ...helpers, ...fieldConstants(fields) },
  );
  if (!fast) return plain;
  Object.setPrototypeOf(fast.prototype, plain.prototype);
  // Its own would hide a member of that name.
  if (!fields.some(({ name }) => name === "constructor")) Reflect.deleteProperty(fast.prototype, "constructor");
  for (const { name, rules } of fields) Object.defineProperty(fast.prototype, name, { enumerable: !rules.unlisted });
  return fast;
}
