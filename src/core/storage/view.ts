// A view is TypeScript's handle on one entity's component. Its class is made from the schema and holds no world, so
// it is kept on the type, where V8 can find it at compile time.
import type { CodeGenerator } from "../code-generator.js";
import { type Entity, NO_SLOT } from "../entities/entity-table.js";
import { EcsError } from "../errors.js";
import { checkValue, writableField } from "../schema/check.js";
import type { ComponentType, FieldInfo } from "../schema/component.js";
import type { View } from "../schema/infer.js";
import { hostValue } from "../values/data.js";
import { fastViewClass } from "./fast-view.js";
import type { Store } from "./store.js";

/** @internal */
export type ViewClass = new (store: Store, entity: Entity, slot: number) => View;

/** A symbol, so that no field of a component can clash with it. */
const STORE = Symbol("store");

class BaseView {
  readonly #store: Store;

  constructor(
    store: Store,
    readonly entity: Entity,
  ) {
    this.#store = store;
  }

  get [STORE](): Store {
    return this.#store;
  }

  isValid(): boolean {
    return slotOf(this[STORE], this.entity) !== NO_SLOT;
  }

  destroy(): void {
    const store = this[STORE];
    store.world.lifecycle.remove(liveSlot(store, this.entity, "called", "destroy"), store);
  }

  /** The fields are accessors of the class, which `JSON.stringify` and `console.log` would pass over. */
  toJSON(): Record<string, unknown> {
    return valuesOf(this, this[STORE].type);
  }

  [Symbol.for("nodejs.util.inspect.custom")](_depth: number, options: object, inspect: Inspect): string {
    const store = this[STORE];
    const values =
      slotOf(store, this.entity) === NO_SLOT ? "(destroyed)" : inspect(valuesOf(this, store.type), options);
    return `${store.name} of entity ${this.entity} ${values}`;
  }
}

/** @internal */
export type Inspect = (value: unknown, options: object) => string;

/** @internal */
export function valuesOf(view: object, { fields }: ComponentType): Record<string, unknown> {
  const listed = fields.filter(({ rules }) => !rules.unlisted);
  return Object.fromEntries(listed.map(({ name }) => [name, Reflect.get(view, name)]));
}

function slotOf(store: Store, entity: Entity): number {
  const slot = store.world.table.slotOf(entity);
  return slot !== NO_SLOT && store.has(slot) ? slot : NO_SLOT;
}

function liveSlot(store: Store, entity: Entity, verb: string, member: string): number {
  const slot = slotOf(store, entity);
  if (slot !== NO_SLOT) return slot;
  throw new EcsError(`${verb} '${member}' on destroyed object: ${store.name} of entity ${entity}`);
}

/** A view may outlive a reload that changed the fields. */
function current({ type }: Store, declared: FieldInfo): FieldInfo {
  return declared.index >= 0 && type.stored[declared.index] === declared
    ? declared
    : writableField(type, declared.name);
}

function readField(store: Store, entity: Entity, declared: FieldInfo): unknown {
  return hostValue(store.read(liveSlot(store, entity, "read", declared.name), current(store, declared)));
}

function writeField(store: Store, entity: Entity, declared: FieldInfo, value: unknown): void {
  const field = current(store, declared);
  store.write(liveSlot(store, entity, "wrote", declared.name), field, checkValue(field, value));
}

/** @internal */
export function storeOf(view: View): Store {
  return (view as unknown as BaseView)[STORE];
}

/** @internal Where a live view's data is. */
export function locate(view: View): { store: Store; slot: number } {
  const store = storeOf(view);
  return { store, slot: liveSlot(store, view.entity, "used", "component") };
}

/** @internal */
export function isView(value: unknown): value is View {
  return value instanceof BaseView;
}

/** @internal */
export function viewClassOf(type: ComponentType, code: CodeGenerator): ViewClass {
  class ComponentView extends BaseView {}
  const define = (name: string, member: PropertyDescriptor & ThisType<BaseView & View>): void => {
    Object.defineProperty(ComponentView.prototype, name, member);
  };

  for (const field of type.fields) {
    define(field.name, {
      enumerable: !field.rules.unlisted,
      get() {
        return readField(this[STORE], this.entity, field);
      },
      set(value: unknown) {
        writeField(this[STORE], this.entity, field, value);
      },
    });
  }
  for (const [name, compute] of type.computed) {
    define(name, {
      get() {
        liveSlot(this[STORE], this.entity, "read", name);
        return compute(this);
      },
    });
  }
  for (const name of type.signals.keys()) {
    define(name, {
      get() {
        return this[STORE].record(liveSlot(this[STORE], this.entity, "read", name)).signal(name);
      },
    });
  }
  for (const [name, method] of type.methods) {
    define(name, {
      value(this: BaseView & View, ...args: unknown[]) {
        liveSlot(this[STORE], this.entity, "called", name);
        return (this[STORE].type.methods.get(name) ?? method)(this, ...args);
      },
    });
  }
  const plain = ComponentView as unknown as ViewClass;
  return fastViewClass(type, { plain, STORE, readField, writeField }, code);
}
