// A bare step: no events are asked for, and no position is read back.
import RAPIER from "@dimforge/rapier3d-deterministic-compat";
import { BALLS, DIAMETER, FLOOR, FRICTION } from "./support/balls.js";
import { job, measure } from "./support/measure.js";

await RAPIER.init();
const { ColliderDesc, RigidBodyDesc } = RAPIER;
const world = new RAPIER.World({ x: 0, y: -9.81, z: 0 });
const floor = ColliderDesc.cuboid(FLOOR.width / 2, 0.5, FLOOR.width / 2).setTranslation(0, FLOOR.y, 0);
world.createCollider(floor.setRestitution(1).setFriction(FRICTION));
const balls = BALLS.map(({ x, y, z }) => {
  const body = world.createRigidBody(RigidBodyDesc.dynamic().setTranslation(x, y, z));
  world.createCollider(
    ColliderDesc.ball(DIAMETER / 2)
      .setMass(1)
      .setRestitution(1)
      .setFriction(FRICTION),
    body,
  );
  return body;
});

/** Leaves out what `World.step` does in JavaScript afterwards, as the engine does. */
function stepPipeline(): void {
  const { gravity, integrationParameters, islands, broadPhase, narrowPhase, bodies, colliders, softBodies } = world;
  world.physicsPipeline.step(
    gravity,
    integrationParameters,
    islands,
    broadPhase,
    narrowPhase,
    bodies,
    colliders,
    softBodies,
    world.impulseJoints,
    world.multibodyJoints,
    world.ccdSolver,
  );
}

measure({
  operations: job.size,
  run: job.variant === "pipeline" ? stepPipeline : () => world.step(),
  checksum: () => balls.reduce((sum, body) => sum + body.translation().y, 0),
});
