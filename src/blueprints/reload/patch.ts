// Moves the entities of one origin to a new recipe. All that can be done in silence is done at once, for
// every entity; whatever runs handlers waits in `later`, and looks again before it acts.
import type { Entity } from "../../core/entities/entity-table.js";
import { NO_VALUES } from "../../core/schema/check.js";
import { DISABLED, DYING } from "../../core/storage/masks.js";
import type { Store } from "../../core/storage/store.js";
import type { World } from "../../core/world.js";
import type { Definition } from "../definitions/definition.js";
import { attachHandlers, listHandlers, originAt, setRelay } from "../spawning/handlers.js";
import { BlueprintOrigin, type Link, type Overlay } from "../spawning/origin.js";
import type { Part, Recipe } from "../spawning/recipe.js";
import { spawnRecipe } from "../spawning/spawn.js";
import { orderChildren } from "./child-order.js";
import { sameMember } from "./compare.js";
import { FieldPatch, KEPT, TOOK } from "./field-patch.js";

/** Runs `step` once every entity has its new values, if the entity in `slot` is still alive. */
export type Later = (slot: number, step: () => void) => void;

const addressOf = (link: Link | undefined): string => JSON.stringify(link?.child ?? []);

export class Patch {
  readonly origin: BlueprintOrigin;
  readonly gainedChildren: Recipe[] = [];
  /** Whether the children that stay are listed in another order. */
  readonly reordersChildren: boolean = false;
  /** By address. */
  private readonly lostChildren = new Set<string>();
  private childPlaces: Map<string, number> | undefined = undefined;
  private readonly fields: FieldPatch[] = [];
  private readonly gained: Part[] = [];
  private readonly lost: Store[] = [];
  private readonly lostFields: FieldPatch[] = [];
  private readonly relays: [component: string, signal: string, on: boolean][] = [];
  private readonly handlersChanged: boolean = false;
  private readonly renamed: boolean;
  private readonly enables: boolean | undefined = undefined;

  constructor(
    private readonly world: World,
    from: BlueprintOrigin,
    private readonly to: Recipe,
    successor: (child: Definition) => Definition | undefined,
  ) {
    const old = from.recipe;
    const overlay = from.overlay.renamed(world);
    const fresh = to.origin as BlueprintOrigin;
    this.origin = from === old?.origin ? fresh : new BlueprintOrigin(fresh.link, to, overlay);
    for (const [component, signal] of [...listHandlers(from.handlers), ...listHandlers(this.origin.handlers)]) {
      const [was, is] = [from, this.origin].map(({ handlers }) => handlers?.get(component)?.get(signal));
      if (!was !== !is) this.relays.push([component, signal, Boolean(is)]);
      this.handlersChanged ||= old !== undefined && !sameMember(was, is);
    }
    this.renamed = old !== undefined && from.blueprint !== this.origin.blueprint;
    // A loaded entity meets its blueprint for the first time, and keeps all that was saved.
    if (!old) return;

    this.planComponents(old, overlay);
    if (old.enabled !== to.enabled && !overlay.pinsEnabled) this.enables = to.enabled;
    if (overlay.dropsChildren) return;
    const children = new Map(to.children.map((child) => [child.definition, child]));
    const staying: Definition[] = [];
    for (const child of old.children) {
      const next = successor(child.definition);
      if (next && children.delete(next)) staying.push(next);
      else this.lostChildren.add(addressOf(child.origin?.link));
    }
    const wanted = to.children.filter(({ definition }) => !children.has(definition));
    this.reordersChildren = staying.some((definition, index) => definition !== wanted[index].definition);
    this.gainedChildren = [...children.values()];
  }

  get structural(): boolean {
    const changes = this.gained.length + this.lost.length + this.gainedChildren.length + this.lostChildren.size;
    return changes > 0 || this.enables !== undefined || this.reordersChildren;
  }

  validate(slots: readonly number[]): void {
    for (const fields of this.fields) {
      if (fields.store.validate) for (const slot of slots) if (fields.store.has(slot)) fields.validate(slot);
    }
  }

  /** The slots of the children that it destroys. Ask before any origin is swapped. */
  doomedChildren(slot: number): number[] {
    if (this.lostChildren.size === 0) return [];
    const { world } = this;
    return world.hierarchy.childrenOf(slot).filter((child) => {
      const origin = originAt(world, child);
      return origin?.recipe !== undefined && this.lostChildren.has(addressOf(origin.link));
    });
  }

  /** The gained children, but for those that came with a save and have waited for their blueprint. */
  missingChildren(slot: number): Recipe[] {
    if (this.gainedChildren.length === 0) return this.gainedChildren;
    const origins = this.world.hierarchy.childrenOf(slot).map((child) => originAt(this.world, child));
    const loaded = new Set(origins.filter((origin) => !origin?.recipe).map((origin) => addressOf(origin?.link)));
    return this.gainedChildren.filter((child) => loaded.size === 0 || !loaded.has(addressOf(child.origin?.link)));
  }

  /** All but children. Returns `TOOK` and `KEPT` bits. */
  apply(slot: number, later: Later): number {
    const { world, fields, relays } = this;
    let outcome = this.handlersChanged || this.renamed ? TOOK : 0;
    world.roster.setOrigin(slot, this.origin);
    for (let i = 0; i < fields.length; i++) if (fields[i].store.has(slot)) outcome |= fields[i].apply(slot, later);
    for (let i = 0; i < relays.length; i++) setRelay(world, slot, ...relays[i]);
    if (!this.structural || world.masks.is(slot, DYING)) return outcome;
    if (this.gained.length > 0) outcome |= this.addComponents(slot, later);
    if (this.lost.some((store) => store.has(slot))) {
      later(slot, () => this.removeComponents(slot));
      outcome |= TOOK;
    }
    if (this.enables === undefined) return outcome;
    if (this.enables !== world.masks.is(slot, DISABLED)) return outcome | KEPT;
    world.hierarchy.markEnabled(slot, this.enables);
    later(slot, () => {
      for (const member of world.hierarchy.subtree(slot)) world.queries.announce(member);
    });
    return outcome | TOOK;
  }

  /** A handler may have registered the blueprint again since `child` was planned. */
  spawnChild(slot: number, child: Recipe): void {
    const current = originAt(this.world, slot)?.recipe;
    const address = current === this.to ? undefined : addressOf(child.origin?.link);
    const recipe = address ? current?.children.find((other) => addressOf(other.origin?.link) === address) : child;
    if (recipe && !this.world.masks.is(slot, DYING)) spawnRecipe(this.world, recipe, slot);
  }

  /** Once the gained children are there, whose ids start at `firstNew`. */
  orderChildren(slot: number, firstNew: Entity): void {
    this.childPlaces ??= new Map(this.to.children.map((child, place) => [addressOf(child.origin?.link), place]));
    const placeOf = (child: number): number | undefined => {
      const origin = originAt(this.world, child);
      return origin && this.childPlaces?.get(addressOf(origin.link));
    };
    orderChildren(this.world, slot, placeOf, firstNew, this.reordersChildren);
  }

  private planComponents(old: Recipe, overlay: Overlay): void {
    const { world, to } = this;
    for (const store of new Set([...to.stores, ...old.stores])) {
      if (overlay.shields(store.name) || world.stores.find(store.name) !== store) continue;
      const [before, after] = [old.partNamed(store.name), to.partNamed(store.name)];
      const pinned = overlay.pinned.get(store.name);
      const lost = !pinned && (!after || (before?.writer && !after.writer));
      if (lost)
        this.lost.push(store, ...old.stores.filter((other) => world.stores.dependentsOf(other).includes(store)));
      else if (after && !before?.writer && (after.writer || !before)) this.gained.push(after);
      const fields = new FieldPatch(store, before, after, pinned);
      if (!fields.idle) (lost ? this.lostFields : this.fields).push(fields);
    }
  }

  private addComponents(slot: number, later: Later): number {
    const { world } = this;
    const added: Store[] = [];
    const add = (store: Store): void => {
      if (store.has(slot)) return;
      const part = this.origin.overlay.dropped.has(store.name) ? undefined : this.to.partNamed(store.name);
      store.attach(slot, part?.values ?? NO_VALUES);
      attachHandlers(world, slot, store.name);
      added.push(store);
    };
    for (const { store, writer } of this.gained) {
      if (!writer && !world.lifecycle.dependentOf(slot, store)) continue;
      if (store.type.requires.length > 0) world.stores.requiredBy(store).forEach(add);
      add(store);
    }
    if (added.length === 0) return 0;
    world.queries.refresh(slot);
    if (world.stores.anySignals || world.queries.observed.length > 0) {
      const entity = world.table.ids[slot];
      later(slot, () => {
        for (const store of added) store.signals?.sig_added.emit(entity);
        world.queries.announce(slot);
      });
    }
    return TOOK;
  }

  /** Dependents go first. One that a remaining component requires stays, without the blueprint's values. */
  private removeComponents(slot: number): void {
    const { world } = this;
    const entity = world.table.ids[slot];
    const isLost = (store: Store): boolean =>
      world.table.ids[slot] === entity && store.has(slot) && !originAt(world, slot)?.wants(store.name);
    for (let progress = true; progress; ) {
      progress = false;
      for (const store of this.lost) {
        if (!isLost(store) || world.lifecycle.dependentOf(slot, store)) continue;
        progress = world.lifecycle.remove(slot, store) || progress;
      }
    }
    for (const fields of this.lostFields) if (isLost(fields.store)) fields.apply(slot, (_, announce) => announce());
  }
}
