// Rapier and the readers of collision meshes come in a script of their own, which a game without bodies does not have.
import { EcsError } from "../core/errors.js";
import type { PhysicsBackend } from "../physics/backend.js";
import { RapierBackend } from "../physics/rapier/backend.js";
import type { Rapier } from "../physics/rapier/records.js";

interface PhysicsScript {
  readonly rapier: Rapier & { init(compiled: WebAssembly.Module): void };
  loadParsers(): unknown;
}

function physicsScript(): PhysicsScript {
  const { ecsRunPhysics } = globalThis as { ecsRunPhysics?: PhysicsScript };
  if (ecsRunPhysics) return ecsRunPhysics;
  throw new EcsError('this game was built without physics, since no script or definition has "collision" written out');
}

/** The page's build puts this in the place of "#mesh-parsers". */
export const loadParsers = (): unknown => physicsScript().loadParsers();

/** And this in the place of "#mesh-decoders". Their script is there if any of the game's files is compressed. */
export const loadDecoders = (): unknown => (globalThis as unknown as { ecsRunDecoders(): unknown }).ecsRunDecoders();

export async function startPhysics(wasm: Uint8Array<ArrayBuffer> | undefined): Promise<() => PhysicsBackend> {
  if (wasm) {
    if (!("ecsRunPhysics" in globalThis)) throw new Error("A script did not arrive. Try reloading the page.");
    physicsScript().rapier.init(await WebAssembly.compile(wasm));
  }
  return () => new RapierBackend(physicsScript().rapier);
}
