// All that a page needs to show a world. It is plain data, since the viewer sends it over a socket.

export type Triple = [number, number, number];

/** Instances that are drawn alike. */
export interface Batch {
  /** A built-in shape's name, or a path. */
  mesh: string;
  texture: string;
  /** A capsule's width over its height; otherwise 1. */
  roundness: number;
  /** Set for the outlines of colliders. */
  body: "" | "dynamic" | "static" | "kinematic" | "sensor";
  count: number;
}

/** An instance, in 32-bit words: position, scale, a quaternion of four 16-bit parts, colour and entity. */
export const INSTANCE = Object.freeze({ words: 10, position: 0, scale: 3, rotation: 6, color: 8, entity: 9 });
export const QUATERNION_UNIT = 32767;

export interface Scene {
  batches: Batch[];
  /** A colour below zero is `~index` in this list of CSS colours; any other is 0xrrggbb. */
  palette: string[];
  contacts: Triple[];
  followed: Placement | undefined;
  hud: [name: string, text: string][];
}

export interface Placement {
  entity: number;
  position: Triple;
  rotation: [number, number, number, number];
  scale: Triple;
}
