import { Vec3 } from "../../core/values/vec3.js";
import type { TriangleMesh } from "../backend.js";

export interface Mesh extends TriangleMesh {
  /** It encloses nothing, so it has no convex hull. */
  readonly flat: boolean;
}

const FARTHEST_CORNER = 1e7;

/** Thinner than this part of its length is flat. */
const FLATNESS = 1e-5;

/** Joins triangles, given as three corners of three numbers each, at the corners they share. */
export function meshFrom(corners: readonly number[]): Mesh {
  if (!corners.every((number) => Math.abs(number) <= FARTHEST_CORNER)) {
    throw new Error("a face names a vertex that is missing, not a number, or more than 10,000 km away");
  }
  const points: Vec3[] = [];
  const known = new Map<string, number>();
  const indices: number[] = [];
  const indexOf = (point: Vec3): number => {
    const key = `${point.x} ${point.y} ${point.z}`;
    if (!known.has(key)) known.set(key, points.push(point) - 1);
    return known.get(key) as number;
  };
  for (let at = 0; at < corners.length; at += 9) {
    const [a, b, c] = [0, 3, 6].map((offset) => new Vec3(...corners.slice(at + offset, at + offset + 3)));
    if (b.minus(a).cross(c.minus(a)).length() > 0) indices.push(indexOf(a), indexOf(b), indexOf(c));
  }
  if (indices.length === 0) throw new Error("it has no triangles");
  const vertices = new Float32Array(points.flatMap(({ x, y, z }) => [x, y, z]));
  return { vertices, indices: new Uint32Array(indices), flat: isFlat(points) };
}

function isFlat(points: readonly Vec3[]): boolean {
  const offsets = points.map((point) => point.minus(points[0]));
  const greatest = (measure: (offset: Vec3) => number): Vec3 =>
    offsets.reduce((best, offset) => (measure(offset) > measure(best) ? offset : best));
  const along = greatest((offset) => offset.length());
  const normal = along.cross(greatest((offset) => offset.cross(along).length())).normalized();
  return offsets.every((offset) => Math.abs(offset.dot(normal)) <= along.length() * FLATNESS);
}
