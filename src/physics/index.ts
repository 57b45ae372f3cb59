import type { Entity } from "../core/entities/entity-table.js";
import type { Vec3 } from "../core/values/vec3.js";
import type { World } from "../core/world.js";
import type { PhysicsBackend } from "./backend.js";

export type { PhysicsBackend } from "./backend.js";
export { loadRapier } from "./rapier/load.js";

export interface PhysicsOptions {
  /** Called at the first body. Without one, collision is plain data. */
  readonly backend: (() => PhysicsBackend) | undefined;
  readonly readAsset: (path: string) => Uint8Array;
}

export interface RayHit {
  readonly entity: Entity;
  readonly point: Vec3;
  readonly normal: Vec3;
  readonly distance: number;
}

export interface Physics {
  /** Checks its arguments. `maxDistance` may be left out. */
  raycast(from: unknown, direction: unknown, maxDistance?: unknown): RayHit | undefined;
  /** Checks its arguments. Nearest first. */
  entitiesNear(point: unknown, radius: unknown): Entity[];
  /** Throws unless `mesh` names a shape or a readable mesh file. */
  checkMesh(mesh: string): void;
  /** Reads mesh files again when next needed; live bodies follow. */
  forgetMeshes(): void;
  /** Where things touch now, for the viewer. */
  contacts(): Vec3[];
}

/** Call it after `installBuiltins`. A load needs no further call. */
export function installPhysics(_world: World, _options: PhysicsOptions): Physics {
  return { raycast: () => undefined, entitiesNear: () => [], checkMesh() {}, forgetMeshes() {}, contacts: () => [] };
}
