// The outside of a .gltf or .glb file, for physics and for the pages alike.
import type { GltfFile } from "#mesh-parsers";
import { decodedText } from "./text.js";

export const DRACO = "KHR_draco_mesh_compression";
export const MESHOPT = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

const [MAGIC, JSON_CHUNK, BINARY_CHUNK] = [0x46546c67, 0x4e4f534a, 0x004e4942];
const OLD = "it is glTF 1.0, and only glTF 2.0 is read; export it again as that";

/** Its JSON, and a .glb file's own buffer. Either form is known by its content, whatever the file is called. */
export function openGltf(bytes: Uint8Array): { json: GltfFile["json"]; binary?: Uint8Array } {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const wordAt = (at: number): number | undefined => (at + 4 <= bytes.length ? words.getUint32(at, true) : undefined);
  if (wordAt(0) !== MAGIC) return { json: checked(JSON.parse(decodedText(bytes))) };
  if (wordAt(4) === 1) throw new Error(OLD);
  // Some exporters count the padding that they leave off the end.
  if ((wordAt(8) ?? Infinity) > bytes.length + 3)
    throw new Error(`it is cut short, at ${bytes.length} of ${wordAt(8) ?? 12} bytes`);
  if (wordAt(16) !== JSON_CHUNK) throw new Error("it is damaged; export it again");
  const end = 20 + (wordAt(12) as number);
  const json = checked(JSON.parse(decodedText(bytes.subarray(20, end)).replace(/\0+$/, "")));
  // The chunk should start at a multiple of four, but not every exporter pads, or counts its padding.
  const start = [end, (end + 3) & ~3].find((at) => wordAt(at + 4) === BINARY_CHUNK);
  return {
    json,
    binary: start === undefined ? undefined : bytes.subarray(start + 8, start + 8 + (wordAt(start) as number)),
  };
}

export function isCompressed({ extensionsUsed = [], extensionsRequired = [] }: GltfFile["json"]): boolean {
  return [...extensionsUsed, ...extensionsRequired].some((name) => name === DRACO || MESHOPT.includes(name));
}

function checked(json: GltfFile["json"]): GltfFile["json"] {
  const version: unknown = json?.asset?.version;
  // The first version kept its meshes by name, and did not always say which it was.
  if (/^[01]\b/.test(String(version)) || (json?.meshes && !Array.isArray(json.meshes))) throw new Error(OLD);
  if (typeof version !== "string") throw new Error("it is not glTF");
  return json;
}
