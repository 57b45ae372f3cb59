import { Pose, ROTATION, SCALE, X, Y, Z } from "../components/pose.js";
import { NO_SLOT } from "../core/entities/entity-table.js";
import type { Store } from "../core/storage/store.js";
import type { BodySettings, ColliderSettings, Restraints } from "./backend.js";
import { RowPoint, type Rows } from "./rows.js";

/** Where each of a part's shadows is in its row. */
export const SHADOWS = Object.freeze({
  position: 0,
  linearVelocity: 3,
  angularVelocity: 6,
  velocity: 9,
  rotation: 12,
  scale: 15,
  width: 18,
});

/** Three numbers as they were last seen in the columns. */
export class Shadow extends RowPoint {
  /** Takes these values, and returns whether they are new. */
  update(x: number, y: number, z: number): boolean {
    if (x === this.x && y === this.y && z === this.z) return false;
    this.x = x;
    this.y = y;
    this.z = z;
    return true;
  }

  /** `update` from a vector field. */
  updateFrom(store: Store, field: number, slot: number): boolean {
    const column = store.columns[field];
    return this.update(column.floats[slot], column.floatsY[slot], column.floatsZ[slot]);
  }

  /** `update` from the fields x, y and z. */
  updateFromAxes({ columns }: Store, slot: number): boolean {
    return this.update(columns[X].floats[slot], columns[Y].floats[slot], columns[Z].floats[slot]);
  }
}

/**
 * One collision component in the backend: a collider and, unless an entity above it has one, a body. Both go
 * by the entity's slot. Anyone may write the columns, so changes are found by comparing with the copies here.
 */
export class Part {
  /** The part that has the body. */
  readonly owner: Part;
  /** The parts that ride on this one's body. */
  riders: Set<Part> | undefined = undefined;
  readonly touching = new Set<Part>();
  /** Its place in the list of all parts. */
  index = 0;
  /** Whether the entity has a parent, so that its own transform does not tell where it is. */
  nested = false;
  /** For a body below another, which a joint or a character makes possible: the slot of that one. */
  carrier = NO_SLOT;
  /** Whether it has just moved in a way that leaves the dynamic bodies below it to their joints. */
  drags = false;
  /** Whether the component is gone, and not just disabled. */
  gone = false;
  /** In the world for an owner; from the owner for a rider. */
  readonly pose = new Pose();
  readonly position: Shadow;
  readonly rotation: Shadow;
  readonly scale: Shadow;
  readonly velocity: Shadow;
  readonly linearVelocity: Shadow;
  readonly angularVelocity: Shadow;
  mesh = "";
  /** What the backend was last given. */
  body: BodySettings | undefined = undefined;
  collider: ColliderSettings | undefined = undefined;
  restraints: Restraints | undefined = undefined;

  constructor(
    readonly slot: number,
    /** What a script sees as `e.id`. */
    readonly id: string | number,
    owner: Part | undefined,
    shadows: Rows,
  ) {
    const at = shadows.open(slot, Number.NaN);
    this.position = new Shadow(shadows, at + SHADOWS.position);
    this.rotation = new Shadow(shadows, at + SHADOWS.rotation);
    this.scale = new Shadow(shadows, at + SHADOWS.scale);
    this.velocity = new Shadow(shadows, at + SHADOWS.velocity);
    this.linearVelocity = new Shadow(shadows, at + SHADOWS.linearVelocity);
    this.angularVelocity = new Shadow(shadows, at + SHADOWS.angularVelocity);
    this.owner = owner ?? this;
  }

  /** Whether its own transform changed since the last call. */
  transformChanged(transforms: Store): boolean {
    const moved = this.position.updateFromAxes(transforms, this.slot);
    const turned = this.rotation.updateFrom(transforms, ROTATION, this.slot);
    return this.scale.updateFrom(transforms, SCALE, this.slot) || moved || turned;
  }
}
