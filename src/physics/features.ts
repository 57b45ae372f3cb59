import { EcsError } from "../core/errors.js";
import type { PhysicsBackend } from "./backend.js";
import { offering } from "./compat.js";

/** What each optional method of a backend is needed for. */
const FEATURES = {
  castRay: "raycast with a filter",
  castShape: "shapecast",
  overlap: "overlap",
  restrain: "damping and freeze",
  applyTorque: "applyTorque",
  spinFrom: "applyImpulseAt",
  moveCharacter: "characters",
  setJoint: "joints",
} as const satisfies Partial<Record<keyof PhysicsBackend, string>>;

type Method = keyof typeof FEATURES;

export function lacking(method: Method): EcsError {
  return new EcsError(`the host's physics backend does not support ${FEATURES[method]}: it lacks the method ${method}`);
}

/** Throws unless the backend has that method. */
export function having<Name extends Method>(
  backend: PhysicsBackend,
  method: Name,
): Pick<Required<PhysicsBackend>, Name> {
  const offered = offering(backend, method);
  if (!offered) throw lacking(method);
  return offered;
}
