import { blueprintsOf } from "../../blueprints/blueprints.js";
import type { Entity } from "../../core/entities/entity-table.js";
import { type SaveSection, savedList } from "../../core/save-sections.js";
import { rankSlots, slotsInOrder, unrank } from "../../core/storage/sort.js";
import { isText, listOf, wholeIn } from "../../core/values/json-checks.js";
import type { World } from "../../core/world.js";
import { byName } from "../format.js";
import { keptOf } from "../kept.js";

interface SavedOrder {
  readonly component: string;
  readonly entities: readonly Entity[];
}

const SHAPE = { component: isText, entities: listOf(wholeIn(1)) };

/** The order that `sort` gave to a type's entities. */
export function sortedSection(world: World): SaveSection {
  const { stores, table } = world;
  /** For the types that are not registered yet. */
  let waiting: SavedOrder[] = [];
  const sortWaiting = (): void => {
    waiting = waiting.filter(({ component, entities }) => {
      const store = stores.find(stores.nameNow(component));
      if (!store) return true;
      const slots = entities.map((entity) => table.slotOf(entity)).filter((slot) => slot >= 0 && store.has(slot));
      rankSlots(store, [...new Set([...slots, ...store.slots()])]);
      return false;
    });
  };
  // Kept data must move in first.
  keptOf(world);
  blueprintsOf(world).registry.sig_settled.connect(sortWaiting);
  return {
    write({ holds }) {
      const live = stores.all
        .filter((store) => store.ranks)
        .map((store) => [store.name, slotsInOrder(store).map((slot) => table.ids[slot])] as const);
      const all = [...live, ...waiting.map(({ component, entities }) => [component, entities.filter(holds)] as const)];
      return all.length > 0 ? all.sort(byName).map(([component, entities]) => ({ component, entities })) : undefined;
    },
    read(saved, { version }) {
      const orders = savedList<SavedOrder>(saved, SHAPE);
      return () => {
        if (version > 1) for (const store of stores.all) if (store.ranks) unrank(store);
        waiting = orders;
        sortWaiting();
      };
    },
  };
}
