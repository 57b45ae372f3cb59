// The loopback server. The page itself is public; the world and the project's assets need the token.
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createReadStream, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { type Duplex, pipeline } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import { EcsError, messageOf } from "../../core/errors.js";
import type { DiskProject } from "../../node/disk-project.js";
import { codeOf } from "../../node/files/failure.js";
import { statOf } from "../../node/files/paths.js";
import { shippedPath } from "../../node/files/shipped.js";
import { locateAsset } from "../../node/locate-asset.js";
import { LONGEST_REQUEST } from "../protocol.js";

const LOOPBACK = "127.0.0.1";
const MOST_TABS = 32;

const PAGE = new Map([
  ["/", ["index.html", "text/html; charset=utf-8"]],
  ["/page.js", ["page.js", "text/javascript; charset=utf-8"]],
  ["/decoders.js", ["../site/decoders.js", "text/javascript; charset=utf-8"]],
  ["/page.css", ["page.css", "text/css; charset=utf-8"]],
  ["/icon.svg", ["icon.svg", "image/svg+xml"]],
]);

export class ViewerServer {
  private readonly token = randomBytes(16).toString("hex");
  private readonly http = createServer((request, response) => this.respond(request, response));
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: LONGEST_REQUEST });
  private readonly page = readPage();
  private port = 0;

  constructor(
    private readonly project: DiskProject,
    private readonly onTab: (socket: WebSocket) => void,
    private readonly onAsset: (path: string) => void,
  ) {
    this.http.on("upgrade", (request, socket, head) => this.upgrade(request, socket, head));
  }

  get address(): string {
    return `http://${LOOPBACK}:${this.port}/?token=${this.token}`;
  }

  /** Port 0 takes a free one. */
  async listen(port: number): Promise<void> {
    try {
      await once(this.http.listen(port, LOOPBACK), "listening");
    } catch (error) {
      const reasons: Record<string, string> = { EADDRINUSE: "it is in use", EACCES: "permission denied" };
      const reason = reasons[codeOf(error) ?? ""] ?? messageOf(error);
      throw new EcsError(`the viewer cannot listen on port ${port}: ${reason}; choose another --port, or leave it out`);
    }
    this.port = (this.http.address() as AddressInfo).port;
    // Such as running out of file handles: that connection is lost, and the run goes on.
    this.http.on("error", () => {});
  }

  close(): void {
    for (const socket of this.sockets.clients) socket.close();
    this.http.close();
    this.http.closeAllConnections();
  }

  private respond(request: IncomingMessage, response: ServerResponse): void {
    const { path, query } = targetOf(request);
    const send = (
      status: number,
      type = "text/plain; charset=utf-8",
      body: string | Uint8Array = `${STATUS_CODES[status]}\n`,
    ) => void response.writeHead(status, this.headers(type)).end(body);
    const file = this.page.get(path);
    if (!this.isOurs(request)) send(403);
    else if (request.method !== "GET" && request.method !== "HEAD") send(405);
    else if (file) send(200, file.type, file.content);
    else if (path !== "/check" && path !== "/asset") send(404);
    else if (!this.holdsToken(query)) send(401);
    else if (path === "/check") send(200);
    else if (!this.sendAsset(query.get("path") ?? "", response)) send(404);
  }

  private sendAsset(path: string, response: ServerResponse): boolean {
    this.onAsset(path);
    try {
      const { file, type } = locateAsset(this.project, path);
      if (!statOf(file)?.isFile()) return false;
      pipeline(createReadStream(file), response.writeHead(200, this.headers(type)), () => {});
      return true;
    } catch {
      return false;
    }
  }

  private upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const { path, query } = targetOf(request);
    const refuse = (status: number): void => {
      socket.on("error", () => {});
      socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
    };
    if (!this.isOurs(request)) refuse(403);
    else if (path !== "/world") refuse(404);
    else if (!this.holdsToken(query)) refuse(401);
    else if (this.sockets.clients.size >= MOST_TABS) refuse(503);
    else this.sockets.handleUpgrade(request, socket, head, this.onTab);
  }

  /** Another Host is a name that was pointed at this machine; another Origin is someone else's page. */
  private isOurs({ headers: { host = "", origin } }: IncomingMessage): boolean {
    return this.hosts().includes(host.toLowerCase()) && (origin === undefined || origin === `http://${host}`);
  }

  private hosts(): string[] {
    return [LOOPBACK, "localhost"].map((name) => (this.port === 80 ? name : `${name}:${this.port}`));
  }

  private holdsToken(query: URLSearchParams): boolean {
    const [given, wanted] = [query.get("token") ?? "", this.token].map((text) => Buffer.from(text));
    return given.length === wanted.length && timingSafeEqual(given, wanted);
  }

  private headers(type: string): Record<string, string> {
    const sockets = this.hosts().map((host) => `ws://${host}`);
    const policy = [
      "default-src 'none'",
      "script-src 'self'",
      "style-src 'self'",
      // A glTF file carries its images and buffers inside it.
      "img-src 'self' blob: data:",
      `connect-src 'self' blob: data: ${sockets.join(" ")}`,
      "base-uri 'none'",
      "form-action 'none'",
      "frame-ancestors 'none'",
    ];
    return {
      "Content-Type": type,
      "Content-Security-Policy": policy.join("; "),
      "Cache-Control": "no-store",
      "Cross-Origin-Resource-Policy": "same-origin",
      "Referrer-Policy": "no-referrer",
      "X-Content-Type-Options": "nosniff",
    };
  }
}

function targetOf({ url = "" }: IncomingMessage): { path: string; query: URLSearchParams } {
  const [path, ...rest] = url.split("?");
  return { path, query: new URLSearchParams(rest.join("?")) };
}

function readPage(): Map<string, { type: string; content: Uint8Array }> {
  const folder = shippedPath("dist", "viewer");
  return new Map([...PAGE].map(([path, [name, type]]) => [path, { type, content: readFileSync(join(folder, name)) }]));
}
