import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { BoxGeometry, Group, Mesh, MeshBasicMaterial, Texture, Triangle, Vector3 } from "three";
import { expect, it, vi } from "vitest";
import { disposeTextures, parseObj, piecesOf } from "../../src/stage/scene/models.js";
import { describeInBrowser, findColor } from "../support/browser.js";
import { view } from "./viewed.js";

function trianglesOf(root): Triangle[] {
  return piecesOf(root, false).flatMap(({ geometry }) => {
    const positions = (geometry.index ? geometry.toNonIndexed() : geometry).getAttribute("position");
    return Array.from({ length: positions.count / 3 }, (_, at) =>
      new Triangle().setFromAttributeAndIndices(positions, at * 3, at * 3 + 1, at * 3 + 2),
    );
  });
}

it("keeps the faces of an object with a loose edge, and the gap in a concave one", () => {
  const notched = "v 0 0 0\nv 1,5 1 0\nv 3 0 0\nv 3 2 0\nv 0 2 0\nf 1 2 3 4 5\nl 1 3\n";
  const area = trianglesOf(parseObj(Buffer.from(notched))).reduce((sum, triangle) => sum + triangle.getArea(), 0);
  expect(area).toBe(4.5);
});

it("turns the faces of a mirrored node outward", () => {
  const mirrored = new Mesh(new BoxGeometry());
  mirrored.scale.x = -1;
  const outward = (one: Triangle) => one.getNormal(new Vector3()).dot(one.getMidpoint(new Vector3())) > 0;
  expect(trianglesOf(new Group().add(mirrored)).filter(outward)).toHaveLength(12);
});

it("frees a file's own textures", () => {
  const [map, freed] = [new Texture(), vi.fn()];
  map.addEventListener("dispose", freed);
  disposeTextures(new Group().add(new Mesh(new BoxGeometry(), new MeshBasicMaterial({ map }))));
  expect(freed).toHaveBeenCalledOnce();
});

describeInBrowser("the viewer's page", (open) => {
  const pixels = (page: Page, color: "red" | "green" | "blue") =>
    expect.poll(async () => (await findColor(page.locator("#canvas"), color)).pixels, { timeout: 30_000 });

  // Each pyramid is green and 2 m high. The blue ball is inside it, and shows if it is too small or inside out.
  it.each(["draco", "meshopt"])(
    "draws a %s file at its size, and a mirrored instance from outside",
    async (packing) => {
      const { address, command } = await view({
        "a.glb": readFileSync(`test/fixtures/meshes/pyramid-${packing}.glb`),
        "main.lua": `
        spawnEntity({ transform = { scale = { -1, 1, 1 } }, render = { mesh = "a.glb", color = "white" } })
        spawnEntity({ transform = { y = 0.9, scale = 1.2 }, render = { mesh = "sphere", color = "blue" } })`,
      });
      const { page, faults } = await open(address.href);
      await pixels(page, "green").toBeGreaterThan(5000);
      await pixels(page, "blue").toBe(0);
      expect([faults, command.stderr.includes("warning")]).toEqual([[], false]);
    },
  );
});

it("sends joints with the outlines of colliders", async () => {
  const { connect } = await view(
    'spawnEntity({ transform = { y = 1 }, collision = { gravityScale = 0 }, joint = { kind = "rope", otherAnchor = { 0, 4, 0 } } })',
  );
  const tab = await connect();
  tab.look({ colliders: true });
  const { scene } = await tab.until((update) => update.scene?.joints?.length);
  expect(scene.joints[0].map(([, y]) => y)).toEqual([1, 1, 4, 4]);
});
