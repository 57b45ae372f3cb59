// What the protocol calls threads. The first is whatever runs, and each waiting task is one more.
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { EcsError } from "../core/errors.js";
import type { Fiber } from "../lua/tasks/runner.js";
import type { Task } from "../lua/tasks/task.js";
import type { Session } from "../node/session.js";
import { type FrameAddress, RUNNING, stackOf, waitingTasks } from "./looking/stacks.js";
import { lineAt } from "./tracing/points.js";

export const MAIN_THREAD = 1;
const MOST_THREADS = 1000;
const MOST_FRAMES = 1000;

export class Threads {
  private readonly ids = new WeakMap<Task, number>();
  private lastId = MAIN_THREAD;
  private readonly addresses = new Map<number, FrameAddress>();

  constructor(
    private readonly session: Session,
    private readonly nextNumber: () => number,
  ) {}

  /** For when the run goes on. */
  forgetFrames(): void {
    this.addresses.clear();
  }

  list(): Dap.Thread[] {
    const { vm, world } = this.session.runtime;
    const doing = vm.runner.fiber?.options.label ?? world.activity ?? "the game";
    const waiting = waitingTasks(vm)
      .slice(0, MOST_THREADS)
      .map((fiber) => ({
        id: this.idOf(fiber),
        name: `${fiber.options.label ?? "task"}, waiting at ${vm.runner.placeOf(fiber)}`,
      }));
    return [{ id: MAIN_THREAD, name: `${doing} (tick ${world.tick})` }, ...waiting];
  }

  /** The task that a step in this thread stays with. */
  fiberOf(threadId: number): Fiber | undefined {
    const { vm } = this.session.runtime;
    const task = this.taskOf(threadId);
    return task === RUNNING ? vm.runner.fiber : waitingTasks(vm)[task];
  }

  /** Lines count from 1, and paths are real ones. */
  stackTrace({ threadId, startFrame = 0, levels }: Dap.StackTraceArguments): Dap.StackTraceResponse["body"] {
    const { project, runtime } = this.session;
    const { vm, world } = runtime;
    const task = this.taskOf(threadId);
    const stack = stackOf(vm, task);
    const frame = (level: number, name: string): Dap.StackFrame => {
      const id = this.nextNumber();
      this.addresses.set(id, { task, level });
      return { id, name, line: 0, column: 0 };
    };
    if (stack.length === 0) {
      const stackFrames = startFrame > 0 ? [] : [frame(0, world.activity ?? "between two ticks")];
      return { stackFrames, totalFrames: 1 };
    }
    const shown = stack.slice(startFrame, startFrame + (levels || MOST_FRAMES));
    const stackFrames = shown.map(({ name, frame: { proto, instruction } }, index): Dap.StackFrame => {
      const file = vm.sources.of(proto)?.name;
      const plain = frame(startFrame + index, name);
      if (file === undefined) return { ...plain, name: `${name} in ${proto.placeOf(instruction)}` };
      return { ...plain, source: { path: project.pathOf(file) }, line: lineAt(proto, instruction), column: 1 };
    });
    return { stackFrames, totalFrames: stack.length };
  }

  /** Without an id, the innermost frame that runs. */
  addressOf(frameId: number | undefined): FrameAddress {
    const address = frameId === undefined ? { task: RUNNING, level: 0 } : this.addresses.get(frameId);
    if (!address) throw new EcsError(`there is no frame ${frameId} at this stop`);
    return address;
  }

  private idOf({ task }: Fiber): number {
    const id = this.ids.get(task as Task) ?? ++this.lastId;
    this.ids.set(task as Task, id);
    return id;
  }

  private taskOf(threadId: number): number {
    const { vm, world, main } = this.session.runtime;
    const waiting = waitingTasks(vm);
    // Between two ticks nothing runs, and the place to show is where the main script waits.
    const atRest = !vm.running && world.activity === undefined && !this.session.runtime.stopped;
    if (threadId === MAIN_THREAD) return atRest ? waiting.findIndex(({ task }) => task === main) : RUNNING;
    const index = waiting.findIndex(({ task }) => task && this.ids.get(task) === threadId);
    if (index < 0) throw new EcsError(`there is no thread ${threadId}`);
    return index;
  }
}
