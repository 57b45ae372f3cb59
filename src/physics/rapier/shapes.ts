import type { Shape } from "@dimforge/rapier3d-deterministic-compat";
import { cos, sin } from "../../core/maths/angles.js";
import type { ColliderSettings, Point, TriangleMesh } from "../backend.js";
import { lengthOf, norm } from "../bounds.js";
import type { Extent, Rapier } from "./records.js";

/** The sides of a round shape that is stretched, and so becomes a hull. */
const SIDES = 24;

/** A hull is at least this part of its length thick. */
const LEAST_THICKNESS = 1e-3;

export class Shapes {
  /** Rapier can trap on a ball that meets a voxel, so once there are pads a ball is a capsule of no length. */
  avoidsBalls = false;
  /** The vertices of each mesh that are on its hull. Finding them once spares each body the search. */
  private readonly outlines = new WeakMap<TriangleMesh, Float32Array>();

  constructor(private readonly rapier: Rapier) {}

  build({ shape, convex, scale }: Pick<ColliderSettings, "shape" | "convex" | "scale">): {
    shape: Shape;
    extent: Extent;
  } {
    const { rapier } = this;
    if (typeof shape !== "string") {
      const vertices = scaled(convex ? this.outline(shape) : shape.vertices, scale);
      const extent = extentOf(vertices);
      if (convex) return { shape: this.hull(vertices), extent };
      const flags = rapier.TriMeshFlags.FIX_INTERNAL_EDGES_TWO_SIDED;
      return { shape: new rapier.TriMesh(vertices, shape.indices, flags), extent };
    }
    const half = { x: Math.abs(scale.x) / 2, y: Math.abs(scale.y) / 2, z: Math.abs(scale.z) / 2 };
    const outer = shape === "sphere" ? Math.max(half.x, half.y, half.z) : lengthOf(half);
    const extent = { inner: Math.min(half.x, half.y, half.z), outer };
    return { shape: this.primitive(shape, half), extent };
  }

  private primitive(name: ColliderSettings["shape"], half: Point): Shape {
    const { rapier } = this;
    const { x, y, z } = half;
    if (name === "cube") return new rapier.Cuboid(x, y, z);
    const round = Math.abs(x - z) <= x * 1e-6;
    if (name === "cylinder") return round ? new rapier.Cylinder(y, x) : this.hull(lathe(half, y, 0));
    const straight = name === "capsule" ? Math.max(y - Math.min(x, z), 0) : 0;
    if (round && Math.abs(y - x) <= x * 1e-6) return this.avoidsBalls ? new rapier.Capsule(0, x) : new rapier.Ball(x);
    return round && straight > 0 ? new rapier.Capsule(straight, x) : this.hull(lathe(half, straight, SIDES / 4));
  }

  /** Points too flat for a hull get a thin box round them. */
  private hull(points: Float32Array): Shape {
    return new this.rapier.ConvexPolyhedron(this.hullVertices(points) ? points : boxAround(points), null);
  }

  private outline(mesh: TriangleMesh): Float32Array {
    const outline = this.outlines.get(mesh) ?? this.hullVertices(mesh.vertices) ?? mesh.vertices;
    this.outlines.set(mesh, outline);
    return outline;
  }

  private hullVertices(points: Float32Array): Float32Array | undefined {
    const { inner, outer } = extentOf(points);
    if (inner < outer * LEAST_THICKNESS * 0.1) return undefined;
    const raw = new this.rapier.ConvexPolyhedron(points, null).intoRaw();
    const vertices = raw?.vertices();
    raw?.free();
    return vertices;
  }
}

function scaled(vertices: Float32Array, { x, y, z }: Point): Float32Array {
  const factors = [x, y, z];
  return vertices.map((value, index) => value * factors[index % 3]);
}

/** Two half ellipsoids of `rings` rings each, `straight` above and below the middle. With none, a cylinder. */
function lathe(half: Point, straight: number, rings: number): Float32Array {
  const points = rings > 0 ? [0, half.y, 0, 0, -half.y, 0] : [];
  for (let ring = 0; ring < Math.max(rings, 1); ring++) {
    const latitude = ring === 0 ? 0 : ((ring / rings) * Math.PI) / 2;
    const y = straight + sin(latitude) * (half.y - straight);
    for (let side = 0; side < SIDES; side++) {
      const x = cos((side / SIDES) * 2 * Math.PI) * cos(latitude) * half.x;
      const z = sin((side / SIDES) * 2 * Math.PI) * cos(latitude) * half.z;
      points.push(x, y, z);
      if (y !== 0) points.push(x, -y, z);
    }
  }
  return new Float32Array(points);
}

function rangesOf(points: Float32Array): { low: number; high: number }[] {
  const ranges = [0, 1, 2].map(() => ({ low: Infinity, high: -Infinity }));
  for (let i = 0; i < points.length; i++) {
    const range = ranges[i % 3];
    range.low = Math.min(range.low, points[i]);
    range.high = Math.max(range.high, points[i]);
  }
  return ranges;
}

function extentOf(points: Float32Array): Extent {
  const ranges = rangesOf(points);
  const [x, y, z] = ranges.map(({ low, high }) => Math.max(-low, high));
  return {
    inner: Math.min(...ranges.map(({ low, high }) => (high - low) / 2)),
    outer: norm(x, y, z),
  };
}

function boxAround(points: Float32Array): Float32Array {
  const least = Math.max(extentOf(points).outer, 1) * LEAST_THICKNESS;
  const [xs, ys, zs] = rangesOf(points).map(({ low, high }) => {
    const half = Math.max((high - low) / 2, least);
    return [(low + high) / 2 - half, (low + high) / 2 + half];
  });
  return new Float32Array(xs.flatMap((x) => ys.flatMap((y) => zs.flatMap((z) => [x, y, z]))));
}
