import type { PhysicsBackend } from "../backend.js";

export async function loadRapier(): Promise<() => PhysicsBackend> {
  return () => ({ dispose() {} });
}
