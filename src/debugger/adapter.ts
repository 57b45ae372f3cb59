// One editor's session: it launches a run, and turns requests into calls of the debugger.
import { basename, resolve } from "node:path";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { EcsError } from "../core/errors.js";
import { tableEntries } from "../lua/tables.js";
import { textOf, type Value } from "../lua/values.js";
import { realPath } from "../node/files/paths.js";
import type { Session } from "../node/session.js";
import { type Breakpoint, Breakpoints, type LineBreakpoint } from "./breakpoints/breakpoints.js";
import type { Cause } from "./cause.js";
import { Connection } from "./connection.js";
import { Debugger, type Editor } from "./debugger.js";
import { Inspection } from "./inspection.js";
import { type Command, checkedArguments } from "./requests.js";
import { MAIN_THREAD, Threads } from "./threads.js";

export interface LaunchArguments {
  readonly program: string;
  readonly args?: readonly (string | number)[];
  readonly cwd?: string;
  readonly stopOnEntry?: boolean;
  readonly noDebug?: boolean;
}

/** What the command does for the adapter. */
export interface Launcher {
  /** Sends to the editor, at once. */
  write(text: string): void;
  /** Runs the game and gives its exit status. It calls `prepared` before the start, or else throws why it cannot. */
  launch(args: LaunchArguments, prepared: (session: Session) => Promise<void>): Promise<number>;
  /** Hands over whatever the run has printed. */
  flush(): void;
}

const UNCAUGHT = "uncaught";
/** How long a run whose editor has gone may take to write its dump and its recording. */
const GRACE_MS = 1500;
/** How long requests wait for the end of a tick, where a replay can find their moment, before they are served in it. */
const PATIENCE_MS = 500;

const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsDataBreakpoints: true,
  supportsEvaluateForHovers: true,
  supportsSetVariable: true,
  supportsStepBack: true,
  supportsExceptionInfoRequest: true,
  supportsDelayedStackTraceLoading: true,
  supportsTerminateRequest: true,
  exceptionBreakpointFilters: [{ filter: UNCAUGHT, label: "Script errors", default: true }],
};

export class Adapter implements Editor {
  readonly connection: Connection;
  private readonly breakpoints = new Breakpoints();
  /** By real path, as the editor spells it. */
  private readonly spellings = new Map<string, string>();
  private session: Session | undefined;
  private run: { readonly control: Debugger; readonly threads: Threads } | undefined;
  private stop: { readonly cause: Cause; readonly inspection: Inspection } | undefined;
  private builtIn = new Map<string, Value>();
  private state: "new" | "launched" | "started" | "over" = "new";
  private configure: () => void = () => {};
  private readonly configured = new Promise<void>((done) => {
    this.configure = done;
  });
  private leftAt: number | undefined;
  /** When requests were found waiting while Lua ran. */
  private waitingSince: number | undefined;
  private endProgress: (() => void) | undefined;
  private lastNumber = 0;
  private readonly nextNumber = (): number => ++this.lastNumber;

  constructor(private readonly launcher: Launcher) {
    this.connection = new Connection(CAPABILITIES, launcher.write, () => this.serveWaiting());
  }

  stopped(cause: Cause): void {
    const { connection, run } = this;
    const { reason, text, breakpoints: hitBreakpointIds } = cause;
    if (!run || this.leftAt !== undefined) return;
    this.launcher.flush();
    this.endProgress?.();
    this.endProgress = undefined;
    this.stop = { cause, inspection: this.inspect(run.control) };
    if (text !== undefined && reason !== "exception") this.log(text);
    const body = { reason, text, description: text, hitBreakpointIds, threadId: MAIN_THREAD, allThreadsStopped: true };
    connection.tell<Dap.StoppedEvent>("stopped", body);
    while (this.stop) {
      const request = connection.queue.shift();
      if (request) this.serve(request);
      else if (connection.closed) this.leave();
      else connection.wire.wait();
    }
    run.threads.forgetFrames();
    this.waitingSince = undefined;
    this.serveSoon();
  }

  log(text: string): void {
    this.launcher.flush();
    this.connection.print("console", `${text}\n`);
  }

  /** Called now and then while Lua runs. */
  private poll(): void {
    const { connection } = this;
    connection.wire.poll();
    this.serveSoon();
    const overdue = performance.now() - (this.waitingSince ?? Infinity) > PATIENCE_MS;
    if (overdue && (this.run?.control.interruptible ?? true)) this.serveWaiting();
    // An expression from the editor may be running, with a limit that is far off.
    const farewell = connection.queue.findIndex(({ command }) => command === "disconnect" || command === "terminate");
    if (farewell >= 0) this.serve(connection.queue.splice(farewell, 1)[0]);
    if (connection.closed) this.leave();
    if (performance.now() - (this.leftAt ?? Infinity) > GRACE_MS) process.exit(0);
  }

  private serveSoon(): void {
    if (this.connection.queue.length === 0 || this.waitingSince !== undefined) return;
    this.waitingSince = performance.now();
    setImmediate(() => this.serveWaiting());
  }

  private serveWaiting(): void {
    const { connection } = this;
    this.waitingSince = undefined;
    for (let request = connection.queue.shift(); request; request = connection.queue.shift()) this.serve(request);
    if (connection.closed) this.leave();
  }

  private serve(request: Dap.Request): void {
    const { connection } = this;
    try {
      const args = checkedArguments(request.command, request.arguments);
      if (request.command === "launch") {
        this.launch(request, args as LaunchArguments);
        return;
      }
      const body = this.handlers[request.command as Exclude<Command, "launch">](args as never);
      this.launcher.flush();
      connection.answer(request, body);
      if (request.command === "disconnect") this.leave();
    } catch (error) {
      connection.refuse(request, error);
    }
  }

  private readonly handlers: Record<Exclude<Command, "launch">, (args: never) => unknown> = {
    configurationDone: () => this.configure(),
    disconnect() {},
    terminate: () => this.endRun(),
    setBreakpoints: (args: Dap.SetBreakpointsArguments) => this.setBreakpoints(args),
    setExceptionBreakpoints: ({ filters }: Dap.SetExceptionBreakpointsArguments) => {
      this.breakpoints.onErrors = filters.length > 0;
    },
    setDataBreakpoints: (args: Dap.SetDataBreakpointsArguments) => {
      const breakpoints = this.breakpoints.setData(args.breakpoints).map((each) => this.describe(each));
      this.run?.control.rearm();
      return { breakpoints };
    },
    dataBreakpointInfo: ({ name, variablesReference, frameId }: Dap.DataBreakpointInfoArguments) =>
      this.look((inspection, threads) =>
        inspection.dataBreakpointInfo(name, variablesReference, threads.addressOf(frameId)),
      ),
    threads: () => ({
      threads: (this.state === "started" && this.run?.threads.list()) || [{ id: MAIN_THREAD, name: "the game" }],
    }),
    stackTrace: (args: Dap.StackTraceArguments) => {
      const { stackFrames, totalFrames } = this.look((_, threads) => threads.stackTrace(args));
      return { stackFrames: stackFrames.map((frame) => this.forEditor(frame)), totalFrames };
    },
    scopes: ({ frameId }: Dap.ScopesArguments) => ({
      scopes: this.look((inspection, threads) => inspection.scopes(threads.addressOf(frameId))),
    }),
    variables: (args: Dap.VariablesArguments) => ({ variables: this.look((inspection) => inspection.variables(args)) }),
    setVariable: (args: Dap.SetVariableArguments) => this.look((inspection) => inspection.setVariable(args)),
    evaluate: (args: Dap.EvaluateArguments) => this.evaluate(args),
    exceptionInfo: () => {
      const { reason, text, traceback: stackTrace } = this.stop?.cause ?? {};
      if (reason !== "exception") throw new EcsError("the run is not stopped at an error");
      return {
        exceptionId: "script error",
        description: text,
        breakMode: "unhandled",
        details: { message: text, stackTrace },
      };
    },
    pause: () => this.underWay().control.pause(),
    continue: () => {
      this.resume(() => {});
      return { allThreadsContinued: true };
    },
    next: (args: Dap.NextArguments) => this.step("over", args),
    stepIn: (args: Dap.StepInArguments) => this.step("in", args),
    stepOut: (args: Dap.StepOutArguments) => this.step("out", args),
    stepBack: () => this.goBack("line"),
    reverseContinue: () => this.goBack("breakpoint"),
  };

  private launch(request: Dap.Request, args: LaunchArguments): void {
    const { connection } = this;
    if (this.state !== "new") throw new EcsError("a run has been launched already; start another adapter for another");
    this.state = "launched";
    const prepared = async (session: Session): Promise<void> => {
      this.attach(session, args);
      connection.answer(request);
      await this.configured;
    };
    const ended = (exitCode: number): void => {
      this.state = "over";
      this.launcher.flush();
      if (this.leftAt !== undefined) process.exit(0);
      connection.tell<Dap.ExitedEvent>("exited", { exitCode });
      connection.tell("terminated");
    };
    this.launcher.launch(args, prepared).then(ended, (error) => {
      if (!this.session) {
        this.state = "new";
        return connection.refuse(request, error);
      }
      if (!(error instanceof EcsError)) throw error;
      connection.print("stderr", `ecs-run: ${error.message}\n`);
      ended(2);
    });
  }

  private attach(session: Session, { stopOnEntry = false, noDebug }: LaunchArguments): void {
    this.session = session;
    session.on("runtime", ({ vm }) => {
      this.state = "started";
      this.builtIn = new Map(tableEntries(vm.globals).map(([name, value]) => [textOf(name as string), value]));
      const { interrupted } = vm.options;
      vm.options.interrupted = () => {
        this.poll();
        return interrupted?.() ?? false;
      };
    });
    if (noDebug) return;
    const control = new Debugger(session, this.breakpoints, this, stopOnEntry);
    this.run = { control, threads: new Threads(session, this.nextNumber) };
    session.on("reloading", () => {
      for (const moved of this.breakpoints.followFiles())
        this.connection.tell<Dap.BreakpointEvent>("breakpoint", {
          reason: "changed",
          breakpoint: this.describe(moved),
        });
      control.rearm();
    });
  }

  private endRun(): void {
    this.stop = undefined;
    this.session?.stop();
    this.configure();
    if (!this.session) this.connection.tell("terminated");
  }

  /** The editor has gone, so the process must too. */
  private leave(): void {
    if (this.state !== "started") process.exit(0);
    if (this.leftAt === undefined) setTimeout(() => process.exit(0), GRACE_MS);
    this.leftAt ??= performance.now();
    this.endRun();
  }

  private setBreakpoints({ source, breakpoints, lines = [] }: Dap.SetBreakpointsArguments): object {
    const path = realPath(resolve(source.path as string));
    const specs = breakpoints ?? lines.map((line) => ({ line }));
    this.spellings.set(path, resolve(source.path as string));
    const placed = this.breakpoints.setLines(
      path,
      specs.map((spec) => ({ ...spec, line: this.connection.lineIn(spec.line) })),
    );
    this.run?.control.rearm();
    return { breakpoints: placed.map((breakpoint) => ({ ...this.describe(breakpoint), source })) };
  }

  private describe(breakpoint: Breakpoint | LineBreakpoint): Dap.Breakpoint {
    const { id, fault: message } = breakpoint;
    const line = "line" in breakpoint ? this.connection.lineOut(breakpoint.line) : undefined;
    return { id, verified: message === undefined, message, line };
  }

  private forEditor(frame: Dap.StackFrame): Dap.StackFrame {
    const { connection } = this;
    const real = frame.source?.path;
    if (real === undefined) return frame;
    const source = { name: basename(real), path: this.spellings.get(real) ?? real };
    return { ...frame, source, line: connection.lineOut(frame.line), column: connection.columnOut(frame.column) };
  }

  private evaluate({ expression, frameId, context = "repl" }: Dap.EvaluateArguments): object {
    const { control, threads } = this.underWay();
    const { session } = control;
    if (!this.stop && (session.runtime.vm.running || control.history.journey))
      throw new EcsError("the run is busy; pause it first");
    const inspection = this.stop?.inspection ?? this.inspect(control);
    const { stop } = this;
    try {
      const { value: result, ...rest } = control.host.run(() =>
        inspection.evaluate(expression, threads.addressOf(frameId), context === "repl"),
      );
      return { result, ...rest, ...(!stop && { variablesReference: 0 }) };
    } finally {
      if (!stop) control.host.tidy();
    }
  }

  private step(how: "in" | "over" | "out", { threadId = MAIN_THREAD }: { threadId?: number }): void {
    this.resume(({ control, threads }) => control.stepOn(how, threads.fiberOf(threadId)));
  }

  private goBack(to: "line" | "breakpoint"): void {
    this.resume(({ control }) => {
      control.goBack(to);
      this.endProgress = this.connection.showProgress("Replaying", () => control.history.progress ?? 1);
    });
  }

  /** If `prepare` throws, the run stays stopped. */
  private resume(prepare: (run: NonNullable<Adapter["run"]>) => void): void {
    const run = this.underWay();
    if (!this.stop) throw new EcsError("the run is not stopped");
    prepare(run);
    this.stop = undefined;
  }

  private look<Result>(ask: (inspection: Inspection, threads: Threads) => Result): Result {
    const { control, threads } = this.underWay();
    const { stop } = this;
    if (!stop) throw new EcsError("the run is not stopped");
    return control.host.run(() => ask(stop.inspection, threads));
  }

  private inspect(control: Debugger): Inspection {
    return new Inspection(control, this.nextNumber, () => this.builtIn);
  }

  private underWay(): NonNullable<Adapter["run"]> {
    if (this.run && this.state !== "over") return this.run;
    throw new EcsError(this.state === "over" ? "the run has ended" : "no run is being debugged");
  }
}
