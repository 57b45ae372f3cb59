import { Vec3 } from "../core/values/vec3.js";
import type { World } from "../core/world.js";
import { Pose } from "./pose.js";
import { Transform } from "./transform.js";

/** Gives `slot` another parent, and the transform with which it stays where it is in the world. */
export function setParentKeepingWorld(world: World, slot: number, parent: number, index?: number): void {
  const transforms = world.stores.get(Transform);
  const { hierarchy, table } = world;
  const entity = table.ids[slot];
  // One with no transform sits where its parent does, so it is what hangs from it that must stay.
  const topmost = (at: number): number[] => (transforms.has(at) ? [at] : hierarchy.childrenOf(at).flatMap(topmost));
  const kept = parent === hierarchy.parentOf(slot) ? [] : topmost(slot);
  const places = kept.map((at) => ({
    at,
    id: table.ids[at],
    pose: new Pose().resolve(transforms, at).enter(transforms, parent),
  }));
  hierarchy.setParent(slot, parent, index);
  const angles = new Float64Array(3);
  for (const { at, id, pose } of places) {
    // A handler may have done anything.
    if (table.ids[slot] !== entity || table.ids[at] !== id || !transforms.has(at)) continue;
    pose.toAngles(angles, world.maths);
    const scale = new Vec3(pose.scaleX, pose.scaleY, pose.scaleZ);
    transforms.update(at, [pose.x, pose.y, pose.z, new Vec3(angles[0], angles[1], angles[2]), scale]);
  }
}
