import type * as Library from "@dimforge/rapier3d-deterministic-compat";
import { putAt } from "../../core/storage/slot-set.js";
import type { BodySettings, ColliderSettings, JointSettings, Placement, Point, Restraints } from "../backend.js";
import { copyPoint, lengthOf } from "../bounds.js";
import { RowPoint, type Rows } from "../rows.js";

export type Rapier = typeof Library;

/** The room that a character keeps between itself and what it touches. */
export const GAP = 0.01;

/** Where a body's numbers are in its row, for the loops over all that move. */
export const ROW = Object.freeze({ position: 0, velocity: 3, handle: 6, innerRadius: 7, width: 8 });

export class BodyRecord {
  readonly joints = new Set<JointRecord>();
  restraints: Restraints | undefined = undefined;
  /** For a character: what it stood still on, and whether anything near has changed since. */
  restsOn: ColliderRecord | undefined = undefined;
  disturbed = true;
  readonly colliders: ColliderRecord[] = [];
  /** As the last step left them, or as they were set since. A kinematic body's are those of its latest move. */
  readonly position: Point;
  readonly velocity: Point;
  /** The last step in which it was awake. */
  awakeAt = -1;
  /** Whether it is dynamic, had no spin when last read, and has had no contact and no change since: it cannot have turned. */
  coasting = false;
  /** Whether it was last read too fast to fall asleep in the next step. */
  brisk = false;
  /** Whether its path is swept against moving bodies too. */
  bullet = false;
  /** The radii of a ball that fits in its thinnest collider, and of one about its origin that holds them all. */
  innerRadius = 0;
  outerRadius = 0;
  /** Where a kinematic body starts and ends the next step. */
  travel: { from: Placement; to: Placement } | undefined = undefined;
  removed = false;
  readonly handle: number;

  constructor(
    readonly id: number,
    readonly body: Library.RigidBody,
    public settings: BodySettings,
    private readonly rows: Rows,
  ) {
    const at = rows.open(id, 0);
    this.handle = rows.values[at + ROW.handle] = body.handle;
    this.position = new RowPoint(rows, at + ROW.position);
    this.velocity = new RowPoint(rows, at + ROW.velocity);
    copyPoint(body.translation(), this.position);
  }

  teleport(placement: Placement): void {
    this.body.setTranslation(placement, true);
    this.body.setRotation(rotationOf(placement), true);
    copyPoint(placement, this.position);
  }

  lock(wakeUp = true): void {
    const { body, restraints, settings } = this;
    const [x, y, z, ...turns] = restraints?.frozen ?? [];
    const [pitch, yaw, roll] = settings.lockRotation ? [true, true, true] : turns;
    body.setEnabledTranslations(!x, !y, !z, wakeUp);
    body.setEnabledRotations(!pitch, !yaw, !roll, wakeUp);
  }

  measure(): void {
    this.innerRadius = Infinity;
    this.outerRadius = 0;
    for (const { extent, settings } of this.colliders) {
      this.innerRadius = Math.min(this.innerRadius, extent.inner);
      this.outerRadius = Math.max(this.outerRadius, lengthOf(settings.offset) + extent.outer);
    }
    this.rows.values[this.id * ROW.width + ROW.innerRadius] = this.innerRadius;
  }
}

export interface Extent {
  readonly inner: number;
  readonly outer: number;
}

export const NO_PADS: readonly Library.Collider[] = Object.freeze([]);

export class ColliderRecord {
  /** The pairs that Rapier has started, by the other collider. */
  readonly pairs = new Map<ColliderRecord, Pair>();
  /** What pushes in its place, if it is a tile: see tiles.ts. */
  pads: readonly Library.Collider[] = NO_PADS;
  removed = false;

  constructor(
    readonly id: number,
    readonly owner: BodyRecord,
    public collider: Library.Collider,
    public settings: ColliderSettings,
    public extent: Extent,
  ) {}

  /** Rapier reuses a collider's bounds and contacts until it is said to have moved. */
  refresh(): void {
    this.collider.setTranslationWrtParent(this.settings.offset);
  }
}

export interface JointRecord {
  readonly id: number;
  readonly handle: number;
  readonly settings: JointSettings;
  readonly body: BodyRecord;
  readonly other: BodyRecord | undefined;
}

export interface Pair {
  readonly first: ColliderRecord;
  readonly second: ColliderRecord;
  readonly solid: boolean;
  /** Whether the listener has been told that they touch. */
  told: boolean;
  /** Of the hit so far: its impulse, how long it has lasted, and where it began. */
  impulse: number;
  seconds: number;
  point: Point | undefined;
}

/** Records by Rapier's handle: a float whose low 32 bits are an index, and whose high ones are a generation. */
export class HandleTable<Record> {
  private readonly records: (Record | undefined)[] = [];
  private readonly handles: (number | undefined)[] = [];
  private readonly float = new Float64Array(1);
  private readonly words = new Uint32Array(this.float.buffer);

  /** Nothing for a handle that was removed, though events may still name it. */
  get(handle: number): Record | undefined {
    this.float[0] = handle;
    const index = this.words[0];
    return this.handles[index] === this.words[1] ? this.records[index] : undefined;
  }

  set(handle: number, record: Record | undefined): void {
    this.float[0] = handle;
    putAt(this.handles, this.words[0], this.words[1]);
    putAt(this.records, this.words[0], record);
  }
}

export function isTriangleMesh({ shape, convex }: ColliderSettings): boolean {
  return typeof shape !== "string" && !convex;
}

export function rotationOf({ qx, qy, qz, qw }: Placement): Library.Rotation {
  return { x: qx, y: qy, z: qz, w: qw };
}

export function placementOf(placed: Library.RigidBody | Library.Collider): Placement {
  const { x, y, z } = placed.translation();
  const turn = placed.rotation();
  return { x, y, z, qx: turn.x, qy: turn.y, qz: turn.z, qw: turn.w };
}
