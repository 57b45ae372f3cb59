import { expect, it } from "vitest";
import { createEngine } from "../../src/node/index.js";

async function game(source: string, files = {}) {
  const [printed, said]: string[][] = [[], []];
  const engine = await createEngine({
    source,
    files,
    onPrint: (line) => printed.push(line),
    onError: (error) => said.push(error.message),
    onWarning: (warning) => said.push(warning),
  });
  return { engine, printed, said };
}

it("sees each move from a loop that has been compiled", async () => {
  const { printed, said } = await game(`
    for i = 1, 40 do spawnEntity({ transform = { z = 50 + i } }) end
    local e = spawnEntity({ collision = { body = "static" } })
    local all, at, wrong = query("transform"), e.transform, 0
    for i = 1, 3000 do
      at.x = i % 50 + 2
      if select(4, raycast(vec3(0, 0, 0), vec3(1, 0, 0))) ~= at.x - 0.5 then wrong = wrong + 1 end
      at:translate(0, 0, 5)
      if i > 1500 and (all:near(at.position, 1)[1] ~= e or all:nearest(vec3(at.x, 0, 4)) ~= e) then wrong = wrong + 1 end
      at.z = 0
    end
    print(wrong)`);
  expect([printed, said]).toEqual([["0"], []]);
});

it("hands entities over as entities, and takes a destroyed one in a filter", async () => {
  const { engine, printed, said } = await game(`
    local floor = spawnEntity({ transform = { y = -1 }, collision = { body = "static" } })
    local hero, gone = spawnEntity({ character = {} }), spawnEntity({})
    gone:destroy()
    wait(0.5)
    print(hero.collision:touching()[1] == floor, hero.character.ground == floor)
    print(overlap({ scale = 3 }, { 0, 0, 0 }, { ignore = { gone, hero } })[1] == floor)
    print(select(2, pcall(function() hero.character.grounded = false end)))
    print(raycast({ 0, 5, 0 }, { 0, -1, 0 }, 9, hero) == hero)`);
  engine.step(40);
  expect(printed).toEqual(["true\ttrue", "true", expect.stringContaining("character.grounded is read-only"), "true"]);
  expect(said).toEqual([expect.stringContaining("the filter of raycast is ignored")]);
});

it("lets a reload retune a joint and regrow a crate", async () => {
  const blueprints = (max: number, scale: number) => ({
    "blueprints/a.json": JSON.stringify({
      Door: { transform: { y: 5 }, collision: {}, joint: { kind: "hinge", max, motorSpeed: 90 } },
      Crate: { transform: { x: 3, y: 0.5, scale }, collision: {} },
    }),
  });
  const { engine, printed, said } = await game(
    `spawnEntity({ transform = { y = -0.5, scale = { 20, 1, 20 } }, collision = { body = "static" } })
     local door, crate = spawnEntity("Door"), spawnEntity("Crate")
     every(3, function() print(("%.0f %.1f"):format(door.transform.rotation.y, crate.transform.y)) end)`,
    blueprints(30, 1),
  );
  engine.step(180);
  engine.reload(blueprints(70, 2));
  engine.step(180);
  expect([printed, said]).toEqual([["30 0.5", "70 1.0"], []]);
});

it("leaves a project's own character and joint alone", async () => {
  const { engine, printed, said } = await game(`
    spawnEntity({ character = {}, joint = {} }):destroy()
    registerComponent("character", { fields = { name = "Ann" } })
    registerComponent("joint", { fields = { meat = 2 } })
    local e = spawnEntity({ character = {}, joint = {}, collision = {} })
    wait(1)
    print(e.character.name, e.joint.meat, e.transform.y < -4)`);
  engine.step(70);
  expect([printed, said]).toEqual([["Ann\t2.0\ttrue"], []]);
});
