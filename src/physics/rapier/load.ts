import type { PhysicsBackend } from "../backend.js";
import { RapierBackend } from "./backend.js";

/** Fetches and starts Rapier. What it returns is the `physics` of an engine, and may serve many. */
export async function loadRapier(): Promise<() => PhysicsBackend> {
  const rapier = await import("@dimforge/rapier3d-deterministic-compat");
  await rapier.init();
  return () => new RapierBackend(rapier);
}
