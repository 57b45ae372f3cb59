import { type Focus, NO_FOCUS, type Request, type Update, unpackUpdate } from "../protocol.js";

const RETRY_MILLISECONDS = 700;

export type LinkState = "open" | "lost" | "refused";

interface Listener {
  onUpdate(update: Update, instances: Int32Array): void;
  onState(state: LinkState): void;
}

/** The page's line to the server. It keeps trying for as long as the page is open. */
export class Connection {
  readonly focus: Focus = { ...NO_FOCUS };
  private readonly token = new URLSearchParams(location.search).get("token") ?? "";
  private socket: WebSocket | undefined;

  constructor(private readonly listener: Listener) {}

  address(path: string, query: Record<string, string> = {}): string {
    return `${location.origin}${path}?${new URLSearchParams({ token: this.token, ...query })}`;
  }

  send(request: Request): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(request));
  }

  look(change: Partial<Focus>): void {
    this.send({ type: "focus", ...Object.assign(this.focus, change) });
  }

  async open(): Promise<void> {
    // A socket does not say why it failed, so a plain request tells a wrong token from a run that has ended.
    const answer = await fetch(this.address("/check")).catch(() => undefined);
    if (!answer?.ok) return this.retry(answer ? "refused" : "lost");
    const socket = new WebSocket(this.address("/world").replace("http", "ws"));
    this.socket = socket;
    socket.binaryType = "arraybuffer";
    socket.onopen = () => {
      this.listener.onState("open");
      this.look({});
      this.send({ type: "ready" });
    };
    // A hidden tab gets no animation frames, and so asks for nothing more.
    socket.onmessage = ({ data }) => requestAnimationFrame(() => this.receive(data));
    socket.onclose = () => this.retry("lost");
  }

  private receive(data: ArrayBuffer): void {
    this.send({ type: "ready" });
    const { update, instances } = unpackUpdate(data);
    this.listener.onUpdate(update, instances);
  }

  private retry(state: LinkState): void {
    this.listener.onState(state);
    setTimeout(() => this.open(), RETRY_MILLISECONDS);
  }
}
