// A backend that was written for the first release may have members of its own under names that later became optional
// methods. So each of those methods is reached through `offering`.
import { messageOf } from "../core/errors.js";
import type { PhysicsBackend } from "./backend.js";

/** The methods that the second release added. */
export type AddedMethod =
  | ("castRay" | "castShape" | "overlap" | "areTouching" | "restrain" | "applyTorque")
  | ("spinFrom" | "moveCharacter" | "setJoint" | "sleepers" | "resume");

/** The backend, if it has that method. A member that is not a function is the host's own. */
export function offering<Name extends AddedMethod>(
  backend: PhysicsBackend | undefined,
  method: Name,
): Pick<Required<PhysicsBackend>, Name> | undefined {
  return typeof backend?.[method] === "function" ? (backend as Required<PhysicsBackend>) : undefined;
}

/**
 * The bodies that `backend.sleepers()` lists. Every save asks, so a host's own method of that name must not fail one:
 * an error, or a result that is no list of bodies, gives none and a warning.
 */
export function sleepersOf(backend: PhysicsBackend | undefined, warn: (message: string) => void): number[] {
  const offered = offering(backend, "sleepers");
  if (!offered) return [];
  let fault = "gave no list of bodies";
  try {
    const result: unknown = offered.sleepers();
    const list = Array.isArray(result) || ArrayBuffer.isView(result) ? Array.from(result as unknown[]) : [undefined];
    if (list.every((slot): slot is number => Number.isInteger(slot))) return list;
  } catch (error) {
    fault = `failed (${messageOf(error)})`;
  }
  const mend = "if that method is the host's own, rename it";
  warn(`'sleepers' of the host's physics backend ${fault}, so the save has every body awake; ${mend}`);
  return [];
}
