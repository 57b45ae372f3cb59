import type { World } from "../core/world.js";
import { Collision } from "./collision.js";
import { Health } from "./health.js";
import { Lifetime, lifetimePhase } from "./lifetime.js";
import { Render } from "./render.js";
import { setParentKeepingWorld } from "./reparent.js";
import { Transform } from "./transform.js";
import { Velocity } from "./velocity.js";
import { VelocityPhase } from "./velocity-phase.js";

export { Pose } from "./pose.js";
export { isMeshFile, shapeNamed } from "./shapes.js";
export { Collision, Health, Lifetime, Render, Transform, Velocity };

/** Registers the six built-in components, and adds the work they do in each tick. */
export function installBuiltins(world: World): void {
  // The engine's own loops are fastest over arrays, so these never count as rare.
  for (const type of [Transform, Velocity, Collision, Render, Health, Lifetime]) world.stores.get(type).keepDense();
  world.reparentInPlace = (slot, parent, index) => setParentKeepingWorld(world, slot, parent, index);
  world.phases.push(new VelocityPhase(world), lifetimePhase(world));
}
