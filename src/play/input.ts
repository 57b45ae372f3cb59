import { type Entity, NULL_ENTITY } from "../core/entities/entity-table.js";
import { checkNumber, checkVec3 } from "../core/schema/check.js";
import { Signal } from "../core/signals/signal.js";
import { Vec3, type Vec3Like } from "../core/values/vec3.js";
import type { World } from "../core/world.js";
import { axisName, keyName, MOUSE_KEYS } from "./keys.js";

/** The mouse, or a finger. */
export interface Pointer {
  /** From 0 at the left to 1 at the right. */
  readonly x: number;
  /** From 0 at the top to 1 at the bottom. */
  readonly y: number;
  /** On what is under it, or else on the plane y = 0. */
  readonly point: Vec3;
  /** `NULL_ENTITY` over nothing. */
  readonly entity: Entity;
}

/** Keyboard, pointer and gamepad, whoever plays them: a page, a replay, a test or the host. */
export class Input {
  readonly sig_keyDown: Signal<[key: string]>;
  readonly sig_keyUp: Signal<[key: string]>;
  readonly sig_click: Signal<[entityId: string | number | undefined, point: Vec3]>;
  readonly sig_wheel: Signal<[amount: number]>;
  /** @internal By `keyName`. */
  readonly down = new Set<string>();
  /** @internal Whether the game has asked about the pointer or its buttons. */
  pointerRead = false;
  private pointed: Pointer = { x: 0.5, y: 0.5, point: new Vec3(), entity: NULL_ENTITY };
  /** For each key, the last two ticks that its presses count for. One may be running while the next is set. */
  private readonly pressedFor = new Map<string, [number | undefined, number]>();
  /** @internal By `axisName`. */
  readonly axes = new Map<string, number>();

  /** @internal */
  constructor(private readonly world: World) {
    this.sig_keyDown = new Signal(world.chain, "input.sig_keyDown");
    this.sig_keyUp = new Signal(world.chain, "input.sig_keyUp");
    this.sig_click = new Signal(world.chain, "input.sig_click");
    this.sig_wheel = new Signal(world.chain, "input.sig_wheel", { params: ["amount:number"] });
  }

  get pointer(): Pointer {
    this.pointerRead = true;
    return this.world.isAlive(this.pointed.entity) ? this.pointed : { ...this.pointed, entity: NULL_ENTITY };
  }

  isDown(key: string): boolean {
    return this.down.has(this.noteAsked(keyName(key)));
  }

  /** True through the first tick that starts after the press, however short that was. */
  wasPressed(key: string): boolean {
    return this.isFreshPress(this.noteAsked(keyName(key)));
  }

  /** @internal `wasPressed`, for a key's one name. */
  isFreshPress(key: string): boolean {
    return this.pressedFor.get(key)?.includes(this.world.timers.now) ?? false;
  }

  /** A stick, from -1 to 1, to the right or down: "leftx", "lefty", "rightx" or "righty". */
  axis(name: string): number {
    return this.axes.get(axisName(name)) ?? 0;
  }

  /** Does nothing if the key is down already. */
  press(given: string): void {
    const key = keyName(given);
    if (this.down.has(key)) return;
    this.down.add(key);
    const [next, last] = [this.world.timers.now + 1, this.pressedFor.get(key)?.[1]];
    if (last !== next) this.pressedFor.set(key, [last, next]);
    this.sig_keyDown.emit(key);
  }

  release(key: string): void {
    if (this.down.delete(keyName(key))) this.sig_keyUp.emit(keyName(key));
  }

  /** `entityId` is what a script sees as `e.id`, or `undefined` for a click on nothing. */
  click(entityId: string | number | undefined, point: Vec3): void {
    this.sig_click.emit(entityId, checkVec3("the point of a click", point));
  }

  /** Moves the pointer. Its place on the screen stays unless it is given. */
  point(point: Vec3Like, entity: Entity = NULL_ENTITY, x = this.pointed.x, y = this.pointed.y): void {
    this.pointed = {
      x: checkNumber("the pointer's x", x, 0, 1),
      y: checkNumber("the pointer's y", y, 0, 1),
      point: checkVec3("the pointer's point", point),
      entity: checkNumber("the pointer's entity", entity, 0),
    };
  }

  /** Turns the wheel: 1 is a notch away from the player. */
  scroll(amount: number): void {
    this.sig_wheel.emit(checkNumber("the amount to scroll", amount));
  }

  setAxis(name: string, value: number): void {
    this.axes.set(axisName(name), checkNumber("the value of an axis", value, -1, 1));
  }

  /** @internal */
  noteAsked(key: string): string {
    this.pointerRead ||= MOUSE_KEYS.includes(key);
    return key;
  }
}
