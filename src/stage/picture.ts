// All that a page needs to show a world. It is plain data, since the viewer sends it over a socket.
import type { FollowOptions } from "../play/camera.js";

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
  /** Whether its instances are less than opaque. */
  faded: boolean;
  /** Whether each of its instances has a clip in `Scene.clips`. */
  animated: boolean;
  /** Set if its instances have an odd number of negative scales. */
  mirrored?: true;
  count: number;
}

/** An instance, in 32-bit words: position, scale, a quaternion of four 16-bit parts, colour and entity. */
export const INSTANCE = Object.freeze({ words: 10, position: 0, scale: 3, rotation: 6, color: 8, entity: 9 });
export const QUATERNION_UNIT = 32767;
/** Above its 24 bits, an instance's colour holds how much shows through it, in this many steps. */
export const CLEARNESS = Object.freeze({ shift: 24, steps: 127 });

export interface Scene {
  batches: Batch[];
  /** A colour below zero is `~index` in this list of CSS colours; any other is 0xrrggbb. */
  palette: string[];
  contacts: Triple[];
  /** Each from its body's centre, through both anchors, to the other's centre. */
  joints?: Triple[][];
  followed: Placement | undefined;
  camera: View;
  /** CSS text, or "" for the page's own. */
  background: string;
  lights: Lamp[];
  clips: Clip[];
  hud: [name: string, text: string][];
  /** Each comes after its parent, and after the siblings before it. */
  boxes: Box[];
  labels: Words[];
  /** The last few calls of `playSound`. */
  played: Noise[];
  /** The `sound` components that are playing. */
  sounds: Noise[];
  /** Whether the game looks at the pointer. */
  pointerRead: boolean;
}

/** A scene with the words of its batches, at one moment of the game. */
export interface Picture {
  readonly scene: Scene;
  readonly instances: Int32Array;
  readonly time: number;
}

export interface View extends FollowOptions {
  placed: { position: Triple; target: Triple } | undefined;
  fov: number;
  orthographic: boolean;
}

export interface Located {
  entity: number;
  position: Triple;
}

export interface Lamp extends Located {
  kind: "point" | "spot" | "directional" | "ambient";
  color: string;
  intensity: number;
  range: number;
  forward: Triple;
}

export interface Clip {
  entity: number;
  name: string;
  speed: number;
  loop: boolean;
}

export interface Words extends Located {
  text: string;
  color: string;
}

/** A `ui` component, with its colours as CSS text. */
export interface Box {
  entity: number;
  /** 0 for the screen. */
  parent: number;
  text: string;
  image: string;
  color: string;
  background: string;
  textSize: number;
  width: number;
  height: number;
  anchor: string;
  offset: [number, number];
  layout: string;
  gap: number;
  padding: number;
  fill: number;
  button: boolean;
}

export interface Noise {
  /** A call's serial number, or a component's entity. */
  id: number;
  /** Goes up when a component starts afresh. */
  restarts: number;
  file: string;
  at: Triple | undefined;
  volume: number;
  pitch: number;
  loop: boolean;
}

/** What a page tells the world of its player. An entity of 0 is none. */
export type Gesture =
  | { type: "key"; key: string; down: boolean }
  | { type: "click"; entity: number; point: Triple }
  | { type: "point"; x: number; y: number; entity: number; point: Triple }
  | { type: "wheel"; amount: number }
  | { type: "axis"; axis: string; value: number }
  | { type: "button"; entity: number };

export interface Placement extends Located {
  rotation: [number, number, number, number];
  scale: Triple;
}
