// A real redis-server for one test, on a free port of the loopback address.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { Redis } from "ioredis";
import { describe, onTestFinished } from "vitest";
import { TempProject } from "../support/command.js";
import { missingTool } from "../support/tools.js";

export function describeWithRedis(title: string, suite: () => void): void {
  if (spawnSync("redis-server", ["--version"]).status === 0) describe(title, { timeout: 120_000 }, suite);
  else missingTool(title, "redis-server is not on PATH");
}

/** A port that was open a moment ago, and now is not. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export class RedisServer {
  readonly url: string;
  private readonly folder = new TempProject().folder;
  private child: ChildProcess | undefined;

  private constructor(
    readonly port: number,
    private readonly password?: string,
  ) {
    this.url = `redis://127.0.0.1:${port}`;
    onTestFinished(() => this.kill());
  }

  static async start(password?: string): Promise<RedisServer> {
    const server = new RedisServer(await freePort(), password);
    await server.run();
    return server;
  }

  /** It starts with what SAVE last wrote, if anything. */
  run(): Promise<void> {
    const guard = this.password ? ["--requirepass", this.password] : [];
    const flags = ["--bind", "127.0.0.1", "--port", String(this.port), "--save", "", "--dir", this.folder, ...guard];
    const child = spawn("redis-server", flags);
    this.child = child;
    let log = "";
    return new Promise((resolve, reject) => {
      child.stdout.on("data", (text) => {
        log += text;
        if (log.includes("Ready to accept")) resolve();
      });
      child.on("exit", () => reject(new Error(log)));
    });
  }

  async kill(): Promise<void> {
    if (this.child?.kill("SIGKILL")) await once(this.child, "exit");
    this.child = undefined;
  }

  async call(command: string, ...args: string[]): Promise<unknown> {
    const redis = new Redis({ host: "127.0.0.1", port: this.port, password: this.password });
    return redis.call(command, ...args).finally(() => redis.disconnect());
  }

  keys(pattern = "*"): Promise<string[]> {
    return this.call("keys", pattern) as Promise<string[]>;
  }
}
