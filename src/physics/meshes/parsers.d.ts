import type { Document, JSONDocument } from "@gltf-transform/core";
import type { Group } from "three";

export type { JSONDocument as GltfFile, Primitive } from "@gltf-transform/core";
export type { Mesh as ObjMesh } from "three";

export function loadParsers(): {
  parseObj(text: string): Group;
  triangulate(outline: number[]): number[];
  fromDataUri(uri: string): Uint8Array;
  /** The file's side buffers must be among its resources. */
  readGltf(file: JSONDocument): Document;
};
