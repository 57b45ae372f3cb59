import { describe, expect, it } from "vitest";
import { Character } from "../../src/components/character.js";
import { Collision, Transform, Velocity } from "../../src/components/index.js";
import { loadWorld, saveWorld } from "../../src/snapshot/index.js";
import { scene } from "./scene.js";

const SHAPES = ["capsule", "cube", "cylinder"];

function level(options = {}) {
  const made = scene(options);
  return {
    ...made,
    /** 1.8 m high, with its feet at `y`. */
    hero(mesh = "capsule", { x = 0, y = 0, z = 0 } = {}, collision = {}) {
      const hero = made.body({ x, y: y + 0.91, z, scale: [0.8, 1.8, 0.8] }, { mesh, ...collision });
      made.world.add(hero.entity, Character);
      const character = made.world.get(hero.entity, Character);
      const landings: number[] = [];
      character.sig_landed.connect((speed) => landings.push(speed));
      return Object.assign(hero, { character, landings, feet: () => hero.transform.y - 0.91 });
    },
    /** From `from` along X, with its top at `top`. */
    block: (from: number, width: number, top: number, collision = {}) =>
      made.body({ x: from + width / 2, y: top - 2, scale: [width, 4, 40] }, { body: "static", ...collision }),
    /** Its surface passes through the origin, and rises along X. */
    slope(degrees: number) {
      const angle = (degrees * Math.PI) / 180;
      const position = [Math.sin(angle) / 2, -Math.cos(angle) / 2, 0];
      return made.body({ position, rotation: [0, 0, degrees], scale: [60, 1, 20] }, { body: "static" });
    },
  };
}

describe.each(SHAPES)("a %s character", (mesh) => {
  it("walks at its speed, level, over a slab and over tiles", () => {
    const { hero, body, world } = level();
    body({ x: -50.5, y: -0.5, scale: [100, 1, 100] }, { body: "static" });
    for (let x = 0; x < 12; x++) for (const z of [-1, 0, 1]) body({ x, y: -0.5, z }, { body: "static" });
    const { character, transform, feet, collision } = hero(mesh, { x: -5 });
    for (let tick = 0; tick < 10; tick++) world.step();
    character.walk = [5, 0, 0.25];
    for (let tick = 0; tick < 180; tick++) {
      world.step();
      expect([character.grounded, Math.abs(feet()) < 0.005]).toEqual([true, true]);
    }
    expect(transform.x).toBeCloseTo(10, 1);
    expect(transform.z).toBeCloseTo(0.75, 1);
    expect(collision.linearVelocity.x).toBeCloseTo(5, 1);
  });

  it.each([
    [0.25, 0.35, 5, true],
    [0.25, 0.35, 0.5, true],
    [0.35, 0.35, 2, true],
    [0.4, 0.35, 5, false],
    [0.25, 0.15, 5, false],
    [0.9, 1, 3, true],
  ])("at a step of %f m, with a stepHeight of %f and at %f m/s, gets up: %s", (top, stepHeight, speed, climbs) => {
    const { hero, floor, block, run } = level();
    floor();
    block(1, 20, top);
    const { character, transform, feet, landings } = hero(mesh);
    Object.assign(character, { stepHeight, walk: [speed, 0, 0] });
    run(3 / speed);
    expect(feet()).toBeCloseTo(climbs ? top : 0, 1);
    expect(transform.x > 2.6).toBe(climbs);
    expect(landings).toHaveLength(1);
  });

  it("keeps to stairs, up and down", () => {
    const { hero, floor, block, run, world } = level();
    floor();
    for (let step = 0; step < 8; step++) block(1 + step * 0.3, 20, 0.2 * (step + 1));
    const { character, feet, landings } = hero(mesh);
    character.walk = [3, 0, 0];
    run(2);
    expect(feet()).toBeCloseTo(1.6, 1);
    character.walk = [-3, 0, 0];
    for (let tick = 0; tick < 120; tick++) world.step();
    expect(feet()).toBeCloseTo(0, 1);
    expect(landings).toHaveLength(1);
  });

  it("stands on a gentle slope, and walks up and down it without leaving it", () => {
    const { hero, slope, run } = level();
    slope(35);
    const { character, transform, landings } = hero(mesh, { y: 0.5 });
    run(2);
    expect(transform.x).toBeCloseTo(0, 2);
    character.walk = [4, 0, 0];
    run(2);
    expect(transform.x).toBeCloseTo(8, 0);
    character.walk = [-8, 0, 0];
    run(2);
    expect(transform.x).toBeCloseTo(-8, 0);
    expect(landings).toHaveLength(1);
  });

  it("cannot climb a steep slope, and slides down it", () => {
    const { hero, slope, floor, run } = level();
    floor();
    slope(55);
    const [below, above] = [hero(mesh, { x: -2 }), hero(mesh, { x: 3, y: 5, z: 3 })];
    below.character.walk = above.character.walk = [5, 0, 0];
    run(3);
    expect([below.feet() < 0.05, above.feet() < 0.05, below.character.grounded]).toEqual([true, true, true]);
  });

  it("slides along a wall, and does not hang on one made of tiles", () => {
    const { hero, floor, body, run } = level();
    floor();
    for (let y = 0; y < 5; y++) for (let z = -1; z < 12; z++) body({ x: 1.5, y: y + 0.5, z }, { body: "static" });
    const { character, transform, feet, landings } = hero(mesh);
    character.walk = [4, 0, 3];
    run(1);
    character.jump(7);
    run(0.7);
    expect(feet()).toBeCloseTo(2.5, 1);
    run(1.3);
    expect([transform.x.toFixed(1), transform.z.toFixed(1), landings.length]).toEqual(["0.6", "9.0", 2]);
    expect(landings[1]).toBeCloseTo(7, 0);
  });

  it.each([
    [3, 0],
    [0, 6],
    [2, -8],
  ])("rides a platform at (%f, %f) m/s", (x, y) => {
    const { hero, body, run } = level();
    const lift = body({ y: -0.1, scale: [3, 0.2, 3] }, { body: "kinematic" }, [0, 0, 0]);
    const { character, transform, feet, landings } = hero(mesh);
    run(0.2);
    lift.velocity.vector = [x, y, 0];
    run(2);
    expect([character.ground, landings.length]).toEqual([lift.entity, 1]);
    character.jump(4);
    run(1.5);
    expect(transform.x).toBeCloseTo(lift.transform.x, 1);
    expect(feet()).toBeCloseTo(lift.transform.y + 0.1, 1);
  });
});

describe("a character", () => {
  it.each([30, 60, 240])("jumps equally high at %i ticks a second, and stops at a ceiling", (tickRate) => {
    const { hero, floor, body, run } = level({ tickRate });
    floor();
    body({ x: 5, y: 2.8, scale: [2, 1, 2] }, { body: "static" });
    const [free, low] = [hero(), hero("capsule", { x: 5 })];
    run(0.2);
    for (const { character } of [free, low]) character.jump(4.905);
    run(0.5);
    expect(free.feet()).toBeCloseTo(1.226, 1);
    expect(low.feet()).toBeLessThan(0.05);
  });

  it("turns with a turntable, and does not creep on it", () => {
    const { hero, body, run } = level();
    const table = body({ y: -0.1, scale: [8, 0.2, 8] }, { body: "kinematic", mesh: "cylinder" });
    const { transform } = hero("capsule", { x: 2 });
    run(0.2);
    table.collision.angularVelocity = [0, 90, 0];
    run(5);
    expect([transform.x, transform.z, transform.rotation.y].map((n) => Math.round(n * 20) / 20 + 0)).toEqual([
      0, -2, 90,
    ]);
  });

  it("is pushed by a moving wall, and left behind by a platform that passes under a fixed one", () => {
    const { hero, floor, body, run } = level();
    floor();
    body({ x: -2, y: 1, scale: [1, 2, 2] }, { body: "kinematic" }, [2, 0, 0]);
    body({ y: 0.05, z: 9, scale: [20, 0.1, 2] }, { body: "kinematic" }, [2, 0, 0]);
    body({ x: 2.5, y: 1.5, z: 9 }, { body: "static" });
    const [pushed, scraped] = [hero(), hero("capsule", { y: 0.1, z: 9 })];
    run(2);
    expect(pushed.transform.x).toBeCloseTo(2.9, 1);
    expect(scraped.transform.x).toBeCloseTo(1.6, 1);
  });

  it("pushes a light crate, and not a very heavy one", () => {
    const { hero, floor, body, run } = level();
    floor();
    const crates = [1, 5000].map((mass, row) => body({ x: 2, y: 0.5, z: row * 5 }, { mass }));
    for (const z of [0, 5]) hero("capsule", { z }).character.walk = [2, 0, 0];
    run(3);
    expect(crates[0].transform.x).toBeGreaterThan(5.5);
    expect(crates[0].transform.y).toBeCloseTo(0.5, 1);
    expect(crates[1].transform.x).toBeCloseTo(2, 1);
  });

  it("gets and causes one signal for each touch, of thin sensors and other characters too", () => {
    const { hero, floor, body, run, block } = level();
    const ground = floor();
    const gate = body({ x: 3.1, y: 1.5, scale: [0.01, 2, 2] }, { body: "static", sensor: true });
    const wall = block(12, 1, 3);
    const [runner, other] = [hero(), hero("capsule", { x: 9 })];
    run(0.2);
    runner.character.walk = [70, 0, 0];
    run(1);
    const [me, it] = [runner.entity, other.entity];
    expect(runner.log).toEqual([`+${ground.entity}`, `+${gate.entity}`, `-${gate.entity}`, `+${it}`]);
    expect([gate.log, wall.log]).toEqual([[`+${me}`, `-${me}`], []]);
    expect(runner.collision.touching()).toEqual([ground.entity, it]);
  });

  it("lets the world go idle, and falls when its ground goes", () => {
    const { hero, floor, run, world } = level();
    const ground = floor();
    const { character, feet } = hero();
    run(1);
    expect(world.busy).toBe(false);
    world.destroy(ground.entity);
    expect(world.busy).toBe(true);
    run(1);
    expect([character.grounded, character.ground, feet() < -4]).toEqual([false, 0, true]);
  });

  it("takes impulses and written velocities, and stops when told to while walking", () => {
    const { hero, floor, run, world } = level();
    floor();
    const { character, collision, transform, entity, feet } = hero();
    world.add(entity, Velocity);
    const velocity = world.get(entity, Velocity);
    run(0.2);
    collision.applyImpulse(-4.905, 0, 0);
    run(2);
    expect(transform.x).toBeCloseTo(-2.4, 0);
    character.walk = [3, 0, 0];
    run(1);
    expect(velocity.x).toBeCloseTo(3, 2);
    const { x } = transform;
    character.walk = [0, 0, 0];
    velocity.vector = [0, 4.905, 0];
    run(0.5);
    expect([transform.x, feet().toFixed(1)]).toEqual([x, "1.2"]);
  });

  it("flies without gravity, keeps to frozen axes, and passes through other layers", () => {
    const { hero, block, run } = level();
    block(1, 1, 3, { layer: "mist" });
    const { character, transform } = hero("capsule", {}, { gravityScale: 0, freeze: ["z"], collidesWith: "default" });
    character.walk = [4, 1, 2];
    run(1);
    expect([transform.x, transform.y, transform.z].map((n) => n.toFixed(2))).toEqual(["4.00", "1.91", "0.00"]);
  });

  it.each([0.5, 1.2])("goes on as before from a save at %f s", (seconds) => {
    const { hero, body, run, world } = level();
    body({ y: -0.1, scale: [9, 0.2, 9] }, { body: "kinematic" }, [2, 0, 0]);
    const { character, entity } = hero();
    character.walk = [0, 0, 1];
    run(Math.min(seconds, 1));
    if (seconds > 1) character.jump(5);
    run(Math.max(seconds - 1, 0));
    const save = saveWorld(world);
    run(0.5);
    const { position } = world.get(entity, Transform);
    loadWorld(world, save);
    expect(world.get(entity, Character).grounded).toBe(seconds < 1);
    run(0.5);
    expect(world.get(entity, Transform).position.distance(position)).toBeLessThan(1e-3);
  });

  it("is a body again once the component is removed", () => {
    const { hero, floor, run, world } = level();
    floor();
    const { entity, feet } = hero("cube", { y: 3 }, { bounciness: 1 });
    run(0.1);
    world.remove(entity, Character);
    run(1.3);
    expect([world.get(entity, Collision).body, feet() > 2]).toEqual(["dynamic", true]);
  });

  it("refuses a write to what is read-only", () => {
    const { hero, world } = level();
    const { character } = hero();
    expect(() => Object.assign(character, { grounded: true })).toThrow("character.grounded is read-only");
    expect(() => world.spawn(Character.with({ ground: 1 }))).toThrow("character.ground is read-only");
  });
});
