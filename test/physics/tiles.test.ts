import { describe, expect, it } from "vitest";
import { Collision, Transform } from "../../src/components/index.js";
import { Vec3 } from "../../src/core/values/vec3.js";
import { scene } from "./scene.js";

type Scene = ReturnType<typeof scene>;

/** 20 m along X and 3 m wide, with its top at y = 0. */
function road({ body }: Scene, tile = (_x: number, _z: number) => [{}, {}]) {
  const rows = Array.from({ length: 20 }, (_, x) =>
    [-1, 0, 1].map((z) => {
      const [transform, collision] = tile(x, z);
      return body({ x, y: -0.5, z, ...transform }, { body: "static", ...collision });
    }),
  );
  return rows.map((row) => row[1]);
}

/** Slides a body 15 m along X, and returns how far it fell short and how far it left the floor. */
function slide({ body, world, run }: Scene, mesh = "cube", speed = 8, collision = {}) {
  const scale = [0.8, mesh === "sphere" ? 0.8 : 1.2, 0.8];
  const rest = scale[1] / 2;
  const puck = body(
    { x: 0.13, y: rest, z: 0.3, scale },
    { mesh, lockRotation: true, friction: 0, ...collision },
    [0, 0, 0],
  );
  run(0.2);
  puck.velocity.x = speed;
  const ticks = Math.round((15 / speed) * 60);
  let hop = 0;
  for (let tick = 0; tick < ticks; tick++) {
    world.step();
    hop = Math.max(hop, Math.abs(puck.transform.y - rest));
  }
  return Math.abs(0.13 + (ticks * speed) / 60 - puck.transform.x) < 0.03 && hop < 0.005
    ? "smooth"
    : `${puck.transform.x} ${hop}`;
}

describe("flush tiles are one surface", () => {
  it.each(
    ["cube", "capsule", "sphere", "cylinder"].flatMap((mesh) => [8, 25, 60].map((speed) => [mesh, speed] as const)),
  )("to a %s at %i m/s", (mesh, speed) => {
    const made = scene();
    road(made);
    expect(slide(made, mesh, speed)).toBe("smooth");
  });

  it.each([
    ["of different thickness", (x: number) => [x % 2 ? { y: -0.1, scale: [1, 0.2, 1] } : {}, {}]],
    ["laid like bricks", (x: number, z: number) => [{ z: z + (x % 2) / 2 }, {}]],
    ["that overlap", () => [{ scale: [1.2, 1, 1.1] }, {}]],
    ["turned by right angles", (x: number) => [{ rotation: [90 * x, 90 * (x % 3), 0] }, {}]],
    ["on different layers", (x: number) => [{}, { layer: `floor${x}` }]],
  ])("when %s", (_, tile) => {
    const made = scene();
    road(made, tile);
    expect(slide(made)).toBe("smooth");
  });

  it("from a narrow bridge onto a wide slab", () => {
    const made = scene();
    made.body({ x: 2, y: -0.1, scale: [6, 0.2, 2] }, { body: "static" });
    made.body({ x: 15, y: -1, scale: [20, 2, 20] }, { body: "static" });
    expect(slide(made)).toBe("smooth");
  });

  it("as parts of one body that is tilted, and along a wall", () => {
    const { body, world, run } = scene();
    const ramp = body({ rotation: [20, 0, -20] }, { body: "static", friction: 0 });
    const place = (position: number[], collision: object) => {
      const made = body({ position }, collision);
      world.setParent(made.entity, ramp.entity);
      return made;
    };
    for (let x = 1; x < 16; x++)
      for (const at of [
        [x, 0, 0],
        [x, 1, 1],
      ])
        place(at, { friction: 0 });
    const crate = body({ position: ramp.transform.toWorld(1, 1, 0), rotation: [20, 0, -20] });
    run(2.5);
    const pull = -9.81 * ramp.transform.right.y;
    expect(ramp.transform.toLocal(crate.transform.position).distance(new Vec3(1 + pull * 3.125, 1, 0))).toBeLessThan(
      0.1,
    );
  });
});

describe("each tile", () => {
  it("signals by itself, also under the middle of a large crate, and takes the hit", () => {
    const made = scene();
    const tiles = road(made);
    const crate = made.body({ x: 5, y: 0.5, scale: [2.8, 1, 2.8] });
    made.body({ x: 12, y: 1.25, scale: 0.5 });
    made.run(1);
    expect(tiles.flatMap(({ log }, x) => (log.length === 1 ? [x] : []))).toEqual([4, 5, 6, 12]);
    expect(crate.collision.touching()).toHaveLength(9);
    expect(tiles[12].hits[0].force).toBeCloseTo(4.4, 0);
  });

  it("has its own friction, bounce and rays, which may change", () => {
    const made = scene();
    const tiles = road(made, (x) => [{}, { friction: x < 10 ? 0 : 1 }]);
    const puck = made.body({ y: 0.1, scale: [0.4, 0.2, 0.4] }, { friction: 1 }, [5, 0, 0]);
    made.run(3);
    expect(puck.transform.x).toBeCloseTo(10.7, 0);
    tiles[3].collision.bounciness = 1;
    const ball = made.body({ x: 3, y: 2, scale: 0.4 }, { mesh: "sphere" });
    made.run(1.2);
    expect(ball.transform.y).toBeGreaterThan(1.7);
    expect(made.physics.raycast([7.4, 5, 0], [0, -1, 0])?.entity).toBe(tiles[7].entity);
  });

  it.each(["destroyed", "disabled", "moved", "a sensor", "on a layer that is passed through"])(
    "leaves a hole with walls when %s",
    (how) => {
      const made = scene();
      const { world, body, run } = made;
      const { entity } = road(made)[5];
      const ball = body({ x: 5, y: 0.2, scale: 0.4 }, { mesh: "sphere", collidesWith: "default" }, [0, 0, 0]);
      run(1);
      if (how === "destroyed") world.destroy(entity);
      else if (how === "disabled") world.setEnabled(entity, false);
      else if (how === "moved") world.get(entity, Transform).y = 50;
      else world.patch(entity, Collision, how === "a sensor" ? { sensor: true } : { layer: "mist" });
      run(0.3);
      ball.velocity.x = 5;
      run(0.15);
      expect([ball.transform.x.toFixed(1), ball.transform.y < -0.5]).toEqual(["5.3", true]);
    },
  );

  it("stops a fast body, on the floor and at a wall of tiles", () => {
    const made = scene();
    road(made);
    for (const z of [-1, 0, 1]) made.body({ x: 15, y: 0.5, z }, { body: "static" });
    const gate = made.body({ x: 7.3, y: 1, scale: [0.02, 1.8, 3] }, { body: "static", sensor: true });
    const puck = made.body({ y: 0.2, z: 0.5, scale: 0.4 }, { friction: 0, lockRotation: true }, [80, 0, 0]);
    const shot = made.body({ x: 18.5, y: 9, scale: 0.1 }, { mesh: "sphere" }, [0, -90, 0]);
    made.run(1);
    expect([puck.transform.x.toFixed(1), shot.transform.y.toFixed(2), gate.hits.length]).toEqual(["14.3", "0.05", 1]);
  });
});
