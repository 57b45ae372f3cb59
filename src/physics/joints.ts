// Keeps a backend's joints in step with the joint components. A joint is in the backend only while both of its bodies
// are. How they stood when they were joined is in `joint.memory`, so it is the same after a load or a disabling.

import { bodyOwner } from "../components/collision.js";
import { JOINT, JOINT_KINDS, type JointKind } from "../components/joint.js";
import { setParentKeepingWorld } from "../components/reparent.js";
import { type Entity, NO_SLOT, NULL_ENTITY } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import type { Values } from "../core/schema/check.js";
import { ACTIVE } from "../core/storage/masks.js";
import type { Store } from "../core/storage/store.js";
import { sameValue } from "../core/values/data.js";
import { Vec3 } from "../core/values/vec3.js";
import type { JointSettings, Placement } from "./backend.js";
import { boundedPlacement, newPlacement } from "./bounds.js";
import { offering } from "./compat.js";
import { lacking } from "./features.js";
import { numbersOf, placedIn, placementFrom, pointFrom, vector } from "./frames.js";
import { type End, faultOfValues, jointSettings, unusedValue } from "./joint-settings.js";
import type { Part } from "./part.js";
import type { Parts } from "./parts.js";

/** A copy whose body is this near to where its original was joined is joined there too. */
const SAME_PLACE = 0.05;

class Link {
  /** What the backend has, and between which bodies. */
  settings: JointSettings | undefined = undefined;
  bodies: Part[] = [];
  /** All that `settings` were worked out from. */
  inputs: readonly unknown[] = [];
  /** The last fault reported, so that it is reported once. */
  fault: string | undefined = undefined;

  constructor(
    readonly slot: number,
    readonly entity: Entity,
    /** The line that added it. */
    readonly place: string | undefined,
  ) {}
}

export class Joints {
  private readonly links = new Map<number, Link>();
  private readonly byBody = new Map<Part, Set<Link>>();
  /** Those whose component goes at the end of the phase, and whether by breaking. */
  private readonly ending = new Map<Link, boolean>();
  /** Those that have ended, but whose component another requires. */
  private readonly ended = new WeakSet<Link>();
  private readonly seen = { writes: -1, parts: -1 };

  constructor(
    private readonly parts: Parts,
    private readonly store: Store,
  ) {
    for (const slot of store.slots()) this.attached(slot);
  }

  get busy(): boolean {
    return this.links.size > 0 && (this.seen.writes !== this.store.writes || this.seen.parts !== this.parts.version);
  }

  attached(slot: number): void {
    const { table, locate } = this.parts.world;
    this.links.set(slot, new Link(slot, table.ids[slot], locate()));
    this.seen.writes = -1;
  }

  detaching(slot: number): void {
    const link = this.links.get(slot);
    if (link) this.withdraw(link);
    this.links.delete(slot);
  }

  /** Before a body leaves the backend. */
  bodyLeaving(part: Part): void {
    for (const link of this.byBody.get(part) ?? []) this.withdraw(link);
  }

  dispose(): void {
    for (const slot of this.links.keys()) this.detaching(slot);
  }

  /** For values that are about to be stored. Whatever depends on the entity waits for the tick. */
  validate(given: Values, slot: number | undefined): void {
    const live = slot !== undefined && slot !== NO_SLOT;
    const values = live ? this.store.values(slot).map((old, at) => (given[at] === undefined ? old : given[at])) : given;
    // Values with a memory come from a save or a clone, whose entities are not all there yet.
    const other =
      given[JOINT.memory] === undefined ? this.parts.world.table.slotOf(given[JOINT.other] as Entity) : NO_SLOT;
    const fault =
      faultOfValues(values) ?? (other === NO_SLOT ? undefined : this.faultOfOther(live ? slot : NO_SLOT, other));
    if (fault) throw new EcsError(fault);
  }

  /** Brings the backend up to date. The bodies must be so already. */
  sync(): void {
    if (!this.busy) return;
    for (const link of this.links.values()) {
      const fault = this.follow(link);
      if (fault !== undefined) this.withdraw(link);
      if (fault && fault !== link.fault) {
        const subject = `${link.place ? `${link.place}: ` : ""}${this.parts.world.roster.describe(link.slot)}`;
        this.parts.notices.faults.set(fault, new EcsError(`${subject} cannot be joined: ${fault}`));
      }
      link.fault = fault;
    }
    this.seen.writes = this.store.writes;
    this.seen.parts = this.parts.version;
  }

  overloaded(slot: number): void {
    const link = this.links.get(slot);
    if (link) this.ending.set(link, true);
  }

  /** Removes the joints that broke or lost a body. */
  announce(): void {
    const { store, parts, ending } = this;
    for (const [link, broken] of ending) {
      ending.delete(link);
      const present = (): boolean => this.links.get(link.slot) === link && !parts.world.halted;
      if (broken && present()) store.emit(link.slot, "sig_broken", []);
      // Without its joint, a child would become a part of the body above.
      const fallsOff = present() && parts.collisions.has(link.slot) && parts.bodyAbove(link.slot) !== NO_SLOT;
      if (fallsOff) setParentKeepingWorld(parts.world, link.slot, NO_SLOT);
      if (!present()) continue;
      if (parts.world.lifecycle.dependentOf(link.slot, store)) this.ended.add(link);
      else parts.world.lifecycle.remove(link.slot, store);
      this.withdraw(link);
    }
  }

  /** Each joint as a line in the world: from its body's centre through both anchors to the other's centre. */
  outlines(): Vec3[][] {
    return [...this.links.values()].flatMap(({ settings, bodies: [own, other] }) => {
      if (!settings) return [];
      const anchor = other ? pointFrom(other.pose, settings.otherFrame) : vector(settings.otherFrame);
      return [[own.pose.position, pointFrom(own.pose, settings.frame), anchor, other?.pose.position ?? anchor]];
    });
  }

  /** Returns nothing if the joint holds, "" if it waits or has ended, and else what is wrong. */
  private follow(link: Link): string | undefined {
    const { parts, store } = this;
    const { table, masks } = parts.world;
    const { slot } = link;
    const memory = store.columns[JOINT.memory].references[slot] as readonly number[] | null;
    const named = store.columns[JOINT.other].integers[slot];
    const own = this.endAt(slot);
    const joinedTo = memory?.[0] === link.entity ? memory[1] : undefined;
    const lostOther = joinedTo && (named === joinedTo || !named) && !this.endAt(table.slotOf(joinedTo));
    if (this.ended.has(link)) return "";
    if (lostOther || (joinedTo !== undefined && !own) || (named !== NULL_ENTITY && !parts.world.isAlive(named))) {
      this.ending.set(link, false);
      return "";
    }
    if (!masks.is(slot, ACTIVE)) return "";
    if (!own) return "neither it nor anything above it has a collision";
    const otherSlot = named === NULL_ENTITY ? parts.bodyAbove(own.body) : table.slotOf(named);
    const values = store.values(slot);
    const fault = faultOfValues(values) ?? (otherSlot === NO_SLOT ? undefined : this.faultOfOther(slot, otherSlot));
    if (fault) return fault;
    const other = this.endAt(otherSlot);
    const bodies = (other ? [own, other] : [own]).map(({ body }) => parts.at(body));
    if (!bodies.every((part) => part !== undefined)) return "";
    if (!offering(parts.backend, "setJoint")) return lacking("setJoint").message;
    if (!memory && !bodies.some(({ body }) => body?.type === "dynamic")) {
      return `${other ? "neither body is" : "its body is not"} dynamic, so nothing could move; set body = "dynamic"`;
    }
    this.join(link, values, own, other, bodies);
    return undefined;
  }

  private join(link: Link, values: Values, own: End, other: End | undefined, bodies: Part[]): void {
    const { parts } = this;
    const inputs = [...values, own.body, other?.slot, ...bodies.map(({ collider }) => collider)];
    // An anchor on an entity below the body goes where that entity is moved.
    const direct = own.slot === own.body && other?.slot === other?.body;
    if (link.settings && direct && inputs.every((input, at) => sameInput(input, link.inputs[at]))) return;
    link.inputs = inputs;
    const settings = jointSettings(parts.transforms, values, own, other, this.restOf(link, values, own, other, bodies));
    if (sameValue(settings, link.settings)) return;
    const unused = unusedValue(values);
    if (unused) parts.notices.warn(unused, link.slot, link.place);
    this.withdraw(link);
    link.settings = settings;
    link.bodies = bodies;
    for (const part of bodies) this.byBody.set(part, (this.byBody.get(part) ?? new Set()).add(link));
    offering(parts.backend, "setJoint")?.setJoint(link.slot, settings);
  }

  /** The pose of its body in the other's when they were joined, which is now if they were not before. */
  private restOf(link: Link, values: Values, own: End, other: End | undefined, bodies: readonly Part[]): Placement {
    const kind = values[JOINT.kind] as JointKind;
    const otherEntity = other ? this.parts.world.table.ids[other.slot] : NULL_ENTITY;
    const [self, joinedTo, joinedAs, ...numbers] = (values[JOINT.memory] as readonly number[] | null) ?? [];
    const now = placedIn(bodies[1]?.pose ?? newPlacement(), bodies[0].pose);
    let rest = now;
    if (JOINT_KINDS[joinedAs] === kind) {
      const old = placementFrom(numbers);
      const anchor = (): Placement => jointSettings(this.parts.transforms, values, own, other, old).frame;
      const inPlace = (): boolean => pointFrom(old, anchor()).distance(pointFrom(now, anchor())) <= SAME_PLACE;
      // A copy of both bodies is joined as they were. A copy of one may have been put anywhere.
      if (self === link.entity ? joinedTo === otherEntity : joinedTo !== otherEntity || inPlace()) rest = old;
    }
    const memory = [link.entity, otherEntity, JOINT_KINDS.indexOf(kind), ...numbersOf(boundedPlacement(rest, rest))];
    this.store.columns[JOINT.memory].references[link.slot] = Object.freeze(memory);
    return rest;
  }

  private withdraw(link: Link): void {
    if (!link.settings) return;
    link.settings = undefined;
    for (const part of link.bodies) {
      const links = this.byBody.get(part);
      if (links?.delete(link) && links.size === 0) this.byBody.delete(part);
    }
    this.parts.guarded((backend) => offering(backend, "setJoint")?.setJoint(link.slot, undefined));
  }

  private faultOfOther(slot: number, other: number): string | undefined {
    const name = this.parts.world.roster.describe(other);
    const end = this.endAt(other);
    if (!end) return `joint.other is ${name}, which has no collision; give it one, or leave other out for the world`;
    // A child that is given a joint becomes a body of its own, so only a live joint knows its body.
    if (end.body !== this.endAt(slot)?.body) return undefined;
    return `joint.other is ${name}, which is ${other === slot ? "itself" : "the same body"}; name another body`;
  }

  private endAt(slot: number): End | undefined {
    const body = slot === NO_SLOT ? slot : bodyOwner(this.parts.collisions, slot);
    return body !== NO_SLOT && this.parts.collisions.has(body) ? { slot, body } : undefined;
  }
}

function sameInput(now: unknown, before: unknown): boolean {
  return now === before || (now instanceof Vec3 && before instanceof Vec3 && now.equals(before));
}
