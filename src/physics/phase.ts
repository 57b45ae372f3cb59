import type { Simulation } from "../components/collision.js";
import { warnOnce } from "../core/compat.js";
import type { Entity } from "../core/entities/entity-table.js";
import type { Store } from "../core/storage/store.js";
import type { Vec3 } from "../core/values/vec3.js";
import type { Phase, World } from "../core/world.js";
import type { SavedState } from "./backend.js";
import { BOUNDS, samePoint, shortened } from "./bounds.js";
import { Characters } from "./characters.js";
import { offering, sleepersOf } from "./compat.js";
import { Joints } from "./joints.js";
import type { Part } from "./part.js";
import type { Parts } from "./parts.js";
import { Pushes } from "./pushes.js";

/** The physics of a tick: components to backend, a step, backend to components, and then the signals. */
export class PhysicsPhase implements Phase, Simulation {
  readonly name = "the physics system";
  readonly pushes: Pushes;
  private walkers: Characters | undefined = undefined;
  private readonly settings = { dt: 0, gravity: { x: 0, y: 0, z: 0 }, maxSpeed: 0, asFirstReleased: false };
  private gravity: Vec3;
  private restless = false;
  joints: Store | undefined = undefined;

  constructor(
    private readonly world: World,
    private readonly parts: Parts,
    private readonly replaysFirstRelease?: () => boolean,
  ) {
    this.gravity = world.gravity;
    this.pushes = new Pushes(parts, (slot, change) => this.walkers?.kick(slot, change));
  }

  get characters(): Store | undefined {
    return this.parts.characters;
  }

  /** Starts on the store of `character`, and returns what stops that. */
  adoptCharacters(store: Store): () => void {
    const { parts } = this;
    const unwatch = parts.watchRoles(store);
    parts.characters = store;
    this.walkers = new Characters(parts, store);
    return () => {
      parts.characters = this.walkers = undefined;
      unwatch();
    };
  }

  /** Likewise for `joint`. */
  adoptJoints(store: Store): () => void {
    const { parts } = this;
    const joints = new Joints(parts, store);
    const unwatch = parts.watchRoles(store, joints);
    store.validate = (values, slot) => joints.validate(values, slot);
    this.joints = store;
    parts.joints = joints;
    return () => {
      joints.dispose();
      store.validate = this.joints = parts.joints = undefined;
      unwatch();
    };
  }

  run(dt: number): void {
    const { parts } = this;
    try {
      parts.sync();
      this.step(dt);
    } catch (error) {
      parts.notices.noteFailure(error);
      parts.restart();
    }
    parts.notices.report();
    parts.readBack.announce();
    parts.touches.announce();
    this.walkers?.announce();
    parts.joints?.announce();
  }

  busy(): boolean {
    const { parts } = this;
    if (parts.stale || parts.touches.pending || parts.joints?.busy) return true;
    if (parts.all.length === 0) return false;
    const driven = parts.motions.driven.size > 0 || this.walkers?.busy;
    return driven || this.restless || this.pushes.pending || !samePoint(this.gravity, this.world.gravity);
  }

  dispose(): void {
    this.parts.restart();
    this.parts.notices.report();
  }

  applyImpulse(slot: number, impulse: Vec3, point?: Vec3): void {
    this.pushes.applyImpulse(slot, impulse, point);
  }

  applyForce(slot: number, force: Vec3): void {
    this.pushes.applyForce(slot, force);
  }

  applyTorque(slot: number, torque: Vec3): void {
    this.pushes.applyTorque(slot, torque);
  }

  jump(slot: number, speed: number): void {
    this.walkers?.jump(slot, speed);
  }

  touching(slot: number): Entity[] {
    const { parts } = this;
    parts.sync();
    const part = parts.at(slot);
    const near = [...(part?.touching ?? [])];
    // A touch that nobody hears of counts from the approach.
    const sure = (other: Part): boolean => parts.touches.heard(other) || parts.touches.heard(part as Part);
    const backend = offering(parts.backend, "areTouching");
    const touched = near.filter((other) => sure(other) || (backend?.areTouching(slot, other.slot) ?? true));
    return touched.map((other) => this.world.table.ids[other.slot]).sort((a, b) => a - b);
  }

  /** The slots of the bodies that the next step would leave asleep. */
  sleepers(): number[] {
    const { parts, world } = this;
    const listed = (): number[] => sleepersOf(parts.backend, (message) => warnOnce(world, message));
    if (listed().length === 0 || !samePoint(this.gravity, world.gravity)) return [];
    return this.guarded(listed)?.filter((slot) => parts.at(slot) !== undefined) ?? [];
  }

  /** For a load. `state` is asked for once every body is there, unless the backend cannot use it. */
  resume(state: () => SavedState): void {
    this.guarded(() => {
      this.gravity = this.world.gravity;
      this.restless = true;
      this.refreshSettings();
      offering(this.parts.backend, "resume")?.resume(state(), this.settings);
    });
  }

  /** Calls `use` once the backend knows of every change. */
  private guarded<Result>(use: () => Result): Result | undefined {
    const { parts } = this;
    try {
      parts.sync();
      parts.joints?.sync();
      return use();
    } catch (error) {
      parts.notices.noteFailure(error);
      parts.restart();
      return undefined;
    }
  }

  private refreshSettings(): void {
    const { world, settings, gravity } = this;
    settings.dt = world.dt;
    settings.asFirstReleased = this.replaysFirstRelease?.() === true;
    settings.maxSpeed = Math.min(world.maxSpeed, BOUNDS.speed);
    shortened(gravity.x, gravity.y, gravity.z, BOUNDS.factor, settings.gravity);
  }

  private step(dt: number): void {
    const { parts, world, settings } = this;
    this.gravity = world.gravity;
    if (parts.motions.driven.size > 0) {
      parts.motions.drive(dt);
      parts.sync();
    }
    parts.joints?.sync();
    if (!parts.backend && !this.pushes.pending) return;
    this.refreshSettings();
    if (this.pushes.pending) this.pushes.handOver(parts.backend, settings);
    if (!parts.backend) return;
    this.restless = parts.backend.step(settings, parts.readBack);
    parts.followCarriers(true);
    if (this.walkers) {
      this.walkers.move(settings);
      parts.followCarriers(true);
    }
    parts.acknowledgeWrites();
  }
}
