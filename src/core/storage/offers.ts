// A built-in component that is offered costs a world nothing until its name is first used, and never takes the name
// from a project: a type of that name replaces it, before or after that use, as a reload replaces a schema.
import type { ComponentType } from "../schema/component.js";
import type { Store } from "./store.js";

/** Sets the engine to work on a store, and returns what stops it when a project's type takes the store over. */
export type Adopter = (store: Store) => (() => void) | undefined;

/** @internal */
export class Offers {
  private readonly byName = new Map<string, { type: ComponentType; adopt?: Adopter; release?: () => void }>();

  add(type: ComponentType, adopt?: Adopter): void {
    this.byName.set(type.name, { type, adopt });
  }

  named(name: string): ComponentType | undefined {
    return this.byName.get(name)?.type;
  }

  names(): Iterable<string> {
    return this.byName.keys();
  }

  /** After `store` got its type, or another. */
  follow(store: Store): void {
    const offer = this.byName.get(store.name);
    if (!offer) return;
    offer.release?.();
    offer.release = store.type === offer.type ? offer.adopt?.(store) : undefined;
  }
}
