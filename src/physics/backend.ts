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
  /** A kinematic body that `moveCharacter` steers, and that `place` teleports. */
  readonly character?: boolean;
}

export interface Restraints {
  readonly linearDamping: number;
  readonly angularDamping: number;
  /** Along X, Y and Z of the world, and then about them. */
  readonly frozen: readonly boolean[];
}

/** One tick of a character. The vectors are in metres. */
export interface CharacterMove {
  readonly dt: number;
  /** Of length 1. */
  readonly up: Point;
  /** How far the body `carrier`, on which it stands, took it. */
  readonly carried: Point;
  readonly carrier: number | undefined;
  /** At right angles to `up`. */
  readonly across: Point;
  readonly rise: number;
  /** Whether it keeps to the ground, by steps up and down. `rise` is then 0. */
  readonly standing: boolean;
  readonly stepHeight: number;
  /** In radians. */
  readonly maxSlope: number;
  /** With which it pushes, and in newtons how it presses on its ground. */
  readonly mass: number;
  readonly weight: number;
}

export interface CharacterOutcome {
  readonly moved: Point;
  /** The collider that it ends up standing on. */
  readonly ground: number | undefined;
  /** Of the walls and ceilings that it met. */
  readonly normals: readonly Point[];
}

/** Angles are in radians. It never changes and may be kept. */
export interface JointSettings {
  readonly kind: "fixed" | "hinge" | "slider" | "ball" | "rope" | "spring";
  readonly body: number;
  /** `undefined` for the world. */
  readonly other: number | undefined;
  /** The anchors, each from its body. Their X axes are the axis of a hinge or a slider, and they coincide at rest. */
  readonly frame: Readonly<Placement>;
  readonly otherFrame: Readonly<Placement>;
  readonly limits: readonly [min: number, max: number] | undefined;
  readonly length: number;
  readonly stiffness: number;
  readonly damping: number;
  readonly motor: { readonly speed: number; readonly force: number } | undefined;
  /** May be infinite. */
  readonly breakForce: number;
}

/** A convex shape for a search. */
export type Probe = Pick<ColliderSettings, "shape" | "scale"> & { readonly placement: Readonly<Placement> };

/** Whether a search should find this collider. */
export type Wanted = (collider: number) => boolean;

export interface CastHit {
  collider: number;
  normal: Point;
  distance: number;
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
  /** @internal With seams between tiles, contacts that outlive a shape, and no sweep of kinematic bodies. */
  readonly asFirstReleased?: boolean;
}

export interface SavedState {
  /** Dynamic bodies. */
  readonly asleep: readonly number[];
  /** Pairs of colliders whose touch has been told. Each must be told when it ends, if that is in the first step too. */
  readonly touching: readonly (readonly [number, number])[];
}

/** Told what happened in a step. It runs no scripts. */
export interface StepListener {
  /** For each dynamic body that was awake. */
  moved(body: number, placement: Placement, motion: Motion): void;
  /** May stand in for `moved` when a body has not turned, and had no spin before the step or after it. */
  coasted?(body: number, position: Point, velocity: Point): void;
  /** Optional: two colliders are about to touch. Returns whether anyone will look at the point and impulse. */
  approached(first: number, second: number): boolean;
  touched(first: number, second: number, point: Point, impulse: number): void;
  /** Ends a touch or an approach. Not needed for a collider that was removed. */
  parted(first: number, second: number): void;
  /** A joint bore more than its `breakForce`. The engine removes it. */
  overloaded?(joint: number): void;
}

/**
 * Bodies, colliders and joints are named by small integers, which are used again once removed. A feature whose
 * optional method is missing gives an error.
 */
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
  raycast(from: Point, direction: Point, maxDistance: number): CastHit | undefined;
  /** `raycast` among the wanted colliders, which may be sensors. */
  castRay?(from: Point, direction: Point, maxDistance: number, wanted: Wanted): CastHit | undefined;
  castShape?(
    probe: Probe,
    direction: Point,
    maxDistance: number,
    wanted: Wanted,
  ): (CastHit & { point: Point }) | undefined;
  overlap?(probe: Probe, wanted: Wanted): number[];
  /** Whether two colliders that have approached each other also touch. */
  areTouching?(first: number, second: number): boolean;
  restrain?(body: number, restraints: Restraints): void;
  /** For a dynamic body, during the next step only. */
  applyTorque?(body: number, torque: Point): void;
  /** The angular velocity that a dynamic body would gain from an impulse at a point in the world. */
  spinFrom?(body: number, impulse: Point, point: Point): Point;
  /** Called after the step. Works out where it gets to, and pushes what is in its way; `place` then puts it there. */
  moveCharacter?(body: number, move: CharacterMove): CharacterOutcome;
  /** Adds or replaces a joint, or with no settings removes it. It is removed before either of its bodies. */
  setJoint?(joint: number, settings: JointSettings | undefined): void;
  /** The dynamic bodies that are asleep, for a save. */
  sleepers?(): number[];
  /** After a load, before the first step. It moves nothing. */
  resume?(state: SavedState, settings: StepSettings): void;
  /** Where two colliders touch, for the viewer. */
  contactPoint?(first: number, second: number): Point | undefined;
  dispose(): void;
}
