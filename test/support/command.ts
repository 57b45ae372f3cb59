// Runs the built command in a project of its own. Each project and process goes when its test ends.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const COMMAND = fileURLToPath(new URL("../../bin/ecs-run.js", import.meta.url));

export type Files = Record<string, string | Uint8Array>;

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface StartOptions {
  /** Relative to the project. */
  cwd?: string;
  env?: Record<string, string>;
  /** All of stdin. Without it, stdin stays open as `child.stdin`. */
  input?: string;
}

class RunningCommand {
  stdout = "";
  stderr = "";
  readonly ended: Promise<Result>;

  constructor(readonly child: ChildProcessWithoutNullStreams) {
    for (const stream of ["stdout", "stderr"] as const) {
      child[stream].setEncoding("utf8").on("data", (text) => {
        this[stream] += text;
        child.emit("printed");
      });
    }
    this.ended = new Promise((resolve) => {
      child.on("close", (status) => resolve({ status, stdout: this.stdout, stderr: this.stderr }));
    });
    onTestFinished(async () => {
      child.kill("SIGKILL");
      await this.ended;
    });
  }

  /** Waits until stdout or stderr has held `wanted` so many times. */
  waitFor(wanted: string | RegExp, times = 1): Promise<void> {
    const count = (text: string): number =>
      typeof wanted === "string"
        ? text.split(wanted).length - 1
        : [...text.matchAll(new RegExp(wanted, `${wanted.flags.replace("g", "")}g`))].length;
    return new Promise((resolve, reject) => {
      const giveUp = (): void => reject(new Error(`never printed ${wanted}:\n${this.stdout}\n${this.stderr}`));
      const timer = setTimeout(giveUp, 30_000).unref();
      const check = (): void => {
        if (count(this.stdout) + count(this.stderr) < times) return;
        clearTimeout(timer);
        this.child.off("printed", check);
        resolve();
      };
      this.child.on("printed", check);
      this.ended.then(giveUp);
      check();
    });
  }

  stop(signal: NodeJS.Signals = "SIGINT"): Promise<Result> {
    this.child.kill(signal);
    return this.ended;
  }
}

export class TempProject {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "ecs-run-")));

  constructor(files: Files = {}) {
    onTestFinished(() => rmSync(this.folder, { recursive: true, force: true }));
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, content: string | Uint8Array): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  has(name: string): boolean {
    return existsSync(this.path(name));
  }

  start(args: string[], { cwd = ".", env, input }: StartOptions = {}): RunningCommand {
    const child = spawn(process.execPath, [COMMAND, ...args], { cwd: this.path(cwd), env: { ...process.env, ...env } });
    if (input !== undefined) child.stdin.end(input);
    return new RunningCommand(child);
  }

  run(args: string[], options: StartOptions = {}): Promise<Result> {
    return this.start(args, { input: "", ...options }).ended;
  }
}

/** Runs one script as main.lua. */
export function runLua(source: string, ...flags: string[]): Promise<Result> {
  return new TempProject({ "main.lua": source }).run(["main.lua", ...flags]);
}
