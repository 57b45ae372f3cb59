// A view class that reads and writes straight in the columns. A view notes its store's `stamp` when it is made, and
// while that stands, its slot and its schema are still good. Everything else goes to `readField` and `writeField`,
// which are never handed the view itself: that lets V8 do without allocating it.
import { type CodeGenerator, Constants } from "../code-generator.js";
import type { ComponentType, FieldInfo } from "../schema/component.js";
import { inRange, MOST_GENERATED_FIELDS } from "./generated.js";

/** What the plain class lends to the fast one. */
export interface PlainView<Class> {
  readonly plain: Class;
  /** The key of the getter that gives a view's store. */
  readonly STORE: symbol;
  readonly readField: unknown;
  readonly writeField: unknown;
}

interface Access {
  readonly read?: string;
  /** The test of a value that can be stored as it is. */
  readonly fits?: string;
}

function accessOf({ name }: Constants, field: FieldInfo): Access | undefined {
  const { kind, rules } = field;
  if (kind === "number") return { fits: inRange(name, field, "value") };
  if (kind === "integer") return { fits: `${inRange(name, field, "value")} && (value | 0) === value` };
  if (kind === "boolean") return { read: " !== 0" };
  return kind === "string" || kind === "enum" || rules.hostObject ? {} : undefined;
}

function accessorsOf(constants: Constants, field: FieldInfo, hasGauges: boolean): string {
  const { name } = constants;
  const { read = "", fits } = accessOf(constants, field) as Access;
  const place = `store.lanes.field${field.index}[this.#slot]`;
  const direct = `if (this.#stamp === store.stamp && store.unwatched === true && ${fits}) {
      ${place} = value;
      store.writes++;
    } else `;
  return `
    get [${name(field.name)}]() {
      const store = this.#store;
      return this.#stamp === store.stamp ? ${place}${read} : readField(store, this.entity, ${name(field)});
    }
    set [${name(field.name)}](value) {
      const store = this.#store;
      ${fits && !hasGauges && !field.rules.parse ? direct : ""}writeField(store, this.entity, ${name(field)}, value);
    }`;
}

/** The plain class itself where code cannot be generated. */
export function fastViewClass<Class extends { prototype: object }>(
  type: ComponentType,
  { plain, ...helpers }: PlainView<Class>,
  code: CodeGenerator,
): Class {
  const constants = new Constants();
  const fields = type.stored.filter((field) => accessOf(constants, field)).slice(0, MOST_GENERATED_FIELDS);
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
      ${fields.map((field) => accessorsOf(constants, field, type.gauges.length > 0)).join("")}
    };`,
    { ...helpers, ...constants.scope },
  );
  if (!fast) return plain;
  Object.setPrototypeOf(fast.prototype, plain.prototype);
  // Its own would hide a member of that name.
  if (!fields.some(({ name }) => name === "constructor")) Reflect.deleteProperty(fast.prototype, "constructor");
  for (const { name, rules } of fields) Object.defineProperty(fast.prototype, name, { enumerable: !rules.unlisted });
  return fast;
}
