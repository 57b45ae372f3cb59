import { NO_SLOT } from "../core/entities/entity-table.js";
import { Cursor } from "../core/queries/cursor.js";
import { defineComponent } from "../core/schema/component.js";
import { field } from "../core/schema/field.js";
import type { Phase, World } from "../core/world.js";

export const Lifetime = defineComponent("lifetime", {
  fields: { seconds: field.number(1, { doc: "Seconds left to live, counted down." }) },
  docs: { "": "Destroys its entity when the time is up." },
});

/** The part of a tick that is put down to rounding: sixty sixtieths of a second must end a life of one. */
const ROUNDING = 1e-3;

/** @internal */
export function lifetimePhase(world: World): Phase {
  const store = world.stores.get(Lifetime);
  const mortals = world.queries.membership([store], []);
  const cursor = new Cursor(world, mortals);
  const [column] = store.columns;
  const { bit } = column.field;
  return {
    name: "the lifetime system",
    busy: () => mortals.members.size > 0,
    run(dt) {
      if (mortals.members.size === 0) return;
      cursor.open(mortals.slots());
      for (let slot = cursor.next(); slot !== NO_SLOT && !world.halted; slot = cursor.next()) {
        const before = column.floats[slot];
        const left = before - dt > dt * ROUNDING ? before - dt : 0;
        column.floats[slot] = left;
        store.markChanged(slot);
        if (left !== before && store.isWatched(slot, bit)) {
          store.announceFields(slot, bit);
          if (!cursor.stillMatches(slot)) continue;
        }
        if (column.floats[slot] <= 0) world.lifecycle.destroy(slot);
      }
      cursor.close();
    },
  };
}
