import { describe, expect, it, onTestFinished, vi } from "vitest";
import { World } from "../../src/engine/core.js";
import { holds } from "../support/script.js";

const SET_UP = `local post = spawnEntity({ transform = { x = 3 }, collision = { body = "static" } }) local e = spawnEntity({ transform = {} })\n`;
const STRAYS = ["5", "true", "false", '"fast"', "vec3(1, 2, 3)", "post", "post.transform", "print", "{ 0, 5, -9 }"];
const TABLES = ["{ speed = 2 }", "{ layer = 'x', offset = 1 }", "{ width = 2 }", "_G"];

describe.for([
  ["setParent", "e:setParent(post, STRAY) same(e.parent, post)"],
  ["camera:follow", "camera:follow(post, STRAY)"],
  ["raycast", "same(raycast({ 0, 0, 0 }, { 1, 0, 0 }, 9, STRAY), post)"],
  ["entitiesNear", "same(#entitiesNear({ 0, 0, 0 }, 9, STRAY), 2)"],
])("%s", ([name, call]) => {
  it.each([...STRAYS, ...TABLES])("ignores %s with one warning in edition 1", (stray) => {
    const { warnings } = holds(`${SET_UP}for _ = 1, 3000 do ${call.replace("STRAY", stray)} end`);
    expect(warnings).toEqual([expect.stringMatching(`^game.lua:2: .* of ${name} is ignored: `)]);
  });

  it.each([...STRAYS, TABLES[0]])("refuses %s in edition 2", (stray) => {
    holds(`${SET_UP}fails(function() ${call.replace("STRAY", stray)} end, "${name}")`, { edition: 2 });
  });
});

it("warns once of a call that gives several stray results", () => {
  const { warnings } = holds(`${SET_UP}e:setParent(raycast({ 0, 0, 0 }, { 1, 0, 0 }, 9)) same(e.parent, post)`);
  expect(warnings).toEqual([expect.stringContaining("'setParent' takes 2 arguments")]);
});

it("takes real options in edition 1, and finds slips in them", () => {
  const { engine, warnings } = holds(`${SET_UP}
    e:setParent(post, { keepWorld = true }) same(e.transform.x, -3)
    camera:follow(post, { distance = 5 })
    same(raycast({ 0, 0, 0 }, { 1, 0, 0 }, 9, { ignore = post }), nil)
    fails(function() e:setParent(post, { indx = 1 }) end, "did you mean 'index'?")
    fails(function() overlap({}, { 0, 0, 0 }, { speed = 2 }) end, "no option 'speed'")`);
  expect(engine.display.camera.state.options).toEqual({ distance: 5 });
  expect(warnings).toEqual([]);
});

it("suggests the option that a stray table's key is near", () => {
  expect(holds(`${SET_UP}camera:follow(post, { distanse = 5 })`).warnings).toEqual([
    expect.stringContaining("is ignored: its key 'distanse' is not an option; did you mean 'distance'?"),
  ]);
});

it.each([
  "same(raycast({ 0, 0, 0 }, { 1, 0, 0 }, 9, { ignore = post, most = 1 }), nil)",
  "same(#entitiesNear({ 0, 0, 0 }, 9, { most = 1, with = 'collision' }), 1)",
  "e:setParent(post, { keepWorld = true, most = 1 }) same(e.transform.x, -3)",
])("uses the real options beside a foreign key in: %s", (call) => {
  expect(holds(SET_UP + call).warnings).toEqual([
    expect.stringMatching("^game.lua:2: the key 'most' in .* is ignored"),
  ]);
});

it("reads the host's plain data as it reads a table", () => {
  const { warnings } = holds(
    `${SET_UP}same(#entitiesNear({ 0, 0, 0 }, 9, solid), 1) same(#entitiesNear({ 0, 0, 0 }, 9, level), 2)`,
    {
      setup(engine) {
        engine.expose("solid", { with: "collision" });
        engine.expose("level", { name: "cellar" });
      },
    },
  );
  expect(warnings).toEqual([expect.stringContaining("its key 'name' is not an option")]);
});

describe.for([1, 2] as const)("setParent as a callback in edition %i", (edition) => {
  const family = () => {
    const world = new World({ edition });
    return { world, child: world.spawn(), parent: world.spawn() };
  };

  it("works for a list's forEach and map", () => {
    const { world, child, parent } = family();
    [parent].forEach(world.setParent.bind(world, child));
    expect(world.parentOf(child)).toBe(parent);
    expect([0].map(world.setParent.bind(world, child))).toEqual([undefined]);
    expect(world.parentOf(child)).toBe(0);
  });

  it("works for Array.from", () => {
    const { world, child, parent } = family();
    Array.from([parent], world.setParent.bind(world, child));
    expect(world.parentOf(child)).toBe(parent);
  });

  it("works for a map from parent to child", () => {
    const { world, child, parent } = family();
    new Map([[parent, child]]).forEach(world.setParent, world);
    expect(world.parentOf(child)).toBe(parent);
  });
});

describe("a host's setParent", () => {
  const warnings = (): unknown[][] => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    return warn.mock.calls;
  };

  it.each([["fast"], [[1]], [new Map([["index", 0]])]])("warns of %o in edition 1, and refuses it in 2", (stray) => {
    const calls = warnings();
    const [lenient, strict] = [new World(), new World({ edition: 2 })];
    for (const _ of [1, 2]) lenient.setParent(lenient.spawn(), lenient.spawn(), stray);
    expect(calls).toEqual([[expect.stringContaining("the options of setParent are ignored")]]);
    expect(() => strict.setParent(strict.spawn(), strict.spawn(), stray)).toThrow("takes an object of options");
  });

  it("uses the real options beside a foreign key", () => {
    const calls = warnings();
    const world = new World();
    const [parent, first, second] = [world.spawn(), world.spawn(), world.spawn()];
    const options = { index: 0, speed: 2 };
    for (const child of [first, second]) world.setParent(child, parent, options);
    expect(world.childrenOf(parent)).toEqual([second, first]);
    expect(calls).toEqual([[expect.stringContaining("the key 'speed' in the last argument of setParent is ignored")]]);
  });
});
