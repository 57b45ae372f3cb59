import { loadParsers, type ObjMesh } from "#mesh-parsers";

/** The corners of every triangle, three numbers each. */
export function objCorners(text: string): number[] {
  // The parser drops the faces of an object that also has loose edges or points.
  const faces = text.replace(/\r\n?/g, "\n").replace(/^[ \t]*[lp][ \t].*|#.*/gm, "");
  const corners: number[] = [];
  for (const child of loadParsers().parseObj(faces).children as ObjMesh[]) {
    if (child.isMesh) for (const number of child.geometry.getAttribute("position").array) corners.push(number);
  }
  return corners;
}
