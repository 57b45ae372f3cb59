// A tween is a timer that fires in every tick. A field has at most one: a new tween takes it from the one before.
import { type Channels, type Color, channelsOf, hexOf, isColor } from "../components/color.js";
import { describeArgument } from "../core/arguments.js";
import { defineContext } from "../core/context.js";
import { EcsError } from "../core/errors.js";
import { checkNumber, checkValues, type Values } from "../core/schema/check.js";
import type { ComponentType, FieldInfo } from "../core/schema/component.js";
import type { View } from "../core/schema/infer.js";
import type { ComponentRecord } from "../core/storage/component-record.js";
import { isView, locate } from "../core/storage/view.js";
import { Timer, wholeTicks } from "../core/timers.js";
import { Vec3, type Vec3Like } from "../core/values/vec3.js";
import { type World, worldOf } from "../core/world.js";
import { type Easing, easingNamed } from "./easing.js";

interface Move {
  readonly field: FieldInfo;
  readonly end: unknown;
  at(share: number): unknown;
}

const RUNNING = defineContext<Map<ComponentRecord, Set<Tween>>>("tweens");

const mix = (from: number, to: number, share: number): number => from + (to - from) * share;
const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

export class Tween {
  /** @internal */
  onEnd: () => void = () => {};
  private moves: Move[];
  private readonly type: ComponentType;
  private readonly timer: Timer;
  private readonly ticks: number;
  private readonly running: Map<ComponentRecord, Set<Tween>>;
  private elapsed = 0;
  private ended = false;

  /** @internal It checks its arguments and changes nothing, until `start`. */
  constructor(
    private readonly world: World,
    private readonly record: ComponentRecord,
    values: Values,
    seconds: number,
    private readonly easing: Easing,
  ) {
    const { store, slot } = record;
    this.type = store.type;
    this.ticks = wholeTicks(checkNumber("the seconds of a tween", seconds, 0) * world.tickRate);
    const fields = store.type.stored.filter(({ index }) => values[index] !== undefined);
    if (fields.length === 0) throw new EcsError(`a tween needs a field of ${store.name} to change`);
    this.moves = fields.map((field) => moveOf(field, store.read(slot, field), values[field.index]));
    this.running = world.context.tryGet(RUNNING) ?? world.context.set(RUNNING, new Map());
    this.timer = new Timer(
      () => this.advance(),
      Tween,
      () => this.cancel(),
    );
  }

  get active(): boolean {
    return !this.ended && !this.record.death;
  }

  /** Leaves the fields as they are. */
  cancel(): void {
    if (this.ended) return;
    this.ended = true;
    this.world.timers.cancel(this.timer);
    const siblings = this.running.get(this.record);
    if (siblings?.delete(this) && siblings.size === 0) this.running.delete(this.record);
    this.onEnd();
  }

  /** @internal */
  start(): this {
    if (this.ended) return this;
    this.world.timers.start(this.timer, 1);
    const siblings = this.running.get(this.record) ?? new Set();
    this.running.set(this.record, siblings.add(this));
    for (const other of siblings) {
      if (other === this) continue;
      other.moves = other.moves.filter(({ field }) => !this.moves.some((move) => move.field.name === field.name));
      if (other.moves.length === 0) other.cancel();
    }
    return this;
  }

  private advance(): void {
    const { record, world } = this;
    const last = ++this.elapsed >= this.ticks || record.death !== undefined;
    if (last) this.cancel();
    else world.timers.repeat(this.timer, 1);
    try {
      const share = last ? 1 : checkNumber("what an easing returns", this.easing(this.elapsed / this.ticks));
      if (!record.death) this.write(this.moves.map((move) => (last ? move.end : move.at(share))));
    } catch (error) {
      this.cancel();
      world.report(error);
    }
  }

  private write(given: readonly unknown[]): void {
    const { store, slot } = this.record;
    const { moves } = this;
    let values: Values;
    if (store.type === this.type) {
      const byIndex = new Array<unknown>(store.columns.length);
      for (const [at, { field }] of moves.entries()) byIndex[field.index] = given[at];
      values = byIndex;
    } else {
      // A reload has laid the component out anew.
      values = checkValues(store.type, Object.fromEntries(moves.map(({ field }, at) => [field.name, given[at]])));
    }
    store.validate?.(values, slot);
    store.update(slot, values);
  }
}

function moveOf(field: FieldInfo, start: unknown, end: unknown): Move {
  const { kind, min, max } = field;
  if (kind === "number" || kind === "integer") {
    const exact = (share: number): number => clamp(mix(start as number, end as number, share), min, max);
    return { field, end, at: kind === "number" ? exact : (share) => Math.round(exact(share)) };
  }
  if (kind === "vec3") {
    const [a, b] = [start as Vec3, end as Vec3];
    return { field, end, at: (share) => new Vec3(mix(a.x, b.x, share), mix(a.y, b.y, share), mix(a.z, b.z, share)) };
  }
  if (!isColor(field))
    throw new EcsError(`a tween cannot change ${field.label}: only numbers, vectors and colours have values between`);
  const [from, to] = [channelsOf(start as Color), channelsOf(end as Color)];
  // A fade keeps the hue of the side that can be seen.
  if (from[3] === 0) from.splice(0, 3, ...to.slice(0, 3));
  if (to[3] === 0) to.splice(0, 3, ...from.slice(0, 3));
  const at = (share: number): Color => {
    const mixed = from.map((part, index) => clamp(mix(part, to[index], share), 0, 1)) as Channels;
    return mixed[3] === 1 ? new Vec3(mixed[0], mixed[1], mixed[2]) : hexOf(mixed);
  };
  return { field, end, at };
}

/** Moves numbers, vectors and colours of a component to `values`, a step in each tick. It ends with the component. */
export function tween<Component extends View>(
  component: Component,
  values: {
    readonly [Name in keyof Component as Component[Name] extends number | Color ? Name : never]?:
      | number
      | string
      | Vec3Like;
  },
  seconds: number,
  easing: string | Easing = "linear",
): Tween {
  if (!isView(component)) throw new EcsError(`tween takes a component, got ${describeArgument(component)}`);
  const { store, slot } = locate(component);
  const curve = typeof easing === "function" ? easing : easingNamed(String(easing));
  return new Tween(worldOf(component), store.record(slot), checkValues(store.type, values), seconds, curve).start();
}
