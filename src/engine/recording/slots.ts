// What a run's save slots gave it, in both directions: kept while it is recorded, and given again in a replay.
import { EcsError } from "../../core/errors.js";
import type { SaveSlots } from "../../scripting/save-slots.js";
import type { Entry, Note } from "./format.js";

/** `slots`, with a note of each refused write, and of what a read finds unless the run itself put it there. */
export function observedSlots(slots: SaveSlots, note: (note: Note) => void): SaveSlots {
  const known = new Map<string, string>();
  const calls = { read: 0, write: 0 };
  return {
    read(slot) {
      const call = ++calls.read;
      const save = slots.read(slot);
      if (save !== known.get(slot)) note({ type: "slot", call, slot, save: save ?? null });
      if (save === undefined) known.delete(slot);
      else known.set(slot, save);
      return save;
    },
    write(slot, save) {
      const call = ++calls.write;
      try {
        slots.write(slot, save);
      } catch (error) {
        if (error instanceof EcsError) note({ type: "unsaved", call, message: error.message });
        throw error;
      }
      known.set(slot, save);
    },
  };
}

/** Slots in memory that answer as those of the recorded run did, so the player's own saves are left alone. */
export function replayedSlots(entries: readonly Entry[]): SaveSlots {
  const found = new Map(entries.flatMap((entry) => (entry.type === "slot" ? [[entry.call, entry]] : [])));
  const refused = new Map(entries.flatMap((entry) => (entry.type === "unsaved" ? [[entry.call, entry]] : [])));
  const slots = new Map<string, string | null>();
  const calls = { read: 0, write: 0 };
  return {
    read(slot) {
      const entry = found.get(++calls.read);
      if (entry) slots.set(entry.slot, entry.save);
      return slots.get(slot) ?? undefined;
    },
    write(slot, save) {
      const refusal = refused.get(++calls.write);
      if (refusal) throw new EcsError(refusal.message);
      slots.set(slot, save);
    },
  };
}
