import { bodyOwner, COLLISION, type Simulation } from "../components/collision.js";
import type { Entity } from "../core/entities/entity-table.js";
import { ACTIVE } from "../core/storage/masks.js";
import { Vec3 } from "../core/values/vec3.js";
import type { Phase, World } from "../core/world.js";
import { BOUNDS, samePoint, shortened } from "./bounds.js";
import { Shadow } from "./part.js";
import type { Parts } from "./parts.js";
import { ReadBack } from "./read-back.js";
import { massOf } from "./settings.js";

/** The physics of a tick: components to backend, a step, backend to components, and then the signals. */
export class PhysicsPhase implements Phase, Simulation {
  readonly name = "the physics system";
  private readonly readBack: ReadBack;
  private readonly forces = new Map<Entity, Vec3>();
  private readonly settings = { dt: 0, gravity: { x: 0, y: 0, z: 0 }, maxSpeed: 0 };
  private gravity: Vec3;
  private restless = false;

  constructor(
    private readonly world: World,
    private readonly parts: Parts,
  ) {
    this.readBack = new ReadBack(parts);
    this.gravity = world.gravity;
    const { table } = world;
    parts.collisions.observers.push({ attached() {}, detaching: (slot) => void this.forces.delete(table.ids[slot]) });
  }

  run(dt: number): void {
    const { parts } = this;
    try {
      parts.sync();
      this.step(dt);
    } catch (error) {
      parts.noteFailure(error);
      parts.restart();
    }
    if (parts.faults.size > 0) this.reportFaults();
    this.readBack.announce();
    parts.touches.announce();
  }

  busy(): boolean {
    const { parts } = this;
    if (parts.stale || parts.touches.pending) return true;
    return (
      parts.all.length > 0 && (this.restless || this.forces.size > 0 || !samePoint(this.gravity, this.world.gravity))
    );
  }

  dispose(): void {
    this.parts.restart();
    this.reportFaults();
  }

  applyImpulse(part: number, impulse: Vec3): void {
    const { collisions, velocities } = this.parts;
    const slot = bodyOwner(collisions, part);
    if (!this.isDynamic(slot)) return;
    const hidden = collisions.columns[COLLISION.linearVelocity];
    const old = new Shadow();
    if (velocities.has(slot)) old.updateFromAxes(velocities, slot);
    else old.updateFrom(collisions, COLLISION.linearVelocity, slot);
    const mass = this.massAt(slot);
    const { x, y, z } = impulse;
    const now = shortened(old.x + x / mass, old.y + y / mass, old.z + z / mass, this.world.maxSpeed, old);
    hidden.replace(slot, new Vec3(now.x, now.y, now.z));
    // This is a change of velocity, so it is that store's count which must make physics look.
    velocities.writes++;
    if (velocities.has(slot)) velocities.update(slot, [now.x, now.y, now.z]);
  }

  applyForce(part: number, force: Vec3): void {
    const slot = bodyOwner(this.parts.collisions, part);
    const entity = this.world.table.ids[slot];
    if (this.isDynamic(slot)) this.forces.set(entity, this.forces.get(entity)?.plus(force) ?? force);
  }

  private reportFaults(): void {
    const faults = [...this.parts.faults.values()];
    this.parts.faults.clear();
    for (const fault of faults) this.world.report(fault);
  }

  private step(dt: number): void {
    const { parts, world, settings } = this;
    this.gravity = world.gravity;
    if (!parts.backend && this.forces.size === 0) return;
    settings.dt = dt;
    settings.maxSpeed = Math.min(world.maxSpeed, BOUNDS.speed);
    shortened(this.gravity.x, this.gravity.y, this.gravity.z, BOUNDS.factor, settings.gravity);
    if (this.forces.size > 0) this.handOverForces();
    if (!parts.backend) return;
    this.restless = parts.backend.step(settings, this.readBack);
    parts.acknowledgeWrites();
  }

  private handOverForces(): void {
    const { parts, settings } = this;
    for (const [entity, { x, y, z }] of this.forces) {
      const slot = this.world.table.slotOf(entity);
      if (parts.at(slot)?.body?.type !== "dynamic") continue;
      // Enough to turn round a body at full speed; any more would only be capped.
      const most = this.massAt(slot) * ((2 * settings.maxSpeed) / settings.dt + BOUNDS.factor);
      parts.backend?.applyForce(slot, shortened(x, y, z, most, { x, y, z }));
    }
    this.forces.clear();
  }

  private isDynamic(slot: number): boolean {
    return this.parts.collisions.columns[COLLISION.body].references[slot] === "dynamic";
  }

  private massAt(owner: number): number {
    const { collisions } = this.parts;
    const { hierarchy, masks } = this.world;
    let mass = 0;
    for (const slot of hierarchy.subtree(owner)) {
      if (slot === owner || (collisions.has(slot) && masks.is(slot, ACTIVE))) mass += massOf(collisions, slot, owner);
    }
    return mass;
  }
}
