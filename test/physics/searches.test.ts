import { describe, expect, it } from "vitest";
import { Transform } from "../../src/components/index.js";
import { Vec3 } from "../../src/core/values/vec3.js";
import { scene } from "./scene.js";

describe("raycast", () => {
  it.each([0, 1])("gives the nearest entity, point, normal and distance, %i s after the spawn", (seconds) => {
    const { floor, body, physics, run } = scene();
    floor();
    const block = body({ y: 2 }, { body: "static" });
    run(seconds);
    const hit = { entity: block.entity, point: new Vec3(0, 2.5, 0), normal: new Vec3(0, 1, 0), distance: 7.5 };
    expect(physics.raycast([0, 10, 0], [0, -50, 0], 8)).toEqual(hit);
    expect(physics.raycast([0, 10, 0], [0, -1, 0], Infinity)).toEqual(hit);
    expect(physics.raycast([0, 10, 0], [0, -1, 0], 7)).toBeUndefined();
  });

  it.each(["static", "kinematic", "dynamic"] as const)("sees each change to a %s body at once", (kind) => {
    const { body, heightAt, run, world } = scene({ weightless: true });
    const block = body({}, { body: kind });
    run(1);
    block.transform.x = 5;
    expect([heightAt(0), heightAt(5)]).toEqual([undefined, 0.5]);
    block.transform.scale = 4;
    expect(heightAt(6.5)).toBe(2);
    run(1 / 60);
    expect([heightAt(0), heightAt(6.5)]).toEqual([undefined, 2]);
    world.setEnabled(block.entity, false);
    expect(heightAt(5)).toBeUndefined();
    world.setEnabled(block.entity, true);
    expect(heightAt(5)).toBe(2);
    run(1 / 60);
    world.destroy(block.entity);
    expect(heightAt(5)).toBeUndefined();
  });

  it.each(["kinematic", "dynamic"] as const)("sees a %s body where the last step left it", (kind) => {
    const { body, heightAt, world } = scene({ weightless: true });
    const dart = body({ scale: 0.2 }, { body: kind }, [90, 0, 0]);
    for (let tick = 0; tick < 5; tick++) {
      world.step();
      expect(heightAt(dart.transform.x)).toBeCloseTo(0.1, 4);
    }
  });

  it.each([0, 1])("passes through sensors and through what it starts in, %i s after the spawn", (seconds) => {
    const { floor, body, physics, run } = scene({ weightless: true });
    const ground = floor();
    body({ y: 5 });
    body({ y: 2 }, { sensor: true });
    run(seconds);
    expect(physics.raycast([0, 5, 0], [0, -1, 0])?.entity).toBe(ground.entity);
    expect(physics.raycast([9, 0, 0], [0, -1, 0])).toMatchObject({ distance: 0, normal: { y: 1 } });
  });

  it("names a wrong argument", () => {
    const { physics } = scene();
    expect(() => physics.raycast([0, 0, 0], [0, 0, 0])).toThrow("the direction of raycast must not be zero");
    expect(() => physics.raycast("up", [0, 1, 0])).toThrow("the start of raycast must be a vector");
    expect(() => physics.raycast([0, 0, 0], [0, 1, 0], -1)).toThrow("the maxDistance of raycast must be at least 0");
  });
});

describe("entitiesNear", () => {
  it("lists the enabled entities whose world position is in reach, nearest first", () => {
    const { world, physics } = scene({ backend: undefined });
    const [edge, far, near, off, child] = [3, 50, 1, 0, -48].map((x) => world.spawn(Transform.with({ x })));
    world.spawn();
    world.setEnabled(off, false);
    world.setParent(child, far);
    expect(physics.entitiesNear([0, 0, 0], 3)).toEqual([near, child, edge]);
    expect(() => physics.entitiesNear([0, 0, 0], Number.NaN)).toThrow("the radius of entitiesNear must be a finite");
  });
});

it("shows the viewer where things touch", () => {
  const { floor, body, run, physics } = scene();
  floor();
  body({ x: 3, y: 1 });
  run(2);
  expect(physics.contacts().map((point) => point.distance(new Vec3(3, 0, 0)) < 0.1)).toEqual([true]);
});
