import { describe, expect, it } from "vitest";
import { Collision, Transform } from "../../src/components/index.js";
import { scene } from "./scene.js";

describe("sig_collision", () => {
  const drops = [30, 60, 120, 240, 1000].flatMap((rate) => [0.1, 0.35, 1, 5].map((height) => [rate, height]));
  it.each(drops)("gives the impulse of the hit once, at %i Hz from %f m", (tickRate, height) => {
    const { floor, body, run } = scene({ tickRate });
    const ground = floor();
    const box = body({ x: 3, y: height + 0.5 }, { mass: 2 });
    run(2);
    expect(box.log).toEqual([`+${ground.entity}`]);
    expect(ground.log).toEqual([`+${box.entity}`]);
    const { force, point } = box.hits[0];
    expect(Math.abs(force / (2 * Math.sqrt(2 * 9.81 * height)) - 1)).toBeLessThan(0.12);
    expect(ground.hits[0].force).toBe(force);
    expect(point.x).toBeCloseTo(3, 1);
    expect(Math.abs(point.y)).toBeLessThan(0.15);
  });

  it("gives the impulse between two moving bodies", () => {
    const { body, run } = scene({ weightless: true });
    const left = body({ x: -2 }, { mesh: "sphere" }, [3, 0, 0]);
    body({ x: 2 }, { mesh: "sphere" }, [-3, 0, 0]);
    run(1);
    expect(left.hits).toHaveLength(1);
    expect(left.hits[0].force).toBeCloseTo(3, 1);
  });

  it("reaches a tap on a body that no script listens to", () => {
    const { world, run } = scene();
    const ground = world.spawn(Transform.with({ y: -0.5 }), Collision.with({ body: "static" }));
    const box = world.spawn(Transform.with({ y: 1.5 }), Collision);
    const overheard: unknown[][] = [];
    world.stores.get(Collision).record(world.slotOf(box)).tap = (name, args) => overheard.push([name, ...args]);
    run(1);
    world.destroy(ground);
    expect(overheard).toEqual([
      ["sig_collision", ground, expect.anything(), expect.closeTo(4.4, 0)],
      ["sig_separation", ground],
    ]);
  });

  it("does not fire for a near miss", () => {
    const { body, run } = scene({ weightless: true });
    body({}, { body: "static" });
    const passer = body({ x: -3, y: 1.012 }, {}, [2, 0, 0]);
    run(3);
    expect(passer.transform.x).toBeCloseTo(3, 2);
    expect(passer.log).toEqual([]);
  });

  it("alternates with sig_separation on both sides of a bounce", () => {
    const { floor, body, run } = scene();
    const ground = floor();
    const ball = body({ y: 2 }, { mesh: "sphere", bounciness: 0.7 });
    run(8);
    expect(ball.log.map((line) => line[0]).join("")).toMatch(/^(\+-){3,}\+$/);
    expect(ground.log).toHaveLength(ball.log.length);
    expect(ball.hits.every(({ force }) => force > 0)).toBe(true);
  });

  it("fires when a kinematic body meets a wall, but not between walls", () => {
    const { floor, body, run } = scene();
    floor();
    const wall = body({ x: 3, y: 0.4, scale: [1, 9, 1] }, { body: "static" });
    const mover = body({ y: 2 }, { body: "kinematic" }, [3, 0, 0]);
    run(2);
    expect(wall.log).toEqual([`+${mover.entity}`, `-${mover.entity}`]);
  });

  it("does not fire again while a resting body is resized, reweighed or nudged", () => {
    const { floor, body, run, world } = scene();
    const ground = floor();
    const box = body({ y: 0.5 });
    run(2);
    for (let tick = 1; tick <= 30; tick++) {
      box.transform.scale = [1 + tick / 100, 1, 1];
      box.transform.x += 0.01;
      box.collision.mass++;
      box.collision.layer = `layer ${tick % 3}`;
      world.step();
    }
    run(2);
    expect(box.log).toEqual([`+${ground.entity}`]);
  });
});

describe("sig_separation", () => {
  function resting() {
    const made = scene();
    const ground = made.floor();
    made.world.roster.setName(made.world.slotOf(ground.entity), "floor");
    const box = made.body({ y: 0.5 });
    made.run(2);
    return { ...made, ground, box };
  }
  type Resting = ReturnType<typeof resting>;

  it.each<[string, (made: Resting) => void]>([
    ["is destroyed", ({ world, ground }) => world.destroy(ground.entity)],
    ["loses its collision", ({ world, ground }) => world.remove(ground.entity, Collision)],
    ["is disabled", ({ world, ground }) => world.setEnabled(ground.entity, false)],
    ["is moved away", ({ ground }) => ground.transform.setY(-50)],
    ["shrinks", ({ world, ground }) => world.patch(ground.entity, Transform, { scale: 0.1 })],
    ["stops colliding with it", ({ world, ground }) => world.patch(ground.entity, Collision, { collidesWith: [] })],
  ])("fires once, and the sleeper falls, when its support %s", (_, change) => {
    const made = resting();
    expect(made.world.busy).toBe(false);
    made.ground.transform.x = 5;
    made.run(2);
    change(made);
    expect(made.world.busy).toBe(true);
    made.run(1);
    expect(made.box.log).toEqual(["+floor", "-floor"]);
    expect(made.box.transform.y).toBeLessThan(-3);
  });

  it("follows sig_collision for the survivor when a handler destroys the other", () => {
    for (const doomed of [0, 1]) {
      const { floor, body, run, world } = scene();
      const pair = [floor(), body({ y: 1 })];
      pair[doomed].collision.sig_collision.connect(() => {
        world.destroy(pair[doomed].entity);
        world.spawn(Transform.with({ x: 500 }), Collision);
      });
      run(1);
      expect(pair[1 - doomed].log).toEqual([`+${pair[doomed].entity}`, `-${pair[doomed].entity}`]);
    }
  });

  it("is not sent into a world that a handler has replaced", () => {
    const { floor, body, run, world } = scene();
    const ground = floor();
    const boxes = [0, 2, 4].map((x) => body({ x, y: 1 }));
    const after: ReturnType<typeof body>[] = [];
    ground.collision.sig_collision.connect(() => {
      world.lifecycle.wipe();
      after.push(body({ x: 10 }), body({ x: 20 }), body({ x: 30 }));
    });
    run(1);
    expect(boxes.flatMap(({ log }) => log).length).toBeLessThanOrEqual(1);
    expect(after.map(({ log }) => log)).toEqual([[], [], []]);
    expect(after[0].transform.y).toBeLessThan(-1);
  });
});

describe("a sensor", () => {
  it.each([5, 100])("signals a body that passes through it at %i m/s, and does not slow it", (speed) => {
    const { body, run } = scene({ weightless: true });
    const gate = body({ scale: [0.02, 5, 5] }, { body: "static", sensor: true });
    const ball = body({ x: -4, scale: 0.1 }, { mesh: "sphere" }, [speed, 0, 0]);
    run(2);
    expect(gate.log).toEqual([`+${ball.entity}`, `-${ball.entity}`]);
    expect(gate.hits[0].force).toBe(0);
    expect(gate.hits[0].point.length()).toBeLessThan(0.1);
    expect(ball.velocity.x).toBe(speed);
  });

  const kinds = ["static", "kinematic"] as const;
  it.each(kinds.flatMap((a) => kinds.map((b) => [a, b])))("that is %s signals a %s body", (mine, theirs) => {
    const { body, run } = scene();
    const zone = body({ scale: 3 }, { body: mine, sensor: true });
    const inside = body({}, { body: theirs });
    const visitor = body({ x: 10 }, { body: theirs });
    run(2);
    visitor.transform.setPosition(0, 1.5, 0);
    run(2);
    visitor.transform.x = 10;
    run(0.1);
    expect(zone.log).toEqual([`+${inside.entity}`, `+${visitor.entity}`, `-${visitor.entity}`]);
  });

  it("signals a sleeping body that it is put on", () => {
    const { floor, body, run } = scene();
    floor();
    const box = body({ y: 0.5 });
    run(2);
    const zone = body({ y: 1 }, { body: "static", sensor: true });
    run(0.1);
    expect(zone.log).toEqual([`+${box.entity}`]);
  });

  it("can be made from a solid, and lets its load fall", () => {
    const { floor, body, run } = scene();
    const ground = floor();
    const box = body({ y: 0.5 });
    run(2);
    ground.collision.sensor = true;
    run(2);
    expect(box.transform.y).toBeLessThan(-5);
    expect(box.log.map((line) => line[0]).join("")).toBe("+-+-");
  });
});

describe("layers", () => {
  it("let two collide only when both agree", () => {
    const { floor, body, run } = scene();
    floor({ layer: "ground", collidesWith: ["crate", 7] });
    const boxes = [
      body({ x: 0, y: 1 }, { layer: "crate" }),
      body({ x: 2, y: 1 }, { layer: 7, collidesWith: "ground" }),
      body({ x: 4, y: 1 }, { layer: "ghost" }),
      body({ x: 6, y: 1 }, { layer: "crate", collidesWith: "crate" }),
    ];
    run(1);
    expect(boxes.map(({ transform }) => transform.y > 0)).toEqual([true, true, false, false]);
  });

  it.each([0, -90])("can be many more than sixteen, at %i m/s", (speed) => {
    const { floor, body, run } = scene();
    const layers = Array.from({ length: 40 }, (_, layer) => layer);
    const boxes = layers.map((layer) => body({ x: layer * 2, y: 1 }, { layer }, [0, speed, 0]));
    floor({ collidesWith: layers.filter((layer) => layer % 2 === 0) });
    run(1);
    expect(boxes.map(({ transform }) => transform.y > 0)).toEqual(layers.map((layer) => layer % 2 === 0));
  });
});
