// A view is TypeScript's handle on one entity's component. Its class is made from the schema.
import type { Entity } from "../entities/entity-table.js";
import { EcsError } from "../errors.js";
import { checkValue, writableField } from "../schema/check.js";
import type { View } from "../schema/infer.js";
import { hostValue } from "../values/data.js";
import type { World } from "../world.js";
import type { Store } from "./store.js";

/** @internal */
export type ViewClass = new (store: Store, entity: Entity, slot: number) => View;

class BaseView {
  // Private names, so that no field of a component can clash with them.
  readonly #store: Store;
  readonly #slot: number;

  constructor(
    store: Store,
    readonly entity: Entity,
    slot: number,
  ) {
    this.#store = store;
    this.#slot = slot;
  }

  static storeOf(view: BaseView): Store {
    return view.#store;
  }

  static liveSlot(view: BaseView, verb: string, member: string): number {
    if (view.isValid()) return view.#slot;
    throw new EcsError(`${verb} '${member}' on destroyed object: ${view.#store.name} of entity ${view.entity}`);
  }

  isValid(): boolean {
    return this.#store.world.table.ids[this.#slot] === this.entity && this.#store.has(this.#slot);
  }

  destroy(): void {
    this.#store.world.lifecycle.remove(BaseView.liveSlot(this, "called", "destroy"), this.#store);
  }
}

/** The world that a component is in; for use in its methods. */
export function worldOf(view: View): World {
  return BaseView.storeOf(view as unknown as BaseView).world;
}

/** @internal Where a live view's data is. */
export function locate(view: View): { store: Store; slot: number } {
  const base = view as unknown as BaseView;
  return { store: BaseView.storeOf(base), slot: BaseView.liveSlot(base, "used", "component") };
}

/** @internal */
export function isView(value: unknown): value is View {
  return value instanceof BaseView;
}

/** @internal */
export function viewClassFor(store: Store): ViewClass {
  class ComponentView extends BaseView {}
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
        const slot = BaseView.liveSlot(this, "read", name);
        const field = current();
        return field.kind === "number" ? store.columns[field.index].floats[slot] : hostValue(store.read(slot, field));
      },
      set(value: unknown) {
        const field = current();
        store.write(BaseView.liveSlot(this, "wrote", name), field, checkValue(field, value));
      },
    });
  }
  for (const [name, compute] of type.computed) {
    define(name, {
      get() {
        BaseView.liveSlot(this, "read", name);
        return compute(this);
      },
    });
  }
  for (const name of type.signals.keys()) {
    define(name, {
      get() {
        return store.record(BaseView.liveSlot(this, "read", name)).signal(name);
      },
    });
  }
  for (const [name, method] of type.methods) {
    define(name, {
      value(this: BaseView & View, ...args: unknown[]) {
        BaseView.liveSlot(this, "called", name);
        return (store.type.methods.get(name) ?? method)(this, ...args);
      },
    });
  }
  return ComponentView as unknown as ViewClass;
}
