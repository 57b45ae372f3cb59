import { EcsError, orElse } from "../core/errors.js";
import type { SaveSlots } from "../scripting/save-slots.js";

/**
 * `saveGame`'s slots in localStorage, which answers at once and stores a value whole or not at all. A host gives all
 * its games one store, so a key holds the game's folder there and its title.
 */
export function browserSlots(title: string): SaveSlots {
  const folder = location.pathname.replace(/index\.html$/, "");
  const keyOf = (slot: string): string => `ecs-run ${JSON.stringify([folder, title, slot.normalize("NFC")])}`;
  return {
    read: (slot) => orElse(() => localStorage.getItem(keyOf(slot)), null) ?? undefined,
    write(slot, save) {
      try {
        localStorage.setItem(keyOf(slot), save);
      } catch (error) {
        const full = (error as Error).name === "QuotaExceededError";
        const cause = full ? "the browser's store is full" : "the browser does not let this page store anything";
        throw new EcsError(`cannot save to slot "${slot}": ${cause}; any earlier save is still there`);
      }
    },
  };
}
