import { loadParsers, type ObjMesh } from "#mesh-parsers";
import { tidiedObj } from "./obj-text.js";

/** The corners of every triangle, three numbers each. */
export function objCorners(bytes: Uint8Array): number[] {
  const { parseObj, triangulate } = loadParsers();
  const corners: number[] = [];
  for (const child of parseObj(tidiedObj(bytes, triangulate)).children as ObjMesh[]) {
    if (child.isMesh) for (const number of child.geometry.getAttribute("position").array) corners.push(number);
  }
  return corners;
}
