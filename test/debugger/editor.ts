// An editor that debugs a project of its own, through the protocol's test client.
import { DebugClient } from "@vscode/debugadapter-testsupport";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { type Files, TempProject } from "../support/command.js";

type Spec = number | Dap.SourceBreakpoint;

export interface Launch {
  args?: string[];
  stopOnEntry?: boolean;
  /** By file, or those of main.lua. */
  breakpoints?: Spec[] | Record<string, Spec[]>;
}

export interface Stop extends Partial<Dap.StoppedEvent["body"]> {
  /** "file:line", or the name of a frame that has no file. It is "ended" once the run has. */
  at: string;
}

export class Editor extends DebugClient {
  readonly project: TempProject;
  readonly adapter: ReturnType<TempProject["start"]>;
  readonly printed = { stdout: "", stderr: "", console: "" };
  exitCode: number | undefined;
  frames: Dap.StackFrame[] = [];
  private readonly halts: (Dap.StoppedEvent["body"] | undefined)[] = [];

  constructor(files: Files | string | TempProject) {
    super("", "", "ecs-run");
    this.project =
      files instanceof TempProject ? files : new TempProject(typeof files === "string" ? { "main.lua": files } : files);
    this.adapter = this.project.start(["debug"]);
    const { stdout, stdin } = this.adapter.child;
    // The client wants bytes, and the running command has asked for text.
    const bytes = { on: (_, take) => stdout.on("data", (text) => take(Buffer.from(text))) };
    stdin.on("error", () => {});
    this.connect(bytes as never, stdin);
    this.on("output", ({ body }) => {
      this.printed[body.category] += body.output;
    });
    this.on("exited", ({ body }) => {
      this.exitCode = body.exitCode;
    });
    this.on("stopped", ({ body }) => this.halts.push(body) && this.emit("halt"));
    this.on("terminated", () => this.halts.push(undefined) && this.emit("halt"));
  }

  async begin({ breakpoints = [], args = [], stopOnEntry }: Launch = {}): Promise<void> {
    await this.initializeRequest();
    await this.customRequest("launch", { program: this.project.path("main.lua"), args, stopOnEntry });
    const byFile = Array.isArray(breakpoints) ? { "main.lua": breakpoints } : breakpoints;
    for (const [file, specs] of Object.entries(byFile)) await this.breakAt(specs, file);
    await this.configurationDoneRequest();
  }

  async breakAt(specs: Spec[], file = "main.lua"): Promise<Dap.Breakpoint[]> {
    const breakpoints = specs.map((spec) => (typeof spec === "number" ? { line: spec } : spec));
    const source = { path: this.project.path(file) };
    return (await this.setBreakpointsRequest({ source, breakpoints })).body.breakpoints;
  }

  async nextStop(): Promise<Stop> {
    if (this.halts.length === 0) await new Promise((heard) => this.once("halt", heard));
    const body = this.halts.shift();
    if (!body) return { at: "ended" };
    this.frames = await this.stackOf(body.threadId as number);
    return { ...body, at: placeOf(this.frames[0]) };
  }

  async go(command = "continue", threadId = 1): Promise<Stop> {
    await this.customRequest(command, { threadId });
    return this.nextStop();
  }

  /** The lines at which each of the commands stops. */
  async walk(...commands: string[]): Promise<string[]> {
    const places: string[] = [];
    for (const command of commands) places.push((await this.go(command)).at.replace("main.lua:", ""));
    return places;
  }

  async stackOf(threadId: number): Promise<Dap.StackFrame[]> {
    return (await this.stackTraceRequest({ threadId })).body.stackFrames;
  }

  async value(expression: string, context = "watch", frame = this.frames[0]): Promise<string> {
    return (await this.evaluateRequest({ expression, frameId: frame.id, context })).body.result;
  }

  /** The reference of a scope of the frame, or of something inside that. */
  async reference([scope, ...path]: string[], frame = this.frames[0]): Promise<number> {
    const { scopes } = (await this.scopesRequest({ frameId: frame.id })).body;
    let variablesReference = scopes.find(({ name }) => name === scope)?.variablesReference ?? 0;
    for (const step of path) {
      const { variables } = (await this.variablesRequest({ variablesReference })).body;
      variablesReference = variables.find(({ name }) => name === step)?.variablesReference ?? 0;
    }
    return variablesReference;
  }

  async open(path: string[], frame = this.frames[0]): Promise<Record<string, string>> {
    const { variables } = (await this.variablesRequest({ variablesReference: await this.reference(path, frame) })).body;
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  }

  async set(path: string[], value: string, frame = this.frames[0]): Promise<string> {
    const variablesReference = await this.reference(path.slice(0, -1), frame);
    return (await this.setVariableRequest({ variablesReference, name: path.at(-1) as string, value })).body.value;
  }

  /** Sets the one data breakpoint, on a variable or an expression, and gives its description. */
  async watchData(path: string[] | string, more: Partial<Dap.DataBreakpoint> = {}): Promise<string> {
    const asked =
      typeof path === "string"
        ? { name: path, frameId: this.frames[0].id }
        : { name: path.at(-1) as string, variablesReference: await this.reference(path.slice(0, -1)) };
    const { dataId, description } = (await this.dataBreakpointInfoRequest(asked)).body;
    if (dataId) await this.setDataBreakpointsRequest({ breakpoints: [{ dataId, ...more }] });
    return description;
  }

  async until(holds: () => unknown): Promise<void> {
    while (!holds()) await new Promise((heard) => this.once("output", heard));
  }
}

export function placeOf({ source, line, name }: Dap.StackFrame): string {
  return source ? `${source.name}:${line}` : name;
}

/** Launches, and waits for the first stop. */
export async function debug(files: Files | string | TempProject, launch: Launch = {}): Promise<[Editor, Stop]> {
  const editor = new Editor(files);
  await editor.begin(launch);
  return [editor, await editor.nextStop()];
}

export const lua = (...lines: string[]): string => `${lines.join("\n")}\n`;
