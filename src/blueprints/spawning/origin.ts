// What a reload must know of an entity: the recipe it last followed, and where it goes its own way. The
// values of overrides are not needed for that, so entities overridden in the same fields share one origin.
import type { HandlerHost, Origin } from "../../core/entities/roster.js";
import type { Signal } from "../../core/signals/signal.js";
import type { World } from "../../core/world.js";
import { type Definition, isHandler } from "../definitions/definition.js";
import { checkEntry } from "../definitions/entry.js";
import { type Handler, raise } from "../types.js";
import {
  connectRelay,
  ENTITY_ITSELF,
  type Handlers,
  type Listening,
  listeningOf,
  listHandlers,
  NO_HOOKS,
  withHandler,
  without,
} from "./handlers.js";
import type { Recipe } from "./recipe.js";

/** Names a recipe in a way that can be saved. */
export interface Link {
  readonly extends: readonly string[];
  /** For a child that a registered blueprint lists: its `Definition.address`. */
  readonly child?: readonly string[];
}

export class Overlay {
  /** The components that overrides named, each with the fields that they gave. */
  pinned = new Map<string, ReadonlySet<string>>();
  /** Components that overrides dropped. */
  dropped = new Set<string>();
  /** Components that code added. */
  own = new Set<string>();
  pinsEnabled = false;
  dropsChildren = false;
  handlers: Handlers | undefined = undefined;
  onSpawn = NO_HOOKS;
  onStart = NO_HOOKS;

  copy(): Overlay {
    const sets = { pinned: new Map(this.pinned), dropped: new Set(this.dropped), own: new Set(this.own) };
    return Object.assign(new Overlay(), this, sets);
  }

  /** The same, with components and fields called as they are now. */
  renamed({ stores }: World): Overlay {
    const now = (name: string): string => stores.nameNow(name);
    const names = [...this.pinned.keys(), ...this.dropped, ...this.own];
    if (!names.some((name) => stores.find(now(name))?.type.renames.any)) return this;
    const overlay = this.copy();
    overlay.pinned = new Map(
      Array.from(this.pinned, ([name, fields]) => {
        const renames = stores.find(now(name))?.type.renames;
        return [now(name), new Set(Array.from(fields, (field) => renames?.fieldNow(field) ?? field))];
      }),
    );
    overlay.dropped = new Set(Array.from(this.dropped, now));
    overlay.own = new Set(Array.from(this.own, now));
    overlay.handlers = this.handlers && new Map(Array.from(this.handlers, ([name, signals]) => [now(name), signals]));
    return overlay;
  }

  /** Whether the blueprint has no say in this component. */
  shields(component: string): boolean {
    return this.dropped.has(component) || this.own.has(component);
  }
}

/** Past this many, overrides of yet another shape get an origin for each entity, which dies with it. */
const MOST_VARIANTS = 1024;

export class BlueprintOrigin implements Origin {
  readonly blueprint: string | undefined;
  readonly handlers: Handlers | undefined;
  readonly anyHandlers: boolean;
  /** The blueprint or component whose absence keeps it from following its link. */
  waitsFor: string | undefined = undefined;
  private listened: { readonly layoutVersion: number; readonly listening: Listening } | undefined = undefined;
  private variants: Map<string, BlueprintOrigin> | undefined = undefined;

  constructor(
    readonly link: Link,
    /** None while a loaded entity waits for its blueprint. */
    readonly recipe: Recipe | undefined,
    readonly overlay = new Overlay(),
  ) {
    this.blueprint = link.extends.at(-1);
    let handlers = recipe?.handlers;
    for (const component of overlay.dropped) handlers = without(handlers, component);
    for (const entry of listHandlers(overlay.handlers)) handlers = withHandler(handlers, ...entry);
    this.handlers = handlers;
    this.anyHandlers = listHandlers(handlers).some(([, , handler]) => handler);
  }

  handles(component: string, signal: string): boolean {
    return this.anyHandlers && Boolean(this.handlers?.get(component)?.get(signal));
  }

  connect(host: HandlerHost, slot: number, component: string, signal: Signal): void {
    connectRelay(host, slot, component, signal);
  }

  listening(world: World): Listening {
    const { layoutVersion } = world;
    if (this.listened?.layoutVersion !== layoutVersion) {
      this.listened = { layoutVersion, listening: this.handlers ? listeningOf(world, this.handlers) : [] };
    }
    return this.listened.listening;
  }

  /** The blueprint's, then those of the overrides. */
  hooks(name: "onSpawn" | "onStart"): readonly Handler[] {
    const [inherited, own] = [this.recipe?.[name] ?? NO_HOOKS, this.overlay[name]];
    return own.length === 0 ? inherited : [...inherited, ...own];
  }

  /** Whether the component is there for its own sake, and not only because another requires it. */
  wants(component: string): boolean {
    const { own, pinned, dropped } = this.overlay;
    if (own.has(component) || pinned.has(component)) return true;
    return !dropped.has(component) && this.recipe?.partNamed(component)?.writer !== undefined;
  }

  afterAdding(component: string): BlueprintOrigin {
    if (this.overlay.own.has(component)) return this;
    return this.variant(`+${component}`, (overlay) => overlay.own.add(component));
  }

  /** `overrides` must have been checked. */
  afterOverrides(world: World, overrides: Definition): BlueprintOrigin {
    const shape = shapeOf(overrides);
    if (shape === "") return this;
    return this.variant(shape, (overlay) => {
      for (const [name, entry] of overrides.components) {
        if (entry === false) {
          overlay.pinned.delete(name);
          overlay.dropped.add(name);
          overlay.handlers = without(overlay.handlers, name);
          continue;
        }
        const { type } = world.stores.get(name);
        const values = checkEntry(overrides, type, entry, raise, (signal, handler) => {
          overlay.handlers = withHandler(overlay.handlers, name, signal, handler);
        });
        const given = type.stored.filter(({ index }) => values[index] !== undefined).map((field) => field.name);
        overlay.pinned.set(name, new Set([...(overlay.pinned.get(name) ?? []), ...given]));
      }
      const { handlers, onSpawn, onStart } = overrides;
      for (const [signal, handler] of handlers) {
        overlay.handlers = withHandler(overlay.handlers, ENTITY_ITSELF, signal, handler);
      }
      if (onSpawn) overlay.onSpawn = [...overlay.onSpawn, onSpawn];
      if (onStart) overlay.onStart = [...overlay.onStart, onStart];
      overlay.pinsEnabled ||= overrides.enabled !== undefined;
      overlay.dropsChildren ||= overrides.dropsChildren;
    });
  }

  /** With no `key` it is not shared. */
  private variant(key: string | undefined, edit: (overlay: Overlay) => void): BlueprintOrigin {
    let variant = key === undefined ? undefined : this.variants?.get(key);
    if (!variant) {
      const overlay = this.overlay.copy();
      edit(overlay);
      variant = new BlueprintOrigin(this.link, this.recipe, overlay);
      this.variants ??= new Map();
      if (key !== undefined && this.variants.size < MOST_VARIANTS) this.variants.set(key, variant);
    }
    variant.waitsFor = this.waitsFor;
    return variant;
  }
}

/** The same text for overrides that pin the same things; none if they hold a function. */
function shapeOf(overrides: Definition): string | undefined {
  if (overrides.onSpawn || overrides.onStart) return undefined;
  let shape = overrides.enabled === undefined ? "" : "e";
  if (overrides.dropsChildren) shape += "c";
  for (const [signal, handler] of overrides.handlers) {
    if (handler) return undefined;
    shape += `-${signal}`;
  }
  for (const [name, entry] of overrides.components) {
    shape += `\n${name}`;
    if (entry === false || "vector" in entry) shape += entry ? "\tv" : "\t-";
    else {
      for (const [member, value] of entry) {
        if (isHandler(value)) return undefined;
        shape += `\0${member}`;
      }
    }
  }
  return shape;
}
