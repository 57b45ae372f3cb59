// Finds the faults of definitions without spawning them.
import { NO_SLOT } from "../../core/entities/entity-table.js";
import type { Store } from "../../core/storage/store.js";
import type { World } from "../../core/world.js";
import { requiredBy } from "../spawning/recipe.js";
import type { Resolver } from "../spawning/resolver.js";
import { BlueprintError, type OnFault, raise } from "../types.js";
import type { Definition } from "./definition.js";
import { checkEntry, unknownComponent } from "./entry.js";
import type { Library } from "./library.js";
import { checkShape } from "./lineage.js";

export function treeOf(definition: Definition): Definition[] {
  const tree = [definition];
  for (const next of tree) for (const child of next.children) tree.push(child);
  return tree;
}

function attempt(onFault: OnFault, step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error instanceof BlueprintError)) throw error;
    onFault(error);
  }
}

/** Throws the first fault that no later registration could mend. Only components that are final are checked. */
export function checkAtOnce(
  world: World,
  library: Library,
  root: Definition,
  isFinal: (store: Store) => boolean,
): void {
  for (const definition of treeOf(root)) {
    for (const [name, entry] of definition.components) {
      const store = world.stores.find(name);
      // Until an entity has it, an offered type may still give way to one that the project registers later.
      if (store?.count === 0 && world.stores.isOffered(name)) continue;
      if (store && entry && isFinal(store)) checkEntry(definition, store.type, entry, raise);
    }
  }
  checkShape(library, root);
}

/** Every fault of every definition, each once. */
export function checkAll(world: World, resolver: Resolver): BlueprintError[] {
  const { library } = resolver;
  const faults = new Map<string, BlueprintError>();
  const note: OnFault = (fault) => {
    // A cycle is met once from each of its members.
    const ring = /cycle: (.*);/s.exec(fault.message)?.[1].split(" -> ");
    const key = ring ? [...new Set(ring)].sort().join() : `${fault.place} ${fault.message}`;
    if (!faults.has(key)) faults.set(key, fault);
  };
  const heights = new Map<Definition, number>();
  for (const root of library.all()) {
    for (const definition of treeOf(root)) checkTable(world, library, definition, note);
    attempt(note, () => checkShape(library, root, heights));
  }
  // What only shows once inheritance is worked out. A fault from above is met again here, and noted once.
  for (const name of library.names()) attempt(note, () => checkWhole(world, resolver, name));
  return [...faults.values()];
}

export function checkTable(world: World, library: Library, definition: Definition, note: OnFault): void {
  for (const name of definition.parents) if (!library.find(name)) note(library.unknown(name, definition));
  for (const [name, entry] of definition.components) {
    const store = world.stores.use(name);
    if (!store) note(unknownComponent(world, definition, name));
    if (!store || !entry) continue;
    const values = checkEntry(definition, store.type, entry, note);
    attempt(note, () => requiredBy(world, { store, writer: definition }));
    try {
      store.validate?.(values, NO_SLOT);
    } catch (error) {
      note(definition.fault([name], error));
    }
  }
}

function checkWhole(world: World, resolver: Resolver, name: string): void {
  const recipe = resolver.named(name);
  const { definition } = recipe;
  if (recipe.size > world.maxEntities) {
    throw definition.fault(["children"], `its children are past the limit of ${world.maxEntities} live entities`);
  }
  const twice = recipe
    .ids()
    .sort()
    .find((id, index, ids) => id === ids[index + 1]);
  if (twice !== undefined) throw definition.fault(["children"], `two of its entities have the id "${twice}"`);
  recipe.validate();
}
