// The protocol's side of the adapter: messages in and out. Requests wait in a queue, and are served when the run can.
import { EventEmitter } from "node:events";
import { DebugSession, Event, Response } from "@vscode/debugadapter";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { EcsError, messageOf } from "../core/errors.js";
import { Wire } from "./wire.js";

const PROGRESS_MS = 250;

export class Connection extends DebugSession {
  /** Whether the editor has gone. */
  closed = false;
  readonly queue: Dap.Request[] = [];
  readonly wire: Wire;
  private showsProgress = false;

  /** `write` must not return before the bytes are sent. `idle` is called from the event loop when something has come. */
  constructor(
    private readonly capabilities: Dap.Capabilities,
    write: (text: string) => void,
    idle: () => void,
  ) {
    super();
    this.setDebuggerLinesStartAt1(true);
    this.setDebuggerColumnsStartAt1(true);
    // The library takes streams, but these two must work while the event loop stands still.
    const input = Object.assign(new EventEmitter(), { resume() {} });
    const output = Object.assign(new EventEmitter(), { write });
    this.start(input as unknown as NodeJS.ReadableStream, output as unknown as NodeJS.WritableStream);
    this.removeAllListeners("error").on("error", () =>
      this.print("console", "a message was not JSON, and was passed over\n"),
    );
    this.wire = new Wire((bytes) => {
      if (bytes) input.emit("data", Buffer.from(bytes));
      else this.closed = true;
    }, idle);
  }

  tell<Message extends Dap.Event>(event: string, body?: Message["body"]): void {
    this.sendEvent(new Event(event, body));
  }

  print(category: "stdout" | "stderr" | "console", output: string): void {
    this.tell<Dap.OutputEvent>("output", { category, output });
  }

  /** Shows a share from 0 to 1, if the editor can, until the function that it returns is called. */
  showProgress(title: string, share: () => number): () => void {
    if (!this.showsProgress) return () => {};
    const progressId = title;
    const update = (): void =>
      this.tell<Dap.ProgressUpdateEvent>("progressUpdate", { progressId, percentage: 100 * share() });
    const timer = setInterval(update, PROGRESS_MS);
    this.tell<Dap.ProgressStartEvent>("progressStart", { progressId, title });
    return () => {
      clearInterval(timer);
      this.tell<Dap.ProgressEndEvent>("progressEnd", { progressId });
    };
  }

  answer(request: Dap.Request, body?: unknown): void {
    this.sendResponse(Object.assign(new Response(request), { body }));
  }

  refuse(request: Dap.Request, error: unknown): void {
    const message =
      error instanceof EcsError ? error.message : `internal error, a fault in ecs-run itself: ${messageOf(error)}`;
    const showUser = request.command !== "evaluate";
    const body = { error: { id: 1, format: "{_message}", variables: { _message: message }, showUser } };
    this.sendResponse(Object.assign(new Response(request, message), { body }));
  }

  lineIn(line: number): number {
    return this.convertClientLineToDebugger(line);
  }

  lineOut(line: number): number {
    return this.convertDebuggerLineToClient(line);
  }

  columnOut(column: number): number {
    return this.convertDebuggerColumnToClient(column);
  }

  protected override dispatchRequest(request: Dap.Request): void {
    if (request.command !== "initialize") this.queue.push(request);
    // The library insists on what the protocol has as its default.
    else super.dispatchRequest({ ...request, arguments: { pathFormat: "path", ...request.arguments } });
  }

  protected override initializeRequest(response: Dap.InitializeResponse, args: Dap.InitializeRequestArguments): void {
    this.showsProgress = args.supportsProgressReporting === true;
    this.sendResponse(Object.assign(response, { body: this.capabilities }));
    this.tell("initialized");
  }
}
