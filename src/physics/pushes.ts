// Impulses, which change the components at once, and forces, which wait for the next step.

import { bodyOwner, COLLISION } from "../components/collision.js";
import { DEGREES } from "../components/pose.js";
import type { Entity } from "../core/entities/entity-table.js";
import { Vec3 } from "../core/values/vec3.js";
import type { PhysicsBackend, StepSettings } from "./backend.js";
import { BOUNDS, shortened } from "./bounds.js";
import { offering } from "./compat.js";
import { having } from "./features.js";
import { vector } from "./frames.js";
import type { Parts } from "./parts.js";

export class Pushes {
  readonly forces = new Map<Entity, Vec3>();
  readonly torques = new Map<Entity, Vec3>();

  constructor(
    private readonly parts: Parts,
    private readonly kickCharacter: (slot: number, change: Vec3) => void,
  ) {
    const detaching = (slot: number): void => {
      this.forces.delete(parts.world.table.ids[slot]);
      this.torques.delete(parts.world.table.ids[slot]);
    };
    parts.collisions.observers.push({ attached() {}, detaching });
  }

  get pending(): boolean {
    return this.forces.size > 0 || this.torques.size > 0;
  }

  applyImpulse(part: number, impulse: Vec3, point?: Vec3): void {
    const { collisions, velocities, world } = this.parts;
    const slot = bodyOwner(collisions, part);
    if (this.kicked(slot, impulse) || !this.isDynamic(slot, point ? "applyImpulseAt" : "applyImpulse")) return;
    if (point) this.spin(slot, impulse, point);
    const hidden = collisions.columns[COLLISION.linearVelocity];
    const old = velocities.has(slot) ? new Vec3(...(velocities.values(slot) as number[])) : (hidden.get(slot) as Vec3);
    const mass = this.parts.massAt(slot);
    const { x, y, z } = impulse;
    const now = shortened(old.x + x / mass, old.y + y / mass, old.z + z / mass, world.maxSpeed, { x, y, z });
    hidden.replace(slot, new Vec3(now.x, now.y, now.z));
    // This is a change of velocity, so it is that store's count which must make physics look.
    velocities.writes++;
    if (velocities.has(slot)) velocities.update(slot, [now.x, now.y, now.z]);
  }

  applyForce(part: number, force: Vec3): void {
    const slot = bodyOwner(this.parts.collisions, part);
    if (this.kicked(slot, force.times(this.parts.world.dt))) return;
    if (this.isDynamic(slot, "applyForce")) this.gather(this.forces, slot, force);
  }

  applyTorque(part: number, torque: Vec3): void {
    const slot = bodyOwner(this.parts.collisions, part);
    if (!this.isDynamic(slot, "applyTorque")) return;
    having(this.parts.start(), "applyTorque");
    this.gather(this.torques, slot, torque);
  }

  handOver(backend: PhysicsBackend | undefined, { maxSpeed, dt }: StepSettings): void {
    const { parts } = this;
    for (const pushes of [this.forces, this.torques]) {
      for (const [entity, { x, y, z }] of pushes) {
        const slot = parts.world.table.slotOf(entity);
        if (parts.at(slot)?.body?.type !== "dynamic") continue;
        // Enough to turn round a body at full speed; any more would only be capped.
        const most = parts.massAt(slot) * ((2 * maxSpeed) / dt + BOUNDS.factor);
        if (pushes === this.forces) backend?.applyForce(slot, shortened(x, y, z, most, { x, y, z }));
        else offering(backend, "applyTorque")?.applyTorque(slot, shortened(x, y, z, most * BOUNDS.factor, { x, y, z }));
      }
      pushes.clear();
    }
  }

  private gather(pushes: Map<Entity, Vec3>, slot: number, push: Vec3): void {
    const entity = this.parts.world.table.ids[slot];
    pushes.set(entity, pushes.get(entity)?.plus(push) ?? push);
  }

  private spin(slot: number, impulse: Vec3, point: Vec3): void {
    const { parts } = this;
    const backend = having(parts.start(), "spinFrom");
    parts.sync();
    if (!parts.at(slot)) return;
    const most = parts.massAt(slot) * BOUNDS.speed;
    const kick = shortened(impulse.x, impulse.y, impulse.z, most, { ...impulse });
    const gained = backend.spinFrom(slot, kick, shortened(point.x, point.y, point.z, BOUNDS.position, { ...point }));
    const column = parts.collisions.columns[COLLISION.angularVelocity];
    const spin = (column.get(slot) as Vec3).plus(vector(gained).times(DEGREES));
    column.replace(slot, vector(shortened(spin.x, spin.y, spin.z, BOUNDS.factor * DEGREES, { ...spin })));
  }

  /** Whether it is a character, which has then taken the impulse. */
  private kicked(slot: number, impulse: Vec3): boolean {
    if (!this.parts.characters?.has(slot)) return false;
    this.kickCharacter(slot, impulse.times(1 / this.parts.massAt(slot)));
    return true;
  }

  /** Warns if not. */
  private isDynamic(slot: number, method: string): boolean {
    const { collisions, characters } = this.parts;
    const type = collisions.columns[COLLISION.body].references[slot];
    if (characters?.has(slot)) this.parts.notices.warn(`${method} does nothing to a character; set its rotation`, slot);
    else if (type === "dynamic") return true;
    else {
      const mend = type === "kinematic" ? "set its velocity, or" : "set";
      this.parts.notices.warn(`${method} does nothing to a ${type} body; ${mend} body = "dynamic"`, slot);
    }
    return false;
  }
}
