import type { Collider, PhysicsHooks, Shape, World } from "@dimforge/rapier3d-deterministic-compat";
import { putAt } from "../../core/storage/slot-set.js";
import type { ColliderSettings, Point } from "../backend.js";
import { samePoint } from "../bounds.js";
import { Layers, layersAgree } from "./layers.js";
import {
  type BodyRecord,
  ColliderRecord,
  HandleTable,
  isTriangleMesh,
  NO_PADS,
  type Rapier,
  rotationOf,
} from "./records.js";
import type { Removals } from "./removals.js";
import { Shapes } from "./shapes.js";

/** Makes and changes Rapier's colliders. */
export class Colliders {
  readonly byId: (ColliderRecord | undefined)[] = [];
  readonly byHandle = new HandleTable<ColliderRecord>();
  readonly hooks: PhysicsHooks;
  reshapesInPlace = false;
  readonly shapes: Shapes;
  private readonly byPad = new HandleTable<ColliderRecord>();
  private readonly layers = new Layers();

  constructor(
    private readonly rapier: Rapier,
    private readonly world: World,
    private readonly removals: Removals,
  ) {
    this.shapes = new Shapes(rapier);
    const agree = (first: number, second: number): boolean => {
      const [a, b] = [first, second].map((handle) => this.byHandle.get(handle) ?? this.byPad.get(handle));
      return a !== undefined && b !== undefined && layersAgree(a.settings, b.settings);
    };
    this.hooks = {
      filterContactPair: (first, second) => (agree(first, second) ? rapier.SolverFlags.COMPUTE_IMPULSE : null),
      filterIntersectionPair: agree,
    };
  }

  add(id: number, owner: BodyRecord, settings: ColliderSettings): ColliderRecord {
    const { shape, extent } = this.shapes.build(settings);
    const record = new ColliderRecord(id, owner, this.create(owner, settings, shape), settings, extent);
    putAt(this.byId, id, record);
    this.byHandle.set(record.collider.handle, record);
    owner.colliders.push(record);
    owner.measure();
    return record;
  }

  /** Anything but whether it is a sensor. Returns whether Rapier's collider had to be made anew. */
  change(record: ColliderRecord, settings: ColliderSettings): boolean {
    const { collider, settings: old, owner } = record;
    record.settings = settings;
    const rebuilt = isTriangleMesh(old) !== isTriangleMesh(settings) || this.isUnwantedBall(record);
    const reshaped = rebuilt || old.shape !== settings.shape || !samePoint(old.scale, settings.scale);
    const built = reshaped ? this.shapes.build(settings) : undefined;
    record.extent = built?.extent ?? record.extent;
    // Rapier would keep the contacts of the old shape.
    if (built && !this.reshapesInPlace) {
      this.discard(collider);
      record.collider = this.create(owner, settings, built.shape);
      this.byHandle.set(record.collider.handle, record);
    } else {
      if (built) {
        collider.setShape(built.shape);
        collider.setActiveEvents(this.eventsOf(settings));
      }
      collider.setRotationWrtParent(rotationOf(settings.offset));
      record.refresh();
      if (massOf(old) !== massOf(settings)) collider.setMass(massOf(settings));
      collider.setRestitution(settings.bounciness);
      collider.setFriction(Math.sqrt(settings.friction));
      collider.setCollisionGroups(this.layers.groupsOf(settings));
      collider.setActiveHooks(this.hooksOf(settings));
    }
    owner.measure();
    return record.collider !== collider;
  }

  remove(record: ColliderRecord): void {
    const { collider, owner } = record;
    record.removed = true;
    this.byId[record.id] = undefined;
    this.removePads(record);
    this.discard(collider);
    owner.colliders.splice(owner.colliders.indexOf(record), 1);
    owner.measure();
  }

  /** Gives it a collider that pushes in its place, with its origin at `at` on the body. */
  addPad(record: ColliderRecord, shape: Shape, at: Point): Collider {
    const { owner, settings, collider } = record;
    const pad = this.create(owner, { ...settings, offset: { ...settings.offset, ...at } }, shape);
    pad.setActiveEvents(this.rapier.ActiveEvents.NONE);
    pad.setActiveCollisionTypes(this.rapier.ActiveCollisionTypes.DYNAMIC_FIXED);
    this.byPad.set(pad.handle, record);
    record.pads = [...record.pads, pad];
    collider.setSolverGroups(0);
    return pad;
  }

  removePads(record: ColliderRecord): void {
    if (record.pads.length === 0) return;
    for (const { handle } of record.pads) {
      this.byPad.set(handle, undefined);
      this.removals.addCollider(handle);
    }
    record.pads = NO_PADS;
    if (!record.removed) record.collider.setSolverGroups(0xffff_ffff);
  }

  isUnwantedBall({ collider, owner }: ColliderRecord): boolean {
    return this.shapes.avoidsBalls && owner.settings.type === "dynamic" && collider.shape instanceof this.rapier.Ball;
  }

  private discard({ handle }: Collider): void {
    this.byHandle.set(handle, undefined);
    this.removals.addCollider(handle);
  }

  private create(owner: BodyRecord, settings: ColliderSettings, shape: Shape): Collider {
    const { ColliderDesc, CoefficientCombineRule, ActiveCollisionTypes: Types } = this.rapier;
    const { offset, sensor } = settings;
    const description = new ColliderDesc(shape)
      .setTranslation(offset.x, offset.y, offset.z)
      .setRotation(rotationOf(offset))
      .setMass(massOf(settings))
      .setRestitution(settings.bounciness)
      .setRestitutionCombineRule(CoefficientCombineRule.Max)
      // The product of two roots is the geometric mean, with which ice is ice on any floor.
      .setFriction(Math.sqrt(settings.friction))
      .setFrictionCombineRule(CoefficientCombineRule.Multiply)
      .setSensor(sensor)
      .setCollisionGroups(this.layers.groupsOf(settings))
      .setActiveHooks(this.hooksOf(settings))
      .setActiveEvents(this.eventsOf(settings))
      // Walls that stand against each other are no news.
      .setActiveCollisionTypes(
        Types.DEFAULT | Types.KINEMATIC_FIXED | Types.KINEMATIC_KINEMATIC | (sensor ? Types.FIXED_FIXED : 0),
      );
    return this.world.createCollider(description, owner.body);
  }

  private eventsOf(settings: ColliderSettings): number {
    const { COLLISION_EVENTS, CONTACT_FORCE_EVENTS } = this.rapier.ActiveEvents;
    return COLLISION_EVENTS | (isTriangleMesh(settings) ? CONTACT_FORCE_EVENTS : 0);
  }

  private hooksOf(settings: ColliderSettings): number {
    const { FILTER_CONTACT_PAIRS, FILTER_INTERSECTION_PAIRS } = this.rapier.ActiveHooks;
    return this.layers.needsCallback(settings) ? FILTER_CONTACT_PAIRS | FILTER_INTERSECTION_PAIRS : 0;
  }
}

/** Only a dynamic body needs one, and an open triangle mesh has no volume to spread it over. */
function massOf({ convex, mass }: ColliderSettings): number {
  return convex ? mass : 0;
}
