import { MOUSE_KEYS } from "../../play/keys.js";
import type { Gesture, Triple } from "../picture.js";

/** A press that moves further than this many pixels is a drag. */
const CLICK_SLACK = { mouse: 4, touch: 12 };
/** Each of `MOUSE_KEYS` in an event's `buttons`. */
const BUTTON_BITS = [1, 4, 2];
/** A notch of the wheel, in each of the units that a browser may count in: pixels, lines and pages. */
const NOTCH = [100, 3, 1];

export interface Target {
  readonly entity: number;
  readonly point: Triple;
}

export interface PointerHost {
  /** What is at a place on the canvas, each from 0 to 1. */
  targetAt(x: number, y: number): Target;
  send(gesture: Gesture): void;
  /** Whether the game hears of the buttons as keys. */
  wantsButtons(): boolean;
  /** Whether it is told of each move, and not only of where a press is. */
  wantsMoves(): boolean;
  onClick(x: number, y: number): void;
}

/** Short numbers keep a recording small. Adding zero turns -0, which JSON cannot keep, into 0. */
const rounded = (value: number): number => Math.round(value * 1e4) / 1e4 + 0;

/** Sends what the mouse, or the first finger, does on the canvas. */
export class PointerInput {
  private place: [x: number, y: number] | undefined;
  private pressedAt = [0, 0];
  private slack = 0;
  private buttons = 0;
  private lastSent = "";
  private planned = 0;

  constructor(
    private readonly canvas: HTMLElement,
    private readonly host: PointerHost,
  ) {
    for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"] as const)
      canvas.addEventListener(type, (event) => event.isPrimary && this.follow(event));
    canvas.addEventListener("click", (event) => this.click(event));
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("wheel", (event) => this.scroll(event), { passive: false });
    addEventListener("blur", () => this.setButtons(0));
  }

  /** Tells the game what is under the pointer, if that has changed. */
  update(): void {
    cancelAnimationFrame(this.planned);
    this.planned = 0;
    if (!this.place) return;
    const [x, y] = this.place;
    const { entity, point } = this.host.targetAt(x, y);
    const gesture: Gesture = {
      type: "point",
      x: rounded(x),
      y: rounded(y),
      entity,
      point: point.map(rounded) as Triple,
    };
    if (JSON.stringify(gesture) !== this.lastSent) this.host.send(gesture);
    this.lastSent = JSON.stringify(gesture);
  }

  /** A new world knows nothing of the pointer yet. */
  forget(): void {
    this.lastSent = "";
  }

  private follow(event: PointerEvent): void {
    this.place = this.placeOf(event);
    if (event.type === "pointerdown") {
      this.pressedAt = [event.clientX, event.clientY];
      this.slack = event.pointerType === "mouse" ? CLICK_SLACK.mouse : CLICK_SLACK.touch;
      (document.activeElement as HTMLElement | null)?.blur();
      if (event.isTrusted) this.canvas.setPointerCapture(event.pointerId);
    }
    // A drag that began on a panel is not the game's.
    const begun = event.type === "pointerdown" || this.buttons !== 0;
    const buttons = begun && event.type !== "pointercancel" && this.host.wantsButtons() ? event.buttons : 0;
    if (buttons !== this.buttons) this.update();
    else if (this.host.wantsMoves()) this.planned ||= requestAnimationFrame(() => this.update());
    this.setButtons(buttons);
  }

  private setButtons(buttons: number): void {
    const changed = buttons ^ this.buttons;
    this.buttons = buttons;
    for (const [index, bit] of BUTTON_BITS.entries())
      if (changed & bit) this.host.send({ type: "key", key: MOUSE_KEYS[index], down: (buttons & bit) !== 0 });
  }

  private click(event: MouseEvent): void {
    if (Math.hypot(event.clientX - this.pressedAt[0], event.clientY - this.pressedAt[1]) > this.slack) return;
    const [x, y] = this.place ?? this.placeOf(event);
    this.update();
    this.host.onClick(x, y);
    this.host.send({ type: "click", ...this.host.targetAt(x, y) });
  }

  private scroll(event: WheelEvent): void {
    // With Ctrl it zooms the page.
    if (event.ctrlKey) return;
    event.preventDefault();
    const amount = rounded(-event.deltaY / NOTCH[event.deltaMode]);
    if (amount !== 0) this.host.send({ type: "wheel", amount });
  }

  private placeOf({ clientX, clientY }: MouseEvent): [number, number] {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const within = (share: number): number => Math.min(Math.max(share || 0, 0), 1);
    return [within((clientX - left) / width), within((clientY - top) / height)];
  }
}
