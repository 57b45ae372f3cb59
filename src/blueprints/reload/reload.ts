// Brings live entities in line with the library. Making a Reload checks everything and changes nothing.
import type { Entity } from "../../core/entities/entity-table.js";
import { EcsError } from "../../core/errors.js";
import { DYING } from "../../core/storage/masks.js";
import type { Store } from "../../core/storage/store.js";
import type { World } from "../../core/world.js";
import type { Definition } from "../definitions/definition.js";
import type { BlueprintOrigin } from "../spawning/origin.js";
import type { Recipe } from "../spawning/recipe.js";
import type { Resolver } from "../spawning/resolver.js";
import { BlueprintError } from "../types.js";
import { matchChildren } from "./compare.js";
import { KEPT, TOOK } from "./field-patch.js";
import { type Later, Patch } from "./patch.js";

export class Reload {
  /** The origins that cannot follow their link, each with the name that it waits for. */
  readonly stranded = new Map<BlueprintOrigin, string>();
  private readonly groups: { patch: Patch; slots: number[] }[] = [];
  private readonly childChanges: { patch: Patch; slot: number; doomed: Entity[]; missing: Recipe[] }[] = [];
  private readonly matches = new Map<Definition, Map<Definition, Definition>>();

  constructor(
    private readonly world: World,
    private readonly resolver: Resolver,
    /** The blueprints that were registered or removed. */
    private readonly replaced: ReadonlyMap<string, unknown>,
    /** The components that were registered again. */
    private readonly redefined: ReadonlySet<Store>,
  ) {
    for (const [origin, slots] of this.slotsByOrigin()) {
      const recipe = this.recipeFor(origin);
      if (recipe)
        this.groups.push({ patch: new Patch(world, origin, recipe, (child) => this.successor(child)), slots });
    }
    for (const { patch, slots } of this.groups) patch.validate(slots);
    if (this.groups.some(({ patch }) => patch.structural)) this.planChildren();
  }

  /** Must follow the constructor with no change to the world in between. */
  apply(): { took: number; kept: number } {
    const { world } = this;
    const { epoch } = world.lifecycle;
    const firstNew = world.table.nextId;
    const steps: [Entity, () => void][] = [];
    const later: Later = (slot, step) => steps.push([world.table.ids[slot], step]);
    const reshaped = new Set(this.childChanges.map(({ slot }) => slot));
    let [took, kept] = [0, 0];
    for (const [origin, name] of this.stranded) origin.waitsFor = name;
    for (const { patch, slots } of this.groups) {
      for (let i = 0; i < slots.length; i++) {
        const outcome = patch.apply(slots[i], later);
        if (outcome & TOOK || (reshaped.size > 0 && reshaped.has(slots[i]))) took++;
        if (outcome & KEPT) kept++;
      }
    }
    // Every lost child goes before any is gained, as a new one may want its id or its room.
    for (const { doomed } of this.childChanges)
      for (const child of doomed) steps.push([child, () => world.destroy(child)]);
    for (const { patch, slot, missing } of this.childChanges) {
      for (const child of missing) later(slot, () => patch.spawnChild(slot, child));
      if (missing.length > 0 || patch.reordersChildren) later(slot, () => patch.orderChildren(slot, firstNew));
    }
    for (const [entity, step] of steps) {
      try {
        if (epoch === world.lifecycle.epoch && world.isAlive(entity)) step();
      } catch (error) {
        world.report(error);
      }
    }
    return { took, kept };
  }

  private slotsByOrigin(): Map<BlueprintOrigin, number[]> {
    const origins = this.world.roster.origins as (BlueprintOrigin | undefined)[];
    const groups = new Map<BlueprintOrigin, number[]>();
    let last: BlueprintOrigin | undefined;
    let slots: number[] | undefined;
    for (let slot = 0; slot < origins.length; slot++) {
      const origin = origins[slot];
      if (!origin) continue;
      if (origin !== last) {
        last = origin;
        slots = groups.get(origin);
        if (!slots && this.concerns(origin)) {
          slots = [];
          groups.set(origin, slots);
        }
      }
      slots?.push(slot);
    }
    return groups;
  }

  private concerns({ recipe, waitsFor, link }: BlueprintOrigin): boolean {
    const { replaced, world } = this;
    if (waitsFor !== undefined && (replaced.has(waitsFor) || world.stores.find(waitsFor))) return true;
    if (!recipe)
      return waitsFor !== undefined && [...link.extends, ...(link.child ?? [])].some((name) => replaced.has(name));
    return (
      recipe.lineage.some(({ owner }) => owner !== undefined && replaced.has(owner)) ||
      recipe.stores.some((store) => this.redefined.has(store))
    );
  }

  /** None if its entities must stay as they are for now. */
  private recipeFor(origin: BlueprintOrigin): Recipe | undefined {
    const { resolver } = this;
    const { link, recipe: old } = origin;
    try {
      if (!old) return resolver.linked(link);
      const child = link.child && this.successor(old.definition);
      if (link.child && !child) return undefined;
      const recipe = child ? resolver.of(child) : resolver.linked(link);
      recipe.validate();
      return recipe;
    } catch (error) {
      if (!(error instanceof BlueprintError)) throw error;
      // Entities outlast what was deleted, but a blueprint in use may not be saved with a name that is unknown.
      const justWritten = error.blueprint !== undefined && this.replaced.has(error.blueprint);
      if (old && (error.missing === undefined || justWritten)) throw error;
      this.stranded.set(origin, error.missing ?? error.blueprint ?? "");
      return undefined;
    }
  }

  /** What `definition`, of any earlier version, has become. */
  private successor(definition: Definition): Definition | undefined {
    const { container } = definition;
    const { library } = this.resolver;
    if (!container) return library.find(library.nameNow(definition.owner ?? ""));
    const next = this.successor(container);
    if (!next || next === container) return next && definition;
    const matches = this.matches.get(container) ?? matchChildren(library, container, next);
    this.matches.set(container, matches);
    return matches.get(definition);
  }

  private planChildren(): void {
    const { hierarchy, table, roster, lifecycle, masks } = this.world;
    lifecycle.checkUnlocked();
    const leaving = new Set<number>();
    for (const { patch, slots } of this.groups) {
      for (const slot of patch.structural ? slots : []) {
        const [doomed, missing] = [patch.doomedChildren(slot), patch.missingChildren(slot)];
        if ((doomed.length + missing.length === 0 && !patch.reordersChildren) || masks.is(slot, DYING)) continue;
        for (const child of doomed) for (const member of hierarchy.subtree(child)) leaving.add(member);
        this.childChanges.push({ patch, slot, doomed: doomed.map((child) => table.ids[child]), missing });
      }
    }
    const staying = this.childChanges.filter(({ slot }) => !leaving.has(slot));
    const coming = staying.flatMap(({ missing }) => missing);
    lifecycle.checkRoom(coming.reduce((count, { size }) => count + size, -leaving.size));
    for (const { slot, missing } of staying) for (const { height } of missing) hierarchy.checkParent(slot, height);
    const ids = new Set<string>();
    for (const id of coming.flatMap((child) => child.ids())) {
      if (!leaving.has(table.slotOf(roster.find(id)))) this.world.roster.checkFree(id);
      if (ids.has(id))
        throw new EcsError(`several live entities would gain a child with the id "${id}"; remove the id`);
      ids.add(id);
    }
  }
}
