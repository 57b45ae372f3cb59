import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { Collision, Render } from "../../src/components/index.js";
import { EcsError } from "../../src/core/errors.js";
import { Vec3 } from "../../src/core/values/vec3.js";
import { runs } from "../support/fuzz.js";
import { scene } from "./scene.js";

/** A trough two metres wide and one deep, with its lowest edge along Z at y = 0. */
const POINTS = [-1, 1, -2, 0, 0, -2, 1, 1, -2, -1, 1, 2, 0, 0, 2, 1, 1, 2];
const TRIANGLES = [0, 1, 4, 0, 4, 3, 1, 2, 5, 1, 5, 4];
const VERTICES = [0, 3, 6, 9, 12, 15].map((at) => `v ${POINTS.slice(at, at + 3).join(" ")}\n`).join("");
const OBJ = `mtllib none.mtl\no trough\n${VERTICES}vt 0 0\nusemtl wood\nf 1/1 2/1 5/1 4/1 # left\nf -5 -4 -1 -2\nl 1 2\n`;
const FLAT = "v -9 0 -9\nv 9 0 -9\nv 9 0 9\nv -9 0 9\nf 1 2 3 4";
const BUFFER = Buffer.concat([new Float32Array(POINTS), new Uint16Array(TRIANGLES)].map((a) => Buffer.from(a.buffer)));

/** The trough, made twice as wide by its node and lifted a metre by that node's parent. */
function gltf(uri?: string, changes: object = {}): string {
  return JSON.stringify({
    asset: { version: "2.0" },
    scenes: [{ nodes: [0] }],
    nodes: [
      { children: [1], translation: [0, 1, 0] },
      { mesh: 0, scale: [2, 1, 1] },
    ],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1, material: 0 }] }],
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
    textures: [{ source: 0 }],
    images: [{ uri: "missing.png" }],
    extensionsRequired: ["KHR_texture_transform"],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 6, type: "VEC3" },
      { bufferView: 1, componentType: 5123, count: 12, type: "SCALAR" },
    ],
    bufferViews: [
      { buffer: 0, byteLength: 72 },
      { buffer: 0, byteOffset: 72, byteLength: 24 },
    ],
    buffers: [{ uri, byteLength: BUFFER.length }],
    ...changes,
  });
}

function glb(length = 1024): Buffer {
  const json = Buffer.from(gltf().padEnd(length));
  const words = (...values: number[]) => Buffer.from(new Uint32Array(values).buffer);
  const header = words(0x46546c67, 2, 28 + json.length + BUFFER.length, json.length, 0x4e4f534a);
  return Buffer.concat([header, json, words(BUFFER.length, 0x004e4942), BUFFER]);
}

/** 4 m wide and 2 m high, on y = 0. */
const pyramid = (packing: string) => readFileSync(`test/fixtures/meshes/pyramid-${packing}.glb`);

const EMBEDDED = `data:application/octet-stream;base64,${BUFFER.toString("base64")}`;

describe("a mesh file", () => {
  it.each([
    ["plain", OBJ],
    ["with a mark and CRLF", `\ufeff${OBJ.replaceAll("\n", "\r\n")}`],
    ["with CR", OBJ.replaceAll("\n", "\r")],
    ["in UTF-16", Buffer.from(`\ufeff${OBJ}`, "utf16le")],
  ])("gives a static body its triangles and a dynamic one its hull: .obj, %s", (_, file) => {
    const { body, heightAt } = scene({ files: { "cube.OBJ": file } });
    const trough = body({ scale: [1, 2, 1] }, { mesh: "cube.OBJ", body: "static" });
    expect(heightAt(0.25)).toBeCloseTo(0.5, 4);
    trough.collision.body = "dynamic";
    expect(heightAt(0.25)).toBeCloseTo(2, 4);
  });

  it.each(["art/side.gltf", "embedded.gltf", "packed.glb", "unpadded.glb"])(
    "has its nodes' transforms applied: %s",
    (mesh) => {
      const side = { "unpadded.glb": glb(1021), "art/side.gltf": gltf("my%20data.bin"), "art/my data.bin": BUFFER };
      const { body, heightAt } = scene({ files: { ...side, "embedded.gltf": gltf(EMBEDDED), "packed.glb": glb() } });
      body({}, { mesh, body: "static" });
      expect(heightAt(1)).toBeCloseTo(1.5, 4);
    },
  );

  it.each(["draco", "meshopt"])("may be compressed with %s", (packing) => {
    const { body, heightAt } = scene({ files: { "a.glb": pyramid(packing) } });
    body({}, { mesh: "a.glb", body: "static" });
    expect(heightAt(0.5, 0.1)).toBeCloseTo(1.5, 2);
  });

  it.each([0, 1, 2, 3, 4, 5, 6, 7])("keeps the gap in a concave face that starts at corner %i", (first) => {
    const corners = ["-3 0 0", "-1,0 0 0", "-1 0 3", "1,5e0 0 3", "1,5 0 0", "3, 0, 0", "3 0 4", "-3 0 \\\n4"];
    const face = corners.map((_, at) => ((first + at) % 8) - 8).join(" ");
    const { body, heightAt } = scene({ files: { "door.obj": `${corners.map((v) => `v ${v}\n`).join("")}f ${face}` } });
    body({}, { mesh: "door.obj", body: "static" });
    const heights = [
      [0, 1],
      [1.4, 2.9],
      [1.6, 1],
      [-2, 1],
      [0, 3.5],
    ].map(([x, z]) => heightAt(x, z));
    expect(heights).toEqual([undefined, undefined, 0, 0, 0]);
  });

  it("has each of a node's instances, and its morph targets at their weights", () => {
    const { accessors, meshes } = JSON.parse(gltf());
    const instances = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 2 } } };
    const { body, heightAt } = scene({
      files: {
        "a.gltf": gltf(EMBEDDED, {
          accessors: [...accessors, { ...accessors[0], count: 2 }],
          nodes: [{ mesh: 0, scale: [10, 1, 1], extensions: instances }],
        }),
        "b.gltf": gltf(EMBEDDED, {
          meshes: [{ weights: [0.5], primitives: [{ ...meshes[0].primitives[0], targets: [{ POSITION: 0 }] }] }],
        }),
      },
    });
    body({}, { mesh: "a.gltf", body: "static" });
    body({ x: 50 }, { mesh: "b.gltf", body: "static" });
    const heights = [heightAt(-15, -3), heightAt(5, -3), heightAt(5, 1), heightAt(52.5)];
    expect(heights.map((height) => height?.toFixed(2))).toEqual(["1.50", "0.50", undefined, "2.25"]);
  });

  it("holds up what falls on it, from either side", () => {
    const { body, run } = scene({ files: { "trough.obj": OBJ, "flat.obj": FLAT } });
    body({}, { mesh: "trough.obj", body: "static" });
    body({ x: 20 }, { mesh: "flat.obj", body: "static" });
    body({ x: 40, scale: [1, -1, 1], rotation: [180, 0, 0] }, { mesh: "flat.obj", body: "static" });
    const ball = body({ y: 3, scale: 0.4 }, { mesh: "sphere" });
    const hulls = [20, 40].map((x) => body({ x, y: 3, rotation: [180, 0, 0] }, { mesh: "trough.obj" }));
    run(3);
    expect(ball.transform.y).toBeCloseTo(0.2 * Math.SQRT2, 1);
    for (const { transform, hits } of hulls) {
      expect(transform.y).toBeCloseTo(1, 1);
      expect(hits[0].point.distance(new Vec3(transform.x, 0, 0))).toBeLessThan(0.5);
      expect(hits[0].force / Math.sqrt(2 * 9.81 * 2)).toBeCloseTo(1, 1);
    }
  });

  it("is read once, until it is forgotten; a body then follows it, or keeps the last good one", () => {
    const readAsset = vi.fn(() => Buffer.from(FLAT));
    const { body, heightAt, physics, run, errors } = scene({ readAsset });
    for (const x of [0, 50]) body({ x }, { mesh: "land.obj", body: "static" });
    expect([heightAt(0.5), readAsset.mock.calls.length]).toEqual([0, 1]);
    readAsset.mockReturnValue(Buffer.from(OBJ));
    physics.forgetMeshes();
    expect(heightAt(0.5)).toBeCloseTo(0.5, 4);
    readAsset.mockReturnValue(Buffer.from("v"));
    physics.forgetMeshes();
    run(1);
    expect(heightAt(0.5)).toBeCloseTo(0.5, 4);
    expect(errors.splice(0).map(String)).toEqual([expect.stringContaining('"land.obj" cannot be used')]);
  });
});

describe("a wrong mesh", () => {
  it.each<[string, string | Uint8Array | undefined, string]>([
    ["cub", undefined, "did you mean 'cube'?"],
    ["meshes/sphear.mesh", undefined, "did you mean 'sphere'?"],
    ["rock.fbx", undefined, "or an .obj, .gltf or .glb file"],
    ["cube.obj", undefined, "there is no file cube.obj"],
    ["empty.obj", "", "it is empty"],
    ["points.obj", VERTICES, "it has no triangles"],
    ["holes.obj", `${VERTICES}f 1 2 99`, "a vertex that is missing"],
    ["flat.obj", FLAT, "is flat"],
    ["text.gltf", "hello", "JSON"],
    ["other.gltf", "{}", "it is not glTF"],
    ["side.gltf", gltf("gone.bin"), "there is no file gone.bin"],
    ["words.obj", "v 0 0 0\nv 1.#INF 0 0\nv 0 1 0\nf 1 2 3", "line 2 should be three numbers"],
    ["old.gltf", JSON.stringify({ asset: { version: "1.0" }, meshes: {} }), "it is glTF 1.0"],
    ["old.glb", Buffer.from(glb()).fill(1, 4, 5), "it is glTF 1.0"],
    ["torn.glb", pyramid("draco").fill(7, pyramid("draco").length - 70), "its compressed data is damaged"],
    [
      "novel.gltf",
      gltf(EMBEDDED, { extensionsRequired: ["X_twist"], nodes: [{ mesh: 0, extensions: { X_twist: {} } }] }),
      "needs the extension X_twist",
    ],
    ["loop.gltf", gltf(EMBEDDED, { nodes: [{ children: [1] }, { children: [0] }] }), "do not form a tree"],
    ["huge.gltf", gltf(EMBEDDED, { accessors: [{ count: 1e9 }] }), "past the limit"],
    ["short.glb", glb().subarray(0, 1100), "it is cut short"],
  ])("is an error at the spawn that names it: %s", (mesh, file, cause) => {
    const { body, world } = scene({ files: file === undefined ? {} : { [mesh]: file } });
    expect(() => body({}, { mesh })).toThrow(`"${mesh}"`);
    expect(() => body({}, { mesh })).toThrow(cause);
    expect(world.count).toBe(0);
  });

  it("is refused by add, patch and a write, which change nothing", () => {
    const { body, world } = scene({ files: { "flat.obj": FLAT } });
    const bare = world.spawn();
    expect(() => world.add(bare, Collision, { mesh: "no.obj" })).toThrow("no.obj");
    expect(world.componentsOf(bare)).toEqual([]);
    const { entity, collision } = body({}, { body: "static", mesh: "meshes/cube.mesh" });
    expect(() => world.patch(entity, Collision, { mass: 5, mesh: "no.obj" })).toThrow("no.obj");
    collision.mesh = "flat.obj";
    expect(() => Object.assign(collision, { body: "dynamic" })).toThrow("is flat");
    expect([collision.mass, collision.body]).toEqual([1, "static"]);
    expect(() => world.spawn(Render.with({ mesh: "no.obj", texture: "no.png" }))).not.toThrow();
  });

  it("with any bytes changed gives a body or a clear error", () => {
    const sources = { "a.obj": Buffer.from(OBJ), "a.gltf": Buffer.from(gltf(EMBEDDED)), "a.glb": glb() };
    const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 255, ...Buffer.from('019-e." '))), { maxLength: 3 });
    const property = fc.property(fc.constantFrom(...Object.entries(sources)), edits, ([mesh, source], changes) => {
      const bytes = Buffer.from(source);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      const { body, run, world, errors } = scene({ files: { [mesh]: bytes } });
      try {
        body({}, { mesh, body: "static" });
        body({ y: 0.5 }, { mesh });
      } catch (error) {
        expect(error).toBeInstanceOf(EcsError);
      }
      run(0.05);
      expect(errors.splice(0)).toEqual([]);
      world.dispose();
    });
    fc.assert(property, { seed: 1, numRuns: runs(150) });
  });
});
