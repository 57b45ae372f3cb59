import { type GltfFile, loadParsers, type Primitive } from "#mesh-parsers";

const [TRIANGLES, STRIP, FAN] = [4, 5, 6];
const COMPRESSION = ["KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression"];

/** A few bytes can claim any number of vertices, so the claim is checked before room is made for them. */
const MOST_ELEMENTS = 20_000_000;
const MOST_CORNERS = 6_000_000;

export function unpackGlb(bytes: Uint8Array): GltfFile {
  // A copy, since the parser needs aligned bytes and would read on into whatever shares their buffer.
  const own = new Uint8Array(bytes);
  const length = own.length >= 12 && own[0] === 0x67 ? new DataView(own.buffer).getUint32(8, true) : 0;
  if (length > own.length) throw new Error(`it is cut short, at ${own.length} of ${length} bytes`);
  return loadParsers().unpackGlb(own);
}

/** The corners of every triangle of the file's scene, three numbers each, with the nodes' transforms applied. */
export function gltfCorners(file: GltfFile, readSideFile: (uri: string) => Uint8Array): number[] {
  const root = loadParsers().readGltf(geometryOf(file, readSideFile)).getRoot();
  const scene = root.getDefaultScene() ?? root.listScenes()[0];
  const nodes = scene ? scene.listChildren() : root.listNodes().filter((node) => !node.getParentNode());
  const corners: number[] = [];
  const visited = new Set(nodes);
  for (const node of visited) {
    for (const child of node.listChildren()) visited.add(child);
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) append(corners, primitive, node.getWorldMatrix());
  }
  if (root.listNodes().length > 0) return corners;
  const unmoved = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  for (const mesh of root.listMeshes())
    for (const primitive of mesh.listPrimitives()) append(corners, primitive, unmoved);
  return corners;
}

/** The file with its side buffers read, and without what only drawing needs: a missing texture is no fault here. */
function geometryOf({ json, resources }: GltfFile, readSideFile: (uri: string) => Uint8Array): GltfFile {
  if (typeof json?.asset?.version !== "string") throw new Error("it is not glTF");
  const compression = json.extensionsRequired?.find((name) => COMPRESSION.includes(name));
  if (compression) throw new Error(`it is compressed with ${compression}; export it without compression`);
  const { asset, scene, scenes, nodes, meshes, accessors, bufferViews, buffers } = json;
  const claimed = (accessors ?? []).reduce((sum, { count }) => sum + Math.abs(count), 0);
  if (!(claimed <= MOST_ELEMENTS)) throw new Error(`it claims ${claimed} elements, past the limit of ${MOST_ELEMENTS}`);
  checkTree(nodes ?? []);
  const sideFiles = (buffers ?? []).flatMap(({ uri }) =>
    uri && !uri.startsWith("data:") ? [[uri, new Uint8Array(readSideFile(uri))] as const] : [],
  );
  return {
    resources: { ...resources, ...Object.fromEntries(sideFiles) },
    json: {
      ...{ asset, scene, scenes, accessors, bufferViews, buffers },
      nodes: nodes?.map((node) => ({ ...node, camera: undefined, skin: undefined })),
      meshes: meshes?.map(({ primitives }) => ({
        primitives: primitives.map(({ attributes, indices, mode }) => ({ attributes, indices, mode })),
      })),
    },
  };
}

/** The library follows parents without looking for a cycle. */
function checkTree(nodes: readonly { children?: number[] }[]): void {
  const children = nodes.flatMap((node) => node.children ?? []);
  const below = new Set(children);
  const reached = new Set([...nodes.keys()].filter((index) => !below.has(index)));
  for (const index of reached) for (const child of nodes[index]?.children ?? []) reached.add(child);
  if (below.size !== children.length || reached.size !== nodes.length) throw new Error("its nodes do not form a tree");
}

function append(corners: number[], primitive: Primitive, m: readonly number[]): void {
  const positions = primitive.getAttribute("POSITION");
  const mode = primitive.getMode();
  if (!positions || (mode !== TRIANGLES && mode !== STRIP && mode !== FAN)) return;
  const indices = primitive.getIndices()?.getArray();
  const count = indices?.length ?? positions.getCount();
  const point = [0, 0, 0];
  for (let last = 2; last < count; last += mode === TRIANGLES ? 3 : 1) {
    if (corners.length >= MOST_CORNERS * 3) throw new Error(`it has more than ${MOST_CORNERS / 3} triangles`);
    for (const corner of [mode === FAN ? 0 : last - 2, last - 1, last]) {
      const [x, y, z] = positions.getElement(indices ? indices[corner] : corner, point);
      for (let row = 0; row < 3; row++) corners.push(m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row]);
    }
  }
}
