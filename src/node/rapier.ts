import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { PhysicsBackend } from "../physics/index.js";
import { RapierBackend } from "../physics/rapier/backend.js";
import type { Rapier } from "../physics/rapier/records.js";

/** The build's copy of Rapier, whose `init` is synchronous. */
type NodeRapier = Rapier & { init(compiled: WebAssembly.Module): void; started?: boolean };

/** The `backend` for Node. Rapier is loaded, synchronously, by the first call in the process. */
export function rapierBackend(): PhysicsBackend {
  const require = createRequire(import.meta.url);
  const rapier: NodeRapier = require("#rapier");
  if (!rapier.started) {
    rapier.init(new WebAssembly.Module(rapierWasm()));
    rapier.started = true;
  }
  return new RapierBackend(rapier);
}

export function rapierWasm(): Uint8Array<ArrayBuffer> {
  const folder = dirname(createRequire(import.meta.url).resolve("@dimforge/rapier3d-deterministic-compat"));
  return readFileSync(join(folder, "rapier_wasm3d_bg.wasm"));
}
