import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { Collision, Transform, Velocity } from "../../src/components/index.js";
import { NULL_ENTITY } from "../../src/core/entities/entity-table.js";
import { rapierBackend } from "../../src/node/rapier.js";
import { loadRapier } from "../../src/physics/index.js";
import { runs } from "../support/fuzz.js";
import { scene } from "./scene.js";

describe("a dynamic body", () => {
  it.each(["cube", "sphere", "capsule", "cylinder"])("that is a %s fills its scale", (mesh) => {
    for (const scale of [
      [1, 1, 1],
      [1, 3, 1],
      [3, 1, 2],
      [-2, 0.5, 2],
    ]) {
      const { floor, body, run, physics } = scene();
      floor();
      const { transform } = body({ y: 2, scale }, { mesh, lockRotation: true });
      expect(physics.raycast([10, 2, 0], [-1, 0, 0])?.point.x).toBeCloseTo(Math.abs(scale[0]) / 2, 2);
      run(2);
      expect(transform.y).toBeCloseTo(scale[1] / 2, 1);
    }
  });

  it("comes to rest, keeps the digits that it did not change, and wakes when gravity does", () => {
    const { floor, body, run, world } = scene();
    floor();
    const box = body({ x: 0.1, y: 0.5, z: 12.3456789, rotation: [0, 270, 0] }, { lockRotation: true }, [0, 0, 0]);
    run(2);
    const moved = vi.fn();
    box.transform.sig_moved.connect(moved);
    run(1);
    expect(moved).not.toHaveBeenCalled();
    expect([box.transform.x, box.transform.z, box.transform.rotation.y]).toEqual([0.1, 12.3456789, 270]);
    expect([box.velocity.y, world.busy]).toEqual([0, false]);
    world.gravity = [0, 5, 0];
    expect(world.busy).toBe(true);
    run(1);
    expect(box.transform.y).toBeCloseTo(3, 1);
    expect(moved).toHaveBeenCalledTimes(60);
  });

  it("drifts on however slowly, and is moved once by its velocity", () => {
    const { body, run } = scene({ weightless: true });
    const speck = body({}, {}, [0.02, 0, 0]);
    run(10);
    expect(speck.transform.x).toBeCloseTo(0.2, 3);
    expect(speck.velocity.x).toBe(0.02);
  });

  it.each([0.05, 5])("slides on at %f m/s if it or the floor has no friction", (speed) => {
    for (const [below, above] of [
      [0, 0.5],
      [0.5, 0],
    ]) {
      const { floor, body, run } = scene();
      floor({ friction: below });
      const puck = body({ y: 0.5 }, { friction: above }, [speed, 0, 0]);
      run(4);
      expect(puck.transform.x).toBeCloseTo(4 * speed, 1);
    }
  });

  it("is teleported by its position and keeps its speed", () => {
    const { body, run } = scene({ weightless: true });
    const wall = body({ x: 10, scale: [1, 9, 9] }, { body: "static" });
    const ball = body({}, {}, [1, 0, 0]);
    run(1);
    ball.transform.x = 20;
    run(1);
    expect(ball.transform.x).toBeCloseTo(21, 3);
    expect(wall.log).toEqual([]);
  });

  it("follows writes to the raw columns", () => {
    const { body, run, world } = scene({ weightless: true });
    const box = body({}, {}, [0, 0, 0]);
    run(2);
    const slot = world.slotOf(box.entity);
    const velocities = world.stores.get(Velocity);
    velocities.columns[2].floats[slot] = 4;
    velocities.writes++;
    run(1);
    expect(box.transform.z).toBeCloseTo(4, 3);
  });

  it("shows an impulse at once, and feels a force for one tick", () => {
    const { body, run, world } = scene({ weightless: true });
    const box = body({}, { mass: 2 }, [1, 0, 0]);
    box.collision.applyImpulse(4, 0, 0);
    box.collision.applyImpulse([2, 0, 0]);
    expect(box.velocity.x).toBe(4);
    box.collision.applyForce(0, 60, 0);
    box.collision.applyForce({ y: 60 });
    run(1);
    expect(box.velocity.y).toBeCloseTo(1, 4);
    const bare = body({ z: 9 });
    run(2);
    bare.collision.applyImpulse(0, 0, 3);
    expect(world.busy).toBe(true);
    run(1);
    expect(bare.transform.z).toBeCloseTo(12, 3);
  });

  it("keeps its motion in its components, so that a copy flies on alike", () => {
    const { body, run } = scene();
    const first = body({}, { angularVelocity: [0, 45, 0] });
    run(1);
    const { linearVelocity, angularVelocity } = first.collision;
    const { y, rotation } = first.transform;
    const copy = body({ x: 5, y, rotation }, { linearVelocity, angularVelocity });
    run(1);
    expect(copy.transform.y).toBeCloseTo(first.transform.y, 4);
    expect(copy.transform.rotation.y).toBeCloseTo(90, 1);
  });

  it("pauses while disabled", () => {
    const { body, run, world } = scene();
    const box = body();
    run(0.5);
    const { y } = box.transform;
    world.setEnabled(box.entity, false);
    run(1);
    expect([box.transform.y, world.busy]).toEqual([y, false]);
    world.setEnabled(box.entity, true);
    run(0.5);
    expect(box.transform.y).toBeCloseTo(-4.9, 1);
  });

  it("follows its fields live", () => {
    const { floor, body, run } = scene();
    floor();
    const box = body({ y: 5 }, { body: "static", mesh: "sphere" });
    run(1);
    box.collision.body = "dynamic";
    box.collision.gravityScale = 0;
    run(1);
    expect(box.transform.y).toBe(5);
    box.collision.gravityScale = 1;
    box.collision.mass = 3;
    box.collision.bounciness = 1;
    run(1.8);
    expect(box.hits[0].force / (6 * Math.sqrt(2 * 9.81 * 4.5))).toBeCloseTo(1, 1);
    expect(box.transform.y).toBeGreaterThan(4);
    box.collision.body = "kinematic";
    const { y } = box.transform;
    run(1);
    expect(box.transform.y).toBe(y);
  });

  it("never passes world.maxSpeed, whatever that is", () => {
    const { floor, body, run, world } = scene();
    floor();
    body({ y: 10, scale: [200, 1, 200] }, { body: "static" });
    const ball = body({ y: 2, scale: 0.1 }, { mesh: "sphere", bounciness: 3.1 }, [0, 0, 0]);
    const speeds = Array.from({ length: 600 }, () => {
      world.step();
      return ball.velocity.vector.length();
    });
    expect(Math.max(...speeds)).toBeCloseTo(100, 4);
    expect(Math.abs(ball.transform.y - 5)).toBeLessThan(5);
    world.maxSpeed = 2000;
    const shot = body({ y: 50 }, { gravityScale: 0 }, [3000, 0, 0]);
    run(1);
    expect(shot.transform.x).toBeCloseTo(2000, 0);
  });

  it.each(["static", "kinematic", "dynamic"] as const)("does not pass through a thin %s wall", (kind) => {
    for (const x of [-4, -4.4, -4.9, -5.3]) {
      const { body, run } = scene({ weightless: true });
      const wall = body({ scale: [0.02, 5, 5] }, { body: kind, mass: 10 });
      const ball = body({ x, scale: 0.1 }, { mesh: "sphere" }, [100, 0, 0]);
      run(0.5);
      expect(ball.transform.x).toBeLessThan(wall.transform.x);
      expect(ball.hits[0].force).toBeGreaterThan(80);
    }
  });

  it.each([
    ["dynamic", 100],
    ["dynamic", 0],
    ["kinematic", 100],
    ["kinematic", 0],
  ] as const)("is not passed by a fast thin %s wall while at %i m/s itself", (kind, speed) => {
    for (const x of [-4, -4.4, -4.9, -5.3]) {
      const { body, run } = scene({ weightless: true });
      const wall = body({ x: 3, scale: [0.02, 5, 5] }, { body: kind, mass: 10 }, [-60, 0, 0]);
      const ball = body({ x, scale: 0.1 }, { mesh: "sphere" }, [speed, 0, 0]);
      run(0.5);
      expect(ball.transform.x).toBeLessThan(wall.transform.x);
      expect(ball.hits[0].force).toBeGreaterThan(40);
    }
  });
});

describe("thin walls", () => {
  it.each(["cube", "sphere", "cylinder"])("hold in a tumbling %s that gains speed with each bounce", (mesh) => {
    const { body, run } = scene();
    for (const axis of [0, 1, 2]) {
      const along = (value: number, other: number) => [0, 1, 2].map((at) => (at === axis ? value : other));
      for (const side of [-5, 5]) body({ position: along(side, 0), scale: along(0.05, 10) }, { body: "static" });
    }
    const inmates = [1, 2, 3, 4].map((i) =>
      body({ x: i - 3, y: i % 4, rotation: [i * 7, i * 3, i], scale: [0.1, 0.1, 0.15] }, { mesh, bounciness: 3.1 }),
    );
    run(5);
    for (const { transform } of inmates) expect(transform.position.length()).toBeLessThan(5 * Math.sqrt(3));
  });

  it("stop a small body from whatever height it falls", () => {
    const { body, run } = scene();
    body({ scale: [200, 0.01, 200] }, { body: "static" });
    const crumbs = Array.from({ length: 150 }, (_, i) =>
      body({ x: i - 75, y: 3 + i / 50, rotation: [14, 6, 2], scale: 0.1 }),
    );
    run(1.5);
    expect(crumbs.filter(({ transform }) => transform.y < 0)).toEqual([]);
  });
});

describe("a kinematic body", () => {
  it.each(["velocity", "position"])("pushes a sleeper when moved by its %s", (means) => {
    const { floor, body, run, world, physics } = scene();
    floor();
    const box = body({ x: 2, y: 0.5 });
    const plough = body({ y: 0.6 }, { body: "kinematic" }, [0, 0, 0]);
    run(2);
    if (means === "velocity") plough.velocity.x = 3;
    for (let tick = 0; tick < 60; tick++) {
      if (means === "position") plough.transform.x += 0.05;
      expect(physics.raycast([-5, 0.6, 0], [1, 0, 0])?.point.x).toBeCloseTo(plough.transform.x - 0.5, 4);
      world.step();
    }
    expect(plough.transform.x).toBeCloseTo(3, 9);
    expect(box.transform.x).toBeGreaterThan(3.9);
  });

  it("carries what stands on it, and flings nothing when it jumps", () => {
    const { body, run } = scene();
    const lift = body({ scale: [4, 1, 4] }, { body: "kinematic" }, [0.5, 0, 0]);
    const box = body({ y: 1 }, {}, [0, 0, 0]);
    run(4);
    expect(box.transform.x).toBeCloseTo(2, 1);
    lift.transform.y = 100;
    run(0.1);
    expect(box.velocity.y).toBeLessThan(0);
  });
});

describe("a sleeping body", () => {
  const kinds = ["static", "kinematic", "dynamic"] as const;
  it.each(kinds.flatMap((kind) => ["moved", "spawned", "grown"].map((how) => [kind, how] as const)))(
    "is pushed out by a %s one that is %s into it",
    (kind, how) => {
      const { floor, body, run } = scene();
      floor();
      const box = body({ y: 0.5 });
      const wall = body({ x: 9, y: 0.5 }, { body: kind, mass: 1000 });
      run(2);
      if (how === "moved") wall.transform.x = 0.8;
      else if (how === "grown") wall.transform.scale = [17.4, 1, 1];
      else body({ x: 0.8, y: 0.5 }, { body: kind, mass: 1000 });
      run(2);
      expect(box.transform.x).toBeLessThan(-0.15);
      expect(box.hits).toHaveLength(2);
    },
  );
});

describe("a child's collider", () => {
  it("is a part of its parent's body, with signals of its own", () => {
    const { floor, body, run, world } = scene();
    const ground = floor();
    const torso = body({ y: 5, scale: 2 }, { lockRotation: true }, [0, 0, 0]);
    const foot = body({ y: -0.75 });
    world.setParent(foot.entity, torso.entity);
    torso.collision.applyImpulse(0, 2, 0);
    expect(torso.velocity.y).toBe(1);
    run(3);
    expect(torso.transform.y).toBeCloseTo(2.5, 1);
    expect(foot.transform.y).toBe(-0.75);
    expect([torso.log, foot.log]).toEqual([[], [`+${ground.entity}`]]);
    world.destroy(foot.entity);
    run(2);
    expect(torso.transform.y).toBeCloseTo(1, 1);
  });

  it("follows a parent that has no body, through one with no transform", () => {
    const { body, world, heightAt, run } = scene();
    const [top, middle] = [world.spawn(Transform), world.spawn()];
    world.setParent(middle, top);
    world.setParent(body({ z: 3 }, { body: "static" }).entity, middle);
    run(1);
    world.patch(top, Transform, { y: 1, rotation: [0, 90, 0], scale: 2 });
    expect(heightAt(6)).toBeCloseTo(2, 4);
    world.add(middle, Transform, { y: 1 });
    expect(heightAt(6)).toBeCloseTo(4, 4);
  });

  it("falls in its parent's space when that has no body", () => {
    const { floor, body, world, run } = scene();
    floor();
    const group = world.spawn(Transform.with({ y: 4, rotation: [0, 0, 90], scale: 2 }));
    const box = body();
    world.setParent(box.entity, group);
    run(3);
    expect(box.transform.worldPosition.y).toBeCloseTo(1, 1);
    expect(box.transform.x).toBeCloseTo(-1.5, 1);
    expect(world.busy).toBe(false);
  });

  it("gets a body of its own when it is let go, or when its parent loses its collision", () => {
    const { body, world, run } = scene();
    const hand = body({}, { body: "kinematic" });
    const held = [body({ x: 2 }), body({ x: 4 })];
    for (const { entity } of held) world.setParent(entity, hand.entity);
    run(1);
    world.setParent(held[0].entity, NULL_ENTITY);
    run(1);
    expect(held.map(({ transform }) => transform.y < -1)).toEqual([true, false]);
    world.remove(hand.entity, Collision);
    run(1);
    expect(held[1].transform.y).toBeLessThan(-1);
  });
});

describe("the backend", () => {
  it("is not made until there is a body", () => {
    const backend = vi.fn(rapierBackend);
    const { world, physics, body, run } = scene({ backend });
    world.spawn(Transform, Velocity);
    physics.raycast([0, 0, 0], [1, 0, 0]);
    run(0.1);
    expect(backend).not.toHaveBeenCalled();
    body();
    run(0.1);
    expect(backend).toHaveBeenCalledOnce();
  });

  it("may be left out: collision is then data, and velocity moves the transform", () => {
    const { body, run, heightAt } = scene({ backend: undefined });
    const box = body({}, { mesh: "missing.obj" }, [2, 0, 0]);
    box.collision.applyImpulse(0, 5, 0);
    run(1);
    expect([box.transform.y, heightAt(2)]).toEqual([0, undefined]);
    expect(box.transform.x).toBeCloseTo(2, 9);
  });

  it("is made again after it fails", () => {
    const failing = Object.assign(rapierBackend(), {
      step() {
        throw new Error("broken");
      },
    });
    const { body, run, errors } = scene({ backend: vi.fn(rapierBackend).mockReturnValueOnce(failing) });
    const box = body();
    run(1);
    expect(String(errors.splice(0))).toMatch(/physics failed.*broken$/);
    expect(box.transform.y).toBeLessThan(-4);
  });

  it("gives the same run every time, loaded for Node or for a browser", async () => {
    const runs = [rapierBackend, rapierBackend, await loadRapier()].map((backend) => {
      const { floor, body, run } = scene({ backend });
      const ground = floor();
      const pile = Array.from({ length: 20 }, (_, i) =>
        body({ x: (i % 3) * 0.4, y: 1 + i * 1.1 }, { bounciness: 0.4 }),
      );
      run(3);
      return JSON.stringify([ground.hits, pile.map(({ transform }) => [transform.position, transform.rotation])]);
    });
    expect(new Set(runs).size).toBe(1);
  });

  it("takes any numbers that the fields do", () => {
    const size = fc.constantFrom(0, 1e-300, 1e-9, 1e-3, 0.5, 1, 3, 1e4, 1e9, 1e39, 1e308);
    const number = fc.tuple(size, fc.constantFrom(1, -1)).map(([value, sign]) => value * sign);
    const vector = fc.tuple(number, number, number);
    const spec = fc.record({
      transform: fc.record({ position: vector, rotation: vector, scale: vector }, { requiredKeys: [] }),
      collision: fc.record(
        {
          mesh: fc.constantFrom("cube", "sphere", "capsule", "cylinder", "wedge.obj"),
          body: fc.constantFrom("dynamic", "static", "kinematic"),
          ...{ mass: size, bounciness: size, friction: size, gravityScale: number, angularVelocity: vector },
          sensor: fc.boolean(),
        },
        { requiredKeys: [] },
      ),
      push: vector,
      child: fc.boolean(),
    });
    const files = { "wedge.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\nf 1 3 4\nf 2 3 4" };
    const property = fc.property(fc.array(spec, { minLength: 2, maxLength: 6 }), vector, (specs, gravity) => {
      const { floor, body, world, run, errors, physics } = scene({ files });
      floor();
      const bodies = specs.map(({ transform, collision, push }) => body(transform, collision, push));
      run(0.05);
      world.gravity = gravity;
      for (const [i, { transform, collision, push, child }] of specs.entries()) {
        const next = bodies[(i + 1) % bodies.length];
        if (child && i > 0) world.setParent(bodies[i].entity, bodies[i - 1].entity);
        world.patch(next.entity, Transform, transform);
        world.patch(next.entity, Collision, collision);
        next.collision.applyForce(push);
        next.collision.applyImpulse(push);
        physics.raycast(push, [0, -1, 1e-300]);
      }
      run(0.1);
      expect(errors.splice(0)).toEqual([]);
      for (const { transform, velocity, hits } of bodies) {
        const vectors = [transform.position, transform.rotation, velocity.vector, ...hits.map(({ point }) => point)];
        expect(vectors.flatMap(({ x, y, z }) => [x, y, z]).every(Number.isFinite)).toBe(true);
      }
      world.dispose();
    });
    fc.assert(property, { seed: 1, numRuns: runs(100) });
  });
});
