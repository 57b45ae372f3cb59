import { grouped } from "../../../core/words.js";
import { byId, isPressed, setPressed, setText } from "../../../stage/dom.js";
import type { TimelineStatus } from "../../protocol.js";
import type { Connection } from "../connection.js";

/** The bar that drags the run back to an earlier tick, and the switch for catching up. */
export class Timeline {
  private readonly slider = byId<HTMLInputElement>("moment");
  private dragging = false;

  constructor(connection: Connection) {
    const { slider } = this;
    slider.oninput = () => connection.send({ type: "visit", tick: slider.valueAsNumber });
    // Paused at once, or the end of the bar would run away under the pointer.
    slider.onpointerdown = () => {
      this.dragging = true;
      connection.send({ type: "pause", paused: true });
    };
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => this.endDrag());
    const catchUp = byId("catch-up");
    catchUp.onclick = () => connection.send({ type: "catchUp", on: !isPressed(catchUp) });
  }

  show({ tick, furthest, progress, catchingUp, catchUp, obstacle }: TimelineStatus): void {
    const { slider } = this;
    slider.disabled = obstacle !== undefined || catchingUp;
    if (!this.dragging) {
      slider.max = String(furthest);
      slider.valueAsNumber = tick;
    }
    const place = tick < furthest ? `${grouped(tick)} of ${grouped(furthest)}` : "now";
    const note = progress === undefined ? (obstacle ?? place) : catchingUp ? "catching up" : "replaying";
    setText(byId("moment-note"), note);
    byId("moment-note").title = note;
    byId("journey").hidden = progress === undefined;
    byId<HTMLProgressElement>("journey").value = progress ?? 0;
    byId("catch-up").hidden = catchUp === undefined;
    setPressed(byId("catch-up"), catchUp === true);
  }

  private endDrag(): void {
    // With the focus it would keep the arrow keys from the game.
    if (this.dragging) this.slider.blur();
    this.dragging = false;
  }
}
