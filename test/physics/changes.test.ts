import { describe, expect, it } from "vitest";
import { Character } from "../../src/components/character.js";
import { Transform } from "../../src/components/index.js";
import { Joint } from "../../src/components/joint.js";
import { Vec3 } from "../../src/core/values/vec3.js";
import { rapierBackend } from "../../src/node/rapier.js";
import { scene } from "./scene.js";

const near = (actual: Vec3, wanted: Vec3 | number[], tolerance = 1e-6) =>
  expect(actual.distance(Array.isArray(wanted) ? new Vec3(...wanted) : wanted), JSON.stringify(actual)).toBeLessThan(
    tolerance,
  );

describe.each([0.1, 3])("a change of shape after %f s", (seconds) => {
  it.each([2, 0.5])("leaves a crate of scale %f on the floor, with no new signal", (scale) => {
    const { floor, body, run } = scene();
    const [ground, crate] = [floor(), body({ y: 0.5 })];
    run(seconds);
    crate.transform.scale = scale;
    run(3);
    expect(crate.transform.y).toBeCloseTo(scale / 2, 2);
    expect(ground.log).toHaveLength(scale > 1 ? 1 : 3);
  });

  it.each(["mesh", "scale", "layer", "part"])("drops a box whose support changes its %s", (what) => {
    const { body, run, world } = scene();
    const top = body({ y: -0.5, scale: [4, 1, 4] }, { body: "static" });
    if (what === "part") world.setParent(top.entity, body({}, { body: "static", sensor: true }).entity);
    const box = body({ position: [1.7, 0.25, 1.7], scale: 0.5 }, { collidesWith: "default" });
    run(seconds);
    if (what === "mesh") top.collision.mesh = "cylinder";
    else if (what === "layer") top.collision.layer = "mist";
    else if (what === "part") top.transform.rotation = [0, 45, 0];
    else top.transform.scale = 1;
    run(2);
    expect([box.transform.y < -5, box.log]).toEqual([true, [`+${top.entity}`, `-${top.entity}`]]);
  });
});

describe("a fast kinematic body", () => {
  it.each([
    [{}, { body: "static", sensor: true }, 0],
    [{}, { body: "static" }, 0],
    [{}, { body: "kinematic", sensor: true }, -40],
    [{ sensor: true }, { body: "static" }, 0],
    [{ sensor: true }, { body: "dynamic" }, 0],
  ])("with %o signals once as it goes through %o at %i m/s", (collision, gateCollision, gateSpeed) => {
    const { body, run } = scene({ weightless: true });
    const gates = Array.from({ length: 20 }, (_, i) => {
      body({ z: i * 10, scale: 0.2 }, { mesh: "sphere", body: "kinematic", ...collision }, [30, 0, 0]);
      body({ z: i * 10 + 2.2, scale: 0.2 }, { mesh: "sphere", body: "kinematic", ...collision }, [30, 0, 0]);
      return body({ x: 5 + i * 0.137, z: i * 10, scale: [0.1, 4, 4] }, gateCollision, [gateSpeed, 0, 0]);
    });
    run(0.5);
    expect(gates.map(({ log }) => log.map((line) => line[0]).join(""))).toEqual(Array(20).fill("+-"));
  });
});

describe("under a mirrored or stretched parent", () => {
  function family(scale: number[]) {
    const made = scene({ weightless: true });
    const hull = made.world.spawn(Transform.with({ position: [1, 2, 3], rotation: [0, 20, 0], scale }));
    const [turret, muzzle] = [made.body({ x: 1, rotation: [10, 50, 0] }), made.body({ z: 4, scale: 0.1 })];
    made.world.setParent(turret.entity, hull);
    made.world.setParent(muzzle.entity, turret.entity);
    return { ...made, turret, muzzle };
  }
  const SCALES = [[[-1, 1, 1]], [[2, 1, 4]], [[1, -3, 2]], [[2, 2, 2]]];

  it.each(SCALES)("of %o, lookAt, forward and a child all point at the target", (scale) => {
    const { turret, muzzle } = family(scale);
    const target = new Vec3(10, 6, -10);
    turret.transform.lookAt(target);
    const way = target.minus(turret.transform.worldPosition).normalized();
    near(muzzle.transform.worldPosition.minus(turret.transform.worldPosition).normalized(), way);
    near(turret.transform.forward, way);
    near(turret.transform.toWorld(0, 0, 4), muzzle.transform.worldPosition);
    near(turret.transform.toLocal(muzzle.transform.worldPosition), [0, 0, 4]);
  });

  it.each(SCALES)("of %o, a collider is at its worldPosition, also after it has flown", (scale) => {
    const { turret, muzzle, physics, run } = family(scale);
    const { worldPosition } = turret.transform;
    Object.assign(turret.collision, { mass: 1e6, linearVelocity: [0, 0, 3] });
    for (const seconds of [0, 1]) {
      run(seconds);
      expect(physics.overlap({ scale: 0.01 }, muzzle.transform.worldPosition)).toEqual([muzzle.entity]);
    }
    near(turret.transform.worldPosition.minus(worldPosition), [0, 0, 3], 1e-3);
  });

  it.each(SCALES)("of %o, keepWorld leaves it where it is", (scale) => {
    const { turret, world } = family(scale);
    const item = world.spawn(Transform.with({ position: [5, 6, 7], rotation: [10, 20, 30], scale: 3 }));
    const transform = world.get(item, Transform);
    world.setParent(item, turret.entity, { keepWorld: true });
    near(transform.worldPosition, [5, 6, 7]);
    world.setParent(item, 0, { keepWorld: true });
    for (const [field, wanted] of Object.entries({ position: [5, 6, 7], rotation: [10, 20, 30], scale: [3, 3, 3] }))
      near(transform[field], wanted);
  });
});

describe("a body", () => {
  it("that is kinematic turns by its angularVelocity, even if that came with the type", () => {
    const { body, run, world } = scene({ weightless: true });
    const fan = body({}, {}, [0, 0, 0]);
    run(0.1);
    Object.assign(fan.collision, { body: "kinematic", angularVelocity: [0, 60, 0] });
    run(1);
    near(fan.transform.rotation, [0, 60, 0]);
    fan.collision.angularVelocity = [0, 0, 0];
    run(0.1);
    expect(world.busy).toBe(false);
  });

  it("warns once of what does nothing to it", () => {
    const { body, run, warnings } = scene();
    const lift = body({}, { body: "kinematic", linearVelocity: [1, 0, 0] });
    const wall = body({ x: 5 }, { body: "static", angularVelocity: [0, 1, 0] });
    for (const _ of [1, 2]) {
      lift.collision.applyImpulse(1, 0, 0);
      wall.collision.applyTorque(1, 0, 0);
      run(0.1);
    }
    expect(warnings.map((text) => text.split(";")[0])).toEqual([
      "entity 1: applyImpulse does nothing to a kinematic body",
      "entity 2: applyTorque does nothing to a static body",
      "entity 1: collision.linearVelocity does nothing to a kinematic body",
      "entity 2: collision.angularVelocity does nothing to a static body",
    ]);
  });

  it("is slowed by damping, and keeps to frozen axes", () => {
    const { body, run } = scene({ weightless: true });
    const motion = { linearVelocity: [1, 1, 1], angularVelocity: [30, 30, 30] };
    const damped = body({}, { ...motion, linearDamping: 1, angularDamping: 2 });
    const frozen = body({ x: 9 }, { ...motion, freeze: ["z", "pitch", "yaw"] });
    run(1);
    expect(damped.collision.linearVelocity.x).toBeCloseTo(Math.exp(-1), 1);
    expect(damped.collision.angularVelocity.x / 30).toBeCloseTo(Math.exp(-2), 1);
    near(frozen.transform.position, [10, 1, 0], 1e-3);
    near(frozen.transform.rotation, [0, 0, 30], 0.01);
    expect(() => Object.assign(frozen.collision, { freeze: ["yew"] })).toThrow("did you mean 'yaw'?");
  });

  it("is spun by a torque for one tick, and at once by an impulse off its centre", () => {
    const { body, run } = scene({ weightless: true });
    const [twisted, kicked] = [body({}, { mass: 6 }), body({ x: 9 }, { mass: 6 })];
    twisted.collision.applyTorque(0, 60, 0);
    kicked.collision.applyImpulseAt([2, 0, 0], [9, 0, 0.5]);
    near(kicked.collision.angularVelocity, [0, 57.3, 0], 0.01);
    run(1);
    for (const { transform } of [twisted, kicked]) near(transform.rotation, [0, 57.3, 0], 0.5);
    expect(kicked.transform.x).toBeCloseTo(9 + 1 / 3, 3);
  });
});

it("says which feature a host's backend lacks", () => {
  const lacked = [
    "castRay",
    "castShape",
    "overlap",
    "restrain",
    "applyTorque",
    "spinFrom",
    "moveCharacter",
    "setJoint",
  ];
  const backend = () => Object.assign(rapierBackend(), Object.fromEntries(lacked.map((name) => [name, undefined])));
  const { body, physics, world, run, errors } = scene({ backend });
  const { collision, entity } = body({}, { linearDamping: 1 });
  expect(() => physics.raycast([0, 5, 0], [0, -1, 0], 9, {})).toThrow("does not support raycast with a filter");
  expect(() => physics.shapecast({}, [0, 5, 0], [0, -1, 0])).toThrow("it lacks the method castShape");
  expect(() => physics.overlap({}, [0, 0, 0])).toThrow("it lacks the method overlap");
  expect(() => collision.applyTorque(1, 0, 0)).toThrow("does not support applyTorque");
  expect(() => collision.applyImpulseAt([1, 0, 0], [0, 1, 0])).toThrow("does not support applyImpulseAt");
  world.add(entity, Joint);
  world.add(body({ x: 5 }).entity, Character);
  run(0.5);
  expect(errors.splice(0).map((error) => /support (.*):/.exec(String(error))?.[1])).toEqual([
    "damping and freeze",
    "joints",
    "characters",
  ]);
});
