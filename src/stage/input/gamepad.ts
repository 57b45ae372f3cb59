import { orElse } from "../../core/errors.js";
import { AXES, PAD_KEYS } from "../../play/keys.js";
import type { Gesture } from "../picture.js";

/** A stick at rest is seldom at 0. */
const DEAD_ZONE = 0.15;
const SEARCH_MS = 250;

/** Sends what all gamepads do, as if they were one. A browser has no events for that, so they are looked at. */
export function forwardGamepads(send: (gesture: Gesture) => void): void {
  const held = new Set<string>();
  const tilts = AXES.map(() => 0);
  const look = (): void => {
    // A portal's frame may forbid them.
    const pads = document.hidden ? [] : orElse(() => navigator.getGamepads().filter((pad) => pad !== null), []);
    for (const [index, key] of PAD_KEYS.entries()) {
      const down = pads.some(({ buttons }) => buttons[index]?.pressed);
      if (down === held.has(key)) continue;
      if (!held.delete(key)) held.add(key);
      send({ type: "key", key, down });
    }
    for (const [index, axis] of AXES.entries()) {
      const tilt = pads.map(({ axes }) => axes[index] ?? 0).find((one) => Math.abs(one) > DEAD_ZONE) ?? 0;
      const value = Math.round(Math.max(-1, Math.min(tilt, 1)) * 100) / 100;
      if (value !== tilts[index]) send({ type: "axis", axis, value });
      tilts[index] = value;
    }
    setTimeout(look, pads.length > 0 ? 8 : SEARCH_MS);
  };
  look();
}
