import { type GltfFile, loadParsers, type Primitive } from "#mesh-parsers";
import { Pose } from "../../components/pose.js";
import { decompress } from "./compression.js";
import { DRACO, MESHOPT, openGltf } from "./gltf-file.js";

type Json = GltfFile["json"];

const [TRIANGLES, STRIP, FAN] = [4, 5, 6];
const INSTANCING = "EXT_mesh_gpu_instancing";
/** Extensions that may stand among the geometry and leave it as it is. */
const HARMLESS = /^(KHR_materials_|KHR_node_|KHR_lights_|EXT_lights_|KHR_xmp)/;
const UNMOVED = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** A few bytes can claim any number of vertices, so the claim is checked before room is made for them. */
const MOST_ELEMENTS = 20_000_000;
const MOST_CORNERS = 6_000_000;

/** The corners of every triangle of the file's scene, three numbers each, with the nodes' transforms applied. */
export function gltfCorners(bytes: Uint8Array, readSideFile: (uri: string) => Uint8Array): number[] {
  const { json, binary } = openGltf(bytes);
  const root = loadParsers()
    .readGltf(geometryOf(json, binary, readSideFile))
    .getRoot();
  const scene = root.getDefaultScene() ?? root.listScenes()[0];
  const [all, accessors] = [root.listNodes(), root.listAccessors()];
  const written = new Map(all.map((node, index) => [node, json.nodes?.[index]]));
  const corners: number[] = [];
  const visited = new Set(scene ? scene.listChildren() : all.filter((node) => !node.getParentNode()));
  for (const node of visited) {
    for (const child of node.listChildren()) visited.add(child);
    const mesh = node.getMesh();
    if (!mesh) continue;
    const weights = node.getWeights().length > 0 ? node.getWeights() : mesh.getWeights();
    const instancing = written.get(node)?.extensions?.[INSTANCING] as
      | { attributes: Record<string, number> }
      | undefined;
    const [moves, turns, scales] = ["TRANSLATION", "ROTATION", "SCALE"].map(
      (name) => accessors[instancing?.attributes[name] ?? -1],
    );
    const matrix = node.getWorldMatrix();
    for (let copy = 0; copy < ((moves ?? turns ?? scales)?.getCount() ?? 1); copy++) {
      const parts = [moves, turns, scales].map((accessor) => accessor?.getElement(copy, []));
      for (const primitive of mesh.listPrimitives())
        append(corners, primitive, weights, instancing ? placed(matrix, parts) : matrix);
    }
  }
  if (all.length > 0) return corners;
  for (const mesh of root.listMeshes())
    for (const primitive of mesh.listPrimitives()) append(corners, primitive, mesh.getWeights(), UNMOVED);
  return corners;
}

/** The file with its buffers read and decoded, and without what only drawing needs: a missing texture is no fault here. */
function geometryOf(json: Json, binary: Uint8Array | undefined, readSideFile: (uri: string) => Uint8Array): GltfFile {
  const { asset, scene, scenes, nodes, meshes, accessors, bufferViews, buffers = [] } = json;
  const claimed = (accessors ?? []).reduce((sum, { count }) => sum + Math.abs(count), 0);
  if (!(claimed <= MOST_ELEMENTS)) throw new Error(`it claims ${claimed} elements, past the limit of ${MOST_ELEMENTS}`);
  checkTree(nodes ?? []);
  checkExtensions(json);
  // Copies, since the parser needs aligned bytes and would read on into whatever shares their buffer.
  const contents: Uint8Array<ArrayBuffer>[] = [];
  const bytesOf = (index: number): Uint8Array<ArrayBuffer> => {
    contents[index] ??= new Uint8Array(contentOf(buffers[index].uri, binary, readSideFile));
    return contents[index];
  };
  decompress(json, bytesOf, (bytes) => {
    contents[buffers.length] = new Uint8Array(bytes);
    return buffers.push({ byteLength: bytes.length }) - 1;
  });
  const used = new Set(bufferViews?.map(({ buffer }) => buffer));
  return {
    resources: Object.fromEntries(
      buffers.map((_, index) => [`${index}.bin`, used.has(index) ? bytesOf(index) : new Uint8Array()]),
    ),
    json: {
      ...{ asset, scene, scenes, accessors, bufferViews },
      buffers: buffers.map(({ byteLength }, index) => ({ byteLength, uri: `${index}.bin` })),
      nodes: nodes?.map((node) => ({ ...node, camera: undefined, skin: undefined })),
      meshes: meshes?.map(({ primitives, weights }) => ({
        weights,
        primitives: primitives.map(({ attributes, indices, mode, targets }) => ({
          attributes,
          indices,
          mode,
          targets,
        })),
      })),
    },
  };
}

function contentOf(
  uri: string | undefined,
  binary: Uint8Array | undefined,
  readSideFile: (uri: string) => Uint8Array,
): Uint8Array {
  if (uri === undefined) return binary as Uint8Array;
  return uri.startsWith("data:") ? loadParsers().fromDataUri(uri) : readSideFile(uri);
}

function checkExtensions({
  extensionsRequired = [],
  nodes = [],
  meshes = [],
  accessors = [],
  bufferViews = [],
}: Json): void {
  const holders = [nodes, meshes, meshes.flatMap(({ primitives }) => primitives), accessors, bufferViews].flat();
  const unknown = extensionsRequired.filter(
    (name) => ![INSTANCING, DRACO, ...MESHOPT].includes(name) && !HARMLESS.test(name),
  );
  const needed = unknown.find((name) => holders.some(({ extensions }) => extensions?.[name]));
  if (needed) throw new Error(`its shape needs the extension ${needed}, which is not read; export it without that`);
}

/** The matrix of one instance of a node. */
function placed(
  m: readonly number[],
  [move = [0, 0, 0], turn = [0, 0, 0, 1], scale = [1, 1, 1]]: number[][],
): number[] {
  const columns = [0, 1, 2].map((axis) => {
    const [x, y, z] = scale.map((size, along) => (along === axis ? size : 0));
    const pose = new Pose().reset({ x, y, z });
    pose.turn(turn[0], turn[1], turn[2], turn[3]);
    return [pose.x, pose.y, pose.z, 0];
  });
  return [...columns, [...move, 1]].flatMap(([x, y, z, w]) =>
    [0, 1, 2, 3].map((row) => m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row] * w),
  );
}

/** The library follows parents without looking for a cycle. */
function checkTree(nodes: readonly { children?: number[] }[]): void {
  const children = nodes.flatMap((node) => node.children ?? []);
  const below = new Set(children);
  const reached = new Set([...nodes.keys()].filter((index) => !below.has(index)));
  for (const index of reached) for (const child of nodes[index]?.children ?? []) reached.add(child);
  if (below.size !== children.length || reached.size !== nodes.length) throw new Error("its nodes do not form a tree");
}

function append(corners: number[], primitive: Primitive, weights: readonly number[], m: readonly number[]): void {
  const positions = primitive.getAttribute("POSITION");
  const mode = primitive.getMode();
  if (!positions || (mode !== TRIANGLES && mode !== STRIP && mode !== FAN)) return;
  const indices = primitive.getIndices()?.getArray();
  const count = indices?.length ?? positions.getCount();
  const morphs = primitive.listTargets().flatMap((target, at) => {
    const shifts = target.getAttribute("POSITION");
    return shifts && weights[at] ? [{ shifts, weight: weights[at] }] : [];
  });
  const point = [0, 0, 0];
  for (let last = 2; last < count; last += mode === TRIANGLES ? 3 : 1) {
    if (corners.length >= MOST_CORNERS * 3) throw new Error(`it has more than ${MOST_CORNERS / 3} triangles`);
    for (const corner of [mode === FAN ? 0 : last - 2, last - 1, last]) {
      const vertex = indices ? indices[corner] : corner;
      positions.getElement(vertex, point);
      for (const { shifts, weight } of morphs)
        for (const [axis, shift] of shifts.getElement(vertex, []).entries()) point[axis] += shift * weight;
      const [x, y, z] = point;
      for (let row = 0; row < 3; row++) corners.push(m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row]);
    }
  }
}
