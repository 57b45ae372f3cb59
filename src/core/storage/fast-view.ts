// A view class that reads and writes number fields straight in their columns. Whatever is out of the ordinary (a dead
// component, a refused value, a listener, a changed schema) goes to the plain class that it inherits from.
import type { Store } from "./store.js";
import type { ViewClass } from "./view.js";

/** Past this many, the source costs more to make than it is likely to save. */
const MOST_FIELDS = 64;

const LIVE = "table.ids[slot] === this.entity && store.columns === columns && store.has(slot)";

function accessorsOf(index: number, writable: boolean): string {
  const [field, column] = [`field${index}`, `column${index}`];
  return `
    get [${field}.name]() {
      const slot = this.#slot;
      return ${LIVE} ? ${column}.floats[slot] : super[${field}.name];
    }
    set [${field}.name](value) {
      const slot = this.#slot;
      const fits = ${writable} && typeof value === "number" && value >= ${field}.min && value <= ${field}.max;
      if (fits && ${LIVE} && store.validate === undefined && !store.isWatched(slot, ${field}.bit)) {
        const { floats } = ${column};
        if (floats[slot] !== value) store.markChanged(slot);
        floats[slot] = value;
      } else super[${field}.name] = value;
    }`;
}

/** @internal `plain` itself where code cannot be generated. */
export function fastViewClass(store: Store, plain: ViewClass): ViewClass {
  const { world, columns, type } = store;
  const fields = type.stored.filter(({ kind }) => kind === "number").slice(0, MOST_FIELDS);
  const scope: Record<string, unknown> = { store, table: world.table, columns };
  for (const field of fields) {
    scope[`field${field.index}`] = field;
    scope[`column${field.index}`] = columns[field.index];
  }
  // It does not say `extends`, because a constructor that every view class called would be a slow one.
  const fast = world.code.run<ViewClass>(
    `return class ComponentView {
      #slot;
      constructor(entity, slot) {
        this.entity = entity;
        this.#slot = slot;
      }
      ${fields.map(({ index }) => accessorsOf(index, type.gauges.length === 0)).join("")}
    };`,
    scope,
  );
  if (!fast) return plain;
  Object.setPrototypeOf(fast.prototype, plain.prototype);
  // Its own would hide a member of that name.
  if (!fields.some(({ name }) => name === "constructor")) Reflect.deleteProperty(fast.prototype, "constructor");
  for (const { name, rules } of fields) Object.defineProperty(fast.prototype, name, { enumerable: !rules.unlisted });
  return fast;
}
