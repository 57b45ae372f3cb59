// The calls in progress, as a debugger lists them. Compiled calls must have been materialised.
import { Frame } from "../../lua/calls/frame.js";
import { type Call, calledAs, callsOf, levelsOf, runningCalls } from "../../lua/calls/stack.js";
import type { Thread } from "../../lua/calls/thread.js";
import type { Fiber } from "../../lua/tasks/runner.js";
import type { Vm } from "../../lua/vm.js";

export interface NamedFrame {
  readonly frame: Frame;
  readonly name: string;
}

/** Finds a frame again in a replay. */
export interface FrameAddress {
  /** Its task's place among those that wait, or RUNNING. */
  readonly task: number;
  /** 0 for the innermost. */
  readonly level: number;
}

export const RUNNING = -1;

/** The Lua functions among them, innermost first. `label` names the outermost, which no script called. */
export function framesIn(calls: readonly Call[], label?: string): NamedFrame[] {
  const levels = levelsOf(calls);
  return levels.flatMap(({ call }, index) => {
    if (!(call instanceof Frame)) return [];
    const unnamed = (index === levels.length - 1 && label) || `function at line ${call.proto.line}`;
    return [{ frame: call, name: call.proto.line === 0 ? "main chunk" : (calledAs(levels, index)?.name ?? unnamed) }];
  });
}

/** Those of one task that runs or waits, with the coroutines inside it. */
export function framesOfTask(vm: Vm, fiber: Fiber): NamedFrame[] {
  const { thread: own, waitingThread, options } = fiber;
  if (fiber === vm.runner.fiber) return framesIn(vm.calls.slice(own.base, vm.depth), options.label);
  const threads: Thread[] = [];
  for (let thread = waitingThread; thread && thread !== own; thread = thread.outer) threads.push(thread);
  const inner = threads.flatMap((thread) => framesIn(callsOf(vm, thread), "coroutine"));
  return [...inner, ...framesIn(callsOf(vm, own), options.label)];
}

/** Those of the running task, and of the ones that set it off. */
export function runningFrames(vm: Vm): NamedFrame[] {
  const { fiber } = vm.runner;
  return fiber ? [...framesOfTask(vm, fiber), ...framesIn(runningCalls(vm).slice(0, fiber.thread.base))] : [];
}

export function waitingTasks(vm: Vm): Fiber[] {
  return [...vm.runner.waiting.all()];
}

export function stackOf(vm: Vm, task: number): NamedFrame[] {
  const fiber = task === RUNNING ? undefined : waitingTasks(vm)[task];
  return fiber ? framesOfTask(vm, fiber) : task === RUNNING ? runningFrames(vm) : [];
}

export function frameAt(vm: Vm, address: FrameAddress | undefined): Frame | undefined {
  return address && stackOf(vm, address.task)[address.level]?.frame;
}
