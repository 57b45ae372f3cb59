// Reads mesh files for drawing, to the same triangles as src/physics/meshes does for collision.
import {
  BufferAttribute,
  BufferGeometry,
  InstancedMesh,
  type LoadingManager,
  type Material,
  Matrix4,
  Mesh,
  type Object3D,
  Texture,
  Vector3,
} from "three";
import type { DRACOLoader } from "three/addons/loaders/DRACOLoader.js";
import { type GLTF, GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { OBJLoader } from "three/addons/loaders/OBJLoader.js";
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";
import { Earcut } from "three/src/extras/Earcut.js";
import type { Decoders } from "#mesh-decoders";
import { isCompressed, openGltf } from "../../physics/meshes/gltf-file.js";
import { tidiedObj } from "../../physics/meshes/obj-text.js";

/** One piece of a mesh file, with the material that the file gives it, if any. */
export interface Piece {
  readonly geometry: BufferGeometry;
  readonly material?: Material;
}

export function parseObj(bytes: Uint8Array): Object3D {
  return new OBJLoader().parse(tidiedObj(bytes, (outline) => Earcut.triangulate(outline)));
}

/** `folder` is where the files that it names are. */
export async function parseGltf(bytes: Uint8Array, folder: string, manager: LoadingManager): Promise<GLTF> {
  const { json, binary } = openGltf(bytes);
  const loader = new GLTFLoader(manager);
  if (isCompressed(json)) useDecoders(loader, await pageDecoders());
  const own = binary && json.buffers?.[0];
  if (own && own.uri === undefined) own.uri = URL.createObjectURL(new Blob([binary.slice()]));
  try {
    return await loader.parseAsync(JSON.stringify(json), folder);
  } finally {
    if (own?.uri?.startsWith("blob:")) URL.revokeObjectURL(own.uri);
  }
}

/** Each mesh below `root`, with its node's transform and its instances worked into it. */
export function piecesOf(root: Object3D, withMaterials: boolean): Piece[] {
  const pieces: Piece[] = [];
  root.updateMatrixWorld(true);
  root.traverse((node) => {
    if (!(node instanceof Mesh)) return;
    const copies = Array.from({ length: node instanceof InstancedMesh ? node.count : 1 }, (_, index) => {
      const matrix = new Matrix4();
      if (node instanceof InstancedMesh) node.getMatrixAt(index, matrix);
      return baked(node, matrix.premultiply(node.matrixWorld));
    });
    const geometry = copies.length > 1 ? mergeGeometries(copies) : copies[0];
    if (geometry) pieces.push({ geometry, material: withMaterials ? node.material : undefined });
  });
  return pieces;
}

/** Frees the graphics memory of the textures that a file gave these materials. */
export function disposeTextures(root: Object3D): void {
  root.traverse((node) => {
    for (const material of node instanceof Mesh ? [node.material].flat() : []) {
      for (const value of Object.values(material)) if (value instanceof Texture) value.dispose();
    }
  });
}

function baked(node: Mesh, matrix: Matrix4): BufferGeometry {
  const geometry = node.geometry.clone();
  // A quantized attribute has no room for what the matrix makes of it.
  for (const name of ["position", "normal", "tangent"]) {
    const old = geometry.getAttribute(name);
    if (!old) continue;
    const floats = new BufferAttribute(new Float32Array(old.count * old.itemSize), old.itemSize);
    for (let at = 0; at < old.count; at++) {
      for (let part = 0; part < old.itemSize; part++) floats.setComponent(at, part, old.getComponent(at, part));
    }
    geometry.setAttribute(name, floats);
  }
  const [positions, point] = [geometry.getAttribute("position"), new Vector3()];
  const morphed = node.morphTargetInfluences?.some((weight) => weight !== 0);
  for (let at = 0; morphed && at < positions.count; at++) {
    // A skinned mesh's own would also follow its bones.
    const { x, y, z } = Mesh.prototype.getVertexPosition.call(node, at, point);
    positions.setXYZ(at, x, y, z);
  }
  geometry.morphAttributes = {};
  if (!matrix.equals(new Matrix4())) geometry.applyMatrix4(matrix);
  if (matrix.determinant() >= 0) return geometry;
  // A mirror turns each triangle inside out.
  const order = Array.from(
    geometry.index?.array ?? { length: positions.count },
    (index, at) => (index as number) ?? at,
  );
  for (let at = 0; at + 2 < order.length; at += 3) [order[at], order[at + 1]] = [order[at + 1], order[at]];
  return geometry.setIndex(order);
}

/** A built game that needs them has their script in it. The viewer fetches it. */
async function pageDecoders(): Promise<Decoders> {
  const page = globalThis as { ecsRunDecoders?: () => Decoders };
  if (!page.ecsRunDecoders) {
    await new Promise((onload, onerror) => {
      document.head.append(Object.assign(document.createElement("script"), { src: "decoders.js", onload, onerror }));
    });
  }
  return (page.ecsRunDecoders as () => Decoders)();
}

/** three.js's own would fetch their code, and start workers. */
function useDecoders(loader: GLTFLoader, { decodeDraco, decodeMeshopt }: Decoders): void {
  const decodeDracoFile = (
    data: ArrayBuffer,
    done: (geometry: BufferGeometry) => void,
    ids: Record<string, number>,
    types: Record<string, string>,
  ): void => {
    const wanted = Object.entries(ids).map(([name, id]) => [name, { id, type: types[name] ?? "Float32Array" }]);
    const { indices, attributes } = decodeDraco(new Uint8Array(data), Object.fromEntries(wanted));
    const geometry = new BufferGeometry().setIndex(new BufferAttribute(indices, 1));
    for (const [name, { values, width }] of Object.entries(attributes)) {
      geometry.setAttribute(name, new BufferAttribute(values, width));
    }
    done(geometry);
  };
  const decodeGltfBufferAsync = async (
    count: number,
    stride: number,
    source: Uint8Array,
    mode: string,
    filter?: string,
  ) => decodeMeshopt(source, count, stride, mode, filter);
  loader.setDRACOLoader({ preload() {}, decodeDracoFile } as unknown as DRACOLoader);
  loader.setMeshoptDecoder({ supported: true, decodeGltfBufferAsync } as unknown as GLTFLoader["meshoptDecoder"]);
}
