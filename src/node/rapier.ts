import { loadRapier, rapierWasm } from "#rapier";
import type { PhysicsBackend } from "../physics/index.js";
import { RapierBackend } from "../physics/rapier/backend.js";
import type { Rapier } from "../physics/rapier/records.js";

/** The build's copy of Rapier, whose `init` is synchronous. */
type NodeRapier = Rapier & { init(compiled: WebAssembly.Module): void; started?: boolean };

/** The `backend` for Node. Rapier is loaded, synchronously, by the first call in the process. */
export function rapierBackend(): PhysicsBackend {
  const rapier = loadRapier() as NodeRapier;
  if (!rapier.started) {
    rapier.init(new WebAssembly.Module(rapierWasm()));
    rapier.started = true;
  }
  return new RapierBackend(rapier);
}

export { rapierWasm };
