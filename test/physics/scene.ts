import { afterEach, expect } from "vitest";
import { Collision, installBuiltins, Transform, Velocity } from "../../src/components/index.js";
import type { Input } from "../../src/core/schema/infer.js";
import type { Vec3 } from "../../src/core/values/vec3.js";
import { World } from "../../src/core/world.js";
import { rapierBackend } from "../../src/node/rapier.js";
import { installPhysics, type PhysicsOptions } from "../../src/physics/index.js";

const open: { world: World; errors: unknown[] }[] = [];

afterEach(() => {
  for (const { world, errors } of open.splice(0)) {
    world.dispose();
    expect(errors).toEqual([]);
  }
});

interface SceneOptions extends Partial<PhysicsOptions> {
  tickRate?: number;
  weightless?: boolean;
  files?: Record<string, string | Uint8Array>;
}

/** A world with physics. Any error that it reports and the test does not take fails the test. */
export function scene({ tickRate, weightless, files = {}, ...options }: SceneOptions = {}) {
  const errors: unknown[] = [];
  const world = new World({ tickRate, onError: (error) => errors.push(error) });
  open.push({ world, errors });
  if (weightless) world.gravity = [0, 0, 0];
  installBuiltins(world);
  const readAsset = (path: string) => {
    const file = files[path];
    if (file === undefined) throw new Error(`there is no file ${path}`);
    return typeof file === "string" ? new TextEncoder().encode(file) : file;
  };
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  const physics = installPhysics(world, { backend: rapierBackend, readAsset, warn, ...options });

  function body(transform: Input<typeof Transform> = {}, collision: Input<typeof Collision> = {}, speed?: number[]) {
    const parts = [Transform.with(transform), Collision.with(collision)];
    const entity = world.spawn(...parts, ...(speed ? [Velocity.with({ vector: speed })] : []));
    const made = {
      entity,
      transform: world.get(entity, Transform),
      collision: world.get(entity, Collision),
      get velocity() {
        return world.get(entity, Velocity);
      },
      hits: [] as { other: string | number; point: Vec3; force: number }[],
      /** "+id" for each touch that began, "-id" for each that ended. */
      log: [] as string[],
    };
    made.collision.sig_collision.connect((other, point, force) => {
      made.hits.push({ other, point, force });
      made.log.push(`+${other}`);
    });
    made.collision.sig_separation.connect((other) => made.log.push(`-${other}`));
    return made;
  }

  return {
    world,
    physics,
    errors,
    warnings,
    body,
    /** Its top is at y = 0. */
    floor: (collision: Input<typeof Collision> = {}) =>
      body({ y: -0.5, scale: [200, 1, 200] }, { body: "static", ...collision }),
    run(seconds: number) {
      for (let tick = 0; tick < Math.round(seconds * world.tickRate); tick++) world.step();
    },
    /** The height of what a ray from above meets at that place. */
    heightAt: (x: number, z = 0) => physics.raycast([x, 100, z], [0, -1, 0])?.point.y,
  };
}
