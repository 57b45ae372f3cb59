// Turns a compressed glTF file into a plain one: what is decoded becomes new buffers.
import { loadDecoders } from "#mesh-decoders";
import type { GltfFile } from "#mesh-parsers";
import { DRACO, MESHOPT } from "./gltf-file.js";

type Json = GltfFile["json"];

interface MeshoptView {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
  byteStride: number;
  count: number;
  mode: string;
  filter?: string;
}

const MOST_DECODED_BYTES = 500_000_000;
const [FLOAT, UNSIGNED_INT] = [5126, 5125];

/** Changes `json`. `bytesOf` gives one of its buffers, and `addBuffer` the index of a new one. */
export function decompress(
  json: Json,
  bytesOf: (buffer: number) => Uint8Array,
  addBuffer: (bytes: Uint8Array) => number,
): void {
  const { bufferViews: views = [], accessors = [] } = json;
  const slice = ({ buffer, byteOffset = 0, byteLength }: (typeof views)[number]): Uint8Array =>
    bytesOf(buffer).subarray(byteOffset, byteOffset + byteLength);
  let decoded = 0;
  for (const view of views) {
    const packed = MESHOPT.map((name) => view.extensions?.[name] as MeshoptView | undefined).find(Boolean);
    if (!packed) continue;
    const { count, byteStride, mode, filter } = packed;
    decoded += Math.abs(count * byteStride);
    if (!(decoded <= MOST_DECODED_BYTES)) throw new Error(`it claims more than ${MOST_DECODED_BYTES} bytes`);
    const bytes = damagedIfThrown(() => loadDecoders().decodeMeshopt(slice(packed), count, byteStride, mode, filter));
    Object.assign(view, { buffer: addBuffer(bytes), byteOffset: 0 });
  }

  const addAccessor = (
    values: ArrayBufferView,
    componentType: number,
    type: "VEC3" | "SCALAR",
    count: number,
  ): number => {
    const bufferView =
      views.push({ buffer: addBuffer(new Uint8Array(values.buffer)), byteLength: values.byteLength }) - 1;
    return accessors.push({ bufferView, componentType: componentType as 5126, type, count }) - 1;
  };
  for (const primitive of (json.meshes ?? []).flatMap(({ primitives }) => primitives)) {
    const packed = primitive.extensions?.[DRACO] as
      | { bufferView: number; attributes: Record<string, number> }
      | undefined;
    if (packed?.attributes.POSITION === undefined) continue;
    const wanted = { POSITION: { id: packed.attributes.POSITION, type: "Float32Array" } };
    const { indices, attributes } = damagedIfThrown(() =>
      loadDecoders().decodeDraco(slice(views[packed.bufferView]), wanted),
    );
    const { componentType, normalized } = accessors[primitive.attributes.POSITION];
    const values = attributes.POSITION.values.map((value) =>
      normalized ? Math.max(value / LARGEST[componentType], -1) : value,
    );
    primitive.attributes.POSITION = addAccessor(values, FLOAT, "VEC3", values.length / 3);
    primitive.indices = addAccessor(indices, UNSIGNED_INT, "SCALAR", indices.length);
    primitive.mode = undefined;
  }
}

/** What stands for 1 in each type of integer. */
const LARGEST: Readonly<Record<number, number>> = { 5120: 127, 5121: 255, 5122: 32767, 5123: 65535 };

function damagedIfThrown<Result>(decode: () => Result): Result {
  try {
    return decode();
  } catch (cause) {
    throw new Error("its compressed data is damaged; export it again", { cause });
  }
}
