import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  Collision,
  Health,
  installBuiltins,
  Lifetime,
  Pose,
  Render,
  Transform,
  Velocity,
} from "../../src/components/index.js";
import { mathsOf } from "../../src/core/maths/index.js";
import { Vec3 } from "../../src/core/values/vec3.js";
import { World } from "../../src/core/world.js";
import { runs } from "../support/fuzz.js";

function newWorld(tickRate = 60): World {
  const world = new World({
    tickRate,
    onError(error) {
      throw error;
    },
  });
  installBuiltins(world);
  return world;
}

function expectNear(actual: Vec3, x: number, y: number, z: number): void {
  expect(actual.distance(new Vec3(x, y, z))).toBeLessThan(1e-9);
}

it("documents every component, field, method and signal", () => {
  for (const type of [Transform, Velocity, Collision, Render, Health, Lifetime]) {
    const signals = [...type.signals.keys()].filter((name) => name !== "sig_changed" && name !== "sig_destroyed");
    for (const name of ["", ...signals, ...type.computed.keys()]) expect(type.docs[name]).toMatch(/\.$/);
    for (const name of type.methods.keys()) expect(type.docs[name]).toMatch(/^\(.*\) [A-Z]/);
    for (const { rules } of type.fields) expect(rules.doc).toMatch(/\.$/);
  }
});

describe("transform", () => {
  it("emits sig_moved once for each call that moves it", () => {
    const world = newWorld();
    const transform = world.get(world.spawn(Transform), Transform);
    const seen: string[] = [];
    transform.sig_moved.connect(({ x, y, z }) => seen.push(`${x} ${y} ${z}`));
    transform.setPosition(1, 2, 3);
    transform.setPosition([1, 2, 3]);
    transform.translate({ y: 1 });
    transform.translate(new Vec3());
    transform.setX(5);
    transform.scale = new Vec3(2, 2, 2);
    expect(seen).toEqual(["1 2 3", "1 3 3", "5 3 3"]);
  });

  it("names the method and the argument of a wrong call, and stays put", () => {
    const world = newWorld();
    const transform = world.get(world.spawn(Transform.with({ y: 1e308 })), Transform);
    const calls = transform as unknown as Record<string, (...args: unknown[]) => void>;
    expect(() => calls.setPosition(1, 2)).toThrow("argument z of setPosition must be a number, got nil");
    expect(() => calls.setPosition("a", 2, 3)).toThrow(
      'argument x of setPosition must be a number, got the string "a"',
    );
    expect(() => calls.translate([1, 2, 3], 4)).toThrow("translate takes one vector or three numbers");
    expect(() => calls.lookAt()).toThrow("the argument of lookAt must be a vector");
    expect(() => calls.setZ(Number.NaN)).toThrow("the argument of setZ must be a finite number, got NaN");
    expect(() => calls.translate(1, 1e308, 0)).toThrow("must be a finite number");
    expect(() => calls.lookAt(world.spawn())).toThrow("which has no transform");
    expect(transform.position).toEqual(new Vec3(0, 1e308, 0));
  });

  it("resolves its world position through parents, with or without a transform", () => {
    const world = newWorld();
    const top = world.spawn(Transform.with({ x: 10, rotation: [0, 90, 0], scale: 2 }));
    const [middle, leaf] = [world.spawn(), world.spawn(Transform.with({ y: 1, z: 3 }))];
    world.setParent(middle, top);
    world.setParent(leaf, middle);
    expectNear(world.get(leaf, Transform).worldPosition, 16, 2, 0);
  });

  it("turns its +Z to a point or an entity, under a turned parent too", () => {
    const world = newWorld();
    const parent = world.spawn(Transform.with({ rotation: [20, 50, -70] }));
    const [eye, nose] = [world.spawn(Transform), world.spawn(Transform.with({ z: 1 }))];
    world.setParent(eye, parent);
    world.setParent(nose, eye);
    world.get(eye, Transform).lookAt(0, 3, -4);
    expectNear(world.get(nose, Transform).worldPosition, 0, 0.6, -0.8);
    world.get(eye, Transform).lookAt(world.spawn(Transform.with({ x: -7 })));
    world.get(eye, Transform).lookAt(eye);
    expectNear(world.get(nose, Transform).worldPosition, -1, 0, 0);
  });

  it("gets the same rotation back from its quaternion", () => {
    const world = newWorld();
    const entity = world.spawn(Transform);
    const poseOf = (rotation: number[]): Pose => {
      world.patch(entity, Transform, { rotation });
      return new Pose().resolve(world.stores.get(Transform), world.slotOf(entity));
    };
    const angle = fc.oneof(fc.integer({ min: -360, max: 360 }), fc.constantFrom(90, -90));
    const property = fc.property(fc.tuple(angle, angle, angle), (rotation) => {
      const angles = new Float64Array(3);
      const a = poseOf(rotation);
      a.toAngles(angles, mathsOf(2));
      const b = poseOf([...angles]);
      expect(Math.abs(a.qx * b.qx + a.qy * b.qy + a.qz * b.qz + a.qw * b.qw)).toBeCloseTo(1, 9);
    });
    fc.assert(property, { seed: 1, numRuns: runs(100) });
  });
});

describe("velocity", () => {
  it("moves the transform, and keeps the world busy only while it does", () => {
    const world = newWorld(4);
    const entity = world.spawn(Velocity.with({ x: 2, y: -4 }));
    const changed = world.query([Transform], { changed: [Transform] });
    const moves: Vec3[] = [];
    world.get(entity, Transform).sig_moved.connect((position) => moves.push(position));
    changed.each(() => {});
    world.step();
    expect([moves, world.busy, changed.count]).toEqual([[new Vec3(0.5, -1, 0)], true, 1]);
    world.patch(entity, Velocity, { vector: [0, 0, 0] });
    world.step();
    expect([moves.length, world.busy]).toEqual([1, false]);
  });

  it("never moves anything to infinity", () => {
    const world = newWorld(1);
    const entity = world.spawn(Transform.with({ x: 1.7e308 }), Velocity.with({ x: 1e308 }));
    world.step();
    expect(world.get(entity, Transform).x).toBe(1.7e308);
  });

  it("moves each survivor once when a handler destroys some and spawns many", () => {
    const world = newWorld(1);
    const [first, doomed, last] = world.spawnMany(3, Velocity.with({ x: 1 }));
    let fresh: number[] = [];
    world.get(first, Transform).sig_moved.connect(() => {
      world.destroy(doomed);
      fresh = world.spawnMany(500, Velocity.with({ x: 1 }));
    });
    world.step();
    expect([first, last, fresh[0]].map((entity) => world.get(entity, Transform).x)).toEqual([1, 1, 0]);
  });
});

describe("lifetime", () => {
  it.each([30, 60, 144])("ends on the very tick, at %i Hz", (tickRate) => {
    const world = newWorld(tickRate);
    world.spawn(Lifetime.with({ seconds: 2 }));
    while (world.busy) world.step();
    expect([world.tick, world.count]).toEqual([2 * tickRate, 0]);
  });

  it("spares an entity that a handler gives more time, or whose lifetime it removes", () => {
    const world = newWorld(1);
    const [extended, freed] = world.spawnMany(2, Lifetime);
    world.get(extended, Lifetime).sig_changed.once(() => world.patch(extended, Lifetime, { seconds: 5 }));
    world.get(freed, Lifetime).sig_changed.once(() => world.remove(freed, Lifetime));
    world.step();
    expect(world.count).toBe(2);
  });
});

describe("health", () => {
  it("tells of the health really lost, and then once of death", () => {
    const world = newWorld();
    const health = world.get(world.spawn(Health.with({ max: 30 })), Health);
    const seen: unknown[] = [];
    health.sig_died.connect(() => seen.push("died"));
    health.sig_damaged.connect((amount) => seen.push(amount));
    for (const amount of [10, 0, 50, 5]) health.damage(amount);
    expect(seen).toEqual([10, 20, "died"]);
    health.heal(1e308);
    expect(health.current).toBe(30);
  });

  it("refuses an amount that is negative or no number", () => {
    const world = newWorld();
    const health = world.get(world.spawn(Health), Health);
    expect(() => health.damage(-1)).toThrow("the amount of damage must be at least 0, got the number -1");
    expect(() => health.heal(Infinity)).toThrow("the amount of heal must be a finite number");
  });
});

describe("render.color", () => {
  it.each([["red"], ["RebeccaPurple"], ["#f80"], ["#FF8800"], ["rgb(1, 2, 3)"], [[1, 0.5, 0]]])("takes %j", (color) => {
    const world = newWorld();
    const stored = world.get(world.spawn(Render.with({ color })), Render).color;
    expect(stored).toEqual(typeof color === "string" ? color : new Vec3(1, 0.5, 0));
  });

  it.each([
    ["oragne", "did you mean 'orange'?"],
    ["ff8800", "did you mean '#ff8800'?"],
    [[255, 128, 0], "divide each by 255"],
    [[1, 0], "render.color must be a colour"],
  ])("refuses %j", (color, message) => {
    expect(() => Render.with({ color })).toThrow(message);
  });
});

describe("collision's layers", () => {
  it("are names or integers, and the same list again is no change", () => {
    const world = newWorld();
    const entity = world.spawn(Collision.with({ layer: 2, collidesWith: "wall" }));
    const changes: string[] = [];
    world.get(entity, Collision).sig_changed.connect((field) => changes.push(field));
    world.patch(entity, Collision, { layer: "ghost", collidesWith: ["wall"] });
    expect(changes).toEqual(["layer"]);
    expect(() => Collision.with({ layer: 1.5 })).toThrow(
      "collision.layer must be a name or an integer, got the number",
    );
    expect(() => Collision.with({ collidesWith: { wall: true } as never })).toThrow("a table with the key 'wall'");
  });
});
