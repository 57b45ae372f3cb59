// A view is TypeScript's handle on one entity's component. Its class is made from the schema.
import { describeArgument } from "../arguments.js";
import { type Entity, NO_SLOT } from "../entities/entity-table.js";
import { EcsError } from "../errors.js";
import { checkValue, writableField } from "../schema/check.js";
import type { View } from "../schema/infer.js";
import { hostValue } from "../values/data.js";
import type { World } from "../world.js";
import type { Store } from "./store.js";

/** @internal */
export type ViewClass = new (entity: Entity, slot: number) => View;

/** On each class's prototype. A symbol, so that no field of a component can clash with it. */
const STORE = Symbol("store");

class BaseView {
  declare readonly [STORE]: Store;

  constructor(readonly entity: Entity) {}

  isValid(): boolean {
    return slotOf(this) !== NO_SLOT;
  }

  destroy(): void {
    this[STORE].world.lifecycle.remove(liveSlot(this, "called", "destroy"), this[STORE]);
  }

  /** The fields are accessors of the class, which `JSON.stringify` and `console.log` would pass over. */
  toJSON(): Record<string, unknown> {
    return valuesOf(this);
  }

  [Symbol.for("nodejs.util.inspect.custom")](_depth: number, options: object, inspect: Inspect): string {
    const values = slotOf(this) === NO_SLOT ? "(destroyed)" : inspect(valuesOf(this), options);
    return `${this[STORE].name} of entity ${this.entity} ${values}`;
  }
}

type Inspect = (value: unknown, options: object) => string;

function valuesOf(view: BaseView): Record<string, unknown> {
  const listed = view[STORE].type.fields.filter(({ rules }) => !rules.unlisted);
  return Object.fromEntries(listed.map(({ name }) => [name, Reflect.get(view, name)]));
}

function slotOf(view: BaseView): number {
  const store = view[STORE];
  const slot = store.world.table.slotOf(view.entity);
  return slot !== NO_SLOT && store.has(slot) ? slot : NO_SLOT;
}

function liveSlot(view: BaseView, verb: string, member: string): number {
  const slot = slotOf(view);
  if (slot !== NO_SLOT) return slot;
  throw new EcsError(`${verb} '${member}' on destroyed object: ${view[STORE].name} of entity ${view.entity}`);
}

/** The world that a component is in; for use in its methods. */
export function worldOf(view: View): World {
  if (!isView(view)) throw new EcsError(`worldOf takes a component, got ${describeArgument(view)}`);
  return (view as unknown as BaseView)[STORE].world;
}

/** @internal Where a live view's data is. */
export function locate(view: View): { store: Store; slot: number } {
  const base = view as unknown as BaseView;
  return { store: base[STORE], slot: liveSlot(base, "used", "component") };
}

/** @internal */
export function isView(value: unknown): value is View {
  return value instanceof BaseView;
}

/** @internal */
export function viewClassFor(store: Store): ViewClass {
  class ComponentView extends BaseView {}
  Object.defineProperty(ComponentView.prototype, STORE, { value: store });
  const { type } = store;
  const define = (name: string, member: PropertyDescriptor & ThisType<BaseView & View>): void => {
    Object.defineProperty(ComponentView.prototype, name, member);
  };

  for (const declared of type.fields) {
    const { name } = declared;
    // A view may outlive a reload that changed the fields.
    const current = (): typeof declared => (store.type === type ? declared : writableField(store.type, name));
    define(name, {
      enumerable: !declared.rules.unlisted,
      get() {
        const slot = liveSlot(this, "read", name);
        const field = current();
        return field.kind === "number" ? store.columns[field.index].floats[slot] : hostValue(store.read(slot, field));
      },
      set(value: unknown) {
        const field = current();
        store.write(liveSlot(this, "wrote", name), field, checkValue(field, value));
      },
    });
  }
  for (const [name, compute] of type.computed) {
    define(name, {
      get() {
        liveSlot(this, "read", name);
        return compute(this);
      },
    });
  }
  for (const name of type.signals.keys()) {
    define(name, {
      get() {
        return store.record(liveSlot(this, "read", name)).signal(name);
      },
    });
  }
  for (const [name, method] of type.methods) {
    define(name, {
      value(this: BaseView & View, ...args: unknown[]) {
        liveSlot(this, "called", name);
        return (store.type.methods.get(name) ?? method)(this, ...args);
      },
    });
  }
  return ComponentView as unknown as ViewClass;
}
