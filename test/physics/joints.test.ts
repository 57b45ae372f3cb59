import { describe, expect, it } from "vitest";
import { cloneEntity } from "../../src/blueprints/index.js";
import { Collision, Transform } from "../../src/components/index.js";
import { Joint } from "../../src/components/joint.js";
import { Vec3 } from "../../src/core/values/vec3.js";
import { loadWorld, saveWorld } from "../../src/snapshot/index.js";
import { scene } from "./scene.js";

function workshop(options = {}) {
  const made = scene(options);
  const { world } = made;
  return {
    ...made,
    joined(transform, joint, collision = {}) {
      const body = made.body(transform, collision);
      world.add(body.entity, Joint, joint);
      return Object.assign(body, { joint: world.get(body.entity, Joint), holds: () => world.has(body.entity, Joint) });
    },
    at: (entity: number) => world.get(entity, Transform).worldPosition,
  };
}

const near = (actual: Vec3, wanted: number[], tolerance = 0.02) =>
  expect(actual.distance(new Vec3(...wanted)), JSON.stringify(actual)).toBeLessThan(tolerance);

/** 2 m wide, hung by its left edge at the origin. */
const DOOR = [
  { x: 1, scale: [2, 3, 0.1] },
  { kind: "hinge", anchor: [-0.5, 0, 0] },
] as const;

describe("kinds", () => {
  it("fixed holds two bodies as they stand", () => {
    const { joined, body, run } = workshop();
    const post = body({ rotation: [10, 20, 30] }, { body: "static" });
    const sign = joined({ x: 2, rotation: [40, 50, 60] }, { other: post.entity });
    run(2);
    near(sign.transform.position, [2, 0, 0]);
    near(sign.transform.rotation, [40, 50, 60], 0.5);
  });

  it("a hinge's motor turns at its speed up to the limit, and back", () => {
    const { joined, run } = workshop();
    const door = joined(DOOR[0], { ...DOOR[1], min: -10, max: 90, motorSpeed: 5 });
    run(6);
    expect(door.transform.rotation.y).toBeCloseTo(30, 0);
    door.joint.motorSpeed = 90;
    run(2);
    near(door.transform.position, [0, 0, -1]);
    door.joint.motorSpeed = -90;
    run(2);
    expect(door.transform.rotation.y).toBeCloseTo(-10, 0);
  });

  it("a hinge with stiffness swings shut", () => {
    const { joined, run } = workshop();
    const door = joined(DOOR[0], { ...DOOR[1], stiffness: 10, damping: 5 });
    door.collision.applyImpulseAt([0, 0, -4], [2, 0, 0]);
    run(0.4);
    expect(door.transform.rotation.y).toBeGreaterThan(30);
    run(6);
    expect(door.transform.rotation.y).toBeCloseTo(0, 0);
  });

  it.each([
    [120, 2],
    [80, -1],
  ])("a slider's motor of %f N takes 10 kg to %f m", (motorForce, y) => {
    const { joined, run } = workshop();
    const lift = joined({ x: 3 }, { kind: "slider", min: -1, max: 2, motorSpeed: 1, motorForce }, { mass: 10 });
    lift.collision.applyImpulse(50, 0, 0);
    run(4);
    near(lift.transform.position, [3, y, 0]);
  });

  it("a ball joint swings about its anchor", () => {
    const { joined, run } = workshop();
    const bob = joined({ x: 1, z: 1 }, { kind: "ball", anchor: [-1, 0, -1] }, { linearDamping: 2, angularDamping: 2 });
    run(10);
    near(bob.transform.position, [0, -Math.SQRT2, 0]);
  });

  it("a rope is slack until it is taut, and can be wound in", () => {
    const { joined, body, run } = workshop();
    const hook = body({ y: 10, scale: 0.2 }, { body: "static" });
    const load = joined({ y: 8 }, { kind: "rope", other: hook.entity, length: 4 });
    run(0.5);
    expect(load.transform.y).toBeCloseTo(6.77, 1);
    run(2);
    expect(load.transform.y).toBeCloseTo(6, 1);
    load.joint.length = 3;
    run(3);
    expect(load.transform.y).toBeCloseTo(7, 1);
  });

  it("a spring stretches by Hooke's law from the length it had", () => {
    const { joined, run } = workshop();
    const load = joined(
      { y: 8 },
      { kind: "spring", otherAnchor: [0, 10, 0], stiffness: 49.05, damping: 10 },
      { mass: 5 },
    );
    run(10);
    expect(load.transform.y).toBeCloseTo(7, 1);
  });
});

describe("children", () => {
  function cart() {
    const made = workshop();
    made.floor({ friction: 1 });
    const chassis = made.body({ y: 0.5, scale: [2, 0.4, 3] }, { mass: 10 });
    const wheels = [-0.6, 0.6].flatMap((x) =>
      [-0.4, 0.4].map((z) => {
        const spec = { kind: "hinge", axis: [1, 0, 0], motorSpeed: 180, motorForce: 50 };
        const wheel = made.joined({ x, z, scale: [0.5, 2.5, 1 / 3] }, spec, { mesh: "sphere", friction: 1 });
        made.world.setParent(wheel.entity, chassis.entity);
        return wheel;
      }),
    );
    return { ...made, chassis, wheels };
  }

  it("drive their parent, and go along when it is teleported or cloned", () => {
    const { chassis, wheels, run, at, world } = cart();
    run(4);
    expect(chassis.transform.z).toBeGreaterThan(5.5);
    near(wheels[0].transform.position, [-0.6, 0, -0.4]);
    const copy = cloneEntity(world, chassis.entity, { overrides: { transform: { x: 20 } } });
    chassis.transform.x = -20;
    run(2);
    near(at(copy).minus(at(chassis.entity)), [40, 0, 0], 0.3);
    near(wheels[3].transform.position, [0.6, 0, 0.4]);
  });

  it("swing behind a kinematic parent", () => {
    const { body, joined, run, world } = workshop();
    const crane = body({ y: 10 }, { body: "kinematic" }, [0, 0, 0]);
    const load = joined({ y: -5 }, { kind: "rope" });
    world.setParent(load.entity, crane.entity);
    run(3);
    crane.velocity.x = 4;
    run(0.3);
    expect(load.transform.x).toBeLessThan(-1);
    run(3);
    expect(load.transform.position.length()).toBeCloseTo(5, 1);
  });

  it("with no collision are more joints of the body above", () => {
    const { body, run, world } = workshop();
    const plank = body({ scale: [4, 0.1, 1] }, { linearDamping: 2, angularDamping: 2 });
    const ropes = [-0.5, 0.5].map((x) => {
      const rope = world.spawn(Transform.with({ x }), Joint.with({ kind: "rope", otherAnchor: [x * 4, 3, 0] }));
      world.setParent(rope, plank.entity);
      return rope;
    });
    run(2);
    near(plank.transform.position, [0, 0, 0]);
    world.destroy(ropes[0]);
    run(15);
    near(plank.transform.position, [2, -2, 0], 0.2);
  });

  it("fall off when their joint breaks", () => {
    const { body, joined, run, world, at } = workshop();
    const wall = body({ x: 5, scale: 2 }, { body: "static" });
    const lamp = joined({ x: 1 }, { breakForce: 5 });
    world.setParent(lamp.entity, wall.entity);
    run(1);
    near(at(lamp.entity), [7, -4.8, 0], 0.2);
    near(lamp.transform.scale, [2, 2, 2]);
  });
});

describe("breakForce", () => {
  it.each(["fixed", "hinge", "ball", "rope", "spring"])("of a %s joint is the weight that it bears", (kind) => {
    const { joined, run } = workshop();
    const spec = { kind, anchor: [0, 1, 0], ...(kind === "spring" && { stiffness: 1e4, damping: 2e3 }) };
    const far = (x: number) => (kind === "rope" || kind === "spring" ? { otherAnchor: [x, 3, 0] } : {});
    const loads = [90, 130].map((breakForce, i) =>
      joined({ x: i * 5 }, { ...spec, ...far(i * 5), breakForce }, { mass: 10 }),
    );
    let broken = 0;
    for (const { joint } of loads) joint.sig_broken.connect(() => broken++);
    run(2);
    expect([broken, loads[0].transform.y < -5, loads[0].holds(), loads[1].holds()]).toEqual([1, true, false, true]);
  });

  it("counts all that hangs below", () => {
    const { joined, run } = workshop();
    const links = [];
    for (let i = 0; i < 10; i++) {
      const breakForce = (10 - i) * 9.81 * (i === 4 ? 0.93 : 1.3);
      links.push(joined({ y: -i }, { kind: "ball", anchor: [0, 0.5, 0], other: links[i - 1]?.entity, breakForce }));
    }
    run(0.2);
    expect(links.flatMap((link, i) => (link.holds() ? [] : [i]))).toEqual([4]);
  });

  it("counts a hit and a load on top, but not what the floor bears", () => {
    const { joined, body, floor, run } = workshop();
    floor();
    const hit = joined({ y: 3 }, { breakForce: 200 });
    body({ x: -3, y: 3 }, { mesh: "sphere", mass: 5, gravityScale: 0 }, [10, 0, 0]);
    const shelves = [100, 400].map((breakForce, i) => {
      body({ y: 4, z: 5 + i * 5 }, { mass: 20 });
      return joined({ y: 3, z: 5 + i * 5 }, { breakForce });
    });
    const resting = joined(
      { y: 0.5, z: -5 },
      { kind: "rope", otherAnchor: [0, 3, -5], length: 4, breakForce: 1 },
      { mass: 50 },
    );
    run(2);
    expect([hit, ...shelves, resting].map(({ holds }) => holds())).toEqual([false, false, true, true]);
  });
});

describe("a joint's life", () => {
  it("keeps its zero through a load and a disabling", () => {
    const { joined, run, world } = workshop();
    const { entity, joint } = joined(DOOR[0], { ...DOOR[1], min: 0, max: 90, motorSpeed: 45 });
    run(1);
    joint.motorSpeed = -45;
    loadWorld(world, saveWorld(world));
    world.setEnabled(entity, false);
    run(1);
    world.setEnabled(entity, true);
    run(2);
    near(world.get(entity, Transform).position, [1, 0, 0]);
  });

  it("of a clone begins where the clone is put", () => {
    const { joined, run, world, at } = workshop();
    const door = joined(...DOOR);
    run(1);
    const copy = cloneEntity(world, door.entity, { overrides: { transform: { x: 9 } } });
    run(1);
    near(at(copy), [9, 0, 0]);
  });

  it.each(["destroyed", "destroyed before a save", "no body"])("ends when the other is %s", (how) => {
    const { joined, body, run, world, at } = workshop();
    const hook = body({ y: 2 }, { body: "static" });
    const { entity } = joined({}, { other: hook.entity });
    run(3);
    if (how === "no body") world.remove(hook.entity, Collision);
    else world.destroy(hook.entity);
    if (how.endsWith("save")) loadWorld(world, saveWorld(world));
    run(1);
    expect([world.has(entity, Joint), at(entity).y < -4]).toEqual([false, true]);
  });

  it("waits while the other is disabled, and outlives nothing of a destroyed body", () => {
    const { joined, body, run, world } = workshop();
    const hook = body({ y: 2 });
    const load = joined({}, { kind: "rope", other: hook.entity });
    run(0.1);
    world.setEnabled(hook.entity, false);
    run(0.1);
    world.setEnabled(hook.entity, true);
    run(1);
    expect(hook.transform.y - load.transform.y).toBeLessThan(2.02);
    world.destroy(load.entity);
    run(1);
    expect(world.count).toBe(1);
  });

  it("names why it cannot exist", () => {
    const { joined, body, run, world, errors, warnings } = workshop();
    const made = (joint) => () => joined({ x: world.count * 3 }, joint);
    expect(made({ axis: [0, 0, 0] })).toThrow("joint.axis must not be zero");
    expect(made({ kind: "hinge", min: 5, max: 1 })).toThrow("joint.min (5) must not be above joint.max (1)");
    expect(made({ kind: "hinge", max: 270 })).toThrow("between -180 and 180 degrees, got 270");
    expect(made({ length: -1 })).toThrow("joint.length must be at least 0, got the number -1");
    expect(made({ other: world.spawn() })).toThrow("which has no collision");
    const { joint, entity } = made({ kind: "rope", length: 1, motorSpeed: 1 })();
    expect(() => Object.assign(joint, { other: entity })).toThrow("which is itself");
    world.spawn(Joint);
    joined({ y: 9 }, { other: body({ y: 19 }, { body: "static" }).entity }, { body: "static" });
    run(1);
    expect(errors.splice(0).map(String)).toEqual([
      expect.stringContaining("neither it nor anything above it has a collision"),
      expect.stringContaining("neither body is dynamic"),
    ]);
    expect(warnings).toEqual([expect.stringContaining("joint.motorSpeed does nothing to a rope joint")]);
  });
});
