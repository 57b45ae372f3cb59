import { expect, it } from "vitest";
import { SceneWriter } from "../../src/stage/writing/scene-writer.js";
import { NO_FOCUS } from "../../src/viewer/protocol.js";
import { treeOf } from "../../src/viewer/reports/tree.js";
import { start } from "../support/script.js";
import { view } from "./viewed.js";

it("sends world transforms, colours, the hud and the followed entity", async () => {
  const { connect } = await view(`
    local ship = spawnEntity({ transform = { x = 10, rotation = {0, 90, 0}, scale = 2 }, render = { color = "red" } })
    spawnEntity({ parent = ship, transform = { z = 1 }, render = { color = {0, 1, 0.2} } })
    spawnEntity({ render = { visible = false } })
    spawnEntity({ render = {} }).enabled = false
    camera:follow(ship)
    hud:set("score", 12)`);
  const tab = await connect();
  const { scene } = await tab.until();
  const [ship, child, ...others] = tab.instances;
  expect(others).toEqual([]);
  expect(scene.palette[~ship.color]).toBe("red");
  expect(child).toMatchObject({ entity: 2, scale: [2, 2, 2], color: 0x00ff33 });
  expect(child.position.map((part) => Math.round(part))).toEqual([12, 0, 0]);
  expect(scene.followed?.position).toEqual([10, 0, 0]);
  expect(scene.hud).toEqual([["score", "12"]]);
});

it("makes one batch for each mesh and texture, at 40 bytes an entity", () => {
  const { engine } = start(`
    for i = 1, 1000 do spawnEntity({ render = { mesh = i % 2 == 0 and "cube" or "sphere", color = {i / 1000, 0, 0} } }) end
    spawnEntity({ render = { mesh = "meshes/cube.mesh", texture = "a.png" } })
    spawnEntity({ transform = { scale = {1, 2, 1} }, render = { mesh = "capsule" } })`);
  const writer = new SceneWriter();
  const { scene, instances } = writer.write(engine, false);
  expect(scene.batches.map(({ mesh, texture, roundness, count }) => [mesh, texture, roundness, count])).toEqual([
    ["sphere", "", 1, 500],
    ["cube", "", 1, 500],
    ["cube", "a.png", 1, 1],
    ["capsule", "", 0.5, 1],
  ]);
  expect(instances.byteLength).toBe(1002 * 40);
  engine.world.clear();
  expect(writer.write(engine, false).scene.batches).toEqual([]);
});

it("adds colliders and contact points when asked", () => {
  const { engine } = start(`
    spawnEntity({ transform = { y = -0.5, scale = {9, 1, 9} }, collision = { body = "static" } })
    spawnEntity({ transform = { y = 0.6 }, collision = { mesh = "sphere" } })`);
  engine.step(30);
  expect(new SceneWriter().write(engine, false).scene).toMatchObject({ batches: [], contacts: [] });
  const { batches, contacts } = new SceneWriter().write(engine, true).scene;
  expect(batches.map(({ mesh, body }) => `${body} ${mesh}`)).toEqual(["static cube", "dynamic sphere"]);
  expect(contacts).toHaveLength(1);
  expect(contacts[0][1]).toBeCloseTo(0, 1);
});

it("pages, unfolds and searches the tree", () => {
  const { world } = start(`
    registerComponent("enemy")
    registerEntityBluePrint("Rat", { transform = {}, children = { { enemy = {} } } })
    for i = 1, 500 do spawnEntity("Rat") end
    spawnEntity("Rat", { id = "King" })`).engine;
  const tree = (focus: object) => treeOf(world, { ...NO_FOCUS, rowCount: 3, ...focus });
  const labels = (focus: object) => tree(focus).rows.map((row) => `${row.depth} ${row.name ?? row.kind} ${row.entity}`);
  expect(tree({ selected: 5 })).toMatchObject({ total: 501, selectedRow: 3 });
  expect(labels({})).toEqual(["0 King 1001", "0 Rat 1", "0 Rat 3"]);
  expect(labels({ firstRow: 1, expanded: [1] })).toEqual(["0 Rat 1", "1 enemy 2", "0 Rat 3"]);
  expect(labels({ firstRow: 500 })).toEqual(["0 Rat 999"]);
  expect(labels({ search: "rat KIN" })).toEqual(["0 King 1001"]);
  expect(labels({ search: "#40" })).toEqual(["0 enemy 40"]);
  expect(tree({ search: "enem" }).total).toBe(501);
});
