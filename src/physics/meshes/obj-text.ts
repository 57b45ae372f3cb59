// three.js reads an .obj file for physics and for the pages. It fills in a concave face, reads "1,5" as 1, and drops
// the faces of an object that also has a loose edge. So it is given the file with none of those in it.
import { Vec3 } from "../../core/values/vec3.js";
import { decodedText } from "./text.js";

/** Triangles, as indexes of corners, for an outline given as x and y by turns. */
export type Triangulate = (outline: number[]) => number[];

const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?(?=[,;f]?$)/i;

/** Throws for a position that is no number. */
export function tidiedObj(bytes: Uint8Array, triangulate: Triangulate): string {
  const points: Vec3[] = [];
  let continued = "";
  const lines = decodedText(bytes).split(/\r\n?|\n/);
  const tidied = lines.map((written, index) => {
    const line = continued + written.replace(/(^|[^.])#.*/, "$1");
    continued = /\\\s*$/.test(line) ? line.replace(/\\\s*$/, " ") : "";
    const [keyword, ...words] = line.trim().split(/\s+/);
    if (continued !== "" || keyword === "l" || keyword === "p") return "";
    if (keyword === "f")
      return facesOf(words, points, triangulate)
        .map((face) => `f ${face.join(" ")}`)
        .join("\n");
    if (keyword !== "v" && keyword !== "vt" && keyword !== "vn") return line;
    const numbers = words.map((word) => Number(NUMBER.exec(word)?.[0].replace(",", ".")));
    if (keyword === "v") {
      const wrong = [0, 1, 2].find((at) => !Number.isFinite(numbers[at]));
      // One that no face names does no harm.
      points.push(wrong === undefined ? new Vec3(...numbers) : new Unreadable(index + 1, line.trim()));
    }
    return `${keyword} ${numbers.join(" ")}`;
  });
  return tidied.join("\n");
}

class Unreadable extends Vec3 {
  constructor(
    readonly line: number,
    readonly text: string,
  ) {
    super();
  }
}

function facesOf(corners: string[], points: readonly Vec3[], triangulate: Triangulate): string[][] {
  const outline = corners.map((corner) => {
    const index = Number.parseInt(corner, 10);
    const point = points[index < 0 ? points.length + index : index - 1];
    if (!(point instanceof Unreadable)) return point;
    throw new Error(
      `line ${point.line} should be three numbers, such as "v 1.5 0 -2", but is "${point.text.slice(0, 60)}"`,
    );
  });
  if (corners.length <= 3 || outline.some((point) => point === undefined)) return [corners];
  const edges = outline.map((point, at) => outline[(at + 1) % outline.length].minus(point));
  const normal = edges.reduce((sum, edge, at) => sum.plus(outline[at].minus(outline[0]).cross(edge)), new Vec3());
  const spokes = outline.slice(1).map((point) => point.minus(outline[0]));
  // The parser makes a fan from the first corner, which is right if none of its triangles is turned over.
  if (spokes.every((spoke, at) => at === 0 || spokes[at - 1].cross(spoke).dot(normal) >= 0)) return [corners];
  const across = edges
    .reduce((longest, edge) => (edge.length() > longest.length() ? edge : longest))
    .cross(normal)
    .normalized();
  const along = normal.normalized().cross(across);
  const indices = triangulate(outline.flatMap((point) => [point.dot(across), point.dot(along)]));
  const faces: string[][] = [];
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = indices.slice(at, at + 3);
    const upright = outline[b].minus(outline[a]).cross(outline[c].minus(outline[a])).dot(normal) >= 0;
    faces.push((upright ? [a, b, c] : [a, c, b]).map((corner) => corners[corner]));
  }
  return faces;
}
