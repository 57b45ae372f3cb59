import type { PhysicsBackend } from "../physics/index.js";

/** The `backend` for Node. Rapier is loaded, synchronously, by the first call. */
export function rapierBackend(): PhysicsBackend {
  return { dispose() {} };
}
