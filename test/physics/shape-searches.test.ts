import { describe, expect, it } from "vitest";
import { Health, Transform } from "../../src/components/index.js";
import { Vec3 } from "../../src/core/values/vec3.js";
import { scene } from "./scene.js";

const [ORIGIN, EAST] = [new Vec3(), new Vec3(1, 0, 0)];

describe.each([0, 1])("%i s after the spawn", (seconds) => {
  /** Along X: a sensor, a pane with a part, and a wall that has health. */
  function row() {
    const made = scene();
    const block = (x: number, more = {}) => made.body({ x }, { body: "static", ...more }).entity;
    const [mist, pane, part, wall] = [block(2, { sensor: true }), block(4, { layer: "glass" }), block(2), block(9)];
    made.world.setParent(part, pane);
    made.world.add(wall, Health);
    made.run(seconds);
    return { ...made, mist, pane, part, wall };
  }

  it("every search takes every filter", () => {
    const { physics, mist, pane, part, wall } = row();
    for (const [filter, found] of [
      [{}, [pane, part, wall]],
      [{ sensors: true }, [mist, pane, part, wall]],
      [{ ignore: pane }, [wall]],
      [{ ignore: [part, wall] }, [pane]],
      [{ layers: "default" }, [part, wall]],
      [{ with: [Health] }, [wall]],
      [{ without: "health", layers: ["glass", 3] }, [pane]],
    ]) {
      expect(physics.raycast(ORIGIN, EAST, 20, filter)?.entity).toBe(found[0]);
      expect(physics.shapecast({ mesh: "sphere" }, ORIGIN, EAST, 20, filter)?.entity).toBe(found[0]);
      expect(physics.overlap({ scale: [30, 1, 1] }, ORIGIN, filter)).toEqual(found);
      expect(physics.entitiesNear(ORIGIN, 20, { sensors: false, ...filter })).toEqual(found);
    }
    expect(physics.entitiesNear(ORIGIN, 3, {})).toEqual([mist]);
  });

  it("shapecast gives the point, the normal and the way travelled, of a turned shape too", () => {
    const { physics, body, run } = scene();
    body({ x: 10, y: 1, scale: [9, 9, 2], rotation: [0, 90, 0] }, { body: "static" });
    run(seconds);
    const hit = physics.shapecast({ mesh: "sphere", scale: 2 }, [0, 2, 0], [5, 0, 0]);
    expect(hit.point.distance(new Vec3(9, 2, 0)) + hit.normal.distance(new Vec3(-1, 0, 0))).toBeLessThan(0.01);
    expect(hit.distance).toBeCloseTo(8, 2);
    expect(physics.shapecast({ scale: [1, 6, 1], rotation: [0, 0, 90] }, ORIGIN, EAST).distance).toBeCloseTo(6, 2);
    expect(physics.shapecast({}, ORIGIN, EAST, 8)).toBeUndefined();
  });

  it("a body's own shape can be cast from where it rests", () => {
    const { physics, body, floor, run } = scene();
    const [ground, , wall] = [floor(), body({ y: 0.5 }), body({ x: 4, y: 0.5 }, { body: "static" })];
    run(seconds);
    expect(physics.shapecast({}, [0, 0.499, 0], EAST)?.entity).toBe(wall.entity);
    expect(physics.shapecast({}, [0, 0.499, 0], [0, -1, 0])).toMatchObject({ entity: ground.entity, distance: 0 });
  });

  it.each(["moved", "turned", "raw", "among many"])("a part that is %s is found where it now is", (how) => {
    const { physics, body, world, run } = scene();
    for (let z = 0; how === "among many" && z < 250; z++) body({ z: 5 + z * 2 }, { body: "static" });
    const [owner, part] = [body({}, { body: "static" }), body({ x: 3, scale: [1, 7, 1] })];
    world.setParent(part.entity, owner.entity);
    const look = () => [physics.raycast([20, 0, 0], [-1, 0, 0]).point.x.toFixed(2), physics.overlap({}, [6.2, 0, 0])];
    run(seconds);
    expect(look()).toEqual(["3.50", []]);
    if (how === "raw") {
      world.query([Transform]).eachRange((_start, _end, { x }) => {
        x[world.table.slotOf(part.entity)] = 6;
        expect(look()).toEqual(["6.50", [part.entity]]);
      });
    } else if (how === "turned") part.transform.rotation = [0, 0, 90];
    else if (how === "moved") part.transform.x = 6;
    else owner.transform.x = 3;
    expect(look()).toEqual(["6.50", [part.entity]]);
  });
});

it("names what is wrong with a shape or a filter", () => {
  const { physics } = scene();
  expect(() => physics.overlap("sphere", ORIGIN)).toThrow("the shape of overlap must be a table with any of mesh");
  expect(() => physics.overlap({ mesh: "sphear" }, ORIGIN)).toThrow(/'mesh' of the shape .* did you mean 'sphere'/);
  expect(() => physics.raycast(ORIGIN, EAST, 1, { layer: "a" })).toThrow("no option 'layer'; did you mean 'layers'?");
  expect(() => physics.entitiesNear(ORIGIN, 1, { with: "helth" })).toThrow("did you mean 'health'?");
  expect(() => physics.shapecast({}, ORIGIN, EAST, 1, { ignore: "hero" })).toThrow("an entity or a list of entities");
});
