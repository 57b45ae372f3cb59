// What the engine needs of a physics library. All numbers that reach a backend are finite and within the
// ranges of bounds.ts. Objects passed either way are used again, so neither side may keep them.

export interface Point {
  x: number;
  y: number;
  z: number;
}

/** A position, and a rotation as a unit quaternion. */
export interface Placement extends Point {
  qx: number;
  qy: number;
  qz: number;
  qw: number;
}

/** In metres and radians a second, along the axes of the world. */
export interface Motion {
  readonly linear: Point;
  readonly angular: Point;
}

export interface TriangleMesh {
  /** Three numbers a vertex. */
  readonly vertices: Float32Array;
  /** Three vertices a triangle. */
  readonly indices: Uint32Array;
}

export interface BodySettings {
  readonly type: "dynamic" | "static" | "kinematic";
  readonly gravityScale: number;
  readonly lockRotation: boolean;
}

/** Unlike the other arguments, this one never changes and may be kept. */
export interface ColliderSettings {
  /** A named shape fills a centred box of 1 m. */
  readonly shape: "cube" | "sphere" | "capsule" | "cylinder" | TriangleMesh;
  /** Whether a mesh stands for its convex hull. */
  readonly convex: boolean;
  /** Never zero; a negative part mirrors. */
  readonly scale: Readonly<Point>;
  /** From its body. */
  readonly offset: Readonly<Placement>;
  readonly mass: number;
  readonly bounciness: number;
  readonly friction: number;
  readonly sensor: boolean;
  readonly layer: string | number;
  /** `undefined` for every layer. */
  readonly collidesWith: readonly (string | number)[] | undefined;
}

export interface StepSettings {
  readonly dt: number;
  readonly gravity: Readonly<Point>;
  readonly maxSpeed: number;
}

/** Told what happened in a step. It runs no scripts. */
export interface StepListener {
  /** For each dynamic body that was awake. */
  moved(body: number, placement: Placement, motion: Motion): void;
  /** Optional: two colliders are about to touch. Returns whether anyone will look at the point and impulse. */
  approached(first: number, second: number): boolean;
  touched(first: number, second: number, point: Point, impulse: number): void;
  /** Ends a touch or an approach. Not needed for a collider that was removed. */
  parted(first: number, second: number): void;
}

/** Bodies and colliders are named by small integers, which are used again once removed. */
export interface PhysicsBackend {
  addBody(body: number, settings: BodySettings, placement: Placement): void;
  changeBody(body: number, settings: BodySettings): void;
  /** Its colliders have been removed already. */
  removeBody(body: number): void;
  /** A kinematic body travels there in the next step, pushing others; any other is teleported. */
  place(body: number, placement: Placement): void;
  /** For a dynamic body. */
  setMotion(body: number, motion: Motion): void;
  /** For a dynamic body, during the next step only. */
  applyForce(body: number, force: Point): void;
  addCollider(collider: number, body: number, settings: ColliderSettings): void;
  changeCollider(collider: number, settings: ColliderSettings): void;
  removeCollider(collider: number): void;
  /** Returns whether another step could change anything. */
  step(settings: StepSettings, listener: StepListener): boolean;
  /** The nearest solid collider as things stand now, but for any that holds `from`. `direction` has length 1. */
  raycast(
    from: Point,
    direction: Point,
    maxDistance: number,
  ): { collider: number; normal: Point; distance: number } | undefined;
  /** Where two colliders touch, for the viewer. */
  contactPoint?(first: number, second: number): Point | undefined;
  dispose(): void;
}
