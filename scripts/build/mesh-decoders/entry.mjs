// src/physics/meshes/decoders.d.ts describes these. Both decoders are the plain JavaScript ones, which start at once
// and need no leave from a page's content policy.
// @ts-nocheck Neither has types.
import startDraco from "draco-decoder";
import { MeshoptDecoder } from "meshopt-decoder";

const DRACO_TYPES = {
  Float32Array: "DT_FLOAT32",
  Int8Array: "DT_INT8",
  Int16Array: "DT_INT16",
  Uint8Array: "DT_UINT8",
  Uint16Array: "DT_UINT16",
  Uint32Array: "DT_UINT32",
};

export function decodeMeshopt(source, count, stride, mode, filter) {
  const target = new Uint8Array(count * stride);
  MeshoptDecoder.decodeGltfBuffer(target, count, stride, source, mode, filter);
  return target;
}

let spare;

export function decodeDraco(bytes, wanted) {
  const draco = spare ?? {};
  if (!spare) startDraco(draco).catch(() => {});
  // It is used again only if all goes well, so that a damaged file spoils no other.
  spare = undefined;
  const [decoder, mesh] = [new draco.Decoder(), new draco.Mesh()];
  const status = decoder.DecodeArrayToMesh(bytes, bytes.length, mesh);
  if (!status.ok()) throw new Error(`its Draco data is damaged: ${status.error_msg()}`);
  const copied = (type, length, fill) => {
    const size = length * globalThis[type].BYTES_PER_ELEMENT;
    const at = draco._malloc(size);
    fill(size, at);
    const values = new globalThis[type](draco.HEAPU8.buffer, at, length).slice();
    draco._free(at);
    return values;
  };
  const attributes = Object.entries(wanted).map(([name, { id, type }]) => {
    const attribute = decoder.GetAttributeByUniqueId(mesh, id);
    if (attribute.ptr === 0) throw new Error(`its Draco data lacks ${name}`);
    const width = attribute.num_components();
    const values = copied(type, mesh.num_points() * width, (size, at) =>
      decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, draco[DRACO_TYPES[type]], size, at),
    );
    return [name, { values, width }];
  });
  const indices = copied("Uint32Array", mesh.num_faces() * 3, (size, at) =>
    decoder.GetTrianglesUInt32Array(mesh, size, at),
  );
  for (const made of [mesh, decoder]) draco.destroy(made);
  spare = draco;
  return { indices, attributes: Object.fromEntries(attributes) };
}
