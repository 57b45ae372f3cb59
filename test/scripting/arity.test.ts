import { describe, expect, it } from "vitest";
import { holds } from "../support/script.js";

const SET_UP = "local e = spawnEntity({ transform = {}, health = {} })\n";

describe.for([
  ["getEntity(1, 2)", "'getEntity' takes 1 argument (id), got 2"],
  ["vec3(1, 2, 3, 4)", "'vec3' takes 3 arguments (x, y, z), got 4"],
  ['field.entity("rat")', "'entity' takes no arguments, got 1"],
  ['e:remove("render", "health")', "'remove' takes 1 argument (type), got 2"],
  ["vec3():length(false)", "'length' takes no arguments, got 1"],
  ["e.health:damage(0, nil, 'fire')", "'damage' takes 1 argument (amount), got 3"],
  ["e.transform:isValid(1)", "'isValid' takes no arguments, got 1"],
  ["world.sig_tick:once(print, 1):disconnect()", "'once' takes 1 argument (handler), got 2"],
])("%s", ([call, message]) => {
  it("warns once for its line in edition 1", () => {
    const { warnings } = holds(`${SET_UP}for _ = 1, 3000 do ${call} end`);
    expect(warnings).toEqual([expect.stringContaining(`game.lua:2: ${message}; remove the rest`)]);
  });

  it("is an error in edition 2", () => {
    holds(`${SET_UP}fails(function() ${call} end, "game.lua:2: ${message}")`, { edition: 2 });
  });
});

it("does nothing of a call that it refuses, through pcall too", () => {
  holds(`${SET_UP}same(pcall(e.destroy, e, 5), false) same(e:isValid(), true)`, { edition: 2 });
});

it("allows nils at the end, lists of any length, and an engine function as a handler", () => {
  const source = `${SET_UP}
    e.health:damage(1, nil) query("health", "transform", "render") e:after(0, print, 1, 2, 3)
    local hit = newSignal()
    hit:connect(e.destroy)
    hit:emit(e, 5)
    same(e:isValid(), false)`;
  expect(holds(source, { edition: 2 }).warnings).toEqual([]);
});
