// A recipe is what to spawn, with inheritance worked out and every value checked. It never changes.
import { NO_VALUES, type Values } from "../../core/schema/check.js";
import type { ComponentType } from "../../core/schema/component.js";
import type { Store } from "../../core/storage/store.js";
import type { World } from "../../core/world.js";
import type { Definition } from "../definitions/definition.js";
import { checkEntry, unknownComponent } from "../definitions/entry.js";
import type { OnFault } from "../types.js";
import { ENTITY_ITSELF, type Handlers, NO_HOOKS, withHandler, without } from "./handlers.js";
import type { BlueprintOrigin } from "./origin.js";

export interface Part {
  readonly store: Store;
  /** The schema that `values` are laid out by; the store may have another by now. */
  readonly type: ComponentType;
  readonly values: Values;
  /** The last table to name it; none if it is only there because another requires it. */
  readonly writer: Definition | undefined;
}

export class Recipe {
  parts: Part[] = [];
  stores: Store[] = [];
  handlers: Handlers | undefined = undefined;
  onSpawn = NO_HOOKS;
  onStart = NO_HOOKS;
  enabled = true;
  id: string | undefined = undefined;
  children: readonly Recipe[] = [];
  origin: BlueprintOrigin | undefined = undefined;
  /** The definitions that it was made from, its own last. */
  lineage: readonly Definition[] = [];
  // These three count the whole tree, which shares its branches and may be far too large to walk.
  size = 1;
  height = 1;
  anyIds = false;
  validated = false;

  /** The table that it stands for. Only for one that the resolver made from a definition. */
  get definition(): Definition {
    return this.lineage[this.lineage.length - 1];
  }

  /** A start for the same with overrides: `apply` them, then `finish`. */
  draft(): Recipe {
    const draft = new Recipe();
    draft.parts = this.parts.filter(({ writer }) => writer !== undefined);
    draft.handlers = this.handlers;
    draft.onSpawn = this.onSpawn;
    draft.onStart = this.onStart;
    draft.enabled = this.enabled;
    draft.children = this.children;
    return draft;
  }

  /** Lays all of `definition` but its parents, id and children over what is there. */
  apply(world: World, definition: Definition): void {
    for (const [name, entry] of definition.components) {
      const store = world.stores.use(name);
      if (!store) throw unknownComponent(world, definition, name);
      const at = this.parts.findIndex((part) => part.store === store);
      if (entry === false) {
        if (at >= 0) this.parts.splice(at, 1);
        this.handlers = without(this.handlers, name);
        continue;
      }
      const onFault: OnFault = (fault) => {
        // The values may be meant for a type of that name which the project has yet to register.
        if (world.stores.isOffered(name)) fault.missing = name;
        throw fault;
      };
      const given = checkEntry(definition, store.type, entry, onFault, (signal, handler) => {
        this.handlers = withHandler(this.handlers, name, signal, handler);
      });
      const under = at < 0 ? NO_VALUES : this.parts[at].values;
      const values = under.length === 0 ? given : layOver(given, under);
      this.parts[at < 0 ? this.parts.length : at] = { store, type: store.type, values, writer: definition };
    }
    const { handlers, onSpawn, onStart } = definition;
    for (const [signal, handler] of handlers)
      this.handlers = withHandler(this.handlers, ENTITY_ITSELF, signal, handler);
    if (onSpawn) this.onSpawn = [...this.onSpawn, onSpawn];
    if (onStart) this.onStart = [...this.onStart, onStart];
    this.enabled = definition.enabled ?? this.enabled;
  }

  /** Adds the required components, and measures the tree. */
  finish(world: World): this {
    this.stores = this.parts.map(({ store }) => store);
    for (let i = 0, written = this.parts.length; i < written; i++) {
      if (this.stores[i].type.requires.length === 0) continue;
      for (const store of requiredBy(world, this.parts[i])) {
        if (this.stores.includes(store)) continue;
        this.stores.push(store);
        this.parts.push({ store, type: store.type, values: NO_VALUES, writer: undefined });
      }
    }
    this.anyIds = this.id !== undefined;
    for (const child of this.children) {
      this.size += child.size;
      this.height = Math.max(this.height, child.height + 1);
      this.anyIds ||= child.anyIds;
    }
    return this;
  }

  /** Asks the engine's parts whether they can use the values, as physics does for a mesh file. */
  validate(): void {
    if (this.validated) return;
    for (const { store, values, writer } of this.parts) {
      try {
        store.validate?.(values);
      } catch (error) {
        throw writer?.fault([store.name], error) ?? error;
      }
    }
    for (const child of this.children) child.validate();
    this.validated = true;
  }

  partNamed(component: string): Part | undefined {
    return this.parts.find(({ store }) => store.name === component);
  }

  /** The string ids in the tree. Check its size first. */
  ids(): string[] {
    if (!this.anyIds) return [];
    return [...(this.id === undefined ? [] : [this.id]), ...this.children.flatMap((child) => child.ids())];
  }
}

function layOver(given: Values, under: Values): Values {
  const values = under.slice();
  for (let i = 0; i < given.length; i++) values[i] = given[i] ?? values[i];
  return values;
}

export function requiredBy(world: World, { store, writer }: Pick<Part, "store" | "writer">): readonly Store[] {
  try {
    return world.stores.requiredBy(store);
  } catch (error) {
    const wanted = world.stores.all.flatMap(({ type }) => type.requires);
    const missing = [...store.type.requires, ...wanted].find(
      (one) => typeof one === "string" && !world.stores.find(one),
    );
    throw writer?.fault([store.name], error, missing as string | undefined) ?? error;
  }
}
