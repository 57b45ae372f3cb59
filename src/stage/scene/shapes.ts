import {
  BoxGeometry,
  type BufferGeometry,
  CapsuleGeometry,
  CylinderGeometry,
  OctahedronGeometry,
  SphereGeometry,
} from "three";

/** The sides of a round shape: fewer in a crowd, where each is small, and for an outline. */
export function sidesFor(instances: number, outline: boolean): number {
  if (instances > 30_000) return 4;
  if (instances > 4000) return 8;
  return outline || instances > 600 ? 12 : 32;
}

/** One metre across and centred, or `undefined` if `name` is no built-in shape. */
export function shapeGeometry(name: string, sides: number, roundness: number): BufferGeometry | undefined {
  switch (name) {
    case "cube":
      return new BoxGeometry();
    case "sphere":
      return sides === 4 ? new OctahedronGeometry(0.5) : new SphereGeometry(0.5, sides, Math.ceil(sides * 0.6));
    case "cylinder":
      return new CylinderGeometry(0.5, 0.5, 1, sides);
    case "capsule":
      // Squashed to a unit's height, so that the entity's own scale makes its ends round again.
      return new CapsuleGeometry(0.5, 1 / roundness - 1, sides / 4, sides).scale(1, roundness, 1);
    default:
      return undefined;
  }
}
