import type { WebSocket } from "ws";
import type { Batch } from "../../stage/picture.js";
import { type Edit, type Focus, NO_FOCUS, type Selection } from "../protocol.js";

/** One open page: what it looks at, and how far it has got. At most one update is ever on its way to it. */
export class Tab {
  focus: Focus = NO_FOCUS;
  /** Whether it has asked for the next update. */
  ready = false;
  /** The journal's revision at its last update. */
  logRevision = 0;
  /** What it was last given to draw. */
  batches: readonly Batch[] = [];
  /** Its last edit, until that is mended or dismissed. */
  refused: { edit: Edit; message: string } | undefined;
  private lastSent: Uint8Array | undefined;

  constructor(private readonly socket: WebSocket) {}

  /** One that asks without reading is not believed. */
  get wantsUpdate(): boolean {
    return this.ready && this.hasRoom;
  }

  get hasRoom(): boolean {
    return this.socket.bufferedAmount === 0;
  }

  look(focus: Focus): void {
    if (focus.selected !== this.focus.selected) this.refused = undefined;
    this.focus = focus;
  }

  /** Puts the reason for a refused edit beside its field. */
  annotate(selection: Selection | undefined): Selection | undefined {
    if (!this.refused) return selection;
    const { edit, message } = this.refused;
    const component = selection?.components.find(({ name }) => name === edit.component);
    const field = component?.fields.find(({ name }) => name === edit.field);
    if (field) field.refused = { message, text: edit.text, axis: edit.axis };
    return selection;
  }

  /** The same update is not sent twice, so a page that shows a still world does no work. */
  send(update: Uint8Array): void {
    if (this.lastSent && Buffer.compare(update, this.lastSent) === 0) return;
    this.lastSent = update;
    this.ready = false;
    this.socket.send(update);
  }
}
