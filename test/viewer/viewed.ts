// A run under --view, and a tab that talks to it as the page does.
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { INSTANCE } from "../../src/stage/picture.js";
import {
  type Focus,
  type LogLine,
  NO_FOCUS,
  type Request,
  type Update,
  unpackUpdate,
} from "../../src/viewer/protocol.js";
import { type Files, TempProject } from "../support/command.js";

export async function view(files: Files | string | TempProject, ...flags: string[]) {
  const project =
    files instanceof TempProject ? files : new TempProject(typeof files === "string" ? { "main.lua": files } : files);
  const command = project.start(["main.lua", "--view", "--no-open", ...flags]);
  await command.waitFor(/token=\w+\n/);
  const address = new URL(/http:\S+/.exec(command.stderr)?.[0] ?? "");
  return { project, command, address, connect: () => FakeTab.open(address) };
}

export class FakeTab {
  readonly log = new Map<number, LogLine>();
  updates = 0;
  /** Whether it asks for another update after each one. */
  keepsUp = true;
  private focus: Focus = { ...NO_FOCUS, rowCount: 50 };
  private latest: ReturnType<typeof unpackUpdate> | undefined;

  constructor(readonly socket: WebSocket) {
    socket.binaryType = "arraybuffer";
    socket.on("message", (data) => {
      this.latest = unpackUpdate(data as ArrayBuffer);
      this.updates++;
      for (const line of this.latest.update.log) this.log.set(line.id, line);
      if (this.keepsUp) this.send({ type: "ready" });
    });
    onTestFinished(() => socket.terminate());
  }

  static async open(address: URL): Promise<FakeTab> {
    const tab = new FakeTab(new WebSocket(`ws://${address.host}/world${address.search}`, { origin: address.origin }));
    await once(tab.socket, "open");
    tab.look({});
    tab.send({ type: "ready" });
    return tab;
  }

  /** Those of the latest update. */
  get instances(): { entity: number; position: number[]; scale: number[]; color: number }[] {
    const words = this.latest?.instances ?? new Int32Array(0);
    const floats = new Float32Array(words.slice().buffer);
    return Array.from({ length: words.length / INSTANCE.words }, (_, index) => {
      const at = index * INSTANCE.words;
      const triple = (offset: number): number[] => [...floats.subarray(at + offset, at + offset + 3)];
      const [entity, color] = [words[at + INSTANCE.entity], words[at + INSTANCE.color]];
      return { entity, position: triple(INSTANCE.position), scale: triple(INSTANCE.scale), color };
    });
  }

  send(request: Request): void {
    this.socket.send(JSON.stringify(request));
  }

  look(change: Partial<Focus>): void {
    this.send({ type: "focus", ...Object.assign(this.focus, change) });
  }

  /** `path` is "component.field", of the selection. */
  edit(path: string, text: string, axis?: number): void {
    const [component, field] = path.split(".");
    this.send({ type: "edit", entity: this.focus.selected, component, field, axis, text });
  }

  async until(holds: (update: Update) => unknown = () => true): Promise<Update> {
    while (!this.latest || !holds(this.latest.update)) {
      await once(this.socket, "message", { signal: AbortSignal.timeout(20_000) }).catch(() => {
        throw new Error(`no update came for ${holds}; the last was ${JSON.stringify(this.latest?.update)}`);
      });
    }
    return this.latest.update;
  }

  async ticks(count: number): Promise<void> {
    const { tick } = (await this.until()).status;
    await this.until(({ status }) => status.tick >= tick + count);
  }
}

export function fieldOf({ selection }: Update, path: string) {
  const [component, field] = path.split(".");
  return selection?.components.find(({ name }) => name === component)?.fields.find(({ name }) => name === field);
}
