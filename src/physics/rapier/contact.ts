import type { TempContactManifold, World } from "@dimforge/rapier3d-deterministic-compat";
import { Vec3 } from "../../core/values/vec3.js";
import { pointFrom, vector } from "../frames.js";
import { type ColliderRecord, isTriangleMesh, placementOf } from "./records.js";

/** All the points at which two colliders meet, as one. */
export interface Contact {
  readonly point: Vec3;
  /** From the first collider to the second. */
  readonly normal: Vec3;
  /** May be 0 on a triangle mesh, whatever the hit. */
  readonly impulse: number;
  readonly gap: number;
}

/** Points up to this much farther apart than the nearest count as part of the contact. */
const SPREAD = 5e-3;

export function contactOf(world: World, first: ColliderRecord, second: ColliderRecord): Contact | undefined {
  const spots: { point: Vec3; normal: Vec3; gap: number }[] = [];
  const mesh = [first, second].find(({ settings }) => isTriangleMesh(settings));
  let impulse = 0;
  world.contactPair(first.collider, second.collider, (manifold: TempContactManifold, flipped: boolean) => {
    const normal = vector(manifold.normal()).times(flipped ? -1 : 1);
    for (let i = manifold.numContacts() - 1; i >= 0; i--) {
      impulse += manifold.contactImpulse(i);
      if (!mesh) continue;
      // The solver's points for a mesh are not to be had.
      const local = (mesh === first) === flipped ? manifold.localContactPoint2(i) : manifold.localContactPoint1(i);
      if (local)
        spots.push({ point: pointFrom(placementOf(mesh.collider), local), normal, gap: manifold.contactDist(i) });
    }
    for (let i = mesh ? -1 : manifold.numSolverContacts() - 1; i >= 0; i--) {
      const point = manifold.solverContactPoint(i);
      if (point) spots.push({ point: vector(point), normal, gap: manifold.solverContactDist(i) });
    }
  });
  for (const [tile, other] of [
    [first, second],
    [second, first],
  ]) {
    for (const pad of tile.pads) {
      world.contactPair(pad, other.collider, (manifold) => {
        for (let i = manifold.numContacts() - 1; i >= 0; i--) impulse += manifold.contactImpulse(i);
      });
    }
  }
  const gap = spots.reduce((least, spot) => Math.min(least, spot.gap), Infinity);
  const nearest = spots.filter((spot) => spot.gap <= gap + SPREAD);
  const point = nearest.reduce((sum, spot) => sum.plus(spot.point), new Vec3()).times(1 / nearest.length);
  const normal = nearest.reduce((sum, spot) => sum.plus(spot.normal), new Vec3()).normalized();
  return Number.isFinite(point.length() + normal.length() + impulse) ? { point, normal, impulse, gap } : undefined;
}
