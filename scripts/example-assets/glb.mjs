import { Document, NodeIO } from "@gltf-transform/core";
import { Color, Euler, Quaternion } from "three";
import { mergeGeometries, mergeVertices } from "three/addons/utils/BufferGeometryUtils.js";

/** @typedef {[color: string, geometry: import("three").BufferGeometry]} Piece A colour that ends in "!" glows. */
/** @typedef {{ pieces: Piece[], at?: [number, number, number], parent?: string }} Limb It turns about `at`. */
/** @typedef {{ seconds: number, turns?: Record<string, number[][]>, lifts?: Record<string, number[]> }} Clip Even steps. */
/** @typedef {{ limbs: Record<string, Limb>, clips?: Record<string, Clip> }} Model */

/** @type {(model: Model) => Promise<Uint8Array>} With no normals, so that it is shaded flat. */
export function glbOf({ limbs, clips = {} }) {
  const document = new Document();
  const [buffer, scene] = [document.createBuffer(), document.createScene()];
  /** @type {(type: "SCALAR" | "VEC3" | "VEC4", array: Float32Array<ArrayBuffer> | Uint16Array<ArrayBuffer>) => import("@gltf-transform/core").Accessor} */
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const nodes = new Map(Object.keys(limbs).map((name) => [name, document.createNode(name)]));
  for (const [name, node] of nodes) {
    const { pieces, at = [0, 0, 0], parent = "" } = limbs[name];
    const mesh = document.createMesh();
    for (const color of new Set(pieces.map(([one]) => one))) {
      const shapes = pieces
        .filter(([one]) => one === color)
        .map(([, shape]) => (shape.index ? shape.toNonIndexed() : shape));
      const shape = mergeVertices(mergeGeometries(shapes).deleteAttribute("normal").deleteAttribute("uv"));
      const { r, g, b } = new Color(color.replace("!", ""));
      const material = document
        .createMaterial()
        .setBaseColorFactor([r, g, b, 1])
        .setMetallicFactor(0)
        .setRoughnessFactor(0.8);
      if (color.endsWith("!")) material.setEmissiveFactor([r * 0.6, g * 0.6, b * 0.6]);
      const primitive = document.createPrimitive().setMaterial(material);
      primitive.setAttribute("POSITION", accessor("VEC3", Float32Array.from(shape.attributes.position.array)));
      mesh.addPrimitive(primitive.setIndices(accessor("SCALAR", Uint16Array.from(shape.index?.array ?? []))));
    }
    (nodes.get(parent) ?? scene).addChild(node.setMesh(mesh).setTranslation(at));
  }
  for (const [name, { seconds, turns = {}, lifts = {} }] of Object.entries(clips)) {
    const animation = document.createAnimation(name);
    /** @type {(limb: string, path: "rotation" | "translation", steps: number[][]) => void} */
    const track = (limb, path, steps) => {
      const times = Float32Array.from(steps, (_, index) => (index * seconds) / (steps.length - 1));
      const sampler = document.createAnimationSampler().setInput(accessor("SCALAR", times));
      sampler.setOutput(accessor(path === "rotation" ? "VEC4" : "VEC3", Float32Array.from(steps.flat())));
      const channel = document
        .createAnimationChannel()
        .setTargetNode(nodes.get(limb) ?? null)
        .setTargetPath(path);
      animation.addSampler(sampler).addChannel(channel.setSampler(sampler));
    };
    for (const [limb, steps] of Object.entries(turns))
      track(
        limb,
        "rotation",
        steps.map(([x, y = 0, z = 0]) => new Quaternion().setFromEuler(new Euler(x, y, z)).toArray()),
      );
    for (const [limb, steps] of Object.entries(lifts)) {
      const [x, y, z] = limbs[limb].at ?? [0, 0, 0];
      track(
        limb,
        "translation",
        steps.map((lift) => [x, y + lift, z]),
      );
    }
  }
  return new NodeIO().writeBinary(document);
}
