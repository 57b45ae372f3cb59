import { EcsError } from "../core/errors.js";

/** Where `saveGame` and `loadGame` keep their saves. A slot's name is always safe as a file name. */
export interface SaveSlots {
  /** `undefined` if there is no such save. */
  read(slot: string): string | undefined;
  write(slot: string, save: string): void;
}

const LONGEST_SLOT_BYTES = 200;

export function checkSlotName(slot: string): string {
  const plain = /^[\p{L}\p{M}\p{N}_][\p{L}\p{M}\p{N}_ .()+#'-]*$/u.test(slot) && !/\.\.|[ .]$/.test(slot);
  const windowsDevice = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(slot);
  if (plain && !windowsDevice && new TextEncoder().encode(slot).length <= LONGEST_SLOT_BYTES) return slot;
  const shown = JSON.stringify(slot.slice(0, 60));
  throw new EcsError(
    `${shown} cannot name a save slot; use a short name of letters, digits, spaces, - and _, with no path`,
  );
}
