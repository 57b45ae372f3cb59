import type { Files } from "../support/command.js";

/** One green pixel. */
export const GREEN_PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGNg+M8AAAICAQB7CYF4AAAAAElFTkSuQmCC",
  "base64",
);

/** An upright square as art/quad.obj, and in blue as art/quad.gltf with its buffer in another folder. */
export function quadFiles(): Files {
  const corners = [-0.5, -0.5, 0, 0.5, -0.5, 0, 0.5, 0.5, 0, -0.5, -0.5, 0, 0.5, 0.5, 0, -0.5, 0.5, 0];
  const buffer = new Uint8Array(Float32Array.from(corners).buffer);
  const gltf = {
    asset: { version: "2.0" },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, material: 0 }] }],
    materials: [{ pbrMetallicRoughness: { baseColorFactor: [0, 0, 1, 1] } }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 6, type: "VEC3", min: [-0.5, -0.5, 0], max: [0.5, 0.5, 0] },
    ],
    bufferViews: [{ buffer: 0, byteLength: buffer.length }],
    buffers: [{ uri: "../data/quad%201.bin", byteLength: buffer.length }],
  };
  return {
    "art/quad.obj": "v -0.5 -0.5 0\nv 0.5 -0.5 0\nv 0.5 0.5 0\nv -0.5 0.5 0\nf 1 2 3 4\n",
    "art/quad.gltf": JSON.stringify(gltf),
    "data/quad 1.bin": buffer,
  };
}
