import type { World as RapierWorld } from "@dimforge/rapier3d-deterministic-compat";
import { expect, it, vi } from "vitest";
import { Transform } from "../../src/components/index.js";
import { rapierBackend } from "../../src/node/rapier.js";
import { scene } from "./scene.js";

// Rapier registers each object that it makes in WebAssembly for finalization, and unregisters it when it is freed.
// Finalizers do not run while a headless world is being stepped, so whatever is left to them is a leak.
it("frees everything that it makes in Rapier", () => {
  const live = new Set<object>();
  const prototype = FinalizationRegistry.prototype;
  vi.spyOn(prototype, "register").mockImplementation((target) => void live.add(target as object));
  vi.spyOn(prototype, "unregister").mockImplementation((target) => live.delete(target as object));
  const files = { "wedge.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\nf 1 3 4\nf 2 3 4" };
  const { floor, body, run, world, physics, heightAt } = scene({ files });
  floor();
  body({ x: 3 }, { mesh: "wedge.obj", body: "static" });
  body({ y: 1 }, { body: "kinematic", sensor: true }, [1, 0, 0]);
  const bodies = ["cube", "wedge.obj", "capsule"].map((mesh, i) => body({ x: 3 * i, y: 2 }, { mesh }));
  for (const side of [-1, 1]) body({ x: 5 * side, y: 9, scale: 0.1 }, { mesh: "sphere" }, [-90 * side, 0, 0]);
  for (let round = 0; round < 3; round++) {
    run(2);
    for (const { transform, collision, entity } of bodies) {
      transform.translate(0, 1, 0);
      world.patch(entity, Transform, { scale: [1, 1, 2 + round] });
      collision.applyForce(1, 0, 0);
      collision.applyImpulse(0, 1, 0);
    }
    body({ z: 3 }, { body: "static" });
    heightAt(0);
    physics.contacts();
    heightAt(50);
  }
  world.dispose();
  vi.restoreAllMocks();
  expect(bodies[0].hits.length).toBeGreaterThan(2);
  expect([...live].map((object) => Object.getOwnPropertyNames(Object.getPrototypeOf(object)).join())).toEqual([]);
});

it("leaves nothing in Rapier's world of bodies that come and go", () => {
  const backend = rapierBackend();
  const { floor, body, world } = scene({ backend: () => backend });
  floor();
  const sizes = [1, 2].map(() => {
    for (let tick = 0; tick < 20; tick++) {
      const bodies = Array.from({ length: 10 }, (_, i) => body({ x: 2 * i, y: 0.5 }));
      world.step();
      world.destroyMany(bodies.map(({ entity }) => entity));
    }
    return (backend as unknown as { world: RapierWorld }).world.takeSnapshot().length;
  });
  expect(sizes[1]).toBe(sizes[0]);
});
